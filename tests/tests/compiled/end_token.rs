//! Rules that use the token with the number 0.

use zubr_runtime::{ErrorKind, Span};
use zubr_tests::{interpret, token_interpreter};

zubr_runtime::include_parser!(end_accepts);
zubr_runtime::include_parser!(end_lines);

#[test]
fn every_entry_point_takes_the_end_for_a_line_end() {
    for (input, words) in
        [("a\nb", &["a", "b"][..]), ("a\nb\n", &["a", "b"]), ("\n\na", &["a"]), ("", &[])]
    {
        assert_eq!(end_lines::parse(input).unwrap(), words);
        assert_eq!(end_lines::parse_tokens(end_lines::lex(input)).unwrap(), words);
        let recovered = end_lines::parse_recovering(input);
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (words.to_vec(), 0));
        assert!(end_lines::parse_tree(input).errors().is_empty());

        let mut parser = end_lines::Parser::new();
        for token in end_lines::lex(input) {
            let (token, span) = token.unwrap();
            parser.push(token, span).unwrap();
        }
        assert!(parser.can_finish());
        assert_eq!(parser.finish().unwrap(), words);
    }
}

#[test]
fn an_iterator_is_not_asked_again_after_its_end() {
    let mut items = [Some(end_lines::Token::WORD("a")), None].into_iter();
    let tokens = std::iter::from_fn(|| items.next().expect("no call after `None`"));
    assert_eq!(end_lines::parse_tokens(tokens).unwrap(), ["a"]);
}

#[test]
fn an_action_can_accept_after_the_end() {
    assert_eq!(end_accepts::parse("1+2=").unwrap(), 3);
    assert_eq!(end_accepts::parse("1+2").unwrap_err().span(), Span::new(3, 3));
}

const MODES: [&str; 3] = ["yacc", "fallback", "glr"];

fn run(rules: &str, mode: &str, input: &str) -> Result<String, (ErrorKind, String)> {
    let parser =
        token_interpreter(&format!("%token END 0\n%%\n{rules}"), &[("parse.conflicts", mode)]);
    interpret(&parser, input)
        .map_err(|(_, error)| (error.kind(), error.expected().collect::<Vec<_>>().join(" ")))
}

#[test]
fn the_end_comes_as_often_as_the_rules_want() {
    for mode in MODES {
        assert_eq!(run("s: 'a' e e e; e: END;", mode, "'a'").unwrap(), "(s 'a' (e) (e) (e))");
    }
}

#[test]
fn an_end_that_leads_nowhere_is_not_expected() {
    for mode in MODES {
        let rules = "s: 'a' END 'b' | 'a' 'c';";
        assert_eq!(run(rules, mode, "'a'"), Err((ErrorKind::Syntax, "'c'".to_owned())));
        let endless = "s: 'a' ends 'b' | 'a' 'c'; ends: END | ends END;";
        assert_eq!(run(endless, mode, "'a'"), Err((ErrorKind::Syntax, "'c'".to_owned())));
    }
}

#[test]
fn a_fork_takes_no_more_ends_than_it_needs() {
    let rules = "s: 'a' ends; ends: END | ends END;";
    assert_eq!(run(rules, "glr", "'a'").unwrap(), "(s 'a' (ends))");
}
