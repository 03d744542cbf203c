// `yyclearin!` before `YYERROR!`, and a false predicate over a rule that can recover.
%type <String> items
%type <char> item
%%
items: %empty { String::new() } | items item { $$.push($2); } ;
item
    : 'a' ';' { 'A' }
    | 'c' ';' { 'C' }
    | bad ';' { '?' }
    | '(' boxed ')' { 'B' }
    | error ';' { 'E' }
    ;
bad: 'b' { yyclearin!(); if true { YYERROR!(); } } | 'b' 'b' ;
boxed: '[' inner ']' %?{ false } ;
inner: 'a' | error ;
