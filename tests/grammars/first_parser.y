// The calculator, with each way to write an action.
%token <f64> NUM "number" /[0-9]+(\.[0-9]+)?/ { $text.parse()? }
%skip /[ \t\r\n]+/
%type <f64> expr
%left '+' '-'
%left '*' '/'
%precedence NEG
%%
expr: NUM
    | expr '+' expr         { $1 + $3 }
    | expr[a] '-' expr[b]   { $a - $b }
    | expr '*' expr         { $$ = $1 * $3; }
    | expr '/' expr         { if $3 == 0.0 { return Err("division by zero".into()); } $1 / $3 }
    | '-' expr %prec NEG    { -$2 }
    | '(' expr ')'          { $2 }
    ;
