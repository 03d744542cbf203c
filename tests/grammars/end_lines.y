// The last line needs no line end. A blank line at the end of the input makes a conflict.
%define api.tree
%token END 0 "end of file"
%token WORD /[a-z]+/
%type <Vec<&'input str>> file
%type <Option<&'input str>> line
%%
file: line+ { $1.into_iter().flatten().collect() } ;
line: WORD eol { Some($1) } | eol { None } ;
eol: '\n' | END ;
