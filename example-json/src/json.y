// JSON, as RFC 8259 has it.

%code {
    use std::borrow::Cow;

    use crate::string::unescape;
    use crate::value::Value;
}

%define api.lints

%pattern ESCAPE /\\(["\\\/bfnrt]|u[0-9a-fA-F]{4})/

%token <Cow<str>> STRING "string" /"([^"\\\x00-\x1f]|{ESCAPE})*"/ {
    unescape(&$text[1..$text.len() - 1])
}
%token <f64> NUMBER "number" /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/ { $text.parse()? }
%skip /[ \t\r\n]+/

%type <Value> value

%%

value
    : "null"                                            { Value::Null }
    | "true"                                            { Value::Boolean(true) }
    | "false"                                           { Value::Boolean(false) }
    | NUMBER                                            { Value::Number($1) }
    | STRING                                            { Value::String($1) }
    | '[' separated_list(',', value) ']'                { Value::Array($2) }
    | '{' separated_list(',', (STRING ':' value)) '}'   { Value::Object($2) }
    ;
