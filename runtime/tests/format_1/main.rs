//! Parsers as users have checked them in, in format 1. Every later runtime must run them.
//!
//! Never generate the `.y.rs` files again. The grammars beside them only show what they do.

use zubr_runtime::{Edit, ErrorKind, Span};

mod forks {
    include!("forks.y.rs");
}
mod list {
    include!("list.y.rs");
}
mod packed {
    include!("packed.y.rs");
}
mod script {
    include!("script.y.rs");
}

fn messages<E: ToString>(errors: &[E]) -> Vec<String> {
    errors.iter().map(E::to_string).collect()
}

#[test]
fn values_errors_and_repairs() {
    assert_eq!(list::parse("[1, 22,333]").unwrap(), [1, 22, 333]);
    let error = list::parse("[1\n 2]").unwrap_err();
    assert_eq!(error.to_string(), "2:2: unexpected number, expected ',' or ']'");
    assert_eq!(list::parse("[99999999999]").unwrap_err().kind(), ErrorKind::Lexing);
    let recovered = list::parse_recovering("[1 2, 3");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![1, 2, 3]), 2));
}

#[test]
fn tokens_pulled_and_pushed() {
    assert_eq!(list::parse_tokens(list::lex("[4, 5]")).unwrap(), [4, 5]);
    assert_eq!(list::parse_tokens_recovering(list::lex("[4 5]")).value, Some(vec![4, 5]));
    let mut parser = list::Parser::new();
    for token in list::lex("[6]") {
        let (token, span) = token.unwrap();
        assert!(parser.expected().any(|name| name == token.name()) && !parser.can_finish());
        parser.push(token, span).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), [6]);
}

#[test]
fn trees_forests_and_edits() {
    let tree = list::parse_tree("[1, 2]");
    let one = tree.token_at(1).unwrap();
    assert_eq!((one.kind(), one.span()), (list::Kind::NUMBER, Span::new(1, 2)));
    assert_eq!(one.edit(Edit::Delete, list::parse_tree).unwrap().tree.text(), "[2]");
    assert_eq!(list::parse_forest("[1, 2]").unwrap().count().to_u64(), Some(1));
}

#[test]
fn modes_keywords_and_parameters() {
    let mut log = Vec::new();
    let text = "PRINT [1 + 6 / (2), ~]; everything_else [żubr, print, \"a b\", #2;;];";
    assert_eq!(script::parse(text, &mut log, 10).unwrap(), 2);
    assert_eq!(log, ["begun", "[13, 0] at 6..22", "żubr|print|\"a b\"|;;"]);
    let error = script::parse_sum("1 + 2 / ~", &mut log, 1).unwrap_err();
    assert_eq!((error.message(), error.span()), ("division by zero".to_owned(), Span::new(4, 9)));
    assert!(script::parse("everything_else [\"open", &mut log, 1).unwrap_err().is_incomplete());
}

#[test]
fn actions_that_steer_recovery() {
    let mut log = Vec::new();
    let recovered = script::parse_recovering("print 1; @ ? ; ^ ] ! ! $", &mut log, 1);
    assert_eq!(recovered.value, Some(-1));
    assert_eq!(
        messages(&recovered.errors),
        ["1:7: unexpected NUMBER, expected '['", "1:10: reported", "1:18: unexpected ']'"]
    );
    assert_eq!(log, ["begun", "6..7 true", "11..12 true", "middle"]);
    assert_eq!(script::parse("$", &mut log, 1).unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn merges_priorities_and_predicates() {
    let parse = |text: &str, is_loud| {
        let word = |character| match character {
            '+' => forks::Word::Plus,
            '!' => forks::Word::Bang,
            name => forks::Word::Name(name),
        };
        forks::parse_tokens(text.chars().map(word), is_loud).ok()
    };
    assert_eq!(parse("a+b+c", false).unwrap(), "((ab)c) or (a(bc))");
    assert_eq!(parse("a", false).unwrap(), "alone");
    assert_eq!([parse("!a+b", true), parse("!a+b", false)], [Some("(AB)".to_owned()), None]);
}

#[test]
fn packed_tables() {
    assert!(include_str!("packed.y.rs").contains("actions: Matrix::Packed"));
    assert_eq!(packed::parse(b"k0 k0 = u89\xffk224 k224 =other").unwrap(), 4);
    assert_eq!(Vec::from_iter(packed::parse(b"k7 k8").unwrap_err().expected()), ["'k7'"]);
}

#[test]
fn the_files_name_all_that_the_format_exports() {
    let files = [
        include_str!("forks.y.rs"),
        include_str!("list.y.rs"),
        include_str!("packed.y.rs"),
        include_str!("script.y.rs"),
    ];
    let words = |text: &'static str| text.split(|it: char| !it.is_alphanumeric() && it != '_');
    let exports = include_str!("../../src/format_1.rs").split("pub use ").skip(1);
    let lists = exports.filter_map(|rest| rest.split(';').next()?.rsplit("::").next());
    for name in
        lists.flat_map(|list| list.split(',').filter_map(|it| words(it).rfind(|it| !it.is_empty())))
    {
        assert!(files.iter().any(|file| words(file).any(|word| word == name)), "{name}");
    }
}
