// Every kind of list, around a token whose value nothing can make. `fork` needs two tokens more.
%token <u32> NUMBER "number" /[0-9]+/ { $text.parse()? }
%skip /\s+/
%type <String> statements statement sum term left right tail first second
%type <u32> total
%%
statements: statement* { $1.join(" ") } ;
statement
    : sum ';'
    | "left" left ';'                       { format!("left({})", $2) }
    | "right" right ';'                     { format!("right({})", $2) }
    | "total" total ';'                     { $2.to_string() }
    | "do" {} sum "then" tail "end"      { format!("do({}:{})", $3, $5) }
    | "fork" first sum '!'                  { format!("{}{}", $2, $3) }
    | "fork" second sum '?'                 { format!("{}{}", $2, $3) }
    ;
first: '.' { "first".to_owned() } ;
second: '.' { "second".to_owned() } ;
left: sum | left ',' sum { format!("{},{}", $1, $3) } ;
right: sum | sum ',' right { format!("{},{}", $1, $3) } ;
tail: %empty { String::new() } | sum ';' tail { format!("{};{}", $1, $3) } ;
total: NUMBER | total ',' NUMBER { $1 + $3 } ;
sum: term | sum '+' term { format!("{}+{}", $1, $3) } ;
term: NUMBER { $1.to_string() }
    | '-' NUMBER { format!("-{}", $2) }
    | '(' statement ')' { $2 }
    | '[' separated_list(',', sum) ']' { format!("[{}]", $2.join(",")) }
    ;
