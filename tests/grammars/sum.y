%parse-param {count: &mut usize}
%token <i64> NUMBER /[0-9]+/ { $text.parse()? }
%skip / +/
%type <i64> sum
%left '+'
%%
sum: NUMBER
   | sum '+' sum { *count += 1; $1 + $3 }
   | '(' sum ')' { $2 }
   ;
