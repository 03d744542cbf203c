//! Look-ahead, context, layout and the wildcard, alone and together.

use zubr_runtime::{ErrorKind, Span};

use crate::documented::{lexer_settings, recipes_indentation};
use crate::{message, messages};

zubr_runtime::include_parser!(any_token);
zubr_runtime::include_parser!(pub hard_lexer);
zubr_runtime::include_parser!(stalled_lexer);

pub const PROGRAM: &str = "let in: a<b<é>>\r\nfor in in f (1..2 >> 3. >> x):\n\t@[let [1 >>\n:] \"]\"]\n\n  # no level\n\tfor for in $ABCDE:\n\t  \"a\\\"b\"\nin";

#[test]
fn all_features_work_together() {
    let wanted = [
        "let in a[b[é]]",
        r#"for in f((1 to 2 >> (3. >> x))) ["attribute 51..69", "for for AB-CD-E [\"\\\"a\\\\\\\"b\\\"\"] 85..114"] 18..114"#,
        "in",
        "last 116..116",
    ];
    assert_eq!(hard_lexer::parse(PROGRAM).unwrap(), wanted);
    assert_eq!(hard_lexer::parse_recovering(PROGRAM).value.unwrap(), wanted);
    assert!(hard_lexer::parse_forest(PROGRAM).is_ok());
}

#[test]
fn a_token_without_text_is_no_error_in_a_tree() {
    let tree = hard_lexer::parse_tree(PROGRAM);
    assert!(tree.errors().is_empty() && tree.root().descendants().all(|node| !node.is_error()));
    let empty = tree.root().descendants().filter(|it| it.is_leaf() && it.span().is_empty());
    let empty: Vec<_> = empty.map(|it| (it.kind(), it.span().start)).collect();
    use hard_lexer::Kind::{DEDENT, INDENT, LAST, LINE, STOP};
    let at = |text: &str| PROGRAM.rfind(text).unwrap();
    let (last_line, end) = (at("in"), PROGRAM.len());
    let wanted = [
        (INDENT, at("@")),
        (STOP, at(":")),
        (INDENT, at("\"a")),
        (DEDENT, last_line),
        (DEDENT, last_line),
        (LINE, end),
        (LAST, end),
    ];
    assert_eq!(empty, wanted);

    let tree = hard_lexer::parse_tree("let a: b<c\n");
    assert_eq!(tree.root().descendants().filter(|node| node.is_error()).count(), 1);
}

#[test]
fn a_value_leaves_its_key_alone() {
    assert_eq!(lexer_settings::parse("a=b=c\nd=e").unwrap(), [("a", "b=c"), ("d", "e")]);
    assert_eq!(
        message(lexer_settings::parse("a=b\n=c")),
        "2:1: unexpected VALUE, expected KEY or end of input"
    );
}

#[test]
fn a_literal_does_not_end_inside_a_word() {
    assert!(hard_lexer::parse("for a in b:\n c").is_ok());
    assert_eq!(message(hard_lexer::parse("for a inb:\n c")), "1:7: unexpected NAME, expected 'in'");
}

#[test]
fn lines_may_start_and_end_in_any_way() {
    for text in [
        "a:\n  b\n",
        "a:\n  b",
        "\na:\n  b\n",
        "a:\n  b\n  ",
        "a:\r\n\r\n  b\r\n",
        "\u{feff}a:\r\tb # c",
        "a:\n #\n  \x0c b",
    ] {
        assert_eq!(recipes_indentation::parse(text).unwrap(), "a(b)", "{text:?}");
    }
}

#[test]
fn a_level_must_be_open_and_beyond_doubt() {
    let errors = |text| messages(&recipes_indentation::parse_recovering(text).errors);
    assert_eq!(
        errors("a:\n    b\n   c\n   d\ne"),
        ["3:4: this line's indentation matches no enclosing level"]
    );
    let mixed = "tabs and spaces are mixed so that the indentation depends on the width of a tab";
    assert_eq!(errors("a:\n\tb\n        c"), [format!("3:9: {mixed}")]);
    assert_eq!(errors("a:\n  b:\n\tc")[0], format!("3:2: {mixed}"));
    assert_eq!(recipes_indentation::parse("a:\n \tb:\n \t c").unwrap(), "a(b(c))");
    assert!(recipes_indentation::parse("a:\n  b(c\n").unwrap_err().is_incomplete());
}

#[test]
fn a_repair_keeps_the_levels_and_the_brackets_in_step() {
    for (text, error, value) in [
        ("a\n  b\n  c\nd\n", "2:3: remove INDENT", "a b c d"),
        ("a:\nb\nc\nd\ne", "2:1: missing INDENT before NAME", "a(b) c d e"),
        ("a:\n  b:\n  c\n  d\ne", "3:3: missing INDENT before NAME", "a(b(c) d) e"),
    ] {
        let recovered = recipes_indentation::parse_recovering(text);
        assert_eq!(messages(&recovered.errors), [error]);
        assert_eq!(recovered.value.unwrap(), value);
    }
}

#[test]
fn the_wildcard_comes_after_the_token_and_its_fallback() {
    let wanted = ["name a", "name key", "any let", "any 12", r#"["any !"]"#];
    assert_eq!(any_token::parse("[a key let 12 [!]] key").unwrap(), wanted);
    let text = "[let 1]";
    assert_eq!(any_token::parse_tokens(any_token::lex(text), text).unwrap(), ["any let", "any 1"]);
    assert_eq!(
        message(any_token::parse("[a")),
        "1:3: unexpected end of input, expected NAME, any token, '[', ']' or 'key'"
    );
    assert_eq!(any_token::parse("[?]").unwrap_err().kind(), ErrorKind::Lexing);
}

#[test]
fn the_wildcard_takes_the_place_of_a_faulty_token() {
    let recovered = any_token::parse_recovering("[a 99999999999 let]");
    assert_eq!(messages(&recovered.errors), ["1:4: number too large to fit in target type"]);
    assert_eq!(recovered.value.unwrap(), ["name a", "any ", "any let"]);
}

#[test]
fn a_stack_that_its_predicate_has_ended_wants_no_token() {
    let grammar = "%define lex.contextual\n%token A /x/ B /x/\n%skip / /\n%%\n\
        s: 'f' '(' other ':' ':' 'y' | 'f' '(' %?{ @1.end == @2.start } ':' ':' A | 'f' '(' other ':' ':' B '!';\n\
        other: %empty;";
    let parser = zubr_tests::text_interpreter(grammar, &[]);
    let parses = |text| zubr_tests::interpret(&parser, text).is_ok();
    assert_eq!(["f(::x", "f (::x", "f (::x!", "f(::x!"].map(parses), [true, false, true, false]);
}

#[test]
fn a_lexer_that_gets_no_further_is_stopped() {
    let kept = stalled_lexer::lex("aaaaaaaa").take(3).map(|token| token.unwrap());
    let kept: Vec<_> = kept.map(|(stalled_lexer::Token::AGAIN(text), span)| (text, span)).collect();
    assert_eq!(kept, [("aaaa", Span::new(0, 4)), ("aa", Span::new(4, 6)), ("a", Span::new(6, 7))]);
    assert_eq!(
        message(stalled_lexer::parse("aaaaaaaa")),
        "1:8: the lexer finds tokens here without end, and none takes any text"
    );
}
