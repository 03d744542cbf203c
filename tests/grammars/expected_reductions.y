// So does `%expect-rr`.
%expect-rr 1
%type <&'static str> all first second
%%
all: second 'b' | second 'b' 'c' | first 'b' | second 'd' ;
first: 'a' { "first" } ;
second: 'a' { "second" } ;
