// A repair can insert the keyword, but not the name that it would fall back to.
%token <String> NAME /[a-z]+/ { $text.to_owned() }
%fallback NAME "key"
%type <String> top
%%
top: "key" { String::new() } | '(' NAME ')' { $2 } ;
