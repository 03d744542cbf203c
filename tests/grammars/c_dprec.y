// C's ambiguity between a declaration and an expression.
%glr-parser

%token TYPE /[A-Z]/
%token NAME /[a-z]/
%type <String> program statement expr declaration declarator
%right '='
%left '+'
%%
program: %empty { String::new() } | program statement { $1 + &$2 + ";" } ;
statement: expr ';' %dprec 1 | declaration %dprec 2 ;
expr: NAME                  { $1.to_owned() }
    | TYPE '(' expr ')'     { format!("cast({},{})", $1, $3) }
    | expr '+' expr         { format!("add({},{})", $1, $3) }
    | expr '=' expr         { format!("set({},{})", $1, $3) }
    ;
declaration
    : TYPE declarator ';'           { format!("declare({},{})", $1, $2) }
    | TYPE declarator '=' expr ';'  { format!("define({},{},{})", $1, $2, $4) }
    ;
declarator: NAME { $1.to_owned() } | '(' declarator ')' { $2 } ;
