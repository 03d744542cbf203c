//! The LL(1) table, and the test for LL(k).

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use zubr::internals::collections::{BitSet, Id, Relation};
use zubr::internals::grammar::{Grammar, RuleId, SymbolId, analysis};

use super::lookahead::{First, Word, nonterminals_with_rests};
use super::{Budget, Exhausted, own_nonterminals};
use crate::notation::{numbered_rule, spell};

/// For each nonterminal and token, the rules to expand by.
pub struct Table {
    pub rows: BTreeMap<SymbolId, BTreeMap<SymbolId, Vec<RuleId>>>,
}

impl Table {
    pub fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Self, Exhausted> {
        let first = analysis::first(grammar);
        let follow = analysis::follow(grammar, &first);
        let mut rows: BTreeMap<_, BTreeMap<_, Vec<_>>> = BTreeMap::new();
        for (id, rule) in grammar.rules.entries().skip(grammar.starts.len()) {
            let mut tokens = BitSet::new(grammar.terminal_count);
            for symbol in analysis::leading(grammar, &rule.right) {
                tokens.union_with(first.row(symbol.index()));
            }
            if analysis::all_nullable(grammar, &rule.right) {
                tokens.union_with(follow.row(rule.left.index()));
            }
            budget.spend(4 * tokens.len())?;
            let row = rows.entry(rule.left).or_default();
            tokens.iter().for_each(|token| row.entry(SymbolId::new(token)).or_default().push(id));
        }
        Ok(Self { rows })
    }

    /// The cells that have several rules.
    pub fn conflicts(&self) -> impl Iterator<Item = (SymbolId, SymbolId, &[RuleId])> {
        let cells = self.rows.iter().flat_map(|(&left, row)| {
            row.iter().map(move |(&token, rules)| (left, token, &rules[..]))
        });
        cells.filter(|(_, _, rules)| rules.len() > 1)
    }

    /// Why the grammar is not LL(1).
    pub fn objection(&self, grammar: &Grammar) -> Option<String> {
        let (left, token, rules) = self.conflicts().next()?;
        Some(format!(
            "the cell for {} on {} has rules {} and {}",
            grammar.spelling(left),
            grammar.spelling(token),
            numbered_rule(grammar, rules[0]),
            numbered_rule(grammar, rules[1])
        ))
    }
}

/// A nonterminal that derives a string that starts with itself.
pub fn left_recursive(grammar: &Grammar) -> Option<SymbolId> {
    let mut starts_with = Relation::new(grammar.symbols.len());
    for rule in grammar.rules.iter() {
        for symbol in analysis::leading(grammar, &rule.right) {
            starts_with.add(rule.left.index(), symbol.index());
        }
    }
    let on_cycles: HashSet<usize> = starts_with.nodes_on_cycles().into_iter().collect();
    own_nonterminals(grammar).find(|symbol| on_cycles.contains(&symbol.index()))
}

/// Why the grammar is not LL(k). Each nonterminal is tried with each set of words that can follow
/// it in one left context, as in Aho and Ullman (1972). FOLLOW alone would test strong LL(k).
pub fn objection(
    grammar: &Grammar,
    k: usize,
    budget: &mut Budget,
) -> Result<Option<String>, Exhausted> {
    let first = First::new(grammar, k, budget)?;
    let end = vec![Word::new([SymbolId::END])];
    let mut pending: VecDeque<_> = grammar.starts.iter().map(|&it| (it, end.clone())).collect();
    let mut seen: HashSet<_> = pending.iter().cloned().collect();
    while let Some((left, after)) = pending.pop_front() {
        let mut chosen = HashMap::new();
        for &rule in &grammar.rules_of[left] {
            for word in first.of(&grammar.rules[rule].right, &after, budget)? {
                if let Some(earlier) = chosen.insert(word, rule) {
                    return Ok(Some(format!(
                        "on {}, {} can expand by rule {} or {}",
                        spell(grammar, word.terminals()),
                        grammar.spelling(left),
                        numbered_rule(grammar, earlier),
                        numbered_rule(grammar, rule)
                    )));
                }
            }
            for (symbol, rest) in nonterminals_with_rests(grammar, rule) {
                let context = (symbol, first.of(rest, &after, budget)?);
                if seen.insert(context.clone()) {
                    budget.spend(8)?;
                    pending.push_back(context);
                }
            }
        }
    }
    Ok(None)
}
