//! Removes left recursion by Paull's algorithm. As in Moore, "Removing Left Recursion from
//! Context-Free Grammars" (2000), it touches only the nonterminals that are left-recursive.

use zubr::internals::collections::{Id, IndexVec, Relation};
use zubr::internals::grammar::SymbolId;

use super::{Alternative, Draft, without_repeats};
use crate::workbench::Exhausted;

/// How the nonterminals start with one another.
struct Recursion {
    /// The sets of nonterminals that can each start with each other.
    components: Vec<Vec<SymbolId>>,
    /// Whether some recursion lies behind a nullable symbol.
    is_hidden: bool,
    /// The nonterminals that derive just themselves.
    cyclic: Vec<SymbolId>,
}

impl Draft<'_> {
    pub fn remove_left_recursion(&mut self) -> Result<(), Exhausted> {
        let recursion = self.recursion();
        // The algorithm sees only the first symbol of a rule, and cannot cope with a cycle.
        if recursion.is_hidden || !recursion.cyclic.is_empty() {
            self.remove_empty_rules()?;
            self.remove_unproductive();
            self.remove_unit_rules_of(&self.recursion().cyclic)?;
        }
        for component in self.recursion().components {
            for (rank, &left) in component.iter().enumerate() {
                for &earlier in &component[..rank] {
                    self.substitute(left, earlier)?;
                }
                self.remove_direct_recursion(left);
            }
        }
        Ok(())
    }

    fn recursion(&self) -> Recursion {
        let (nullable, size) = (self.nullable(), self.names.len());
        let (mut starts_with, mut derives_alone) = (Relation::new(size), Relation::new(size));
        let mut hidden = Vec::new();
        for rule in self.rules() {
            let last_solid = rule.right.iter().rposition(|&symbol| !nullable[symbol]);
            for (position, &symbol) in rule.right.iter().enumerate() {
                starts_with.add(rule.left.index(), symbol.index());
                hidden.extend((position > 0).then_some((rule.left, symbol)));
                if last_solid <= Some(position) {
                    derives_alone.add(rule.left.index(), symbol.index());
                }
                if !nullable[symbol] {
                    break;
                }
            }
        }
        let (mut components, mut component_of) = (Vec::new(), IndexVec::filled(0, size));
        starts_with.for_each_component(|members| {
            let mut members: Vec<SymbolId> = members.iter().copied().map(SymbolId).collect();
            members.sort_unstable();
            members.iter().for_each(|&member| component_of[member] = components.len());
            components.push(members);
        });
        Recursion {
            components,
            is_hidden: hidden.iter().any(|&(left, it)| component_of[left] == component_of[it]),
            cyclic: derives_alone.nodes_on_cycles().into_iter().map(SymbolId::new).collect(),
        }
    }

    /// Expands `first` where a rule of `left` starts with it.
    fn substitute(&mut self, left: SymbolId, first: SymbolId) -> Result<(), Exhausted> {
        self.budget.spend(self.alternatives[left].len())?;
        let mut group = Vec::new();
        for alternative in std::mem::take(&mut self.alternatives[left]) {
            let Some(rest) = alternative.right.strip_prefix(&[first]) else {
                group.push(alternative);
                continue;
            };
            for inner in self.alternatives[first].clone() {
                group.push(self.charge(alternative.rewritten([&inner.right, rest].concat()))?);
            }
        }
        self.alternatives[left] = group;
        Ok(())
    }

    /// `a: a x | y` becomes `a: y a_tail` and `a_tail: x a_tail | %empty`.
    fn remove_direct_recursion(&mut self, left: SymbolId) {
        let is_recursive = |alternative: &Alternative| alternative.right.first() == Some(&left);
        if !self.alternatives[left].iter().any(is_recursive) {
            return;
        }
        let tail = self.add_nonterminal(left, "tail");
        for alternative in without_repeats(std::mem::take(&mut self.alternatives[left])) {
            let (owner, skipped) = if is_recursive(&alternative) { (tail, 1) } else { (left, 0) };
            let right = [&alternative.right[skipped..], &[tail]].concat();
            self.alternatives[owner].push(alternative.rewritten(right));
        }
        self.alternatives[tail].push(Alternative::new(Vec::new()));
    }
}
