// Yacc's idiom: a rule takes the end, and its action accepts. The tables alone never would.
%token END 0
%token <u32> DIGIT /[0-9]/ { $text.parse()? }
%type <u32> top sum
%%
top: sum END '!' { 0 } | last '!' { 0 } ;
last: sum '=' END { YYACCEPT!($1) } ;
sum: DIGIT | sum '+' DIGIT { $1 + $3 } ;
