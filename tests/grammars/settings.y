// For the wording of errors. No action reads a span.
%token NAME "name" /[a-z_]+/
%token <i64> NUMBER "number" /[0-9]+/ { $text.parse()? }
%token STRING "string" /"([^"\\\n]|\\[nt"\\])*"/
%token CHARACTER /'([^'\\\n]|\\[n'\\])'/
%display CHARACTER "a character"
%skip /\s+|#[^\r\n]*/
%skip /\/\*.*?\*\//s
%left '+'
%message "write =, not :" "a :"
%message "a setting needs its =" "a 1"
%type <Vec<String>> settings
%type <String> setting value
%%
settings: setting* ;
setting
    : NAME '=' value                        { format!("{}={}", $1, $3) }
    | "group" NAME settings "end"           { format!("{}({})", $2, $3.join(" ")) }
    ;
value
    : NUMBER                                { $1.to_string() }
    | STRING                                { $1.to_owned() }
    | CHARACTER                             { $1.to_owned() }
    | value '+' value                       { format!("{}+{}", $1, $3) }
    | '[' separated_list(',', value) ']'    { format!("[{}]", $2.join(",")) }
    | '{' separated_list(',', member) '}'   { format!("{{{}}}", $2.join(",")) }
    ;
%type <String> member;
member: NAME '=' value                      { format!("{}={}", $1, $3) } ;
