// A list of numbers, with repair, trees and edits.
%define api.tree
%token <u32> NUMBER "number" /[0-9]+/ { $text.parse()? }
%placeholder { 0 } NUMBER
%skip /[ \n]+/
%type <Vec<u32>> list numbers
%%
list: '[' ']' { Vec::new() } | '[' numbers ']' { $2 } ;
numbers: NUMBER { vec![$1] } | numbers ',' NUMBER { $1.push($3); $1 } ;
