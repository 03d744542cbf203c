// Lists that lie on the stack of their elements, beside all else that uses those stacks.

%token <u32> NUM /[0-9]+/ { $text.parse()? }
%token <String> WORD /[a-z]+/ { $text.to_owned() }
%token <u8> BYTE /[A-M]/ { $text.as_bytes()[0] }
%token <u16> HALF /[N-Z]/ { 0 }
%skip / +/
%type <Vec<Vec<u32>>> rows
%type <Vec<u32>> row numbers
%type <u32> number nonzero
%type <String> tagged
%inline nonzero
%start rows
%%
rows: row* ;

row
    : '[' numbers ']'               { $2 }
    | '(' number+ ';' number+ ')'   { [$4, $2].concat() }
    | '<' nonzero+ '>'              { $2 }
    | '{' WORD WORD* ':' tagged '}' { vec![($2.len() + $3.len() + $5.len()) as u32] }
    | '!' (BYTE+ '!')+ '?'          { $2.concat().into_iter().map(u32::from).collect() }
    | '#' separated_list('#', HALF+) '?' { $2.iter().map(|it| it.len() as u32).collect() }
    | error '.'                     { Vec::new() }
    ;

numbers: separated_list(',', number) ;

number
    : NUM
    | '+' row                       { $2.iter().sum() }
    ;

nonzero: NUM                        { if $1 == 0 { YYERROR!(); } $1 } ;

tagged: WORD                        { $<String>-2.clone() + &$1 } ;
