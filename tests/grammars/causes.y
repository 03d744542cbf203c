// Each `error` rule says where its error lies, and what has been lost for it.
%code {
    fn show(error: &Error, input: &str) -> String {
        format!("<{}:{}>", error.span().start, error.skipped().map_or("", |span| &input[span]))
    }
}
%token NAME /[a-z]+/
%skip / +/
%type <String> file program statement group
%%
file: program | program '!' error { format!("{} {}", $1, show($error, $input)) } | program '!' program '.' ;
program: statement* { $1.join(" ") } ;
statement
    : NAME NAME? ';'                    { $1.to_owned() }
    | NAME group ';'                    { format!("{}{}", $1, $2) }
    | error ';'                         { show($error, $input) }
    | '[' error '|' program ']'         { format!("{}[{}]", show($error, $input), $4) }
    | '<' error '|' error '>'           { format!("{}{}", show($2, $input), show($4, $input)) }
    ;
group: '(' NAME ')' { $2.to_owned() } | '(' error ')' { show($error, $input) } ;
