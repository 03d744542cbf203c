//! The grammars of `docs/recipes.md`.

use logos::Logos;

use crate::documented::*;
use crate::message;

#[test]
fn strings_with_escapes() {
    assert_eq!(recipes_escapes::parse(r##""a\"\n#" 'b\n' # "c""##).unwrap(), ["a\"\n#", r"b\n"]);
    assert_eq!(message(recipes_escapes::parse(r#"'' "\q""#)), "1:4: unknown escape");
}

#[test]
fn string_interpolation() {
    assert_eq!(recipes_interpolation::parse(r#""${{x} + y}}""#).unwrap(), "XY}");
    assert_eq!(recipes_interpolation::parse(r#""a ${"b${x}" + y} $c""#).unwrap(), "a bXY $c");
    assert!(recipes_interpolation::parse(r#""a ${x"#).unwrap_err().is_incomplete());
}

#[test]
fn a_template_language() {
    let text = "{a}{% if x %}b{% if y %}c{%endif%}{% endif %}";
    assert_eq!(recipes_templates::parse(text, &["x"]).unwrap(), "{a}b");
}

#[test]
fn nested_comments() {
    assert_eq!(recipes_nested_comments::parse("a /* b /* c * */ d */ e").unwrap(), ["a", "e"]);
    assert_eq!(
        message(recipes_nested_comments::parse("a /* /* */")),
        "1:3: the input ends before what starts here is closed"
    );
}

#[test]
fn heredocs() {
    assert_eq!(
        recipes_heredoc::parse("print <<A\nx\nB\nA\nprint <<B\ny\nB").unwrap(),
        ["x\nB", "y"]
    );
    assert_eq!(message(recipes_heredoc::parse("print <<A\nx")), "1:7: this heredoc has no end");
}

#[test]
fn significant_indentation() {
    let parse = recipes_indentation::parse;
    assert_eq!(parse("a:\n  b\n\n  c:\n    d(\nx y)\ne\n").unwrap(), r#"a(b c(d["x", "y"])) e"#);
    assert_eq!(message(parse("a:\nb\n")), "2:1: unexpected NAME, expected INDENT");
}

#[test]
fn nested_generics() {
    let parse = recipes_generics::parse;
    assert_eq!(
        parse("x: list<list<int>> = a < b >> c").unwrap(),
        "list[list[int]] (less a (shift b c))"
    );
    assert_eq!(message(parse("x: int = a > > c")), "1:14: unexpected '>', expected NAME");
}

#[test]
fn a_file_of_any_size() {
    let read =
        |text: &str| recipes_totals::read(std::io::BufReader::with_capacity(3, text.as_bytes()));
    assert_eq!(read("größe = 1200;\nb = 34;").unwrap(), 1234);
    assert_eq!(message(read("größe = 1200;\nb 34;")), "2:3: unexpected NUMBER, expected '='");
}

#[test]
fn typedef_names() {
    let statements = recipes_typedefs::parse("a * b; typedef int a; a * b;", &mut Vec::new());
    assert_eq!(statements.unwrap(), ["product", "typedef", "declaration"]);
}

#[test]
fn keywords_as_identifiers() {
    let (columns, table, order) =
        recipes_sql::parse("SELECT Order, größe FROM by ORDER BY Descending DESCENDING").unwrap();
    assert_eq!(
        (columns.join(" "), &*table, order.as_deref()),
        ("order größe".to_owned(), "by", Some("descending"))
    );
    assert_eq!(
        message(recipes_sql::parse("select from")),
        "1:8: unexpected 'from', expected name, 'by', 'descending' or 'order'"
    );
}

#[test]
fn a_binary_format() {
    assert_eq!(
        recipes_records::parse(b"\x89REC\x02\x01\n\x01\x02\xff\x00\xff").unwrap(),
        [(266, &b"\xff\x00"[..])]
    );
    assert_eq!(
        message(recipes_records::parse(b"\x89REC\x02\x00\x00\x01\x09a")),
        "7..9: the record is cut off"
    );
    assert_eq!(
        message(recipes_records::parse(b"\x89REC\x03")),
        "4..5: unexpected byte 0x03, expected SHORT or 'ÿ'"
    );
}

#[test]
fn tokens_from_logos() {
    use recipes_logos_tokens::{Lexeme, parse_tokens};
    let parse =
        |input| parse_tokens(Lexeme::lexer(input).spanned()).map_err(|error| error.locate(input));
    assert_eq!(parse("1 + four + 2").unwrap(), 7);
    assert_eq!(message(parse("1 + +")), "1:5: unexpected '+', expected number or word");
    assert_eq!(message(parse("1 + ;")), "1:5: unexpected invalid token, expected number or word");
    assert_eq!(message(parse("1 ?")), "1:3: invalid token");
}

#[test]
fn a_repl_on_the_push_parser() {
    use recipes_repl::{Parser, feed};
    let mut parser = Parser::new();
    assert_eq!(feed(&mut parser, "(1 +").unwrap(), None);
    assert_eq!(message(feed(&mut parser, "  )")), "1:3: unexpected ')', expected number or '('");
    assert_eq!(feed(&mut parser, "2) + 4").unwrap(), Some(7));
    assert_eq!(feed(&mut parser, "5").unwrap(), Some(5));
}

#[test]
fn a_long_message_leaves_out_the_keywords_that_fall_back() {
    let keywords: String = (0..20).map(|number| format!(" \"k{number}\"")).collect();
    let grammar = format!("%token NAME\n%fallback NAME{keywords}\n%%\ns: NAME | '(' |{keywords};");
    let interpreter = zubr_tests::token_interpreter(&grammar, &[]);
    let (_, error) = zubr_tests::interpret(&interpreter, "").unwrap_err();
    assert_eq!(error.message(), "unexpected end of input, expected NAME or '('");
    assert_eq!(error.expected().len(), 22);
}

#[test]
fn a_token_that_breaks_off_names_what_came_instead() {
    let interpreter = zubr_tests::text_interpreter("%token S /'[a-z]*'/\n%%\ns: S;", &[]);
    let (_, error) = zubr_tests::interpret(&interpreter, "'open\n'").unwrap_err();
    assert_eq!(error.to_string(), "1:1: S is not closed before the end of the line");
}
