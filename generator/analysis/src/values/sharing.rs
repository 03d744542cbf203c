//! Finds the types that `%merge` needs to be `Clone`.
//!
//! Two readings of one text are evaluated one after the other, but a token or a subtree that both
//! hold is evaluated only once. So it is copied, and only what both can derive can be such.

use super::pass::Pass;
use crate::collections::IndexVec;
use crate::grammar::{ConflictMode, SymbolId, analysis};

impl Pass<'_> {
    pub(super) fn find_shared_types(&mut self) {
        let grammar = self.grammar;
        if grammar.settings.conflict_mode != ConflictMode::Glr {
            return;
        }
        for rules in grammar.rules_of.iter() {
            let mut readings: IndexVec<SymbolId, usize> = IndexVec::default();
            for &rule in rules {
                let Some(merge) = &grammar.production_of(rule).merge else { continue };
                if readings.is_empty() {
                    readings = IndexVec::filled(0, grammar.symbols.len());
                }
                let right = &grammar.rules[rule].right;
                // With two nonterminals, one rule can divide a text in two ways.
                let weight = right
                    .iter()
                    .filter(|&&symbol| !grammar.is_terminal(symbol))
                    .count()
                    .clamp(1, 2);
                let reached =
                    analysis::reachable(grammar.symbols.len(), grammar.rules.iter(), right);
                for symbol in reached.ids().filter(|&symbol| reached[symbol]) {
                    readings[symbol] += weight;
                    if readings[symbol] > 1
                        && let Some(stack) = self.values.stack_of(symbol)
                    {
                        self.values.shared.or_insert(stack, merge.span);
                    }
                }
            }
        }
    }
}
