use std::cell::Cell;

use zubr_runtime::{ErrorKind, Span};

use crate::documented::*;
use crate::message;

zubr_runtime::include_parser!(chained);
zubr_runtime::include_parser!(drops);
zubr_runtime::include_parser!(parameters);
zubr_runtime::include_parser!(rust_syntax);
zubr_runtime::include_parser!(spans);
zubr_runtime::include_parser!(untyped);

#[test]
fn symbols_without_types_can_be_assigned() {
    let mut heard = Vec::new();
    assert!(untyped::parse("(a),b,((c))", &mut heard).is_ok());
    assert_eq!(heard, ["a", "group", "b", "c", "group", "group"]);
}

#[test]
fn actions_are_scanned_as_rust() {
    assert_eq!(rust_syntax::parse("abc de...").unwrap(), "abc de 6 30 }$1\" 7");
    assert_eq!(rust_syntax::parse("a b`*/\"\\\u{202e}\n").unwrap(), "a b! 0 1 }$1\" 5");
    assert_eq!(rust_syntax::Token::self_.name(), r#"'`*/"\\\u{202e}\n'"#);
}

#[test]
fn spans_have_no_skipped_text_at_their_edges() {
    let spans_of = |input| {
        let mut spans = Vec::new();
        spans::parse(input, &mut spans).unwrap();
        spans
    };
    assert_eq!(
        spans_of("  é  ( )  "),
        [("mid", 2, 4), ("first", 0, 0), ("inner", 6, 9), ("all", 2, 9)]
    );
    assert_eq!(spans_of(" a  "), [("mid", 1, 2), ("first", 0, 0), ("inner", 2, 2), ("all", 1, 2)]);
}

#[test]
fn each_value_is_dropped_exactly_once() {
    let alive = Cell::new(0);
    let kept = drops::parse("a(aau)[aa]<a,y", &alive).ok().unwrap();
    assert_eq!((kept.len(), alive.get()), (4, 4));
    drop(kept);

    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["a", "a", "a", "u", "(", ")", "!", "[", "]", "<a,", "x", "y", "{", "}", "?"];
    for _ in 0..5000 {
        let input: String =
            (0..random.usize(0..10)).map(|_| pieces[random.usize(0..pieces.len())]).collect();
        drop(drops::parse(&input, &alive));
        drop(drops::parse_recovering(&input, &alive));
        assert_eq!(alive.get(), 0, "{input}");
    }
}

#[test]
fn reductions_in_one_arm_keep_their_order_and_their_drops() {
    let module = include_str!(concat!(env!("OUT_DIR"), "/chained.y.rs"));
    assert_eq!(module.matches("::__rule_2(").count(), 4);
    let log = std::cell::RefCell::default();
    assert_eq!(chained::parse("g.(g!)", &log).unwrap(), 12);
    assert_eq!(log.take(), "IdLdLL");
}

#[test]
fn parameters_reach_every_action_and_keep_their_changes() {
    let mut heard = Vec::new();
    let sum =
        parameters::parse("1 + 2 + 3", 10, Vec::new(), &mut |text| heard.push(text.to_owned()));
    assert_eq!(sum, Ok(10 + 20 + 33));
    assert_eq!(heard, ["begin", "1", "2", "3"]);
}

#[test]
fn several_start_symbols_share_a_module() {
    assert_eq!(parameters::parse_sum("4", 1, Vec::new(), &mut |_| {}), Ok(4));
    assert_eq!(parameters::parse_history("4 + 5", 1, vec![9], &mut |_| {}), Ok(vec![9, -1, 5]));
    assert_eq!(parameters::parse_even("4", 1, Vec::new(), &mut |_| {}), Ok(4));
}

#[test]
fn a_failure_has_its_span_and_gives_the_error_back() {
    let error = parameters::parse_even(" 1 + 2 ", 1, Vec::new(), &mut |_| {}).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::new(1, 6)));
    assert_eq!(error.into_action_error(), Some(parameters::Problem::Odd(3)));

    let error =
        parameters::parse("1 + 99999999999999999999", 1, Vec::new(), &mut |_| {}).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexing, Span::new(4, 24)));
    assert!(matches!(error.action_error(), Some(parameters::Problem::Number(_))));
}

#[test]
fn mid_rule_actions_and_inherited_values() {
    assert_eq!(grammar_scopes::parse("let a in let b in a", &mut Vec::new()).unwrap(), 1);
    assert_eq!(message(grammar_scopes::parse("let a in b", &mut Vec::new())), "1:10: unbound name");
    assert_eq!(grammar_declarations::parse("int a, b;").unwrap(), ["a: int", "b: int"]);
    assert_eq!(grammar_sums::parse("1+2;-3-4;").unwrap(), [3, -7]);
}

#[test]
fn shorthands() {
    assert_eq!(shorthands_pairs::parse("[1, 2,] {a: 3}").unwrap(), (vec![1, 2], vec![("a", 3)]));
    assert_eq!(shorthands_pairs::parse("[]{}").unwrap(), (vec![], vec![]));
    assert_eq!(shorthands_operators::parse("9-2*3-1").unwrap(), 2);

    let long = format!("[{}]{{}}", "7,".repeat(1_100_000));
    assert_eq!(shorthands_pairs::parse(&long).unwrap().0.len(), 1_100_000);
}

#[test]
fn the_tutorial_is_true() {
    use tutorial_src_grammar::{Value, parse, parse_recovering};
    let settings = parse("# A comment.\nname = \"zubr\"\nports = [80, 8000 + 80]").unwrap();
    assert_eq!(settings["name"], Value::Text("zubr"));
    assert_eq!(settings["ports"], Value::List(vec![Value::Number(80), Value::Number(8080)]));
    assert_eq!(
        message(parse("ports = [80 443]")),
        "1:13: unexpected number, expected '+', ',' or ']'"
    );
    let recovered = parse_recovering("ports = [80 443]");
    assert_eq!(crate::messages(&recovered.errors), ["1:13: missing ',' before number"]);
    assert!(recovered.value.is_some());
}
