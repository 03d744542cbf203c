//! What the searches for counterexamples share: facts about the automaton, and a budget.

use std::collections::VecDeque;

use crate::automaton::{Automaton, Item, StateId, closure};
use crate::collections::{BitMatrix, IndexVec};
use crate::grammar::analysis::{self, Shortest};
use crate::grammar::{Grammar, SymbolId};
use crate::limits;

/// How much of the explaining to do. A build script runs unoptimised, and on every edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    FirstFew,
    All,
}

impl Detail {
    /// The number of causes, and the steps of search for one and for all of them.
    pub(super) fn budget(self) -> (usize, usize, usize) {
        match self {
            Self::FirstFew => (5, 20_000, 60_000),
            Self::All => (limits::DIAGNOSTICS - 1, 200_000, 5_000_000),
        }
    }
}

/// Finds counterexamples. Its budget counts steps, so its results are the same on every machine.
pub struct Searcher<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) automaton: &'a Automaton,
    pub(super) predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The fewest symbols that lead to each state.
    pub(super) distances: IndexVec<StateId, usize>,
    pub(super) first: BitMatrix,
    pub(super) shortest: IndexVec<SymbolId, Option<Shortest>>,
    pub(super) steps_for_one: usize,
    pub(super) steps_left: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, detail: Detail) -> Self {
        let (_, steps_for_one, steps_left) = detail.budget();
        Self {
            grammar,
            automaton,
            predecessors: automaton.predecessors(),
            distances: distances(grammar, automaton),
            first: analysis::first(grammar),
            shortest: analysis::shortest(grammar, |_| true),
            steps_for_one,
            steps_left,
        }
    }

    /// The items of a state that have the token after their dot.
    pub fn shifting_items(&self, state: StateId, token: SymbolId) -> Vec<Item> {
        let items = closure(self.grammar, &self.automaton.states[state].kernel).into_iter();
        items.filter(|item| item.next_symbol(self.grammar) == Some(token)).collect()
    }

    /// The items of a state that have the nonterminal after their dot.
    pub(super) fn parents(
        &self,
        state: StateId,
        nonterminal: SymbolId,
    ) -> impl Iterator<Item = Item> {
        let states = &self.automaton.states;
        states[state]
            .target(nonterminal)
            .into_iter()
            .flat_map(|target| &states[target].kernel)
            .filter_map(|item| item.previous())
    }
}

fn distances(grammar: &Grammar, automaton: &Automaton) -> IndexVec<StateId, usize> {
    let unreached = automaton.states.len();
    let mut distances = IndexVec::filled(unreached, automaton.states.len());
    let mut queue: VecDeque<(StateId, usize)> =
        automaton.states.ids().take(grammar.starts.len()).map(|it| (it, 0)).collect();
    for &(state, _) in &queue {
        distances[state] = 0;
    }
    while let Some((state, distance)) = queue.pop_front() {
        for transition in &automaton.states[state].transitions {
            if distances[transition.target] == unreached {
                distances[transition.target] = distance + 1;
                queue.push_back((transition.target, distance + 1));
            }
        }
    }
    distances
}
