//! Simple precedence: Wirth and Weber, "EULER: A Generalization of ALGOL, and its Formal
//! Definition" (1966). The ends of the input are in no relation: the parser knows them itself.

use std::collections::HashMap;

use zubr::internals::collections::{BitMatrix, Id, Relation};
use zubr::internals::grammar::{Grammar, SymbolId};

use crate::notation::numbered_rule;

/// Each has a row for the left symbol.
pub struct Relations {
    pub equal: BitMatrix,
    pub less: BitMatrix,
    pub greater: BitMatrix,
}

impl Relations {
    pub fn new(grammar: &Grammar) -> Self {
        let size = grammar.symbols.len();
        let [mut equal, mut less, mut greater, mut first, mut after] =
            std::array::from_fn(|_| BitMatrix::new(size, size));
        let (mut starts_with, mut ends) = (Relation::new(size), Relation::new(size));
        for rule in grammar.own_rules() {
            if let Some(start) = rule.right.first() {
                first.insert(rule.left.index(), start.index());
                starts_with.add(rule.left.index(), start.index());
            }
        }
        starts_with.propagate(&mut first);
        for pair in grammar.own_rules().iter().flat_map(|rule| rule.right.windows(2)) {
            let (left, right) = (pair[0].index(), pair[1].index());
            if !equal.contains(left, right) {
                equal.insert(left, right);
                less.union_with(left, first.row(right));
            }
        }
        for left in 0..size {
            let terminals = [&equal, &less].into_iter().flat_map(|relation| {
                relation.row(left).iter().take_while(|&right| right < grammar.terminal_count)
            });
            terminals.for_each(|terminal| after.insert(left, terminal));
        }
        for rule in grammar.own_rules() {
            if let Some(last) = rule.right.last() {
                greater.union_with(last.index(), after.row(rule.left.index()));
                ends.add(last.index(), rule.left.index());
            }
        }
        ends.propagate(&mut greater);
        Self { equal, less, greater }
    }

    /// The signs of the relations that hold between two symbols.
    pub fn between(&self, left: SymbolId, right: SymbolId) -> impl Iterator<Item = char> {
        let all = [(&self.less, '⋖'), (&self.equal, '≐'), (&self.greater, '⋗')].into_iter();
        all.filter(move |(it, _)| it.contains(left.index(), right.index())).map(|(_, sign)| sign)
    }

    /// The relations of a simple precedence grammar, or why it is none.
    pub fn checked(grammar: &Grammar) -> Result<Self, String> {
        let mut by_right = HashMap::new();
        for (id, rule) in grammar.rules.entries().skip(grammar.starts.len()) {
            if rule.right.is_empty() {
                return Err(format!("rule {} is empty", numbered_rule(grammar, id)));
            }
            if let Some(earlier) = by_right.insert(&rule.right, id) {
                let [first, second] = [earlier, id].map(|rule| numbered_rule(grammar, rule));
                return Err(format!("rules {first} and {second} share a right side"));
            }
        }
        let relations = Self::new(grammar);
        for left in grammar.symbols.ids() {
            let rights =
                [&relations.equal, &relations.greater].map(|it| it.row(left.index()).iter());
            for right in rights.into_iter().flatten().map(SymbolId::new) {
                if relations.between(left, right).count() > 1 {
                    let pairs = relations.between(left, right).map(|sign| {
                        format!("{} {sign} {}", grammar.spelling(left), grammar.spelling(right))
                    });
                    return Err(pairs.collect::<Vec<_>>().join(" and "));
                }
            }
        }
        Ok(relations)
    }
}
