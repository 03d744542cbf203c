// Generic in its values and its errors, on every entry point.
%define api.lints
%define api.tree
%define api.partial
%debug
%glr-parser
%code {
    pub trait Algebra<'a> {
        type Term: Clone;
        type Fault;
        fn name(&mut self, name: &'a str) -> Result<Self::Term, Self::Fault>;
        fn add(&mut self, left: Self::Term, right: Self::Term) -> Self::Term;
    }

    fn first<T>(first: T, _: T) -> T { first }
}
%generics {<A, const N: usize> where A: Algebra<'input>}
%define api.error.type {A::Fault}
%parse-param {algebra: &mut A} {weights: [u8; N]}
%token NAME /[a-z]+/
%skip / +/
%type <A::Term> sum
%type <_> sums
%type <usize> width
%start sums width
%%
sums: (sum ';')* ;
sum: NAME                           { algebra.name($1)? }
   | sum '+' sum %merge <first>     { algebra.add($1, $3) }
   ;
width: '#' { weights.len() } ;
