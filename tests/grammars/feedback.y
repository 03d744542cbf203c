// Token actions that depend on the actions of rules.
%parse-param {types: &mut Vec<&'input str>}
%token TYPE
%token NAME /[a-z]+/ { if types.contains(&$text) { $lexer.replace(Token::TYPE); } }
%skip / +/
%%
program: item* ;
item: "type" NAME ';' { types.push($2); } | TYPE NAME ';' | "nop" ';' | "begin" ';' item* "end" ;
