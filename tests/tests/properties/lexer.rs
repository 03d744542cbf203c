//! The lexer's DFA against a matcher that has no automaton, and shares no code with the generator.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;
use zubr_cli::internals::{Input, Interpreter};
use zubr_tests::patterns::{Pattern, random_text};
use zubr_tests::text_interpreter;

/// The name and the end of each token.
fn tokens(lexer: &Interpreter, text: &str) -> Vec<(String, usize)> {
    let input = Input::from_text(text);
    let tokens = lexer.lex(&input).tokens().map(Result::unwrap);
    tokens.map(|it| (lexer.tables.name(it.terminal).to_owned(), it.span.end)).collect()
}

/// `wanted` has the name and the end of each token, as in `A:1 B:3`.
#[track_caller]
fn assert_lexes(declarations: &str, text: &str, wanted: &str) {
    let lexer =
        text_interpreter(&format!("{declarations}\n%token REST /(?s)./\n%%\ns: REST;"), &[]);
    let found = tokens(&lexer, text).into_iter().map(|(name, end)| format!("{name}:{end}"));
    assert_eq!(Vec::from_iter(found).join(" "), wanted);
}

#[test]
fn the_longest_match_wins() {
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let mut patterns = Vec::from([(); 3].map(|()| Pattern::random(random, 3, seed % 4 != 0)));
        patterns.push(Pattern::Set(("(?s).", |_| true)));
        let declarations: String = patterns
            .iter()
            .enumerate()
            .map(|(index, it)| format!("%token P{index} /{}/\n", it.text()))
            .collect();
        let grammar = format!("{declarations}%%\ns: \"ab\" \"b\" \"abé\";");
        let lexer = text_interpreter(&grammar, &[]);

        for _ in 0..20 {
            let text = random_text(random, 10);
            let (mut wanted, mut start) = (Vec::new(), 0);
            while start < text.len() {
                let literals = ["ab", "b", "abé"]
                    .into_iter()
                    .filter(|it| text[start..].starts_with(it))
                    .map(|it| (format!("'{it}'"), start + it.len()));
                let others = patterns
                    .iter()
                    .enumerate()
                    .filter_map(|(index, it)| Some((format!("P{index}"), it.end(&text, start)?)));
                let (name, end) =
                    literals.chain(others).min_by_key(|&(_, end)| Reverse(end)).unwrap();
                wanted.push((name, end));
                start = end;
            }
            assert_eq!(tokens(&lexer, &text), wanted, "{text:?} in\n{grammar}");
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
    let names: Vec<&str> =
        lexer.lex(&input).tokens().map(|it| lexer.tables.name(it.unwrap().terminal)).collect();
    assert_eq!(names, ["'keyword_number_599'", "NAME", "NAME"]);
}

#[test]
fn the_index_of_blocks_changes_no_class() {
    let grammar = r"%token NAME /\p{Lu}\p{Ll}*/ %token NUMBER /\d+/ %% s: NAME NUMBER;";
    let indexed = text_interpreter(grammar, &[]).lexer.unwrap();
    let mut plain = indexed.clone();
    assert!(!std::mem::take(&mut plain.block_runs).is_empty());
    let class = |character: char| {
        let text = character.to_string();
        let found = indexed.classify(text.as_bytes(), 0);
        assert_eq!(found, plain.classify(text.as_bytes(), 0));
        assert_eq!(found.1, text.len());
        found.0
    };
    assert!(BTreeSet::from_iter(('\0'..'\u{20000}').map(class)).len() >= 4);
    assert_eq!(
        ['Ж', 'ж', '٣', '𝐀', 'ａ', '語'].map(class),
        ['A', 'a', '3', 'A', 'a', '-'].map(class)
    );
}

#[test]
fn a_unicode_class_among_bytes_matches_its_utf_8() {
    let declarations = "%define lex.input bytes\n%token WORD /(?u)[aλ-ω𝄞]+/";
    assert_lexes(declarations, "aλω𝄞κμ", "WORD:9 REST:10 REST:11 WORD:13");
}

#[test]
fn a_word_boundary_among_bytes_is_ascii() {
    assert_lexes(
        "%define lex.input bytes\n%token A /a(?u:\\b)/",
        "aaé",
        "REST:1 A:2 REST:3 REST:4",
    );
}

#[test]
fn ascii_and_unicode_boundaries_can_meet_in_one_place() {
    assert_lexes(r"%token A /a(?-u:\b)\B(?-u:\b)/", "aaéa-", "REST:1 A:2 REST:4 REST:5 REST:6");
}

#[test]
fn a_lazy_pattern_stops_only_itself() {
    let declarations = "%token A /<.*?>/\n%token B /<.*?!/\n%token C /<[^ ]*;/";
    assert_lexes(declarations, "<>>; <>>", "C:4 REST:5 A:7 REST:8");
    assert_lexes(declarations, "<>!!", "B:3 REST:4");
}

#[test]
fn a_literal_ignores_case_but_takes_no_kelvin_sign() {
    let declarations = "%define lex.case-insensitive\n%token K \"ké\"";
    assert_lexes(declarations, "KÉké\u{212a}é", "'ké':3 'ké':6 REST:9 REST:11");
}

#[test]
fn there_can_be_more_classes_than_bytes() {
    let pairs = Vec::from_iter(('一'..).take(2_100).map(|it| format!("{it}-")));
    let declarations =
        format!("%token PAIR /\\b({})\\B/\n%token WORD /\\w+/", pairs[..300].join("|"));
    assert_lexes(
        &declarations,
        &format!("{0} {0}a", pairs[299]),
        "PAIR:4 REST:5 WORD:8 REST:9 WORD:10",
    );
    assert_lexes(&declarations, &pairs[300], "WORD:3 REST:4");

    // Past 2,048 classes, the NFA reads three bytes for one.
    let declarations = format!("%token PAIR /{}|{}\\+/", pairs.join("|"), pairs[2_099]);
    assert_lexes(&declarations, &format!("{}{}+", pairs[2_098], pairs[2_099]), "PAIR:4 PAIR:9");
}
