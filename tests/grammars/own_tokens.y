// No lexer, so the caller gives tokens of the generated enum.
%code { pub struct Opaque(pub u32); }
%token <Opaque> NUM "number"
%token <Opaque> KEY
%token LE "<="
%fallback NUM KEY
%type <u32> list
%%
list: %empty { 0 } | list NUM ';' { $1 + $2.0 } | list "<=" KEY "while" { $1 * $3.0 } ;
