//! LR(0) items, and their closure.

use crate::collections::{BitSet, Id};
use crate::grammar::{Grammar, RuleId, SymbolId};

/// A rule, and how many of its symbols have been seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    dot: u32,
}

impl Item {
    #[inline(always)]
    pub fn new(rule: RuleId, dot: usize) -> Self {
        Self { rule, dot: dot as u32 }
    }

    #[inline(always)]
    pub fn dot(self) -> usize {
        self.dot as usize
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[SymbolId] {
        &grammar.rules[self.rule].right[self.dot()..]
    }

    #[inline(always)]
    pub fn next_symbol(self, grammar: &Grammar) -> Option<SymbolId> {
        let right = grammar.rules[self.rule].right.as_slice();
        if self.dot() < right.len() { Some(right[self.dot()]) } else { None }
    }

    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }

    /// The item with its dot one symbol earlier.
    pub fn previous(self) -> Option<Self> {
        Some(Self { dot: self.dot.checked_sub(1)?, ..self })
    }
}

/// The kernel, and after it the items that it implies.
pub fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let (mut items, mut expanded) = (kernel.to_vec(), BitSet::new(grammar.symbols.len()));
    let mut index = 0;
    while index < items.len() {
        if let Some(symbol) = items.as_slice()[index].next_symbol(grammar)
            && !grammar.is_terminal(symbol)
            && expanded.insert(symbol.index())
        {
            items.extend(grammar.rules_of[symbol].iter().map(|&rule| Item::new(rule, 0)));
        }
        index += 1;
    }
    items
}
