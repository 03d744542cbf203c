%code { use harness::Json; }
%token STRING /"([^"\\\x00-\x1f]|\\(["\\\/bfnrt]|u[0-9a-fA-F]{4}))*"/
%token <f64> NUMBER /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/ { $text.parse()? }
%skip /[ \t\r\n]+/
%type <Json<'input>> value
%%
value: "null" { Json::Null } | "true" { Json::Boolean(true) } | "false" { Json::Boolean(false) }
     | NUMBER { Json::Number($1) } | STRING { Json::String($1) }
     | '[' separated_list(',', value) ']' { Json::Array($2) }
     | '{' separated_list(',', (STRING ':' value)) '}' { Json::Object($2) } ;
