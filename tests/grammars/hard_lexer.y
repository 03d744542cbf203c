// All of the lexer's features at once, with a fork, in a stream and in a tree.
%define api.stream
%define api.tree
%define lex.contextual
%define lex.max-token 400
%layout LINE INDENT DEDENT '(' ')' '[' ']'
%wildcard ANY
%token NAME /[a-zé]+/
%token CALLED /[a-zé]+(?= *\()/
%token <u8> NUMBER /[0-9]+/ { $text.parse()? }
%token REAL /[0-9]+\.[0-9]*(?!\.)/
%token LAST /\z/
%skip / +|#[^\r\n]*/
%token '$' -> push(word)
%more /"/ -> push(string)
%mode word {
    %token LETTERS /[A-Z]+/ { $lexer.keep(2); }
    %token STOP /(?=[^A-Z]|\z)/ -> pop
}
%mode string {
    %more /[^"\\]+|\\./
    %token STRING /"/ -> pop
}
%fallback NAME "in"
%type <Vec<String>> file block
%type <String> statement type expr
%%
file: block LAST { $$.push(format!("last {}", @2)); } ;
block: statement* ;
statement
    : expr LINE
    | "let" NAME ':' type LINE                  { format!("let {} {}", $2, $4) }
    | "for" NAME "in" expr ':' LINE INDENT block DEDENT { format!("for {} {} {:?} {}", $2, $4, $8, @$) }
    | '@' group LINE                            { format!("attribute {}", @2) }
    ;
group: '[' (ANY | group)* ']' ;
type: NAME | NAME '<' type '>' { format!("{}[{}]", $1, $3) } ;
expr: NAME | STRING | REAL
    | NUMBER                                    { $1.to_string() }
    | NUMBER ".." NUMBER                        { format!("{} to {}", $1, $3) }
    | CALLED '(' expr? ')'                      { format!("{}({})", $1, $3.unwrap_or_default()) }
    | '$' LETTERS* STOP                         { $2.join("-") }
    | expr ">>" expr                            { format!("({} >> {})", $1, $3) }
    ;
