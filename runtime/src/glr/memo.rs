//! Remembers how forks went, so that one that comes again needs no graph.
//!
//! What a fork does depends only on its terminals, and on the few states of the real stack that its
//! reductions reach. In real input the same short forks come again and again. So these are kept in a
//! trie, much as Parr, Harwell and Fisher, "Adaptive LL(*) Parsing" (2014), keep their lookahead DFA.

use alloc::vec::Vec;
use core::ops::Range;

use super::Step;
use super::graph::NONE;

/// A longer fork is unlikely to come again.
pub(super) const LONGEST_FORK: usize = 48;
/// The entries, states and steps that are kept: a few megabytes.
const CAPACITY: usize = 1 << 19;

#[derive(Clone, Debug)]
struct Entry {
    terminal: u32,
    /// How many states of the real stack the fork has reached, up to and with this terminal.
    reach: u32,
    /// In `states`, those that it reached first on this terminal, lowest first.
    states: Range<u32>,
    /// In `steps`. It is empty unless the fork ends here.
    plan: Range<u32>,
    first_child: u32,
    next_sibling: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// By the state in which a fork starts.
    roots: Vec<u32>,
    entries: Vec<Entry>,
    states: Vec<u32>,
    steps: Vec<Step>,
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Memo {
    #[inline]
    pub fn root(&mut self, state: usize) -> u32 {
        match self.roots.get(state) {
            Some(&root) if root != NONE => root,
            _ => self.add_root(state),
        }
    }

    fn add_root(&mut self, state: usize) -> u32 {
        self.roots.resize(self.roots.len().max(state + 1), NONE);
        self.roots[state] = self.entries.len() as u32;
        self.entries.push(Entry {
            terminal: 0,
            reach: 0,
            states: 0..0,
            plan: 0..0,
            first_child: NONE,
            next_sibling: NONE,
        });
        self.roots[state]
    }

    /// The entry after `parent` for this terminal and this stack, and whether the fork ends there.
    #[inline]
    pub fn child(&self, parent: u32, terminal: usize, real: &[u32]) -> Option<(u32, bool)> {
        let mut index = self.entries[parent as usize].first_child;
        loop {
            let entry = self.entries.get(index as usize)?;
            let has_same_states = || {
                let lowest = real.len().checked_sub(entry.reach as usize);
                lowest.is_some_and(|lowest| {
                    self.states[indices(&entry.states)]
                        .iter()
                        .zip(&real[lowest..])
                        .all(|(a, b)| a == b)
                })
            };
            if entry.terminal as usize == terminal && (entry.states.is_empty() || has_same_states())
            {
                return Some((index, !entry.plan.is_empty()));
            }
            index = entry.next_sibling;
        }
    }

    #[inline]
    pub fn plan(&self, entry: u32) -> &[Step] {
        &self.steps[indices(&self.entries[entry as usize].plan)]
    }

    /// Adds an entry after `parent`, if there is room. `reached` is the top of the real stack.
    pub fn add(
        &mut self,
        parent: u32,
        terminal: u32,
        reached: &[u32],
        plan: &[Step],
    ) -> Option<u32> {
        if self.entries.len() + self.states.len() + self.steps.len() + reached.len() + plan.len()
            > CAPACITY
        {
            return None;
        }
        let (index, parent) = (self.entries.len() as u32, &mut self.entries[parent as usize]);
        let (first_state, first_step) = (self.states.len() as u32, self.steps.len() as u32);
        self.states.extend(&reached[..reached.len().saturating_sub(parent.reach as usize)]);
        self.steps.extend(plan);
        let entry = Entry {
            terminal,
            reach: parent.reach.max(reached.len() as u32),
            states: first_state..self.states.len() as u32,
            plan: first_step..self.steps.len() as u32,
            first_child: NONE,
            next_sibling: core::mem::replace(&mut parent.first_child, index),
        };
        self.entries.push(entry);
        Some(index)
    }
}
