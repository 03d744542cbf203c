//! Groups characters into the classes that no pattern tells apart, and rewrites patterns over them.
//!
//! As UTF-8, a Unicode identifier takes a DFA of hundreds of states, which is slow to build
//! unoptimised. Over classes it takes two.

use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind, Look, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use crate::collections::SortedSet;

/// Inclusive ranges of characters, or of bytes.
type Ranges = Vec<(u32, u32)>;

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub is_text: bool,
    pub class_count: usize,
    /// The first character of each run of one class, and that class.
    runs: Vec<(u32, usize)>,
    /// The bytes by which the DFA's builder knows each class.
    spellings: Vec<Vec<u8>>,
}

impl Alphabet {
    /// `None` if there are more classes than can be spelled.
    pub(super) fn new(patterns: &[&Hir], is_text: bool) -> Option<Self> {
        let mut sets: SortedSet<Ranges> =
            SortedSet::from_iter([b'\n', b'\r'].map(|byte| vec![(byte.into(), byte.into())]));
        for pattern in patterns {
            rewrite(pattern, is_text, &mut |set| {
                sets.insert(set);
                Hir::empty()
            });
        }
        let looks = patterns.iter().fold(regex_syntax::hir::LookSet::empty(), |all, it| {
            all.union(it.properties().look_set())
        });
        let word = looks
            .contains_word()
            .then(|| word_characters(is_text && looks.contains_word_unicode()));
        sets.extend(word.clone());

        let limit = if is_text { 0x11_0000 } else { 0x100 };
        let edges = sets.iter().flatten().flat_map(|&(low, high)| [low, high + 1]).chain([0]);
        let starts: Vec<u32> =
            edges.filter(|&edge| edge < limit).collect::<SortedSet<_>>().into_iter().collect();
        // Each set splits every class that it overlaps.
        let (mut classes, mut made) = (vec![0; starts.len()], 0);
        for set in &sets {
            let mut splits = HashMap::new();
            for &(low, high) in set {
                let overlapped = starts.partition_point(|&it| it < low)
                    ..starts.partition_point(|&it| it <= high);
                for class in &mut classes[overlapped] {
                    *class = *splits.entry(*class).or_insert_with(|| {
                        made += 1;
                        made
                    });
                }
            }
        }
        let (mut numbers, mut examples, mut runs) = (HashMap::new(), Vec::new(), Vec::new());
        for (start, class) in starts.into_iter().zip(classes) {
            let number = *numbers.entry(class).or_insert(examples.len());
            examples.extend((number == examples.len()).then_some(start));
            runs.push((start, number));
        }
        runs.dedup_by_key(|&mut (_, class)| class);
        let spellings = spell(&examples, word.as_ref())?;
        Some(Self { is_text, class_count: examples.len(), runs, spellings })
    }

    fn run_of(&self, character: u32) -> usize {
        self.runs.partition_point(|&(start, _)| start <= character) - 1
    }

    pub fn class_of(&self, character: u32) -> usize {
        self.runs[self.run_of(character)].1
    }

    /// The first character and the class of each run, from `first` on.
    pub fn runs_from(&self, first: u32) -> impl Iterator<Item = (u32, usize)> {
        let runs =
            if self.is_text || first < 0x100 { &self.runs[self.run_of(first)..] } else { &[] };
        runs.iter().map(move |&(start, class)| (start.max(first), class))
    }

    pub(super) fn spelling(&self, class: usize) -> &[u8] {
        &self.spellings[class]
    }

    /// The pattern over the spellings of classes.
    pub(super) fn encode(&self, pattern: &Hir) -> Hir {
        rewrite(pattern, self.is_text, &mut |set| {
            let runs = set
                .iter()
                .flat_map(|&(low, high)| &self.runs[self.run_of(low)..=self.run_of(high)]);
            let spellings: SortedSet<&[u8]> =
                runs.map(|&(_, class)| self.spelling(class)).collect();
            let spellings = Vec::from_iter(spellings);
            let alike = spellings
                .chunk_by(|first, second| first[..first.len() - 1] == second[..second.len() - 1]);
            let choices = alike.map(|alike| {
                let last = alike[0].len() - 1;
                let endings = alike
                    .iter()
                    .map(|spelling| ClassBytesRange::new(spelling[last], spelling[last]));
                Hir::concat(vec![
                    Hir::literal(&alike[0][..last]),
                    Hir::class(Class::Bytes(ClassBytes::new(endings))),
                ])
            });
            Hir::alternation(choices.collect())
        })
    }
}

