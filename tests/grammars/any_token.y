%token NAME /[a-z]+/
%token <u32> NUMBER /[0-9]+/ { $text.parse()? }
%skip / +/
%wildcard ANY
%fallback NAME "key"
%type <Vec<String>> items
%type <String> item
%%
items: '[' item* ']' ('!' | "key" | "let")? { $2 } ;
item: NAME { format!("name {}", $1) } | ANY { format!("any {}", $1) } | items { format!("{:?}", $1) } ;
