//! Random patterns, and a matcher for them that has no automaton.

use std::collections::BTreeSet;

use fastrand::Rng;

/// The characters on both sides of a place in the text.
pub type Around = [Option<char>; 2];
pub type Set = (&'static str, fn(char) -> bool);
pub type Assertion = (&'static str, fn(Around) -> bool);
/// How it is written, and the least and the most repeats.
pub type Quantifier = (&'static str, usize, usize);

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
const MANY: usize = 10_000;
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

pub enum Pattern {
    Set(Set),
    Assertion(Assertion),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Quantifier),
}

impl Pattern {
    /// It never matches the empty string.
    pub fn random(random: &mut Rng, depth: usize, has_assertions: bool) -> Self {
        let set = Self::Set(pick(random, &SETS));
        if depth == 0 {
            return set;
        }
        let [first, second] = [(); 2].map(|()| Self::random(random, depth - 1, has_assertions));
        let assertion = Self::Assertion(pick(random, &ASSERTIONS));
        let quantifier = pick(random, &ANY_NUMBER);
        match random.u8(0..if has_assertions { 9 } else { 6 }) {
            0 => set,
            1 | 2 => Self::Sequence(vec![first, second]),
            3 => Self::Choice(vec![first, second]),
            4 => Self::Repeat(first.into(), pick(random, &AT_LEAST_ONE)),
            5 => Self::Sequence(vec![Self::Repeat(first.into(), quantifier), second]),
            6 => Self::Sequence(vec![first, assertion]),
            7 => Self::Sequence(vec![assertion, first]),
            _ => {
                let either = Self::Choice(vec![first, assertion]);
                Self::Sequence(vec![Self::Repeat(either.into(), quantifier), second])
            }
        }
    }

    pub fn text(&self) -> String {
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
    pub fn end(&self, text: &str, start: usize) -> Option<usize> {
        let ends = self.ends(text, [start].into());
        if self.text().contains("*?") { ends.first() } else { ends.last() }.copied()
    }
}

/// A pattern that may look ahead.
pub struct Rule {
    pub head: Pattern,
    /// With whether it has to follow, or must not.
    pub tail: Option<(Pattern, bool)>,
}

impl Rule {
    pub fn random(random: &mut Rng, has_assertions: bool) -> Self {
        let [head, tail] = [(); 2].map(|()| {
            let depth = random.usize(0..3);
            Pattern::random(random, depth, has_assertions)
        });
        let kind = random.u8(0..4);
        Self { head, tail: (kind > 0).then_some((tail, kind > 1)) }
    }

    pub fn text(&self) -> String {
        match &self.tail {
            None => self.head.text(),
            Some((tail, true)) => format!("{}(?={})", self.head.text(), tail.text()),
            Some((tail, false)) => format!("{}(?!{})", self.head.text(), tail.text()),
        }
    }

    /// The end of what counts for the longest match at `start`, and the end of the token.
    pub fn ends(&self, text: &str, start: usize) -> Option<(usize, usize)> {
        let is_lazy = |pattern: &Pattern| pattern.text().contains("*?");
        let mut heads = Vec::from_iter(self.head.ends(text, [start].into()));
        if !is_lazy(&self.head) {
            heads.reverse();
        }
        let Some((tail, has_to_follow)) = &self.tail else {
            return heads.first().map(|&end| (end, end));
        };
        let tails = |head: usize| tail.ends(text, [head].into());
        if !has_to_follow {
            heads.truncate(if is_lazy(&self.head) { 1 } else { heads.len() });
            return heads.into_iter().find(|&it| tails(it).is_empty()).map(|end| (end, end));
        }
        let wholes = tail.ends(text, heads.iter().copied().collect());
        let whole =
            *if is_lazy(&self.head) || is_lazy(tail) { wholes.first() } else { wholes.last() }?;
        Some((whole, heads.into_iter().find(|&it| tails(it).contains(&whole))?))
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Up to `most` pieces, of which the sets and the assertions tell each from some other.
pub fn random_text(random: &mut Rng, most: usize) -> String {
    let pieces = ["a", "a", "b", "b", "B", "é", "λ", "\n", "\r", "\r\n", "-", "語", "😀"];
    (0..random.usize(0..most)).map(|_| pick(random, &pieces)).collect()
}

/// Like that, with runs that are long enough for a scanner to remember what it has found in them.
pub fn text_with_runs(random: &mut Rng) -> String {
    let run = |random: &mut Rng| random_text(random, 3).repeat(random.usize(40..90));
    [
        random_text(random, 3),
        run(random),
        random_text(random, 4),
        run(random),
        random_text(random, 3),
    ]
    .concat()
}
