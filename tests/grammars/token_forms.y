// Each way to declare a token.
%define lex.case-insensitive
%code { use zubr_runtime::Span; }
%token WHILE "while"
%token LE "<="
%token HEX /[0-9a-f]+/
%token NAME "a name" /[a-z]+/
%token NAME /_+/
%token <Span> HERE /@+/ { if $text.len() > 2 { return Err("too long".into()); } @$ }
%skip / +/
%more /\\/
%skip /#/ -> begin(raw)
%mode raw {
    %token RAW /[^#]+/
    %skip /#/ -> begin(initial)
}
%%
any: (WHILE | LE | HEX | NAME | RAW)* | HERE "do" ;
