// Written out, these rules are LR(1).
%expect 0
%define api.lints
%define api.tree
%define parse.trace
%token NAME /[a-z]/
%skip / +/
%type <Vec<String>> items
%type <String> item
%type <&str> tag
%start items item
%%
items: (item ';')* ;
item: "pub"? "fn" NAME              { format!("function {:?} {:?}", $1, @1.range()) }
    | "pub"? "async"? "fn" '!'      { format!("macro {:?} {:?} {:?}", $1, $2, @2.range()) }
    | tag* NAME '=' NAME            { format!("assignment {:?} {:?}", $1, @$.range()) }
    | NAME '(' separated_list(',', NAME) ','? ')'   { format!("call {:?}", $3) }
    ;
tag: '#' NAME { $2 } ;
