%token AGAIN /a+/ { $lexer.keep($text.len() / 2); }
%type <_> file
%%
file: AGAIN* ;
