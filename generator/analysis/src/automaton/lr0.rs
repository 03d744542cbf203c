//! The LR(0) states (Knuth, "On the Translation of Languages from Left to Right", 1965).

use super::item::{Item, closure};
use super::state::{Reduction, State, StateId, States, TooLarge, Transition, check_size};
use crate::collections::{BitSet, FastMap, Id, IndexVec, sort_by_key};
use crate::grammar::{Grammar, RuleId, SymbolId};

pub(super) fn build(grammar: &Grammar) -> Result<States, TooLarge> {
    let mut numbering = Numbering {
        states: States::default(),
        by_only_item: grammar.rules.iter().map(|rule| vec![None; rule.right.len() + 1]).collect(),
        by_kernel: vec![FastMap::default(); grammar.starts.len()],
        owners: IndexVec::default(),
    };
    for rule in grammar.rules.ids().take(grammar.starts.len()) {
        let owner = if grammar.settings.separates_starts { rule.index() } else { 0 };
        numbering.state_of(&mut [Item::new(rule, 0)], owner);
    }
    let mut kernels: IndexVec<SymbolId, Vec<Item>> =
        IndexVec::filled(Vec::new(), grammar.symbols.len());
    let (mut next, mut transition_count) = (0, 0);
    while next < numbering.states.len() {
        let id = StateId::new(next);
        let (mut symbols, mut reductions) = (BitSet::new(grammar.symbols.len()), Vec::new());
        for item in closure(grammar, &numbering.states[id].kernel) {
            if let Some(symbol) = item.next_symbol(grammar) {
                symbols.insert(symbol.index());
                kernels[symbol].push(item.advanced());
            } else {
                reductions.push(Reduction { rule: item.rule, lookaheads: BitSet::default() });
            }
        }
        let mut transitions = Vec::with_capacity(symbols.len());
        for symbol in symbols.iter().map(SymbolId::new) {
            let target = numbering.state_of(&mut kernels[symbol], numbering.owners[id]);
            transitions.push(Transition { symbol, target });
            kernels[symbol].clear();
        }
        sort_by_key(&mut reductions, |reduction| reduction.rule);
        transition_count += transitions.len();
        let state = &mut numbering.states[id];
        (state.transitions, state.reductions) = (transitions, reductions);
        check_size(grammar, numbering.states.len(), transition_count)?;
        next += 1;
    }
    Ok(numbering.states)
}

/// Finds or makes the state for a kernel.
struct Numbering {
    states: States,
    /// Nearly all transitions lead to a kernel of one item, which needs no hashing.
    by_only_item: IndexVec<RuleId, Vec<Option<StateId>>>,
    /// For each owner.
    by_kernel: Vec<FastMap<Vec<Item>, StateId>>,
    /// The start symbol that each state is for. Unless they are kept apart, that is the first.
    owners: IndexVec<StateId, usize>,
}

impl Numbering {
    fn state_of(&mut self, kernel: &mut [Item], owner: usize) -> StateId {
        let mut add = |kernel: &[Item]| {
            self.owners.push(owner);
            self.states.push(State { kernel: kernel.to_vec(), ..State::default() })
        };
        if let (&[item], 0) = (&*kernel, owner) {
            let slot = &mut self.by_only_item[item.rule].as_mut_slice()[item.dot()];
            return *slot.get_or_insert_with(|| add(kernel));
        }
        kernel.sort_unstable();
        if let Some(&state) = self.by_kernel[owner].get(&*kernel) {
            return state;
        }
        *self.by_kernel[owner].entry(kernel.to_vec()).or_insert(add(kernel))
    }
}
