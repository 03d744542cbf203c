//! The lexer's DFA against a matcher that has no automaton, and shares no code with the generator.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;
use zubr_cli::internals::{Input, Interpreter};
use zubr_tests::text_interpreter;

/// The characters on both sides of a place in the text.
type Around = [Option<char>; 2];
type Set = (&'static str, fn(char) -> bool);
type Assertion = (&'static str, fn(Around) -> bool);
/// How it is written, and the least and the most repeats.
type Quantifier = (&'static str, usize, usize);

const SETS: [Set; 10] = [
    ("a", |it| it == 'a'),
    ("b", |it| it == 'b'),
    ("é", |it| it == 'é'),
    ("[ab]", |it| "ab".contains(it)),
    ("[^a]", |it| it != 'a'),
    (r"\w", char::is_alphabetic),
    (".", |it| it != '\n'),
    ("(?i:B)", |it| "bB".contains(it)),
    (r"\p{Greek}", |it| it == 'λ'),
    (r"\s", char::is_whitespace),
];
const ASSERTIONS: [Assertion; 11] = [
    (r"\b", |[before, after]| is_word(before) != is_word(after)),
    (r"\B", |[before, after]| is_word(before) == is_word(after)),
    (r"(?-u:\b)", |[before, after]| is_ascii_word(before) != is_ascii_word(after)),
    (r"\b{start}", |[before, after]| !is_word(before) && is_word(after)),
    (r"\b{end}", |[before, after]| is_word(before) && !is_word(after)),
    (r"\b{start-half}", |[before, _]| !is_word(before)),
    (r"(?-u:\b{end-half})", |[_, after]| !is_ascii_word(after)),
    ("(?m:^)", |around| ends_line(around[0]) && around != CRLF),
    ("(?m:$)", |around| ends_line(around[1]) && around != CRLF),
    (r"\A", |[before, _]| before.is_none()),
    (r"\z", |[_, after]| after.is_none()),
];
const CRLF: Around = [Some('\r'), Some('\n')];
/// More than any text here is long.
const MANY: usize = 20;
const AT_LEAST_ONE: [Quantifier; 4] =
    [("+", 1, MANY), ("+", 1, MANY), ("{2,}", 2, MANY), ("{1,3}", 1, 3)];
const ANY_NUMBER: [Quantifier; 5] =
    [("*", 0, MANY), ("?", 0, 1), ("{2}", 2, 2), ("{0,2}", 0, 2), ("*?", 0, MANY)];

fn is_word(side: Option<char>) -> bool {
    side.is_some_and(char::is_alphabetic)
}

fn is_ascii_word(side: Option<char>) -> bool {
    side.is_some_and(|it| it.is_ascii_alphabetic())
}

fn ends_line(side: Option<char>) -> bool {
    matches!(side, None | Some('\r' | '\n'))
}

enum Pattern {
    Set(Set),
    Assertion(Assertion),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Quantifier),
}

impl Pattern {
    /// It never matches the empty string.
    fn random(random: &mut Rng, depth: usize, has_assertions: bool) -> Self {
        let set = Self::Set(random.choice(SETS).unwrap());
        if depth == 0 {
            return set;
        }
        let [first, second] = [(); 2].map(|()| Self::random(random, depth - 1, has_assertions));
        let assertion = Self::Assertion(random.choice(ASSERTIONS).unwrap());
        let quantifier = random.choice(ANY_NUMBER).unwrap();
        match random.u8(0..if has_assertions { 9 } else { 6 }) {
            0 => set,
            1 | 2 => Self::Sequence(vec![first, second]),
            3 => Self::Choice(vec![first, second]),
            4 => Self::Repeat(first.into(), random.choice(AT_LEAST_ONE).unwrap()),
            5 => Self::Sequence(vec![Self::Repeat(first.into(), quantifier), second]),
            6 => Self::Sequence(vec![first, assertion]),
            7 => Self::Sequence(vec![assertion, first]),
            _ => {
                let either = Self::Choice(vec![first, assertion]);
                Self::Sequence(vec![Self::Repeat(either.into(), quantifier), second])
            }
        }
    }

    fn text(&self) -> String {
        let texts = |parts: &[Self]| Vec::from_iter(parts.iter().map(Self::text));
        match self {
            Self::Set((text, _)) | Self::Assertion((text, _)) => (*text).to_owned(),
            Self::Sequence(parts) => texts(parts).concat(),
            Self::Choice(parts) => format!("({})", texts(parts).join("|")),
            Self::Repeat(part, (quantifier, ..)) => format!("({}){quantifier}", part.text()),
        }
    }

    /// Where the matches end that start at one of `starts`.
    fn ends(&self, text: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let around = |at: usize| [text[..at].chars().next_back(), text[at..].chars().next()];
        match self {
            Self::Set((_, contains)) => {
                let past = |at| Some(at + around(at)[1].filter(|&it| contains(it))?.len_utf8());
                starts.into_iter().filter_map(past).collect()
            }
            Self::Assertion((_, holds)) => {
                starts.into_iter().filter(|&at| holds(around(at))).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(starts, |at, part| part.ends(text, at)),
            Self::Choice(parts) => {
                parts.iter().flat_map(|part| part.ends(text, starts.clone())).collect()
            }
            Self::Repeat(part, (_, least, most)) => {
                let mut reached = (0..*least).fold(starts, |at, _| part.ends(text, at));
                let mut ends = reached.clone();
                for _ in *least..*most {
                    reached = &part.ends(text, reached) - &ends;
                    if reached.is_empty() {
                        break;
                    }
                    ends.extend(&reached);
                }
                ends
            }
        }
    }

    /// The end of the match at `start`: the last, or the first if the pattern is lazy.
    fn end(&self, text: &str, start: usize) -> Option<usize> {
        let ends = self.ends(text, [start].into());
        if self.text().contains("*?") { ends.first() } else { ends.last() }.copied()
    }
}

/// The name and the end of each token.
fn tokens(lexer: &Interpreter, text: &str) -> Vec<(String, usize)> {
    let input = Input::from_text(text);
    let tokens = lexer.lex(&input).tokens.into_iter().map(Result::unwrap);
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
    let characters = ["a", "a", "b", "b", "B", "é", "λ", "\n", "\r", "\r\n", "-"];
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
            let text: String =
                (0..random.usize(0..10)).map(|_| random.choice(characters).unwrap()).collect();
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
