// Every way to cut a text into pieces, of which each has a predicate. Many stacks share their top.
%define api.tree
%glr-parser
%code {
    fn all(mut first: Vec<String>, second: Vec<String>) -> Vec<String> {
        first.extend(second);
        first
    }

    fn extended(cuts: Vec<String>, length: usize) -> Vec<String> {
        cuts.iter().map(|cut| format!("{cut}{length}")).collect()
    }
}
%type <Vec<String>> start middle last
%%
start: 'm' middle '.' { $2 } | 'l' last '.' { $2 } ;
middle
    : %empty { vec![String::new()] } %merge <all>
    | middle run 'a' %?{ @2.start + 2 == @3.end || @2.start + 3 == @3.end } rest %merge <all>
        { extended($1, @3.end - @2.start) }
    ;
last: %empty { vec![String::new()] } %merge <all> | last piece { extended($1, @2.len()) } %merge <all> ;
piece: run 'a' %?{ @$.start + 2 == @$.end || @1.start + 2 == @1.end } ;
run: 'a' | run 'a' ;
rest: %empty ;
