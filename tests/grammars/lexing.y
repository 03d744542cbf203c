%pattern DIGIT /[0-9]/
%pattern FLOAT / {DIGIT}+ \. {DIGIT}+   # A comment with a { in it.
                 (e {DIGIT}+)? /x
%token ID /[a-zA-Z][a-zA-Z0-9]*/
%token INT /{DIGIT}+/
%token REAL /{FLOAT}/i
%token GREEK /\p{Greek}+/
%token COMMENT /\/\*.*?\*\//s
%token DIRECTIVE /(?m)^#[a-z]+$/
%token QUOTED
%more /'/ -> push(quoted)
%mode quoted {
    %more /[^']|''/
    %token QUOTED /'/ -> pop
}
%token ')' -> pop
%token DROPPED /@+/ { $lexer.skip() }
%skip /\s+/
%%
any: (ID | INT | REAL | GREEK | COMMENT | DIRECTIVE | QUOTED | DROPPED)* | "while" ".." '.' '/' '*' '#' ')' ;
