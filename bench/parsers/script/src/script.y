// The build script makes variants of this grammar, each with one thing changed.

%parse-param {count: &mut u64}

%token <()> NAME /[A-Za-z_][A-Za-z0-9_]*/
%token <()> NUMBER /[0-9]+/
%skip /[ \n]+/
%skip /#[^\n]*/

%left '+' '-'
%left '*' '/'

%%

program: statement* ;

statement
    : "if" '(' expression ')' statement                     { *count += 1; }
    | "if" '(' expression ')' statement "else" statement    { *count += 2; }
    | "while" '(' expression ')' statement                  { *count += 3; }
    | "for" NAME "in" NUMBER ".." NUMBER statement          { *count += 4; }
    | '{' statement* '}'
    | NAME '=' expression ';'                               { *count += 5; }
    | call ';'
    ;

call: NAME '(' separated_list(',', expression) ')'          { *count += 6; } ;

expression
    : NAME                                                  { *count += 1; }
    | NUMBER                                                { *count += 1; }
    | call
    | '(' expression ')'
    | expression '+' expression                             { *count += 2; }
    | expression '-' expression                             { *count += 3; }
    | expression '*' expression                             { *count += 4; }
    | expression '/' expression                             { *count += 5; }
    ;
