//! Removes useless symbols, empty rules and unit rules.

use std::collections::HashSet;

use zubr::internals::grammar::{SymbolId, analysis};

use super::{Alternative, Draft, without_repeats};
use crate::workbench::Exhausted;

impl Draft<'_> {
    pub fn remove_useless(&mut self) {
        self.remove_unproductive();
        self.keep_reachable(&self.starts.clone());
    }

    pub(super) fn remove_unproductive(&mut self) {
        let productive =
            analysis::deriving(self.names.len(), &self.rules(), |it| self.grammar.is_terminal(it));
        for group in self.alternatives.iter_mut() {
            group.retain(|alternative| alternative.right.iter().all(|&symbol| productive[symbol]));
        }
    }

    pub(super) fn keep_reachable(&mut self, roots: &[SymbolId]) {
        let reached = analysis::reachable(self.names.len(), &self.rules(), roots);
        self.names.ids().filter(|&it| !reached[it]).for_each(|it| self.alternatives[it].clear());
    }

    /// Only a start symbol that is in no right side keeps an empty rule.
    pub fn remove_empty_rules(&mut self) -> Result<(), Exhausted> {
        let nullable = self.nullable();
        let used: HashSet<SymbolId> =
            self.rules().into_iter().flat_map(|rule| rule.right).collect();
        for left in self.nonterminals() {
            let may_be_empty = self.starts.contains(&left) && !used.contains(&left);
            let mut group = Vec::new();
            for mut alternative in std::mem::take(&mut self.alternatives[left]) {
                // A mid-rule action is an empty rule too.
                let length = alternative.right.len();
                alternative
                    .original
                    .take_if(|it| self.grammar.productions[*it].right.len() > length);
                let mut variants = vec![alternative.clone()];
                for position in (0..length).rev().filter(|&it| nullable[alternative.right[it]]) {
                    for index in 0..variants.len() {
                        let mut right = variants[index].right.clone();
                        right.remove(position);
                        variants.push(self.charge(alternative.rewritten(right))?);
                    }
                    variants = without_repeats(variants);
                }
                group.append(&mut variants);
            }
            group.retain(|it| it.right != [left] && (may_be_empty || !it.right.is_empty()));
            self.alternatives[left] = without_repeats(group);
        }
        for index in 0..self.starts.len() {
            let start = self.starts[index];
            if nullable[start] && used.contains(&start) {
                let new = self.add_nonterminal(start, "start");
                self.alternatives[new] = [vec![start], Vec::new()].map(Alternative::new).into();
                self.starts[index] = new;
            }
        }
        Ok(())
    }

    pub fn remove_unit_rules(&mut self) -> Result<(), Exhausted> {
        self.remove_unit_rules_of(&self.nonterminals())
    }

    pub(super) fn remove_unit_rules_of(
        &mut self,
        nonterminals: &[SymbolId],
    ) -> Result<(), Exhausted> {
        let before = self.alternatives.clone();
        for &left in nonterminals {
            let (mut group, mut seen) = (Vec::new(), HashSet::from([left]));
            let mut pending: Vec<_> = before[left].iter().rev().cloned().collect();
            while let Some(alternative) = pending.pop() {
                match alternative.right[..] {
                    [only] if self.grammar.is_terminal(only) => group.push(alternative),
                    [only] if seen.insert(only) => {
                        for inner in before[only].iter().rev() {
                            pending.push(self.charge(inner.rewritten(inner.right.clone()))?);
                        }
                    }
                    [_] => {}
                    _ => group.push(alternative),
                }
            }
            self.alternatives[left] = without_repeats(group);
        }
        Ok(())
    }
}
