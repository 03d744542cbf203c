// The glob brings a `Token`, an `Error`, a `Mode` and a `Kind`.
%define api.lints
%define api.tree
%code { use super::ast::*; }
%define api.error.type {Error}
%token NAME /[a-z]+/ {
    if $text == "loud" {
        $modes.push(Mode::loud);
    } else if $text == "plus" {
        $lexer.replace(Token::Plus);
    }
}
%skip / +/
%mode loud { %token <Token> SHOUT /!+/ { Token { length: $text.len() } } -> pop }
%type <Vec<(Kind, Token)>> words
%type <(Kind, Token)> word
%%
words: separated_list('+', word) ;
word: NAME          { if $1.len() > 5 { return Err(Error::Long) } (Kind::Name, Token { length: $1.len() }) }
    | NAME SHOUT    { (Kind::Shout(Mode(1)), $2) }
    ;
