// Whether the `a`s are `x` or `y` is only known at the very end.
%parse-param {log: &mut Vec<String>}
%skip / +/
%type <usize> all xs ys
%%
all: xs 'x'     { log.push(format!("x {}", @$)); $1 }
   | ys 'y'     { log.push(format!("y {}", @1)); $1 }
   | '!' all    { return Err(format!("{} is refused", $2).into()) }
   ;
xs: %empty { 0 } | xs { $1 += 100 } 'a' { $1 + 1 } ;
ys: %empty { log.push("y begins".to_owned()); 0 } | ys 'a' { $1 + 1 } ;
