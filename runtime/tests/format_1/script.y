// Modes, keywords, parameters, spans, shorthands, and yacc's recovery.
%define lex.case-insensitive
%parse-param {log: &mut Vec<String>}
%parse-param {scale: i64}
%initial-action { log.push("begun".to_owned()); }
%start program sum
%token NAME /\p{XID_Start}\p{XID_Continue}*/
%token <i64> NUMBER /[0-9]+/ { $text.parse::<i64>()? * scale }
%token RAW /#[0-9]/ { $lexer.consume(usize::from($text.as_bytes()[1] - b'0')).ok_or("too short")? }
%token <i64> ZERO
%skip /[ \n]+/
%skip /~/ { $lexer.replace(Token::ZERO(0)); }
%more /"/ -> push(string)
%mode string {
    %more /[^"]+/
    %token TEXT /"/ -> pop
}
%fallback NAME "print" "everything_else"
%rule <Vec<X>> bracketed(X): '[' separated_list(',', X) ']' { Vec::from_iter($2) } ;
%type <i64> program sum product atom
%type <&'input str> word
%%
program: statement* { $1.len() as i64 } ;
statement: "print" bracketed(sum) ';'           { log.push(format!("{:?} at {}", $2, @2)) }
    | "everything_else" bracketed(word) ';'     { log.push($2.join("|")) }
    | '!' { log.push("middle".to_owned()) } '!' { YYACCEPT!(-1) }
    | '?'                                       { YYERROR!() }
    | '$'                                       { YYABORT!() }
    | '@'                                       { yyerror!("reported") }
    | '^' error                                 { yyclearin!() }
    | error ';'                                 { log.push(format!("{} {}", $1.span(), YYRECOVERING!())); yyerrok!() }
    ;
word: NAME | TEXT | RAW ;
sum: product | sum '+' product { $1 + $3 } ;
product: atom | product '/' atom { $1.checked_div($3).ok_or("division by zero")? } ;
atom: NUMBER | ZERO | '(' sum ')' { $2 } ;
