// Every token that does not fit is an error of its own.
%%
items: %empty | items item ;
item: 'a' ';' | error { yyerrok!(); yyclearin!(); } ;
