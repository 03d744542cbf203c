term: NUMBER | '(' sum ')' { $2 } ;
