//! The promises about grammars and modules that no other test comes by.

use std::cell::RefCell;
use std::rc::Rc;

use zubr_runtime::{ErrorKind, Span};

use crate::message;

zubr_runtime::include_parser!(eager);
zubr_runtime::include_parser!(first_parser);

mod conflicts {
    zubr_runtime::include_parser!(expected);
    zubr_runtime::include_parser!(expected_reductions);

    #[test]
    fn under_expect_a_shift_beats_a_reduction() {
        assert_eq!(["abc", "ae"].map(|input| expected::parse(input).unwrap()), ["shift", "reduce"]);
        assert_eq!(crate::message(expected::parse("abd")), "1:3: unexpected 'd', expected 'c'");
    }

    #[test]
    fn under_expect_rr_the_earlier_rule_beats_the_later() {
        let parse = |input| expected_reductions::parse(input).ok();
        assert_eq!(["ab", "ad", "abc"].map(parse), [Some("first"), Some("second"), None]);
    }
}

mod tokens {
    use token_forms::{Token, lex, parse};

    use super::*;

    zubr_runtime::include_parser!(token_forms);

    fn names(input: &str) -> Vec<&'static str> {
        lex(input).map(|token| token.unwrap().0.name()).collect()
    }

    #[test]
    fn an_alias_is_matched_only_if_the_token_has_no_pattern() {
        assert_eq!(names("<= wHiLe DO"), ["'<='", "'while'", "'do'"]);
        assert_eq!(names("a name"), ["HEX", "a name"]);
    }

    #[test]
    fn the_earlier_pattern_wins_and_a_token_can_have_several() {
        assert_eq!(names("cafe cafes __"), ["HEX", "a name", "a name"]);
    }

    #[test]
    fn a_token_action_has_its_span_and_fails_with_it() {
        let first = lex(" @@").next().unwrap().unwrap().0;
        assert!(matches!(first, Token::HERE(Span { start: 1, end: 3 })));
        let error = parse(" @@@ do").unwrap_err();
        assert_eq!((error.span(), error.message()), (Span::new(1, 4), "too long".to_owned()));
    }

    #[test]
    fn the_input_may_end_in_a_begun_mode_but_not_after_more() {
        assert_eq!(names("x#x y#x#y"), ["a name", "RAW", "a name", "RAW"]);
        assert!(matches!(lex("\\x").next(), Some(Ok((Token::NAME("\\x"), _)))));
        assert_eq!(parse("x \\").unwrap_err().kind(), ErrorKind::Lexing);
    }
}

mod values {
    use super::*;

    zubr_runtime::include_parser!(value_forms);

    #[test]
    fn repetitions_are_options_and_vectors() {
        assert_eq!(value_forms::parse("1 a b; 2 3"), Ok((Some(1), vec!["a", "b"], vec![2, 3])));
        assert_eq!(value_forms::parse("; 2"), Ok((None, vec![], vec![2])));
        assert!(value_forms::parse(";").unwrap_err().is_incomplete());
    }

    #[test]
    fn a_group_has_the_values_of_all_but_its_literals() {
        for input in ["+1 a=2", "1- a=2"] {
            assert_eq!(value_forms::parse_groups(input), Ok((1, ("a", 2))));
        }
    }

    #[test]
    fn a_space_tells_a_group_from_a_call() {
        assert_eq!(value_forms::parse_calls("2 3 5"), Ok((4, 3, 5)));
    }

    #[test]
    fn named_values_are_owned_and_mutable() {
        assert_eq!(value_forms::parse_changed("a b").unwrap(), "ab!");
    }

    #[test]
    fn the_error_type_need_not_be_send() {
        let error = value_forms::parse_refused("1").unwrap_err();
        assert_eq!(error.into_action_error(), Some(Rc::from("refused")));
    }
}

#[test]
fn the_first_parser() {
    let value = |input| first_parser::parse(input).unwrap();
    assert_eq!(["1 + 2 * 3", "8 - 3 - 2", "-(1.5 + 2) / 7"].map(value), [7.0, 3.0, -0.5]);
    assert_eq!(
        message(first_parser::parse("1 + * 3")),
        "1:5: unexpected '*', expected number, '(' or '-'"
    );
    let error = first_parser::parse("2 + 1 / 0").unwrap_err();
    assert_eq!(error.span(), Span::new(4, 9));
    let cause: Box<dyn core::error::Error + Send + Sync> = error.into_action_error().unwrap();
    assert_eq!(cause.to_string(), "division by zero");
}

#[test]
fn the_stack_holds_a_million_symbols() {
    let negated = |times| first_parser::parse(&("-".repeat(times) + "1"));
    assert_eq!(negated(999_998).unwrap(), 1.0);
    assert!(message(negated(1_000_001)).ends_with("(`parse.max-depth` is 1000000)"));
}

#[test]
fn a_states_only_rule_is_reduced_before_the_next_token_is_read() {
    use eager::Token::{A, Semicolon};
    let log = RefCell::new(String::new());
    let tokens = [A, Semicolon, A, Semicolon].into_iter().inspect(|_| log.borrow_mut().push('t'));
    eager::parse_tokens(tokens, &log).unwrap();
    assert_eq!(log.take(), "ttLttL");

    let mut parser = eager::Parser::new(&log);
    parser.push(A, 0..1).and_then(|()| parser.push(Semicolon, 1..2)).unwrap();
    assert_eq!(log.take(), "L");
}

#[test]
fn trees_are_opt_in_and_run_no_rule_action() {
    // Without the log, the action could not run.
    assert_eq!(eager::parse_tree("a;").root().text(), "a;");
    assert_eq!(eager::parse_forest("a;a;").unwrap().count().to_u64(), Some(1));
    assert!(!include_str!(concat!(env!("OUT_DIR"), "/first_parser.y.rs")).contains("parse_tree"));
}
