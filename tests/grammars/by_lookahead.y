%define api.action.infallible
%define api.tree
%define lr.default-reduction accepting
%define parse.expected reduced
%define parse.recovery lookahead
%debug
%token NUMBER /[0-9]+/
%skip / +/
%type <Vec<Option<String>>> statements
%type <Option<String>> statement sum term
%%
statements: statement* ;
statement
    : sum ';'
    | error ';'     { Some(format!("statement {} {}", @1, $error.skipped_tokens())) }
    | '!'           { YYERROR!() }
    ;
sum: term | sum '+' term { Some($1? + "+" + &$3?) } ;
term
    : NUMBER        { Some($1.parse::<u8>().ok()?.to_string()) }
    | term '*' NUMBER
    | '(' sum ')'   { $2 }
    | '(' error ')' { Some(format!("term {} {}", @2, $error.skipped_tokens())) }
    ;
