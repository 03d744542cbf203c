//! What errors say: open pairs, `%display`, `%message`, repairs, and text that is no token.

use codespan_reporting::diagnostic::LabelStyle;
use miette::Diagnostic;
use zubr_runtime::{ErrorKind, Span};

use crate::message;

zubr_runtime::include_parser!(pub(crate) phrases);
zubr_runtime::include_parser!(pub(crate) settings);

fn first(input: &str) -> String {
    format!("{:#}", settings::parse(input).unwrap_err())
}

/// The value, and each error with its notes.
fn recovered(input: &str) -> (String, Vec<String>) {
    let recovered = settings::parse_recovering(input);
    let errors = recovered.errors.iter().map(|error| format!("{error:#}"));
    (recovered.value.unwrap_or_default().join(" "), errors.collect())
}

#[test]
fn a_note_names_what_is_still_open() {
    assert_eq!(
        first("b = [1,\n[2],\n3\nc = 4"),
        "4:1: unexpected name, expected '+', ',' or ']'\n  1:5: this '[' is still open"
    );
    assert!(first("group a b = {c =").ends_with("\n  1:13: this '{' is still open"));
    assert!(first("group a b = [] 1").ends_with("\n  1:1: this 'group' is still open"));
    assert_eq!(settings::parse("a = [1, =").unwrap_err().notes().len(), 0);

    let deep = format!("a = {}1 2", "[ ".repeat(100));
    let error = settings::parse(&deep).unwrap_err();
    assert_eq!(
        error.notes().collect::<Vec<_>>(),
        [(Span::new(202, 203), "this '[' is still open")]
    );
    assert!(!error.to_string().contains('\n'));
}

#[test]
fn a_parser_of_tokens_names_it_too() {
    let input = "a =\n [1 2";
    let error = settings::parse_tokens(settings::lex(input)).unwrap_err();
    assert!(format!("{error:#}").ends_with("\n  5..6: this '[' is still open"));
    assert!(format!("{:#}", error.locate(input)).ends_with("\n  2:2: this '[' is still open"));
}

#[test]
fn indentation_shows_which_opener_has_lost_its_closer() {
    let input = "group a\n  group b\n    group c\n      d = 1\n  end\n  group e\n  end\nend\n";
    let notes = "\n  1:1: this 'group' is still open\n  3:5: by the indentation, this 'group' lacks its 'end'";
    assert!(first(input).ends_with(notes), "{}", first(input));
    assert!(recovered(input).1[0].starts_with(&format!("9:1: missing 'end'{notes}")));
    assert!(!first("group a\n  group b\n  end\n").contains("indentation"));
}

#[test]
fn the_likeliest_repair_wins_and_says_what_was_expected() {
    let expected = "1:11: missing ',' before number\n  1:11: expected '+', ',' or ']'";
    assert_eq!(recovered("a = [1, 2 3]"), ("a=[1,2,3]".to_owned(), vec![expected.to_owned()]));
    let notes = |input| recovered(input).1.concat();
    assert!(notes("a = [{b = [1").starts_with(
        "1:13: missing ']' '}' ']'\n  1:11: this '[' is still open\n  1:6: this '{' is still open\n  1:5: this"
    ));
    assert!(notes("a = [[[1").starts_with("1:9: missing ']' 3 times\n"));
    assert!(notes("a b c d e = 2").starts_with("1:3: remove name and the 3 tokens after it\n"));
}

#[test]
fn a_closer_may_belong_before_the_last_tokens() {
    let (value, errors) = recovered("a = [{b = 1, {b = 2}]");
    assert_eq!((&*value, errors.len()), ("a=[{b=1},{b=2}]", 1));
    let start = "1:14: missing '}'\n  1:6: this '{' is still open\n  1:12: it should be closed before this\n";
    assert!(errors[0].starts_with(start), "{errors:?}");
}

#[test]
fn a_nonterminal_stands_for_the_tokens_that_start_it() {
    assert_eq!(
        message(phrases::parse(")")),
        "1:1: unexpected ')', expected a statement or end of input"
    );
    assert_eq!(
        message(phrases::parse("let a = ;")),
        "1:9: unexpected a semicolon, expected an expression"
    );
    assert_eq!(
        message(phrases::parse("a b")),
        "1:3: unexpected a name, expected an operator or a semicolon"
    );
    assert_eq!(
        message(phrases::parse("a + ;")),
        "1:5: unexpected a semicolon, expected NUMBER, a name, '(' or '-'"
    );
    let error = phrases::parse("let a = ;").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["NUMBER", "a name", "'('", "'-'"]);
    assert_eq!(
        phrases::parse_recovering("let a = ;").errors[0].message(),
        "missing an expression before a semicolon"
    );
    // A name reserves no word.
    assert!(phrases::parse("a + name + semicolon;").is_ok());
}

#[test]
fn names_never_change_the_repair() {
    let grammar =
        "%skip / +/\n%left '+'\n%%\ns: '[' separated_list(',', e) ']';\ne: '1' | e '+' e;";
    let repaired = |names: &str| {
        let interpreter = zubr_tests::text_interpreter(&format!("{names}{grammar}"), &[]);
        let input = zubr_cli::internals::Input::from_text("[1 1]");
        interpreter.parse_recovering(&interpreter.lex(&input), None).1[0].message()
    };
    assert_eq!(repaired(""), "missing ',' before '1'");
    assert_eq!(repaired("%display ',' \"a comma\" '+' \",\"\n"), "missing a comma before '1'");
}