/// Line ends are spelled as themselves, and word characters with word bytes. So the ASCII
/// assertions on spellings are the Unicode assertions on characters.
fn spell(examples: &[u32], word: Option<&Ranges>) -> Option<Vec<Vec<u8>>> {
    let is_word_byte = |byte: u8| word.is_some() && (byte.is_ascii_alphanumeric() || byte == b'_');
    let (word_bytes, other_bytes): (Vec<u8>, Vec<u8>) =
        (0..=255).filter(|byte| !b"\n\r".contains(byte)).partition(|&byte| is_word_byte(byte));
    let mut used = [0, 0];
    let spell_one = |&example: &u32| {
        if let Ok(byte @ (b'\n' | b'\r')) = u8::try_from(example) {
            return Some(vec![byte]);
        }
        let is_word = word
            .is_some_and(|word| word.iter().any(|&(low, high)| (low..=high).contains(&example)));
        let (bytes, used) =
            if is_word { (&word_bytes, &mut used[0]) } else { (&other_bytes, &mut used[1]) };
        let number = std::mem::replace(used, *used + 1);
        if examples.len() <= bytes.len() {
            return Some(vec![bytes[number]]);
        }
        Some(vec![*bytes.get(number / bytes.len())?, bytes[number % bytes.len()]])
    };
    examples.iter().map(spell_one).collect()
}

fn word_characters(is_unicode: bool) -> Ranges {
    match regex_syntax::parse(if is_unicode { r"\w" } else { r"(?-u)\w" }).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => ranges(&class),
        _ => Vec::new(),
    }
}

fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        // No input holds a surrogate. They join the character before, so as not to be a class.
        Class::Unicode(class) => {
            let end = |last: char| if last == '\u{d7ff}' { 0xdfff } else { last.into() };
            class.iter().map(|range| (range.start().into(), end(range.end()))).collect()
        }
    }
}

/// Replaces each set of characters in a pattern. The parser's nesting limit bounds the recursion.
fn rewrite(pattern: &Hir, is_text: bool, replace: &mut dyn FnMut(Ranges) -> Hir) -> Hir {
    let mut single = |character: u32| replace(vec![(character, character)]);
    match pattern.kind() {
        HirKind::Empty => Hir::empty(),
        HirKind::Literal(bytes) if is_text => Hir::concat(
            String::from_utf8_lossy(&bytes.0).chars().map(|it| single(it.into())).collect(),
        ),
        HirKind::Literal(bytes) => {
            Hir::concat(bytes.0.iter().map(|&byte| single(byte.into())).collect())
        }
        HirKind::Class(Class::Unicode(class)) if !is_text => {
            let sequences =
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let mut bytes = |range: &regex_syntax::utf8::Utf8Range| {
                replace(vec![(range.start.into(), range.end.into())])
            };
            Hir::alternation(
                sequences
                    .map(|it| Hir::concat(it.as_slice().iter().map(&mut bytes).collect()))
                    .collect(),
            )
        }
        HirKind::Class(class) => replace(ranges(class)),
        HirKind::Look(look) => Hir::look(match look {
            Look::StartLF => Look::StartCRLF,
            Look::EndLF => Look::EndCRLF,
            Look::WordUnicode => Look::WordAscii,
            Look::WordUnicodeNegate => Look::WordAsciiNegate,
            Look::WordStartUnicode => Look::WordStartAscii,
            Look::WordEndUnicode => Look::WordEndAscii,
            Look::WordStartHalfUnicode => Look::WordStartHalfAscii,
            Look::WordEndHalfUnicode => Look::WordEndHalfAscii,
            other => *other,
        }),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            sub: Box::new(rewrite(&repetition.sub, is_text, replace)),
            ..*repetition
        }),
        HirKind::Capture(capture) => rewrite(&capture.sub, is_text, replace),
        HirKind::Concat(parts) => {
            Hir::concat(parts.iter().map(|part| rewrite(part, is_text, replace)).collect())
        }
        HirKind::Alternation(parts) => {
            Hir::alternation(parts.iter().map(|part| rewrite(part, is_text, replace)).collect())
        }
    }
}
