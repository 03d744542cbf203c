%token <u32> NUMBER "number" /[0-9]+/ { $text.parse()? }
%token NAME "name" /[a-z]+/
%placeholder { "?" } NAME
%skip /\s+/
%type <String> statements statement expr
%left '+'
%%
statements: statement* { $1.concat() } ;
statement: "let" NAME '=' expr ';' { format!("{}={};", $NAME, $expr) } ;
expr: NUMBER                                    { $1.to_string() }
    | expr '+' expr                             { format!("{}+{}", $1, $3) }
    | '(' separated_list(',', expr) ')'         { format!("({})", $2.join(",")) }
    ;
