// With a marker in the grammar, what is empty lies at the next token, and counts for its rule.
%define api.tree
%skip / +/
%type <usize> start
%%
start
    : 'p' word %?{ @2.end == 5 } '.' @L { $5 }
    | 'f' early word %?{ @2.start == 2 && @3.end == 5 } '.' '!' { 1 }
    | 'f' late word %?{ @2.start == 2 && @3.end == 5 } '.' '?' { 2 }
    ;
early: %empty ;
late: %empty ;
word: 'a' nothing ;
nothing: %empty ;
