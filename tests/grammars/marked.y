// Markers, together with forks, picks, conditions, lists, trees and traces.
%define api.action.variables
%define api.lints
%define api.tree
%define lr.inline-shorthands
%debug
%token NAME /[a-z]/
%skip / +/
%type <Vec<(usize, usize)>> items
%type <(usize, usize)> item
%type <usize> empty

%rule <(usize, usize)> around(X, Side)
    : @L[start] X @R[end]   %if Side == "both"  { (start, end) }
    | X @R[end]             %if Side != "both"  { (0, end) }
    ;
%%
items: item* ;
item
    : around(NAME, "both")
    | '<' around(NAME, "end") '>'               { $2 }
    | '(' @R[open] @L[close] ')'                { (open, close) }
    | '[' (@L NAME { $1 })*[starts] ']'         { (starts.len(), starts.iter().sum()) }
    | '{' empty[at] @R[end] '}'                 { (at, end) }
    | '+' @L[start] '?'? @R[end] ';'            { (start, end) }
    | '?' empty[at] NAME '1'                    { (at, 1) }
    | '?' other NAME '2'                        { (@2.start, 2) }
    ;
empty: @L ;
other: %empty ;