#[test]
fn a_message_is_for_its_state_and_its_token() {
    assert_eq!(first("a = 1\nwidth : 2"), "2:7: write =, not :");
    assert_eq!(first("group g width 2 end"), "1:15: a setting needs its =");
    assert_eq!(
        recovered("width 2 b = 3"),
        ("width=2 b=3".to_owned(), vec!["1:7: a setting needs its =".to_owned()])
    );
    for other in ["a ; 1", "a = : 1", "a \"b\"", "a = {b 1}"] {
        assert!(first(other).contains("unexpected"), "{other}");
    }
    let error = settings::parse("a 1").unwrap_err();
    assert_eq!(
        (error.kind(), error.found(), error.expected().collect()),
        (ErrorKind::Syntax, Some("number"), vec!["'='"])
    );

    assert_eq!(message(phrases::parse("1; print = 2;")), "1:10: print needs no =");
    assert_eq!(message(phrases::parse("print a + (b) 2;")), "1:15: one number at a time");
    assert!(message(phrases::parse("a 2;")).contains("unexpected"));
}

#[test]
fn the_manual_is_true() {
    use crate::documented::errors_settings::parse;
    assert_eq!(message(parse("width = ]")), "1:9: unexpected ']', expected a value");
    assert_eq!(message(parse("width : 3")), "1:7: write =, not :");
}

#[test]
fn a_faulty_token_is_one_error_that_names_it() {
    for (value, expected) in [
        (
            r#""C:\users, all: 12""#,
            "1:5: unexpected character 'u' in string\n  1:9: this cannot stand here",
        ),
        (r#""\q\q""#, "1:5: unexpected character 'q' in string\n  1:7: this cannot stand here"),
        (r#""bison, 1"#, "1:5: string is not closed before the end of the line"),
        (r"'\q'", "1:5: unexpected character 'q' in a character\n  1:7: this cannot stand here"),
        ("'abc'", "1:5: unexpected character 'b' in a character\n  1:7: this cannot stand here"),
        (
            "“bi, son”",
            "1:5: unexpected character '“', which looks like '\"', expected a character, number, string, '[' or '{'",
        ),
        (
            "`bi, son`",
            "1:5: unexpected character '`', expected a character, number, string, '[' or '{'",
        ),
        ("99999999999999999999", "1:5: number too large to fit in target type"),
    ] {
        let input = format!("a = {value}\nb = 2\n");
        assert_eq!(recovered(&input), ("b=2".to_owned(), vec![expected.to_owned()]));
        let skipped = settings::parse_recovering(&input).errors[0].skipped().unwrap();
        assert_eq!(input[skipped.range()], format!("a = {value}"));
        assert_eq!(settings::lex(&input).filter(Result::is_err).count(), 1, "{input}");
    }
    assert_eq!(first("a = 1 /* b"), "1:7: comment is not closed before the end of the input");
    assert!(settings::parse("a = \"b").unwrap_err().is_incomplete());
}

#[test]
fn a_character_that_deceives_is_named() {
    assert!(first("a = \u{200b}1").starts_with("1:5: unexpected character U+200B, expected"));
    assert!(
        first("a = 1 ＋ 2").starts_with("1:7: unexpected character '＋', which looks like '+',")
    );
    assert_eq!(recovered("a = 1 ＋ 2").0, "a=1+2");
    assert_eq!(recovered("a = \u{200b}1").0, "a=1");
}

#[test]
fn a_line_of_foreign_text_is_one_error() {
    for line in ["// some words in a comment", "; word", "-- it's this: a = b, or not."] {
        for input in [format!("a = 1\n{line}\nb = 2\n"), format!("a = 1 {line}\nb = 2\n")] {
            let (value, errors) = recovered(&input);
            assert_eq!((&*value, errors.len()), ("a=1 b=2", 1), "{input}: {errors:?}");
        }
    }
    assert_eq!(recovered("a = 1 // some words in a comment").1.len(), 1);
    assert!(recovered("a = 1 $ some words b = 2").0.ends_with("=2"));
    assert_eq!(recovered("a = 1\n$ b = 2\n").0, "a=1 b=2");
}

#[test]
fn the_notes_are_labels() {
    let error = settings::parse_recovering("a = [1\nb = 2").errors.remove(0);
    let labels =
        error.to_diagnostic(()).labels.into_iter().map(|it| (it.style, it.range, it.message));
    let (expected, open) =
        ("expected '+', ',' or ']'".to_owned(), "this '[' is still open".to_owned());
    assert_eq!(
        labels.collect::<Vec<_>>(),
        [
            (LabelStyle::Primary, 7..8, expected.clone()),
            (LabelStyle::Secondary, 4..5, open.clone())
        ]
    );
    let labels = error
        .labels()
        .unwrap()
        .map(|it| (it.primary(), it.offset(), it.label().unwrap().to_owned()));
    assert_eq!(labels.collect::<Vec<_>>(), [(true, 7, expected), (false, 4, open)]);
    assert!(miette::Report::new(error).to_string().contains("missing ']'"));
}
