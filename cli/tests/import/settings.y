/* A language for settings. */
%{
#include "settings.h" /* for struct value */
%}
%define api.pure full
%define api.token.prefix {T_}
%parse-param {struct table *table}
%union { long number; char *text; struct value *value; }
%destructor { free($$); } <text>

%token <text> NAME STRING
%token <number> NUMBER
%token SECTION INCLUDE ARROW "=>"
%type <value> value
%left '+' '-'   // The loosest.
%precedence NEGATE

%%

file: %empty | file entry ;

entry
    : NAME "=>" value ';'           { set(table, $1, $3); }
    | SECTION NAME { enter(table, $2); } '{' file '}'
        {
            /* Back to the outer section. */
            leave(table, '}');
        }
    | INCLUDE STRING
    | error ';'                     { yyerrok; }
    ;

value
    : NUMBER                        { $$ = number($1); }
    | STRING                        { $$ = $1; }
    | value '+' value               { $$ = add($1, $3); }
    | value '-' value               { $$ = subtract($1, $3); }
    | '-' value %prec NEGATE        { $$ = negate($2); }
    | '(' value ')'                 { $$ = $2; }
    ;

%%
void yyerror(const char *message) { puts(message); }
