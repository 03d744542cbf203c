use zubr_runtime::{ErrorKind, Span};

use crate::documented::errors_statements;
use crate::{message, messages};

zubr_runtime::include_parser!(controls);
zubr_runtime::include_parser!(inserted_keyword);
zubr_runtime::include_parser!(refused_repairs);
zubr_runtime::include_parser!(repairs);
zubr_runtime::include_parser!(stalling);

#[test]
fn an_error_has_its_place_and_the_exact_tokens() {
    let error = repairs::parse("let é = 1;").unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::Lexing, "1:5: unexpected character 'é', expected name".to_owned())
    );

    let error = repairs::parse("let a = 1;\r\n\u{a0}let b = (2 ;").unwrap_err();
    assert_eq!(
        (error.line(), error.column(), error.span()),
        (Some(2), Some(13), Span::new(25, 26))
    );
    assert_eq!(
        (error.found(), error.expected().collect::<Vec<_>>()),
        (Some("';'"), vec!["')'", "'+'", "','"])
    );
    assert!(!error.is_incomplete() && repairs::parse("let a = (").unwrap_err().is_incomplete());

    fn is_an_ordinary_error<E: std::error::Error + Send + Sync + 'static>(_: E) {}
    is_an_ordinary_error(error);
}

#[test]
fn error_rules_see_the_error_and_can_report_their_own() {
    let recovered = errors_statements::parse_recovering("6/2; 1 2 3; 4/0; /; 8/4;");
    let (first, second) =
        ("unexpected number, expected '/'", "unexpected '/', expected number or end of input");
    assert_eq!(
        recovered.value.unwrap(),
        [Ok(3), Err(first.to_owned()), Ok(0), Err(second.to_owned()), Ok(2)]
    );
    assert_eq!(
        messages(&recovered.errors),
        [format!("1:8: {first}"), "1:15: division by zero".to_owned(), format!("1:18: {second}")]
    );
    assert_eq!(message(errors_statements::parse("4/0; x")), "1:3: division by zero");
}

#[test]
fn the_macros_of_yacc() {
    let run = |input| {
        let mut log = String::new();
        let recovered = controls::parse_recovering(input, &mut log);
        (log, recovered.value, recovered.errors.len())
    };
    // The second error comes within three tokens of the first.
    assert_eq!(run("b;b;ab;b;"), ("EELEP".to_owned(), Some(0), 2));
    assert_eq!(run("(b)b;"), ("bEP".to_owned(), Some(0), 2));
    assert_eq!(run("ee;ab;"), ("RELP".to_owned(), Some(0), 0));
    assert_eq!(run("cbab;"), ("CLP".to_owned(), Some(0), 1));
    assert_eq!(run("ab;qqab;"), ("LQ".to_owned(), None, 1));
    assert_eq!(run("(zz???"), ("Z".to_owned(), Some(7), 0));
    assert_eq!(message(controls::parse("ee;", &mut String::new())), "1:1: syntax error");
}

#[test]
fn recovery_always_gets_on() {
    for input in ["b", "abba", "((", "(a(", "bbb(((b"] {
        let errors = stalling::parse_recovering(input).errors;
        assert!((1..=input.len() + 1).contains(&errors.len()), "{input}: {errors:?}");
    }
}

#[test]
fn repairs_are_the_cheapest_and_invent_no_value() {
    let repair = |input| {
        let recovered = repairs::parse_recovering(input);
        (recovered.value.unwrap_or_default(), messages(&recovered.errors).join(" | "))
    };
    let expect = |value: &str, errors: &str| (value.to_owned(), errors.to_owned());
    assert_eq!(repair("let a = (1 + 2;"), expect("a=(1+2);", "1:15: missing ')' before ';'"));
    assert_eq!(
        repair("let a = (1,,2); let b = 3"),
        expect("a=(1,2);b=3;", "1:12: remove ',' | 1:26: missing ';'")
    );
    assert_eq!(repair("let = 1;"), expect("?=1;", "1:5: missing name before '='"));
    assert_eq!(repair("let a + 1;"), expect("a=1;", "1:7: remove '+' and insert '='"));
    // The grammar does not say how to make a number.
    assert_eq!(repair("let a = ; let b = 2;"), expect("b=2;", "1:9: missing number before ';'"));
}

#[test]
fn a_lexing_error_is_one_error() {
    let recovered =
        repairs::parse_recovering("let a = 1 $$ + 2; let b = (99999999999, 3); let c = 4 ? 5;");
    let places: Vec<_> =
        recovered.errors.iter().map(|error| (error.kind(), error.span().range())).collect();
    assert_eq!(
        places,
        [(ErrorKind::Lexing, 10..12), (ErrorKind::Lexing, 27..38), (ErrorKind::Lexing, 54..55)]
    );
    assert_eq!(recovered.value.unwrap(), "a=1+2;b=(3);c=4+5;");
}

#[test]
fn hopeless_input_ends_in_a_limit() {
    let errors = repairs::parse_recovering(&"let a = 1 ) ; ".repeat(500)).errors;
    assert_eq!((errors.len(), errors[100].kind()), (101, ErrorKind::Limit));
    let deep = repairs::parse_recovering(&format!("let a = {}", "(".repeat(2_000_000)));
    assert_eq!(deep.errors.last().map(|error| error.kind()), Some(ErrorKind::Limit));
}

#[test]
fn mutated_input_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let bytes = zubr_tests::mutate(
            b"let a = (1, 2 + (3)); let b = 4;",
            &["let", "(", ")", ";", "é", "9999999999"],
            &mut random,
        );
        let text = String::from_utf8_lossy(&bytes);
        let (strict, recovered) = (repairs::parse(&text), repairs::parse_recovering(&text));
        assert_eq!(strict.is_ok(), recovered.errors.is_empty(), "{text}");
        assert!(
            recovered.errors.iter().all(|error| text.get(error.span().range()).is_some()),
            "{text}"
        );
    }
}

#[test]
fn an_inserted_keyword_does_not_fall_back() {
    assert_eq!(inserted_keyword::parse("(key)").unwrap(), "key");
    let recovered = inserted_keyword::parse_recovering("()");
    assert_eq!(recovered.errors[0].span().start, 1);
    assert_ne!(recovered.value.as_deref(), Some("key"));
}

#[test]
fn a_predicate_that_refuses_a_repair_is_no_further_error() {
    for input in ["ac", "xy"] {
        let first = refused_repairs::parse(input, false).unwrap_err();
        let errors = refused_repairs::parse_recovering(input, false).errors;
        assert_eq!(errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [first.span()]);
    }
}
