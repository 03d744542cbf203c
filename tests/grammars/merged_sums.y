// Every bracketing of a sum. Each subtree is evaluated once, and shared.
%glr-parser
%code { fn both(first: Vec<String>, second: Vec<String>) -> Vec<String> { [first, second].concat() } }
%parse-param {runs: &mut usize}
%token NAME /[a-z]/
%type <Vec<String>> sum
%%
sum: NAME { *runs += 1; vec![$1.to_owned()] }
   | sum '+' sum %merge <both> { $1.iter().flat_map(|left| $3.iter().map(move |right| format!("({left}{right})"))).collect() }
   ;
