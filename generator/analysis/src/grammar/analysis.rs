//! What the symbols of a grammar can derive.

use super::ids::{RuleId, SymbolId};
use super::model::{Grammar, Rule};
use crate::collections::{BitMatrix, Id, IndexVec, Relation};

/// For each symbol, whether it derives a string of `given` symbols only, the empty one included.
pub fn deriving(
    symbol_count: usize,
    rules: &[Rule],
    given: impl Fn(SymbolId) -> bool,
) -> IndexVec<SymbolId, bool> {
    let mut uses: IndexVec<SymbolId, Vec<usize>> = IndexVec::filled(Vec::new(), symbol_count);
    let mut found: Vec<SymbolId> = uses.ids().filter(|&symbol| given(symbol)).collect();
    for (index, rule) in rules.iter().enumerate() {
        for &symbol in &rule.right {
            uses[symbol].push(index);
        }
        found.extend(rule.right.is_empty().then_some(rule.left));
    }
    let mut unknown: Vec<usize> = rules.iter().map(|rule| rule.right.len()).collect();
    let mut derives = IndexVec::filled(false, symbol_count);
    while let Some(symbol) = found.pop() {
        if std::mem::replace(&mut derives[symbol], true) {
            continue;
        }
        for &index in &uses[symbol] {
            unknown[index] -= 1;
            found.extend((unknown[index] == 0).then_some(rules[index].left));
        }
    }
    derives
}

/// For each symbol, whether it is among `roots` or in something that they derive.
pub fn reachable<'a>(
    symbol_count: usize,
    rules: impl IntoIterator<Item = &'a Rule>,
    roots: &[SymbolId],
) -> IndexVec<SymbolId, bool> {
    let mut parts: IndexVec<SymbolId, Vec<SymbolId>> = IndexVec::filled(Vec::new(), symbol_count);
    for rule in rules {
        parts[rule.left].extend(&rule.right);
    }
    let (mut reached, mut pending) = (IndexVec::filled(false, symbol_count), roots.to_vec());
    while let Some(symbol) = pending.pop() {
        reached[symbol] = true;
        pending.append(&mut parts[symbol]);
    }
    reached
}

/// The nonterminals that derive themselves, with nothing beside them but `vanishing` symbols.
pub fn cyclic(grammar: &Grammar, vanishing: &IndexVec<SymbolId, bool>) -> Vec<SymbolId> {
    let mut derives_alone = Relation::new(grammar.symbols.len());
    for rule in grammar.rules.iter() {
        let solid = rule.right.iter().filter(|&&symbol| !vanishing[symbol]).count();
        let alone = |&&symbol: &&SymbolId| solid == usize::from(!vanishing[symbol]);
        for symbol in rule.right.iter().filter(alone) {
            derives_alone.add(rule.left.index(), symbol.index());
        }
    }
    derives_alone.nodes_on_cycles().into_iter().map(SymbolId::new).collect()
}

/// Whether a nonterminal can start with itself behind one or more `vanishing` symbols.
pub fn has_hidden_left_recursion(grammar: &Grammar, vanishing: &IndexVec<SymbolId, bool>) -> bool {
    let (mut starts_with, mut hidden) = (Relation::new(grammar.symbols.len()), Vec::new());
    for rule in grammar.rules.iter() {
        for (position, &symbol) in rule.right.iter().enumerate() {
            starts_with.add(rule.left.index(), symbol.index());
            if position > 0 {
                hidden.push((rule.left, symbol));
            }
            if !vanishing[symbol] {
                break;
            }
        }
    }
    let mut component_of = IndexVec::filled(0, grammar.symbols.len());
    starts_with.for_each_component(|members| {
        for &member in members {
            component_of[SymbolId(member)] = members[0];
        }
    });
    hidden.into_iter().any(|(left, symbol)| component_of[left] == component_of[symbol])
}

