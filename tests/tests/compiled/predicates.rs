//! Predicates that read spans.

use zubr_cli::internals::Input;
use zubr_runtime::Trace;
use zubr_tests::text_interpreter;

zubr_runtime::include_parser!(adjacent);
zubr_runtime::include_parser!(span_markers);
zubr_runtime::include_parser!(span_paths);

/// The value, if all the ways to parse a text agree on whether there is one.
#[track_caller]
fn value(input: &str) -> Option<String> {
    let value = adjacent::parse(input).ok();
    assert_eq!(adjacent::parse_traced(input, &mut Trace::new()).ok(), value);
    assert_eq!(adjacent::parse_tokens(adjacent::lex(input)).ok(), value);
    let mut parser = adjacent::Parser::new();
    let is_pushed =
        adjacent::lex(input).flatten().all(|(token, span)| parser.push(token, span).is_ok());
    assert_eq!(parser.finish().ok().filter(|_| is_pushed), value);
    let recovered = adjacent::parse_recovering(input);
    assert_eq!(recovered.value.filter(|_| recovered.errors.is_empty()), value);
    assert_eq!(adjacent::parse_tree(input).errors().is_empty(), value.is_some());
    assert_eq!(adjacent::parse_forest(input).is_ok(), value.is_some());

    let interpreter = text_interpreter(include_str!("../../grammars/adjacent.y"), &[]);
    let input = Input::from_text(input);
    assert_eq!(interpreter.parse(&interpreter.lex(&input), None).is_ok(), value.is_some());
    value
}

#[test]
fn a_call_has_no_blank() {
    assert_eq!(value("f(x)").unwrap(), "call(f,x)");
    assert_eq!(value("f (x)").unwrap(), "f [x]");
    assert_eq!(value("f(x)(y) (g(z))(w)").unwrap(), "call(call(f,x),y) call([call(g,z)],w)");
    assert_eq!(value("(f (x))"), None);
    let trees = |input| adjacent::parse_forest(input).unwrap().count().to_u64();
    assert_eq!((trees("f(x)"), trees("f (x)")), (Some(2), Some(1)));
}

#[test]
fn the_documented_grammar() {
    let count = |input| crate::documented::conflicts_calls::parse(input).unwrap();
    assert_eq!(["f(x)", "f (x)", "f(x)(y)"].map(count), [1, 2, 1]);
}

#[test]
fn at_the_end_of_a_rule() {
    assert_eq!(value("1 a=b").unwrap(), "tight");
    assert_eq!(value("1 a =b").unwrap(), "loose");
}

#[test]
fn a_symbol_may_be_inlined_empty_or_unfolded() {
    for input in ["2 a", "2 -a", "2 + +a", "3 a.!", "3 ab !", "4 * a. !", "4 a !", "4 a;"] {
        assert!(value(input).is_some(), "{input}");
    }
    for input in ["2 - a", "2 ++ a", "3 a!", "3 a .!", "4 *a .!", "4 a .!"] {
        assert_eq!(value(input), None, "{input}");
    }
}

#[test]
fn under_markers_a_fork_sees_the_spans_of_the_loop() {
    for (first, last) in [("p", ""), ("f", "!"), ("f", "?")] {
        for blanks in 0..4 {
            let input = format!("{first} a{}.{last}", " ".repeat(blanks));
            assert_eq!(span_markers::parse(&input).is_ok(), blanks == 2, "{input}");
            assert_eq!(span_markers::parse_forest(&input).is_ok(), blanks == 2, "{input}");
        }
    }
}

/// The ways to write a number as a sum of twos and threes.
fn cuts(length: usize) -> Vec<String> {
    let ending = |last: usize| {
        let before = length.checked_sub(last).map(cuts).unwrap_or_default();
        before.into_iter().map(move |cut| format!("{cut}{last}"))
    };
    if length == 0 { vec![String::new()] } else { ending(2).chain(ending(3)).collect() }
}

#[test]
fn each_path_of_a_fork_has_its_own_answer() {
    for (kind, length) in ["m", "l"].into_iter().flat_map(|it| (0..14).map(move |n| (it, n))) {
        let input = format!("{kind}{}.", "a".repeat(length));
        let (mut found, mut wanted) = (span_paths::parse(&input).unwrap_or_default(), cuts(length));
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{input}");
        let trees = span_paths::parse_forest(&input).map_or(Some(0), |it| it.count().to_u64());
        assert_eq!(trees, Some(wanted.len() as u64), "{input}");
    }
}
