%token <i64> NUMBER /[0-9]+/ { $text.parse()? }
%type <i64> exp
%nonassoc '<'
%left '-' '+'
%left '*' '/'
%left NEG
%right '^'
%%
exp: NUMBER
   | exp '<' exp        { i64::from($1 < $3) }
   | exp '+' exp        { $1 + $3 }
   | exp '-' exp        { $1 - $3 }
   | exp '*' exp        { $1 * $3 }
   | exp '/' exp        { $1 / $3 }
   | '-' exp %prec NEG  { -$2 }
   | exp '^' exp        { $1.pow($3.try_into()?) }
