//! The states of an automaton, and what every construction does with a set of them.

use super::item::Item;
use crate::collections::{BitSet, Id, IndexVec, index_type};
use crate::grammar::{Grammar, RuleId, SymbolId};
use crate::limits;

index_type! {
    /// State `n` is the initial state for the `n`th start symbol.
    StateId
}

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub symbol: SymbolId,
    pub target: StateId,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub rule: RuleId,
    pub lookaheads: BitSet,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// Sorted by symbol, so shifts come before gotos.
    pub transitions: Vec<Transition>,
    /// Sorted by rule.
    pub reductions: Vec<Reduction>,
    /// The reduction to make on a token that has no other action.
    pub default_reduction: Option<RuleId>,
    /// The tokens that `%nonassoc` makes errors.
    pub errors: Vec<SymbolId>,
    /// The conflicts that precedence settled. Their losers are gone from the state.
    pub settlements: Vec<Settlement>,
}

pub(super) type States = IndexVec<StateId, State>;

/// What precedence says about a shift against a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Settlement {
    pub token: SymbolId,
    pub rule: RuleId,
    pub verdict: Verdict,
}

/// The automaton would be larger than `lr.max-states` allows.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl State {
    #[inline]
    pub(super) fn position_of(&self, symbol: SymbolId) -> Option<usize> {
        // Written out, since this is the hottest loop of an unoptimised build.
        let transitions = self.transitions.as_slice();
        let (mut low, mut high) = (0, transitions.len());
        while low < high {
            let middle = (low + high) / 2;
            let found = transitions[middle].symbol.0;
            if found == symbol.0 {
                return Some(middle);
            }
            if found < symbol.0 { low = middle + 1 } else { high = middle }
        }
        None
    }

    pub fn target(&self, symbol: SymbolId) -> Option<StateId> {
        Some(self.transitions[self.position_of(symbol)?].target)
    }

    pub fn shifts(&self, grammar: &Grammar) -> &[Transition] {
        &self.transitions[..self.transitions.partition_point(|it| grammar.is_terminal(it.symbol))]
    }

    pub fn gotos(&self, grammar: &Grammar) -> &[Transition] {
        &self.transitions[self.shifts(grammar).len()..]
    }

    /// The symbol that every transition into this state is on. An initial state has none.
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<SymbolId> {
        let item = self.kernel.first()?;
        Some(grammar.rules[item.rule].right[item.dot().checked_sub(1)?])
    }

    /// Whether the whole input has been read in this state.
    pub fn is_final(&self, grammar: &Grammar) -> bool {
        self.reductions.first().is_some_and(|reduction| grammar.is_accepting(reduction.rule))
    }

    /// Whether the state has a choice to make, which takes a lookahead.
    pub fn is_inconsistent(&self, grammar: &Grammar) -> bool {
        self.reductions.len() + usize::from(!self.shifts(grammar).is_empty()) > 1
    }
}

pub(super) fn check_size(
    grammar: &Grammar,
    states: usize,
    transitions: usize,
) -> Result<(), TooLarge> {
    let limit = grammar.settings.max_states;
    let fits =
        states <= limit && transitions <= limit.saturating_mul(limits::TRANSITIONS_PER_STATE);
    if fits { Ok(()) } else { Err(TooLarge) }
}

pub(super) fn predecessors(states: &States) -> IndexVec<StateId, Vec<StateId>> {
    let mut predecessors = IndexVec::filled(Vec::new(), states.len());
    for (id, state) in states.entries() {
        for transition in &state.transitions {
            predecessors[transition.target].push(id);
        }
    }
    predecessors
}

/// Removes the states that no transition leads to any more.
pub(super) fn without_unreachable(grammar: &Grammar, states: States) -> States {
    let mut reached: IndexVec<StateId, bool> =
        states.ids().map(|id| id.index() < grammar.starts.len()).collect();
    let mut pending: Vec<StateId> = states.ids().take(grammar.starts.len()).collect();
    while let Some(state) = pending.pop() {
        for transition in &states[state].transitions {
            if !reached[transition.target] {
                reached[transition.target] = true;
                pending.push(transition.target);
            }
        }
    }
    if !reached.contains(&false) {
        return states;
    }
    let mut kept = States::default();
    let renumbered: IndexVec<StateId, StateId> =
        (states.into_vec().into_iter().zip(reached.iter()))
            .map(|(state, &reached)| if reached { kept.push(state) } else { StateId(0) })
            .collect();
    for transition in kept.iter_mut().flat_map(|state| &mut state.transitions) {
        transition.target = renumbered[transition.target];
    }
    kept
}
