//! What a trace knows of its grammar, and the tables have left out.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::index::{Rule, Symbol};
use crate::tables::{Numbers, Tables};

/// The automaton's states have the numbers that `zubr report` gives them.
#[derive(Clone, Debug)]
pub struct Legend {
    /// Each symbol as the grammar spells it.
    pub spellings: Cow<'static, str>,
    pub spelling_ends: Numbers,
    pub rights: Numbers,
    pub right_ends: Numbers,
    /// Pairs of a symbol and a state. `transition_ends` counts pairs.
    pub transitions: Numbers,
    pub transition_ends: Numbers,
}

impl Legend {
    pub(super) fn spelling(&self, symbol: impl Into<Symbol>) -> &str {
        &self.spellings[self.spelling_ends.range(symbol.into().index())]
    }

    pub(super) fn target(&self, state: usize, symbol: Symbol) -> usize {
        let mut pairs = self.transition_ends.range(state);
        let found = pairs.find(|&pair| self.transitions.get(2 * pair) == symbol.index());
        found.map_or(state, |pair| self.transitions.get(2 * pair + 1))
    }

    /// `reduce 3 (e: e '+' t)`
    pub(super) fn reduction(&self, tables: &Tables, rule: Rule) -> String {
        let right = self.right_ends.range(rule.index()).map(|index| self.rights.get(index));
        let words: Vec<&str> = right.map(|symbol| self.spelling(Symbol::new(symbol))).collect();
        let right = if words.is_empty() { "%empty".into() } else { words.join(" ") };
        format!("reduce {} ({}: {right})", rule.index(), self.spelling(tables.left_symbol(rule)))
    }
}
