use own_tokens::{Opaque, Parser, Token, parse_tokens, parse_tokens_recovering};
use zubr_runtime::{ErrorKind, Span};

use crate::message;

zubr_runtime::include_parser!(own_errors);
zubr_runtime::include_parser!(own_tokens);

fn number(value: u32) -> Token {
    Token::NUM(Opaque(value))
}

#[test]
fn any_form_of_item_will_do() {
    let tokens = || {
        [number(2), Token::Semicolon, Token::LE, Token::KEY(Opaque(5)), Token::While].into_iter()
    };
    let spanned = || tokens().zip(0..).map(|(token, index)| (token, 10 * index..10 * index + 1));
    assert_eq!(parse_tokens(tokens()).unwrap(), 10);
    assert_eq!(parse_tokens(spanned()).unwrap(), 10);
    assert_eq!(
        parse_tokens(spanned().map(|(token, range)| (token, Span::from(range)))).unwrap(),
        10
    );
    assert_eq!(
        parse_tokens(spanned().map(|(token, range)| (range.start, token, range.end))).unwrap(),
        10
    );
    assert_eq!(parse_tokens(spanned().map(Ok::<_, std::fmt::Error>)).unwrap(), 10);
    assert_eq!(
        message(parse_tokens(spanned().take(3))),
        "21..21: unexpected end of input, expected KEY"
    );
    assert_eq!(
        message(parse_tokens(tokens().skip(1))),
        "0..1: unexpected ';', expected KEY, number, '<=' or end of input"
    );
}

#[test]
fn the_iterator_can_fail() {
    let items = || [Ok(number(1)), Err("bad luck"), Ok(Token::Semicolon)];
    let error = parse_tokens(items()).unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Lexing, "1..2: bad luck".to_owned()));
    let recovered = parse_tokens_recovering(items());
    assert_eq!((recovered.value, recovered.errors.len()), (Some(1), 1));
}

#[test]
fn a_keyword_falls_back_with_its_value() {
    assert_eq!(parse_tokens([Token::KEY(Opaque(3)), Token::Semicolon]).unwrap(), 3);
}

#[test]
fn the_push_parser_says_what_may_come_and_can_move_between_threads() {
    let mut parser = Parser::new();
    assert!(parser.can_finish());
    parser.push(number(4), 0..1).unwrap();
    assert_eq!((parser.expected().collect::<Vec<_>>(), parser.can_finish()), (vec!["';'"], false));
    assert_eq!(message(parser.push(Token::While, 1..2)), "1..2: unexpected 'while', expected ';'");
    let finished = std::thread::spawn(move || {
        parser.push(Token::Semicolon, 1..2).and_then(|()| parser.finish())
    });
    assert_eq!(finished.join().unwrap().unwrap(), 4);
}

#[test]
fn the_errors_of_lex_pass_through_parse_tokens() {
    for text in ["1 2\n ? 3", "1 999"] {
        let direct = own_errors::parse(text).unwrap_err();
        let staged = own_errors::parse_tokens(own_errors::lex(text)).unwrap_err().locate(text);
        assert_eq!((staged.span(), staged.kind()), (direct.span(), direct.kind()));
        assert_eq!(
            (staged.to_string(), staged.action_error()),
            (direct.to_string(), direct.action_error())
        );
        let recovered = own_errors::parse_tokens_recovering(own_errors::lex(text));
        assert_eq!(recovered.value, own_errors::parse_recovering(text).value);
    }
}
