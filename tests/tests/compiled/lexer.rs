use zubr_runtime::ErrorKind;

zubr_runtime::include_parser!(lexing);

/// Each token with its text, or an error.
fn tokens(input: &str) -> Vec<String> {
    let show = |(token, span): (lexing::Token<'_>, _)| format!("{} {}", token.name(), &input[span]);
    lexing::lex(input).map(|token| token.map_or_else(|error| error.to_string(), show)).collect()
}

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    assert_eq!(
        tokens("while whale01 while1 01"),
        ["'while' while", "ID whale01", "ID while1", "INT 01"]
    );
    assert_eq!(
        tokens("1.5E3 1..2 1.5e"),
        ["REAL 1.5E3", "INT 1", "'..' ..", "INT 2", "REAL 1.5", "ID e"]
    );
}

#[test]
fn unicode_and_a_byte_order_mark() {
    assert_eq!(
        tokens("\u{feff}αβγ\u{2003}aβ é"),
        ["GREEK αβγ", "ID a", "GREEK β", "1:8: unexpected character 'é'"]
    );
}

#[test]
fn a_lazy_pattern_ends_at_its_first_match() {
    assert_eq!(tokens("/* é\n*/ a */"), ["COMMENT /* é\n*/", "ID a", "'*' *", "'/' /"]);
}

#[test]
fn assertions_see_the_text_around_a_token() {
    assert_eq!(
        tokens("#a\r\n #b\n#c d\n#e"),
        ["DIRECTIVE #a", "'#' #", "ID b", "'#' #", "ID c", "ID d", "DIRECTIVE #e"]
    );
}

#[test]
fn more_keeps_text_and_modes_must_balance() {
    assert_eq!(tokens("'it''s' @@ a"), ["QUOTED 'it''s'", "ID a"]);
    assert_eq!(tokens("a 'b"), ["ID a", "1:3: the input ends before what starts here is closed"]);
    assert_eq!(tokens(") a"), ["1:1: there is nothing for this to close", "ID a"]);
    let error = lexing::parse("'b").unwrap_err();
    assert!(error.is_incomplete() && error.kind() == ErrorKind::Lexing);
}

/// Were each opener to scan to the end, this would take hours.
#[test]
fn openers_that_never_close_take_linear_time() {
    assert_eq!(lexing::lex(&"/* ".repeat(300_000)).filter(Result::is_ok).count(), 600_000);
}

/// The direct code against the tables, which is all that the interpreter has.
#[test]
fn direct_code_agrees_with_the_tables() {
    let interpreter = zubr_tests::text_interpreter(include_str!("../../grammars/lexing.y"), &[]);
    let pieces = [
        "while",
        "w",
        "1",
        ".",
        "e",
        "E",
        "/",
        "*",
        "#",
        "\n",
        " ",
        "'",
        "α",
        "é",
        "😀",
        "abcdefghij",
        "0123456789",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: String =
            (0..random.usize(0..12)).map(|_| pieces[random.usize(0..pieces.len())]).collect();
        let input = zubr_cli::internals::Input::from_text(&text);
        let show =
            |token: Result<zubr_runtime::__private::Token<()>, zubr_runtime::Error<_>>| match token
            {
                Ok(token) => {
                    format!("{} {}", interpreter.tables.name(token.terminal), &text[..][token.span])
                }
                Err(error) => error.to_string(),
            };
        assert_eq!(
            tokens(&text),
            interpreter.lex(&input).tokens().map(show).collect::<Vec<_>>(),
            "{text:?}"
        );
    }
}
