//! Makes a DFA smaller without changing what it matches.
//!
//! States from which no match can be reached become the dead state. The others start in one block
//! for each outcome, and a block is split until all its states lead to the same blocks (Moore,
//! "Gedanken-experiments on Sequential Machines", 1956). Each block is then one state.

use super::dfa::{Dfa, State};
use crate::collections::number_distinct;

/// Moore's algorithm takes a round for each state of a chain. It is given up after so many cells.
const BUDGET: usize = 3_000_000;

pub(super) fn run(dfa: &mut Dfa) {
    let (mut blocks, mut live_count) = (Vec::new(), 0);
    for is_live in live_states(&dfa.states) {
        if is_live {
            live_count += 1;
            blocks.push(live_count);
        } else {
            blocks.push(0);
        }
    }
    merge(dfa, &blocks);
    if let Some(blocks) = equivalent_states(&dfa.states) {
        merge(dfa, &blocks);
    }
}

/// For each state, whether a match can come in or after it.
fn live_states(states: &[State]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); states.len()];
    for (index, state) in states.iter().enumerate() {
        for &next in &state.next {
            if next != 0 {
                predecessors[next].push(index);
            }
        }
    }
    let mut is_live = vec![false; states.len()];
    let mut pending: Vec<usize> =
        (0..states.len()).filter(|&it| states[it].matches.iter().any(Option::is_some)).collect();
    while let Some(state) = pending.pop() {
        is_live[state] = true;
        pending.append(&mut predecessors[state]);
    }
    is_live
}

/// A block for each state, or `None` if that takes more than the budget.
fn equivalent_states(states: &[State]) -> Option<Vec<usize>> {
    let mut blocks = number_distinct(states.iter().map(|state| (&state.matches, &state.lists)));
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
        debug_assert!(block <= dfa.states.len(), "blocks are numbered in order");
        if block == dfa.states.len() {
            dfa.states.push(State {
                next: state.next.iter().map(|&next| blocks[next]).collect(),
                ..state
            });
        }
    }
    for start in dfa.starts.iter_mut().chain(&mut dfa.part_starts).flatten() {
        *start = blocks[*start];
    }
}
