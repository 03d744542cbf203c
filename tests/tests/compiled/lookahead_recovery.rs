//! `%define parse.recovery lookahead`, with the other settings that a port from LALRPOP has.

use fastrand::Rng;
use zubr_runtime::{ErrorKind, Trace};

use crate::{message, messages};

zubr_runtime::include_parser!(by_lookahead);

#[test]
fn the_next_token_chooses_the_rule() {
    let values = |text: &str| {
        let values = by_lookahead::parse_recovering(text).value?;
        Some(
            values.into_iter().map(|it| it.unwrap_or("none".into())).collect::<Vec<_>>().join(", "),
        )
    };
    assert_eq!(values("(1 2 3) + 4;").unwrap(), "term 1..6 2+4");
    // Yacc would stay in the parentheses, and skip all that is left.
    assert_eq!(values("(1 + ; 2;").unwrap(), "statement 0..4 0, 2");
    assert_eq!(values("(  );").unwrap(), "term 1..3 0");
    assert_eq!(values("1 + 300; 2;").unwrap(), "none, 2");
    assert_eq!(values("1; (2"), None);
}

#[test]
fn each_error_is_reported_and_bad_text_ends_the_parse() {
    let recovered = by_lookahead::parse_recovering("+; +; 1 ? 2;");
    assert!(recovered.value.is_none());
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Syntax, ErrorKind::Syntax, ErrorKind::Lexing]);
}

#[test]
fn reduced_lists_lack_what_the_reductions_have_ruled_out() {
    assert_eq!(message(by_lookahead::parse("(1;")), "1:3: unexpected ';', expected ')' or '+'");
}

#[test]
fn values_trees_and_traces_agree_on_any_input() {
    let mut random = Rng::with_seed(0);
    for _ in 0..2_000 {
        let words = ["1", "1", "+", "*", "(", ")", ";", ";", "!"];
        let text = Vec::from_iter((0..random.usize(..12)).map(|_| random.choice(words).unwrap()))
            .join(" ");
        let (plain, tree) =
            (by_lookahead::parse_recovering(&text), by_lookahead::parse_tree(&text));
        let traced = by_lookahead::parse_recovering_traced(&text, &mut Trace::new());
        assert_eq!(
            (&plain.value, messages(&plain.errors)),
            (&traced.value, messages(&traced.errors))
        );
        assert_eq!(by_lookahead::parse(&text).is_ok(), plain.errors.is_empty(), "{text}");
        let leaves = tree.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
        // A tree runs no action, and so has no `YYERROR!`.
        if !text.contains('!') {
            assert_eq!(messages(tree.errors()), messages(&plain.errors), "{text}");
        }
    }
}
