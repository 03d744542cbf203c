//! The lexer's DFA against the `regex` crate, tried at every length.

use fastrand::Rng;
use regex::Regex;
use zubr_cli::internals::Input;
use zubr_tests::text_interpreter;

fn pattern(random: &mut Rng, depth: usize) -> String {
    match random.u8(0..if depth == 0 { 1 } else { 6 }) {
        0 => ["a", "b", "é", "[ab]", "[^a]", r"\w", ".", "(?i:B)", r"\p{Greek}"]
            [random.usize(0..9)]
        .to_owned(),
        1 | 2 => pattern(random, depth - 1) + &pattern(random, depth - 1),
        3 => format!("({}|{})", pattern(random, depth - 1), pattern(random, depth - 1)),
        4 => format!("({})+", pattern(random, depth - 1)),
        _ => format!(
            "({}){}{}",
            pattern(random, depth - 1),
            ["*", "?", "{2}"][random.usize(0..3)],
            pattern(random, depth - 1)
        ),
    }
}

#[test]
fn the_longest_match_wins() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let literals = ["ab", "b", "abé"];
        let patterns: Vec<String> =
            (0..3).map(|_| pattern(random, 3)).chain(["(?s).".to_owned()]).collect();
        let declarations: String = patterns
            .iter()
            .enumerate()
            .map(|(index, it)| format!("%token P{index} /{it}/\n"))
            .collect();
        let grammar = format!("{declarations}%%\ns: \"ab\" \"b\" \"abé\";");
        let lexer = text_interpreter(&grammar, &[]);
        let named = literals
            .iter()
            .map(|it| (format!("'{it}'"), it.to_string()))
            .chain((0..).map(|it| format!("P{it}")).zip(patterns));
        let rules: Vec<(String, Regex)> = named
            .map(|(name, pattern)| (name, Regex::new(&format!("^(?:{pattern})$")).unwrap()))
            .collect();

        for _ in 0..20 {
            let text: String = (0..random.usize(0..10))
                .map(|_| ['a', 'a', 'b', 'b', 'B', 'é', 'λ', '\n', '-'][random.usize(0..9)])
                .collect();
            let (mut wanted, mut start) = (Vec::new(), 0);
            while start < text.len() {
                let mut ends =
                    (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
                let (name, end) = ends
                    .find_map(|end| {
                        Some((&rules.iter().find(|(_, it)| it.is_match(&text[start..end]))?.0, end))
                    })
                    .unwrap();
                wanted.push((name.as_str(), end));
                start = end;
            }
            let input = Input::from_text(&text);
            let tokens = lexer.lex(&input).tokens.into_iter().map(Result::unwrap);
            assert_eq!(
                tokens.map(|it| (lexer.tables.name(it.terminal), it.span.end)).collect::<Vec<_>>(),
                wanted,
                "{text:?} in\n{grammar}"
            );
        }
    }
}

#[test]
fn hundreds_of_keywords_stay_out_of_the_automaton() {
    let keywords: String = (0..600).map(|index| format!(" | \"keyword_number_{index}\"")).collect();
    let grammar = format!(
        "%define lex.case-insensitive\n%token NAME /\\p{{XID_Start}}\\p{{XID_Continue}}*/\n%skip / /\n%%\ns: NAME{keywords};"
    );
    let lexer = text_interpreter(&grammar, &[]);
    assert_eq!(lexer.lexer.as_ref().unwrap().matches.len(), 4);
    let input = Input::from_text("KEYWORD_number_599 keyword_number_600 keyword_numbér_1");
    let names: Vec<&str> = lexer
        .lex(&input)
        .tokens
        .into_iter()
        .map(|it| lexer.tables.name(it.unwrap().terminal))
        .collect();
    assert_eq!(names, ["'keyword_number_599'", "NAME", "NAME"]);
}
