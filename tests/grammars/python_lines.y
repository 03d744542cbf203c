// Python's tokens, as far as its line ends and levels depend on them.
%define api.stream
%layout NEWLINE INDENT DEDENT '(' ')' '[' ']' '{' '}'
%pattern ESCAPE /\\(?s:.)|\\\r\n/
%token STRING /'([^'\\\r\n]|{ESCAPE})*'|"([^"\\\r\n]|{ESCAPE})*"/
%token STRING /\x27\x27\x27('?'?([^'\\]|{ESCAPE}))*\x27\x27\x27/
%token STRING /"""("?"?([^"\\]|{ESCAPE}))*"""/
%token OTHER /[^\s'"\\#()\[\]{}]+/
%skip /[ \t\f]+|#[^\r\n]*|\\\r?\n/
%type <usize> lines line
%%
lines: %empty { 0 } | lines line { $1 + $2 } ;
line: part+ NEWLINE { 1 } | INDENT lines DEDENT { $2 } ;
part: STRING {} | OTHER {} | '(' part* ')' | '[' part* ']' | '{' part* '}' ;
