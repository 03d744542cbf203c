//! Makes a DFA smaller without changing what it matches.

use super::{Dfa, State};
use crate::collections::number_distinct;

/// Moore's algorithm takes a round for each state of a chain. It is given up after so many cells.
const BUDGET: usize = 3_000_000;

pub(super) fn run(dfa: &mut Dfa) {
    let is_hopeful = hopeful(&dfa.states);
    let mut kept = 0;
    let number = |&is_hopeful: &bool| {
        kept += usize::from(is_hopeful);
        if is_hopeful { kept } else { 0 }
    };
    merge(dfa, &is_hopeful.iter().map(number).collect::<Vec<_>>());
    if let Some(blocks) = equivalent_states(&dfa.states) {
        merge(dfa, &blocks);
    }
}

/// For each state, whether a match can come in or after it.
fn hopeful(states: &[State]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); states.len()];
    for (index, state) in states.iter().enumerate() {
        state
            .next
            .iter()
            .filter(|&&next| next != 0)
            .for_each(|&next| predecessors[next].push(index));
    }
    let mut is_hopeful = vec![false; states.len()];
    let mut pending: Vec<usize> =
        (0..states.len()).filter(|&it| states[it].matches.iter().any(Option::is_some)).collect();
    while let Some(state) = pending.pop() {
        is_hopeful[state] = true;
        pending.append(&mut predecessors[state]);
    }
    is_hopeful
}

/// A block for each state (Moore, "Gedanken-experiments on Sequential Machines", 1956).
fn equivalent_states(states: &[State]) -> Option<Vec<usize>> {
    let mut blocks = number_distinct(states.iter().map(|state| &state.matches));
    for _ in 0..BUDGET / (states.len() * states[0].next.len()) {
        let signature = |(index, state): (usize, &State)| -> Vec<u32> {
            [&index].into_iter().chain(&state.next).map(|&state| blocks[state] as u32).collect()
        };
        let refined = number_distinct(states.iter().enumerate().map(signature));
        if refined == blocks {
            return Some(blocks);
        }
        blocks = refined;
    }
    None
}

/// Keeps the first state of each block. Blocks are numbered in the order of those states.
fn merge(dfa: &mut Dfa, blocks: &[usize]) {
    for (state, &block) in std::mem::take(&mut dfa.states).into_iter().zip(blocks) {
        if block == dfa.states.len() {
            dfa.states.push(State {
                next: state.next.iter().map(|&next| blocks[next]).collect(),
                ..state
            });
        }
    }
    dfa.starts.iter_mut().flatten().for_each(|start| *start = blocks[*start]);
}
