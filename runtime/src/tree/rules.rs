//! The right sides of the rules, and a sentence for each symbol. Parsing needs neither.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::raw::Kind;
use crate::index::{Rule, Symbol, Terminal};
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

/// The kind and the rule of each node of a tree, in pre-order.
pub(super) type Shape = Vec<(Kind, Option<Rule>)>;

/// A derivation.
#[derive(Default)]
pub(super) struct Sentence<'a> {
    pub words: Vec<&'a str>,
    pub shape: Shape,
}

impl Rules {
    /// The symbols that a tree shows of a rule.
    pub fn right(&self, tables: &Tables, rule: Rule) -> Vec<Symbol> {
        let indices = self.right_ends.range(rule.index());
        let symbols = indices.map(|index| Symbol::new(self.rights.get(index)));
        symbols.filter(|&symbol| !tables.is_hidden(symbol)).collect()
    }

    pub fn sample(&self, terminal: Terminal) -> &str {
        &self.samples[self.sample_ends.range(terminal.index())]
    }

    /// The rules that make a kind of node, in the order of the grammar.
    pub fn of(tables: &Tables, kind: Kind) -> impl Iterator<Item = Rule> + Clone {
        let rules = (0..tables.node_lefts().len()).map(Rule::new);
        rules.filter(move |&rule| Kind::Nonterminal(tables.node_symbol(rule)) == kind)
    }

    /// What a rule adds to a list, if it has its own symbol once, and at one end.
    pub fn list_item(&self, tables: &Tables, rule: Rule) -> Option<Vec<Symbol>> {
        let (list, right) = ([tables.node_symbol(rule)], self.right(tables, rule));
        let item = right.strip_prefix(&list).or(right.strip_suffix(&list))?;
        (!item.contains(&list[0])).then(|| item.into())
    }

    /// The shortest sentence of `symbols`.
    pub(super) fn sentence(&self, tables: &Tables, symbols: &[Symbol]) -> Option<Sentence<'_>> {
        let mut sentence = Sentence::default();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            if sentence.shape.len() == LARGEST_SENTENCE {
                return None;
            }
            if let Some(terminal) = tables.as_terminal(symbol) {
                sentence.words.push(Some(self.sample(terminal)).filter(|text| !text.is_empty())?);
                sentence.shape.push((Kind::Token(terminal), None));
            } else {
                let rule = Rule::new(self.shortest.get(symbol.index()).checked_sub(1)?);
                sentence.shape.push((Kind::Nonterminal(symbol), Some(rule)));
                pending.extend(self.right(tables, rule).into_iter().rev());
            }
        }
        Some(sentence)
    }
}
