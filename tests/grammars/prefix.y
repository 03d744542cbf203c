%define api.lints
%define api.partial
%token <u32> NUMBER /[0-9]+/ { $text.parse()? }
%skip /\s+/
%parse-param {log: &mut Vec<u32>}
%type <u32> sum forked
%start sum forked
%%
sum: NUMBER | sum '+' NUMBER { log.push($3); $1 + $3 } ;
forked: left '!' { 1 } | right '!' '?' { 2 } ;
left: '<' ;
right: '<' ;
