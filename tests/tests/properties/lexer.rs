//! The lexer's DFA against regex-automata, which is given each pattern apart.

use std::cmp::Reverse;

use fastrand::Rng;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, MatchKind};
use zubr_cli::internals::Input;
use zubr_tests::text_interpreter;

const SETS: &str = r"a b é [ab] [^a] \w . (?i:B) \p{Greek} \s";
const ASSERTIONS: &str =
    r"\b \B (?-u:\b) \b{start} \b{end} \b{start-half} (?-u:\b{end-half}) (?m:^) (?m:$) \A \z";

fn one_of(random: &mut Rng, words: &'static str) -> &'static str {
    random.choice(Vec::from_iter(words.split(' '))).unwrap()
}

/// It never matches the empty string.
fn pattern(random: &mut Rng, depth: usize, has_assertions: bool) -> String {
    if depth == 0 {
        return one_of(random, SETS).to_owned();
    }
    let [first, second] = [(); 2].map(|()| pattern(random, depth - 1, has_assertions));
    match random.u8(0..if has_assertions { 8 } else { 6 }) {
        0 => one_of(random, SETS).to_owned(),
        1 | 2 => first + &second,
        3 => format!("({first}|{second})"),
        4 => format!("({first}){}", one_of(random, "+ + {2,} {1,3}")),
        5 => format!("({first}){}{second}", one_of(random, "* ? {2} {0,2} *?")),
        6 => first + one_of(random, ASSERTIONS),
        _ => one_of(random, ASSERTIONS).to_owned() + &first,
    }
}

/// The end of the pattern's match at `start`: the last, or the first if it is lazy.
fn matcher(pattern: &str) -> impl Fn(&str, usize) -> Option<usize> + use<> {
    let config = PikeVM::config().match_kind(MatchKind::All);
    let machine =
        PikeVM::builder().configure(config).build(&pattern.replace("(?m:", "(?mR:")).unwrap();
    let is_lazy = pattern.contains("*?");
    move |text, start| {
        let input = regex_automata::Input::new(text).range(start..).anchored(Anchored::Yes);
        Some(machine.find(&mut machine.create_cache(), input.earliest(is_lazy))?.end())
    }
}

#[test]
fn the_longest_match_wins() {
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let literals = ["ab", "b", "abé"];
        let patterns: Vec<String> =
            (0..3).map(|_| pattern(random, 3, seed % 4 != 0)).chain(["(?s).".to_owned()]).collect();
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
        let rules = Vec::from_iter(named.map(|(name, pattern)| (name, matcher(&pattern))));

        for _ in 0..20 {
            let text: String = (0..random.usize(0..10))
                .map(|_| one_of(random, "a a b b B é λ \n \r \r\n -"))
                .collect();
            let (mut wanted, mut start) = (Vec::new(), 0);
            while start < text.len() {
                let matches =
                    rules.iter().filter_map(|(name, end)| Some((&name[..], end(&text, start)?)));
                wanted.push(matches.min_by_key(|&(_, end)| Reverse(end)).unwrap());
                start = wanted[wanted.len() - 1].1;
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

#[test]
fn a_unicode_class_among_bytes_matches_its_utf_8() {
    let grammar =
        "%define lex.input bytes\n%token WORD /(?u)[aλ-ω𝄞]+/\n%token BYTE /./\n%%\ns: WORD BYTE;";
    let lexer = text_interpreter(grammar, &[]);
    let input = Input::from_text("aλω𝄞κμ");
    let tokens = lexer.lex(&input).tokens.into_iter().map(Result::unwrap);
    assert_eq!(
        tokens.map(|it| (lexer.tables.name(it.terminal), it.span.end)).collect::<Vec<_>>(),
        [("WORD", 9), ("BYTE", 10), ("BYTE", 11), ("WORD", 13)]
    );
}
