use zubr_runtime::{ErrorKind, Span};

use crate::documented::conflicts_casts;
use crate::message;

zubr_runtime::include_parser!(c_dprec);
zubr_runtime::include_parser!(c_merge);
zubr_runtime::include_parser!(forks);
zubr_runtime::include_parser!(hostile);
zubr_runtime::include_parser!(merged_sums);
zubr_runtime::include_parser!(strict);

#[test]
fn only_the_surviving_parse_runs_its_actions() {
    let run = |input| {
        let mut log = Vec::new();
        (forks::parse(input, &mut log).map_err(|error| error.to_string()), log.join(", "))
    };
    assert_eq!(run(" a a x"), (Ok(202), "x 1..6".to_owned()));
    assert_eq!(run(" a a y"), (Ok(2), "y begins, y 1..4".to_owned()));
    assert_eq!(run("! a y").0, Err("1:1: 1 is refused".to_owned()));
    assert_eq!(
        run("aa"),
        (Err("1:3: unexpected end of input, expected 'a', 'x' or 'y'".to_owned()), String::new())
    );
}

#[test]
fn a_fork_can_stay_open_for_a_million_tokens() {
    assert_eq!(forks::parse(&("a".repeat(1_000_000) + "y"), &mut Vec::new()).unwrap(), 1_000_000);
}

#[test]
fn a_declaration_or_an_expression() {
    let input = "T(x);T(x)+y;T(x)=y+z;";
    assert_eq!(
        c_dprec::parse(input).unwrap(),
        "declare(T,x);add(cast(T,x),y);define(T,x,add(y,z));"
    );
    assert_eq!(
        c_merge::parse(input).unwrap(),
        "or(declare(T,x),cast(T,x));add(cast(T,x),y);or(define(T,x,add(y,z)),set(cast(T,x),add(y,z)));"
    );
    assert_eq!(conflicts_casts::parse("T(x);").unwrap(), "declare x as T or cast x to T");
}

#[test]
fn merged_readings_share_their_subtrees() {
    let mut runs = 0;
    let mut readings = merged_sums::parse("a+b+c+d", &mut runs).unwrap();
    readings.sort();
    assert_eq!(readings, ["(((ab)c)d)", "((a(bc))d)", "((ab)(cd))", "(a((bc)d))", "(a(b(cd)))"]);
    assert_eq!(runs, 4);
    assert_eq!(merged_sums::parse("a+b+c+d+e+f+g+h", &mut runs).unwrap().len(), 429);
    assert!(["<aa>", "a><a"].contains(&&*strict::parse("3a", true).ok().unwrap().0));
}

#[test]
fn ambiguity_is_an_error_in_glr_mode() {
    assert!(strict::parse("1 a+b", true).is_ok());
    let error = strict::parse("1 a+b+c ", true).err().unwrap();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguity, Span::new(2, 7)));
    assert!(error.message().starts_with("ambiguous sum: it reads as (sum "), "{error}");
    assert!(error.message().contains("(sum (sum sum '+' sum) '+' (sum NAME))"), "{error}");
    assert!(error.message().contains("(sum sum '+' (sum sum '+' (sum NAME)))"), "{error}");
}

#[test]
fn a_fork_has_a_limit() {
    let error = strict::parse(&format!("1 a{}", "+a".repeat(200)), true).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().contains("`parse.max-fork-steps` is 20000"), "{error}");
}

#[test]
fn predicates_kill_parses() {
    let parse = |input, is_new| strict::parse(input, is_new).map(|value| value.0);
    assert_eq!(parse("2a", true).unwrap(), "new");
    assert_eq!(parse("2a", false).unwrap(), "old");
    assert_eq!(parse("4a", true).unwrap(), "only");
    assert!(parse("2a!", true).is_err() && parse("4a", false).is_err());
}

#[test]
fn cycles_and_hidden_left_recursion() {
    assert_eq!(hostile::parse("").unwrap(), 0);
    assert_eq!(hostile::parse("caaa").unwrap(), 1);
    assert_eq!(hostile::parse("habbb").unwrap(), 3);
    assert!(hostile::parse_forest("ca").unwrap().count().is_infinite());
    assert_eq!(hostile::parse_forest("ca").unwrap().trees().take(50).count(), 50);
    assert_eq!(hostile::parse_forest("habb").unwrap().count().to_u64(), Some(1));
    assert_eq!(
        message(hostile::parse(&"(".repeat(200))),
        "1:101: the input is nested too deeply (`parse.max-depth` is 100)"
    );
}

#[test]
fn the_push_parser_forks_too() {
    let mut log = Vec::new();
    let mut parser = forks::Parser::new(&mut log);
    parser.push(forks::Token::A, 0..1).unwrap();
    parser.push(forks::Token::A, 1..2).unwrap();
    assert_eq!(parser.expected().collect::<Vec<_>>(), ["'a'", "'x'", "'y'"]);
    assert!(parser.push(forks::Token::Bang, 2..3).is_err() && !parser.can_finish());
    parser.push(forks::Token::Y, 2..3).unwrap();
    assert_eq!(parser.finish().unwrap(), 2);
}

#[test]
fn endless_reductions_on_a_wrong_token_are_a_syntax_error() {
    let hidden_recursion = ("%%\ns: u 'b'; t: %empty; u: t s | %empty;", "");
    let cycle = ("%%\ns: a b; b: a; a: 'a' 'a' | b | error | s;", "'a' 'a' 'a'");
    for (grammar, input) in [hidden_recursion, cycle] {
        for mode in ["fallback", "glr"] {
            let parser = zubr_tests::token_interpreter(grammar, &[("parse.conflicts", mode)]);
            let (_, error) = zubr_tests::interpret(&parser, input).unwrap_err();
            assert!(error.kind() == ErrorKind::Syntax && error.is_incomplete(), "{error}");
        }
    }
}
