//! The lookaheads of reductions.
//!
//! LALR follows DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//! It holds for any automaton whose states are copies of LR(0) states, so it also gives the
//! lookaheads after IELR or canonical LR has split them.

use std::ops::Range;

use super::state::{StateId, States, Transition};
use crate::collections::{BitMatrix, BitSet, FastMap, Id, IndexVec, Relation};
use crate::grammar::{Grammar, RuleId, SymbolId, analysis};

/// The transitions on nonterminals, numbered, with the tokens that can follow each.
pub(super) struct Follows {
    pub gotos: Gotos,
    /// The tokens that follow whatever the context: the paper's *Read*.
    pub read: BitMatrix,
    pub follow: BitMatrix,
}

pub(super) struct Gotos {
    /// For each state, the numbers of its gotos.
    ranges: IndexVec<StateId, Range<usize>>,
    all: Vec<(StateId, Transition)>,
}

impl Gotos {
    fn new(grammar: &Grammar, states: &States) -> Self {
        let (mut ranges, mut all) = (IndexVec::default(), Vec::new());
        for (id, state) in states.entries() {
            let first = all.len();
            all.extend(state.gotos(grammar).iter().map(|&transition| (id, transition)));
            ranges.push(first..all.len());
        }
        Self { ranges, all }
    }

    pub fn all(&self) -> &[(StateId, Transition)] {
        &self.all
    }

    pub fn of_state(&self, state: StateId) -> Range<usize> {
        self.ranges[state].clone()
    }

    /// The number of the goto on `nonterminal`, which `state` must have.
    pub fn number(&self, state: StateId, nonterminal: SymbolId) -> usize {
        let range = self.of_state(state);
        range.start + self.all[range].partition_point(|(_, goto)| goto.symbol.0 < nonterminal.0)
    }
}

pub(super) fn assign_every_token(grammar: &Grammar, states: &mut States) {
    let mut every_token = BitSet::new(grammar.terminal_count);
    let used = grammar.rules.iter().flat_map(|rule| &rule.right);
    for terminal in used.filter(|&&symbol| grammar.is_terminal(symbol)) {
        every_token.insert(terminal.index());
    }
    assign(grammar, states, |_| every_token.clone());
}

/// SLR (DeRemer, "Simple LR(k) Grammars", 1971).
pub(super) fn assign_follow_sets(grammar: &Grammar, states: &mut States) {
    let follow = analysis::follow(grammar, &analysis::first(grammar));
    assign(grammar, states, |rule| follow.row(grammar.rules[rule].left.index()).to_set());
}

fn assign(grammar: &Grammar, states: &mut States, lookaheads: impl Fn(RuleId) -> BitSet) {
    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookaheads = match grammar.is_accepting(reduction.rule) {
            true => BitSet::new(grammar.terminal_count),
            false => lookaheads(reduction.rule),
        };
    }
}

pub(super) fn assign_lalr(grammar: &Grammar, states: &mut States) -> Follows {
    let gotos = Gotos::new(grammar, states);
    let read = read_sets(grammar, states, &gotos);

    let mut includes = Relation::new(gotos.all.len());
    // For each goto in turn and each rule of its symbol, the state that reduces by the rule.
    let mut lookbacks: Vec<StateId> = Vec::new();
    let tails: IndexVec<RuleId, usize> = (grammar.rules.iter())
        .map(|rule| rule.right.iter().rposition(|&symbol| !grammar.nullable[symbol]).unwrap_or(0))
        .collect();
    // The first step of each walk leaves the same state, so it is worth a direct table.
    let mut first_steps = IndexVec::filled(StateId(0), grammar.symbols.len());
    for (origin, state) in states.entries().filter(|&(id, _)| !gotos.of_state(id).is_empty()) {
        for transition in &state.transitions {
            first_steps[transition.symbol] = transition.target;
        }
        for goto in gotos.of_state(origin) {
            for &rule in &grammar.rules_of[gotos.all[goto].1.symbol] {
                let right = grammar.rules[rule].right.as_slice();
                let (mut state, mut position) = (origin, 0);
                while position < right.len() {
                    let symbol = right[position];
                    if !grammar.is_terminal(symbol) && position >= tails[rule] {
                        includes.add(gotos.number(state, symbol), goto);
                    }
                    state = match position {
                        0 => first_steps[symbol],
                        _ => states[state].target(symbol).expect("the closure holds the rule"),
                    };
                    position += 1;
                }
                lookbacks.push(state);
            }
        }
    }
    let mut follow = read.clone();
    includes.propagate(&mut follow);

    assign(grammar, states, |_| BitSet::new(grammar.terminal_count));
    // Many gotos have equal sets, and a reduction need not take the same one twice in a row.
    let mut kinds = FastMap::default();
    let mut taken: IndexVec<StateId, Vec<usize>> =
        states.iter().map(|it| vec![usize::MAX; it.reductions.len()]).collect();
    let mut lookbacks = lookbacks.into_iter();
    for (goto, (_, transition)) in gotos.all.iter().enumerate() {
        let tokens = follow.row(goto);
        let kind = *kinds.entry(tokens).or_insert(goto);
        for &rule in &grammar.rules_of[transition.symbol] {
            let Some(state) = lookbacks.next() else { break };
            let (reductions, mut index) = (states[state].reductions.as_mut_slice(), 0);
            while reductions[index].rule.0 != rule.0 {
                index += 1;
            }
            if std::mem::replace(&mut taken[state].as_mut_slice()[index], kind) != kind {
                reductions[index].lookaheads.union_with(tokens);
            }
        }
    }
    Follows { gotos, read, follow }
}

fn read_sets(grammar: &Grammar, states: &States, gotos: &Gotos) -> BitMatrix {
    // What is read after a goto depends on its target alone, so the relation is on states.
    let mut by_target = BitMatrix::new(states.len(), grammar.terminal_count);
    let mut reads = Relation::new(states.len());
    for (id, state) in states.entries() {
        for transition in &state.transitions {
            if grammar.is_terminal(transition.symbol) {
                by_target.insert(id.index(), transition.symbol.index());
            } else if grammar.nullable[transition.symbol] {
                reads.add(id.index(), transition.target.index());
            }
        }
    }
    reads.propagate(&mut by_target);
    let mut read = BitMatrix::new(gotos.all.len(), grammar.terminal_count);
    for (goto, (_, transition)) in gotos.all.iter().enumerate() {
        read.union_with(goto, by_target.row(transition.target.index()));
    }
    read
}
