// Each alternative would make Bison recover for ever.
%%
lines: %empty | lines 'a' | lines error { yyerrok!() } | lines '(' inner ;
inner: 'b' | error { YYERROR!() } ;
