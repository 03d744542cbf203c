// `%expect` makes the parser deterministic.
%expect 1
%type <&'static str> all early
%%
all: 'a' 'b' 'c' { "shift" } | early 'b' 'd' | early 'e' ;
early: 'a' { "reduce" } ;
