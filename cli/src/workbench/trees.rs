//! The shortest derivation of each symbol, and the shortest sentence around it, which is found by
//! Dijkstra's algorithm for shortest paths (1959).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use zubr::internals::automaton::Item;
use zubr::internals::collections::IndexVec;
use zubr::internals::grammar::analysis::{self, Shortest};
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

pub struct Distances<'a> {
    grammar: &'a Grammar,
    pub shortest: IndexVec<SymbolId, Option<Shortest>>,
    /// The place of each nonterminal in a shortest sentence that has it. `None` for a root.
    parents: IndexVec<SymbolId, Option<Option<Item>>>,
}

impl<'a> Distances<'a> {
    /// For sentences of `usable` terminals that derive from one of `roots`.
    pub fn new(
        grammar: &'a Grammar,
        roots: &[SymbolId],
        usable: impl Fn(SymbolId) -> bool,
    ) -> Self {
        let shortest = analysis::shortest(grammar, usable);
        let mut this =
            Self { grammar, shortest, parents: IndexVec::filled(None, grammar.symbols.len()) };
        let mut queue: BinaryHeap<_> =
            roots.iter().map(|&it| Reverse((0_usize, it, None))).collect();
        while let Some(Reverse((detour, symbol, parent))) = queue.pop() {
            if this.parents[symbol].is_some() {
                continue;
            }
            this.parents[symbol] = Some(parent);
            for &rule in &grammar.rules_of[symbol] {
                let Some(excess) = this.excess(rule) else { continue };
                for (position, &child) in grammar.rules[rule].right.iter().enumerate() {
                    let place = Some(Item::new(rule, position));
                    queue.push(Reverse((detour.saturating_add(excess), child, place)));
                }
            }
        }
        this
    }

    /// How much longer a rule's shortest sentence is than its nonterminal's, if it has one.
    pub fn excess(&self, rule: RuleId) -> Option<usize> {
        let rule = &self.grammar.rules[rule];
        let add = |sum: usize, &symbol: &SymbolId| {
            Some(sum.saturating_add(self.shortest[symbol]?.length))
        };
        Some(rule.right.iter().try_fold(0, add)? - self.shortest[rule.left]?.length)
    }

    pub fn shortest_rule(&self, symbol: SymbolId) -> Option<RuleId> {
        self.shortest[symbol]?.rule
    }

    /// The places that lead from a symbol up to a root, if any do.
    pub fn ancestors(&self, symbol: SymbolId) -> Option<Vec<Item>> {
        let above = |item: &Item| self.parents[self.grammar.rules[item.rule].left].flatten();
        Some(std::iter::successors(self.parents[symbol]?, above).collect())
    }
}
