//! `$input`, `$lines`, and places of the user's own.

use zubr_runtime::{ErrorKind, Trace};

use self::located::{Place, Tok};

zubr_runtime::include_parser!(located);
zubr_runtime::include_parser!(source_text);

#[test]
fn actions_see_the_text_and_its_lines() {
    let text = "( é b)\r\n\n (c\n d )";
    let wanted = [("( é b)", (1, 3), (1, 6)), ("(c\n d )", (3, 3), (4, 4))];
    assert_eq!(source_text::parse(text).unwrap(), wanted);
    assert_eq!(source_text::parse_tokens(source_text::lex(text), text).unwrap(), wanted);
    let mut parser = source_text::Parser::new(text);
    for (token, span) in source_text::lex(text).map(Result::unwrap) {
        parser.push(token, span).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), wanted);
    assert_eq!(source_text::parse_recovering("(a").value.unwrap(), [("(a", (1, 2), (1, 3))]);
}

/// The `n`th word goes from the place `<n` to `n>`.
fn tokens(text: &str) -> Vec<(Place, Tok, Place)> {
    let token = |word: &str| match word.as_bytes() {
        [mark @ (b';' | b'!' | b'?')] => Tok::Mark(char::from(*mark)),
        [low, b'-', high] => Tok::Range(low - b'0', high - b'0'),
        _ => Tok::Word(word.to_owned()),
    };
    let item = |(n, word)| (Place(format!("<{n}")), token(word), Place(format!("{n}>")));
    text.split(' ').enumerate().map(item).collect()
}

#[test]
fn places_reach_actions_also_after_a_fork() {
    let text = "var x 1-2 ; a ; ; let ; !";
    let wanted = ["x(1, 2) <0-3> 1>", "one <4", "other 7>"];
    assert_eq!(located::parse_tokens(tokens(text), "var").unwrap(), wanted);
    let traced = located::parse_tokens_traced(tokens(text), "var", &mut Trace::new());
    assert_eq!(traced.unwrap(), wanted);
    let mut parser = located::Parser::new("var");
    for (start, token, end) in tokens(text) {
        parser.push(token, start..end).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), wanted);
}

#[test]
fn places_reach_errors() {
    let place = |error: &located::Error| {
        (error.kind(), format!("{}{}", error.span().start.0, error.span().end.0))
    };
    let first = |text: &str| place(&located::parse_tokens(tokens(text), "let").unwrap_err());
    assert_eq!(first("let x ?"), (ErrorKind::Syntax, "<22>".into()));
    assert_eq!(first("let x"), (ErrorKind::Syntax, "1>1>".into()));
    assert_eq!(first("let x :-1 ;"), (ErrorKind::Syntax, "<22>".into()));
    assert_eq!(first("a ; ; ! !"), (ErrorKind::Action, "<34>".into()));

    let bad = tokens("a ;").into_iter().map(|(start, _, end)| (start, Err::<Tok, _>("bad"), end));
    let error = located::parse_tokens(bad, "let").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::Lexing, "<00>".into()));

    let recovered = located::parse_tokens_recovering(tokens("let ; a ; ; ! b ;"), "let");
    assert_eq!(recovered.value.unwrap(), ["error <1", "one <2", "b"]);
    let errors: Vec<_> = recovered.errors.iter().map(place).collect();
    assert_eq!(errors, [(ErrorKind::Syntax, "<11>".into()), (ErrorKind::Action, "<66>".into())]);
}

#[test]
fn places_reach_notes_and_what_is_skipped() {
    let errors = located::parse_tokens_recovering(tokens("a ; ; let x 1-2 y z ;"), "let").errors;
    let (place, note) = errors[0].notes().next().unwrap();
    assert_eq!((&*place.start.0, note), ("<3", "this 'let' is still open"));
    let skipped = errors[0].skipped().unwrap();
    assert_eq!((&*skipped.start.0, &*skipped.end.0), ("<3", "7>"));
    assert!(
        format!("{:#}", errors[0])
            .ends_with(r#"Place("<3")..Place("3>"): this 'let' is still open"#)
    );
}

#[test]
fn a_long_input_keeps_the_places_that_are_still_needed() {
    let text = "a ; ; ".repeat(20_000) + "let x 1-2 ;";
    let values = located::parse_tokens(tokens(&text), "let").unwrap();
    assert_eq!(values[19_999..], ["one <59997", "x(1, 2) <60000-60003> 60001>"]);
}
