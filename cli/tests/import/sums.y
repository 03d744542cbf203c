%grmtools{yacckind: Grmtools}
// Sums, in grmtools' own way.
%start Sum
%avoid_insert "INT"
%epp PLUS "+"
%epp INT "an \"integer\""
%parse-param base: Base
%left 'PLUS'
%%
Sum -> Result<u64, Span>:
      Sum 'PLUS' Sum { Ok($1? + $3?) } // To the left.
    | '(' Sum ')' { $3.map_err(|it| it.span())?; $2 }
    | "INT" { number($lexer.span_str($1.map_err(|_| $span)?.span()), base) }
    | "STRING" { Ok(length($lexer, $1) + $lexer.line_col($span).0.0 as u64) }
    ;
%%
use lrlex::{DefaultLexeme, DefaultLexerTypes};
use lrpar::{NonStreamingLexer, Span};

#[derive(Clone)]
pub struct Base(pub u32);

fn number(text: &str, base: Base) -> Result<u64, cfgrammar::Span> {
    u64::from_str_radix(text, base.0).map_err(|_| Span::new(0, 0))
}

type Token = Result<DefaultLexeme<u32>, DefaultLexeme<u32>>;

fn length<'input>(lexer: &dyn NonStreamingLexer<'input, DefaultLexerTypes>, token: Token) -> u64 {
    token.map_or(0, |it| lexer.span_str(it.span()).len() as u64 + it.span().start() as u64)
}
