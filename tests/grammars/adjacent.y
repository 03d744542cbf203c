// `f(x)` is a call, and `f (x)` is two terms. The other rules each start with a digit.
%define api.tree
%debug
%token NAME /[a-z]+/
%skip / +/
%type <String> start term shown pair
%inline sign
%%
start
    : term+ { $1.join(" ") }
    | '1' pair { $2 }
    | '2' inlined { "inlined".to_owned() }
    | '3' shown { $2 }
    | '4' unfolded { "unfolded".to_owned() }
    ;
term
    : NAME { $1.to_owned() }
    | '(' term ')' { format!("[{}]", $2) }
    | term[callee] '(' %?{ @callee.end == @2.start } term ')' { format!("call({},{})", $callee, $4) }
    ;
pair: tight { "tight".to_owned() } | loose { "loose".to_owned() } ;
tight: NAME '=' NAME %?{ @1.end == @2.start && @2.end == @3.start } ;
loose: NAME '=' NAME %?{ @$.start + 3 < @$.end } ;
inlined: sign NAME[name] %?{ @1.start == @1.end || @sign.end == @name.start } ;
sign: %empty | '-' | '+' '+' ;
shown: NAME '.'? %?{ @$.start == 4 && @2.end == @$.end } '!' { $1.to_owned() } ;
unfolded: '*'? NAME '.'? %?{ @2.end == @3.start } '!' | '*'? NAME '?' | '&'? NAME ';' ;
