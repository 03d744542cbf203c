%define api.lints
%define api.value.type {_}
%define api.token.derive {Eq, Hash, Ord}
%token <u32> NUMBER /[0-9]+/ { $text.parse()? }
%token NAME /[a-z]+/
%skip / +/
%rule <_> between(open, X, close): open X close ;
%inline key
%%
file: header between('{', entry*, '}') ;
header: '#' '!' ;
entry: key '=' value ';' | error ';' { ("?", 0) } ;
key: NAME ;
value: '(' value ')' | value '+' NUMBER { $1 + $3 } | NUMBER ;
