// Recovery asks no predicate, and so leads the parser to one that is false.
%parse-param {holds: bool}
%token <u8> B /b/ { 0 }
%%
top: 'a' %?{ holds } {}
   | 'a' 'c' B { let _ = $3; }
   | 'x' list %?{ holds } 'y' ;
list: 'y' 'x'* | 'y' ;