/// The symbols that can come first in `symbols`: up to and with the first that is not nullable.
pub fn leading<'a>(grammar: &Grammar, symbols: &'a [SymbolId]) -> &'a [SymbolId] {
    let solid = symbols.iter().position(|&symbol| !grammar.nullable[symbol]);
    &symbols[..solid.map_or(symbols.len(), |position| position + 1)]
}

pub fn all_nullable(grammar: &Grammar, symbols: &[SymbolId]) -> bool {
    symbols.iter().all(|&symbol| grammar.nullable[symbol])
}

/// FIRST: a row of terminals for each symbol.
pub fn first(grammar: &Grammar) -> BitMatrix {
    let mut sets = BitMatrix::new(grammar.symbols.len(), grammar.terminal_count);
    for terminal in 0..grammar.terminal_count {
        sets.insert(terminal, terminal);
    }
    let mut starts_with = Relation::new(grammar.symbols.len());
    for rule in grammar.rules.iter() {
        for symbol in leading(grammar, &rule.right) {
            starts_with.add(rule.left.index(), symbol.index());
        }
    }
    starts_with.propagate(&mut sets);
    sets
}

/// FOLLOW: a row of terminals for each symbol.
pub fn follow(grammar: &Grammar, first: &BitMatrix) -> BitMatrix {
    let mut sets = BitMatrix::new(grammar.symbols.len(), grammar.terminal_count);
    let mut ends = Relation::new(grammar.symbols.len());
    for rule in grammar.rules.iter() {
        for (position, symbol) in rule.right.iter().enumerate() {
            let rest = &rule.right[position + 1..];
            for next in leading(grammar, rest) {
                sets.union_with(symbol.index(), first.row(next.index()));
            }
            if all_nullable(grammar, rest) {
                ends.add(symbol.index(), rule.left.index());
            }
        }
    }
    ends.propagate(&mut sets);
    sets
}

/// The start of a shortest derivation of a sentence from a symbol.
#[derive(Clone, Copy, Debug)]
pub struct Shortest {
    /// The number of terminals. It saturates.
    pub length: usize,
    /// `None` for a terminal.
    pub rule: Option<RuleId>,
}

/// A shortest derivation for each symbol that has one with `usable` terminals alone.
///
/// This is Knuth's "A Generalization of Dijkstra's Algorithm" (1977), so following the rules
/// always ends, even where the grammar has cycles.
pub fn shortest(
    grammar: &Grammar,
    usable: impl Fn(SymbolId) -> bool,
) -> IndexVec<SymbolId, Option<Shortest>> {
    use std::cmp::Reverse;
    let mut uses: IndexVec<SymbolId, Vec<RuleId>> =
        IndexVec::filled(Vec::new(), grammar.symbols.len());
    let terminals = grammar.terminals().filter(|&terminal| usable(terminal));
    let mut queue: std::collections::BinaryHeap<_> =
        terminals.map(|it| Reverse((1_usize, None, it))).collect();
    for (id, rule) in grammar.rules.entries() {
        for &symbol in &rule.right {
            uses[symbol].push(id);
        }
        queue.extend(rule.right.is_empty().then_some(Reverse((0, Some(id), rule.left))));
    }
    // For each rule, how many of its symbols have no length yet, and the sum for the others.
    let mut progress: IndexVec<RuleId, (usize, usize)> =
        grammar.rules.iter().map(|rule| (rule.right.len(), 0)).collect();
    let mut best = IndexVec::filled(None, grammar.symbols.len());
    while let Some(Reverse((length, rule, symbol))) = queue.pop() {
        if best[symbol].is_some() {
            continue;
        }
        best[symbol] = Some(Shortest { length, rule });
        for &user in &uses[symbol] {
            let (unknown, sum) = &mut progress[user];
            (*unknown, *sum) = (*unknown - 1, sum.saturating_add(length));
            queue.extend((*unknown == 0).then_some(Reverse((
                *sum,
                Some(user),
                grammar.rules[user].left,
            ))));
        }
    }
    best
}
