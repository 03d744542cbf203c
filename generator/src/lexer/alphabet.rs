//! Groups characters into the classes that no pattern tells apart.
//!
//! As UTF-8, a Unicode identifier takes a DFA of hundreds of states, which is slow to build
//! unoptimised. Over classes it takes two.
//!
//! The ends of all ranges cut the characters into runs. These start as one class, and each set then
//! splits every class that it overlaps (partition refinement).

use regex_syntax::hir::Class;

use crate::collections::{FastMap, number_distinct};

/// Inclusive ranges of characters, or of bytes.
pub(super) type Ranges = Vec<(u32, u32)>;

/// All sets together may overlap so many runs, which bounds time and memory.
const MOST_OVERLAPS: usize = 5_000_000;

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub is_text: bool,
    pub class_count: usize,
    /// The first character of each run of one class, and that class.
    runs: Vec<(u32, usize)>,
}

impl Alphabet {
    /// Each of the sets becomes a union of classes. `None` if they are too many.
    pub(super) fn new(sets: &[&Ranges], is_text: bool) -> Option<Self> {
        let limit = if is_text { 0x11_0000 } else { 0x100 };
        let mut edges = vec![0];
        for set in sets {
            for &(low, high) in *set {
                edges.extend([low, high + 1]);
            }
        }
        edges.retain(|&edge| edge < limit);
        edges.sort_unstable();
        edges.dedup();
        let starts = edges;
        let (mut classes, mut made, mut budget) = (vec![0; starts.len()], 0, MOST_OVERLAPS);
        for &set in sets {
            let mut splits = FastMap::default();
            for &(low, high) in set {
                let overlapped = starts.partition_point(|&it| it < low)
                    ..starts.partition_point(|&it| it <= high);
                budget = budget.checked_sub(overlapped.len())?;
                for class in &mut classes[overlapped] {
                    *class = *splits.entry(*class).or_insert_with(|| {
                        made += 1;
                        made
                    });
                }
            }
        }
        let classes = number_distinct(classes.into_iter());
        let class_count = classes.iter().max()? + 1;
        let mut runs = Vec::from_iter(starts.into_iter().zip(classes));
        runs.dedup_by_key(|&mut (_, class)| class);
        Some(Self { is_text, class_count, runs })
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

    /// The most readable character of each class, with the class, the most readable first.
    pub fn readable_characters(&self) -> Vec<(char, usize)> {
        let mut candidates: Vec<char> =
            "x0\"".chars().chain('a'..='z').chain(' '..='~').chain(['\n', '\t', '\r']).collect();
        if self.is_text {
            candidates.extend(self.runs_from(0x80).filter_map(|(start, _)| char::from_u32(start)));
        }
        let (mut chosen, mut is_taken) = (Vec::new(), vec![false; self.class_count]);
        for character in candidates {
            let class = self.class_of(character.into());
            if !is_taken[class] {
                is_taken[class] = true;
                chosen.push((character, class));
            }
        }
        chosen
    }

    /// The classes that make up one of the sets, sorted.
    pub(super) fn classes_in(&self, set: &Ranges) -> Vec<usize> {
        let mut classes = Vec::new();
        for &(low, high) in set {
            for &(_, class) in &self.runs[self.run_of(low)..=self.run_of(high)] {
                classes.push(class);
            }
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}

pub(super) fn ranges(class: &Class) -> Ranges {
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
