//! The right sides of the rules, and a sentence for each symbol. Parsing needs neither.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Numbers, Tables};

/// A shortest sentence can be exponentially long. No edit writes a tree of more nodes than this.
const LARGEST_SENTENCE: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Rules {
    pub rights: Numbers,
    pub right_ends: Numbers,
    /// By symbol: 1 more than the rule that its shortest sentence starts with, or 0.
    pub shortest: Numbers,
    /// A text for each terminal. It is empty if none is known.
    pub samples: Cow<'static, str>,
    pub sample_ends: Numbers,
}

/// A derivation.
#[derive(Default)]
pub(super) struct Sentence<'a> {
    pub words: Vec<&'a str>,
    /// The symbol and the rule of each node, in pre-order.
    pub shape: Vec<(usize, Option<usize>)>,
}

fn entry(ends: &Numbers, index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |previous| ends.get(previous))..ends.get(index)
}

impl Rules {
    /// The symbols that a tree shows of a rule.
    pub fn right(&self, tables: &Tables, rule: usize) -> Vec<usize> {
        let symbols = entry(&self.right_ends, rule).map(|index| self.rights.get(index));
        symbols.filter(|&symbol| !tables.is_hidden(symbol)).collect()
    }

    pub fn sample(&self, terminal: usize) -> &str {
        &self.samples[entry(&self.sample_ends, terminal)]
    }

    /// The rules of a symbol, in the order of the grammar.
    pub fn of(tables: &Tables, symbol: usize) -> impl Iterator<Item = usize> + Clone {
        (0..tables.rule_count).filter(move |&rule| tables.left(rule) == symbol)
    }

    /// What a rule adds to a list, if it has its own symbol once, and at one end.
    pub fn list_item(&self, tables: &Tables, rule: usize) -> Option<Vec<usize>> {
        let (list, right) = ([tables.left(rule)], self.right(tables, rule));
        let item = right.strip_prefix(&list).or(right.strip_suffix(&list))?;
        (!item.contains(&list[0])).then(|| item.into())
    }

    /// The shortest sentence of `symbols`.
    pub(super) fn sentence(&self, tables: &Tables, symbols: &[usize]) -> Option<Sentence<'_>> {
        let mut sentence = Sentence::default();
        let mut pending: Vec<usize> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            if sentence.shape.len() == LARGEST_SENTENCE {
                return None;
            }
            if symbol < tables.terminal_count {
                sentence.words.push(Some(self.sample(symbol)).filter(|text| !text.is_empty())?);
                sentence.shape.push((symbol, None));
            } else {
                let rule = self.shortest.get(symbol).checked_sub(1)?;
                sentence.shape.push((symbol, Some(rule)));
                pending.extend(self.right(tables, rule).into_iter().rev());
            }
        }
        Some(sentence)
    }
}
