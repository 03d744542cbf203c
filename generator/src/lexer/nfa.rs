//! Patterns to an NFA, as in Thompson, "Regular Expression Search Algorithm" (1968).
//!
//! regex-automata could do this and the subset construction, but it would hold up every user's
//! first build, and its automata read bytes where ours read [classes](super::Alphabet).

use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use crate::collections::SortedMap;

/// Inclusive ranges of characters, or of bytes.
pub(super) type Ranges = Vec<(u32, u32)>;

/// Distances are relative, so a counted repetition is a plain copy.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    /// Takes a character of this set.
    Read(usize),
    Assert(Look),
    /// Goes on both with the next instruction and at this distance.
    Fork(isize),
    Jump(isize),
    /// This rule has matched.
    Match(usize),
}

pub(super) struct Nfa {
    pub instructions: Vec<Instruction>,
    /// The number of each set that is read.
    pub sets: SortedMap<Ranges, usize>,
    pub assertions: LookSet,
    is_text: bool,
    size_limit: usize,
}

impl Nfa {
    pub fn new(is_text: bool, size_limit: usize) -> Self {
        let (instructions, sets, assertions) = (Vec::new(), SortedMap::new(), LookSet::empty());
        Self { instructions, sets, assertions, is_text, size_limit }
    }

    /// Where the rule's instructions start, or `None` if there are too many.
    pub fn add_rule(&mut self, rule: usize, pattern: &Hir) -> Option<usize> {
        let start = self.instructions.len();
        self.add(pattern)?;
        self.instructions.push(Instruction::Match(rule));
        Some(start)
    }

    /// The nesting limit of regex-syntax bounds the recursion.
    fn add(&mut self, pattern: &Hir) -> Option<()> {
        match pattern.kind() {
            HirKind::Empty => {}
            HirKind::Literal(bytes) if self.is_text => {
                for character in String::from_utf8_lossy(&bytes.0).chars() {
                    self.read(vec![(character.into(), character.into())]);
                }
            }
            HirKind::Literal(bytes) => {
                for &byte in &bytes.0 {
                    self.read(vec![(byte.into(), byte.into())]);
                }
            }
            HirKind::Class(Class::Unicode(class)) if !self.is_text => {
                let mut exits = Vec::new();
                for range in class.iter() {
                    for sequence in Utf8Sequences::new(range.start(), range.end()) {
                        let fork = self.reserve();
                        for bytes in sequence.as_slice() {
                            self.read(vec![(bytes.start.into(), bytes.end.into())]);
                        }
                        exits.push(self.end_choice(fork));
                    }
                }
                // The last fork needs a choice to lead to, and this one never matches.
                self.read(Ranges::new());
                self.join(&exits);
            }
            HirKind::Class(class) => self.read(ranges(class)),
            &HirKind::Look(look) => {
                self.assertions.set_insert(look);
                self.instructions.push(Instruction::Assert(look));
            }
            HirKind::Repetition(repetition) => self.repeat(repetition)?,
            HirKind::Capture(capture) => self.add(&capture.sub)?,
            HirKind::Concat(parts) => {
                for part in parts {
                    self.add(part)?;
                }
            }
            HirKind::Alternation(choices) => {
                let (mut exits, (last, others)) = (Vec::new(), choices.split_last()?);
                for choice in others {
                    let fork = self.reserve();
                    self.add(choice)?;
                    exits.push(self.end_choice(fork));
                }
                self.add(last)?;
                self.join(&exits);
            }
        }
        (self.instructions.len() <= self.size_limit).then_some(())
    }

    fn read(&mut self, set: Ranges) {
        let number = *self.sets.get_or_insert(set, self.sets.len());
        self.instructions.push(Instruction::Read(number));
    }

    fn repeat(&mut self, &Repetition { min, max, ref sub, .. }: &Repetition) -> Option<()> {
        let start = self.instructions.len();
        self.add(sub)?;
        let body = self.instructions.split_off(start);
        let (copies, stride) = (max.unwrap_or(min.max(1)), body.len() + 1);
        if stride.checked_mul(copies as usize)? > self.size_limit {
            return None;
        }
        let mut forks = Vec::new();
        for copy in 0..copies {
            if copy >= min {
                forks.push(self.reserve());
            }
            self.instructions.extend_from_slice(&body);
        }
        if max.is_none() {
            self.instructions.push(Instruction::Fork(-(body.len() as isize)));
        }
        for fork in forks {
            self.instructions[fork] = Instruction::Fork(self.distance_from(fork));
        }
        Some(())
    }

    /// A place for an instruction whose distance is not known yet.
    fn reserve(&mut self) -> usize {
        self.instructions.push(Instruction::Jump(1));
        self.instructions.len() - 1
    }

    /// Leads the fork before a choice to the next one. Gives the place for the jump past them all.
    fn end_choice(&mut self, fork: usize) -> usize {
        let exit = self.reserve();
        self.instructions[fork] = Instruction::Fork(self.distance_from(fork));
        exit
    }

    fn join(&mut self, exits: &[usize]) {
        for &exit in exits {
            self.instructions[exit] = Instruction::Jump(self.distance_from(exit));
        }
    }

    fn distance_from(&self, place: usize) -> isize {
        (self.instructions.len() - place) as isize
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
