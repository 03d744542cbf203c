// Cycles, hidden left recursion and a nullable start, with a low limit on depth.
%define api.tree
%define parse.max-depth 100
%type <usize> start hidden
%%
start: %empty { 0 } | 'c' cycle { 1 } | 'h' hidden { $2 } | '(' start ')' { $2 } ;
cycle: cycle | cycle cycle | 'a' | %empty ;
hidden: nothing hidden 'b' { $2 + 1 } | 'a' { 0 } ;
nothing: %empty ;
