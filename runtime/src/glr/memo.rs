//! Remembers how forks went, so that one that comes again needs no graph.
//!
//! What a fork does depends only on its terminals, and on the few states of the real stack that its
//! reductions reach. In real input the same short forks come again and again. So these are kept in a
//! trie, much as Parr, Harwell and Fisher, "Adaptive LL(*) Parsing" (2014), keep their lookahead DFA.

use alloc::vec::Vec;
use core::ops::Range;

use super::plan::Step;
use crate::arena::{Arena, Id};
use crate::index::{State, Terminal};

/// A longer fork is unlikely to come again.
pub(super) const LONGEST_FORK: usize = 32;
/// The entries, states and steps that are kept: a few megabytes.
const CAPACITY: usize = 1 << 19;

pub(super) type EntryId = Id<Entry>;

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    terminal: Terminal,
    /// How many states of the real stack the fork has reached, up to and with this terminal.
    reach: u32,
    /// In `states`, those that it reached first on this terminal, lowest first.
    states: Range<u32>,
    /// In `steps`. It is empty unless the fork ends here.
    plan: Range<u32>,
    first_child: Option<EntryId>,
    next_sibling: Option<EntryId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// By the state in which a fork starts.
    roots: Vec<Option<EntryId>>,
    entries: Arena<Entry>,
    states: Vec<State>,
    steps: Vec<Step>,
}

#[inline]
fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Memo {
    #[inline]
    pub fn root(&mut self, state: State) -> EntryId {
        match self.roots.get(state.index()) {
            Some(&Some(root)) => root,
            _ => self.add_root(state),
        }
    }

    fn add_root(&mut self, state: State) -> EntryId {
        if self.roots.len() <= state.index() {
            self.roots.resize(state.index() + 1, None);
        }
        *self.roots[state.index()].insert(self.entries.push(Entry::default()))
    }

    /// The entry after `parent` for this terminal and this stack, and whether the fork ends there.
    #[inline]
    pub fn child(
        &self,
        parent: EntryId,
        terminal: Terminal,
        real: &[State],
    ) -> Option<(EntryId, bool)> {
        let mut id = self.entries[parent].first_child?;
        loop {
            let entry = &self.entries[id];
            if entry.terminal == terminal && self.fits(entry, real) {
                return Some((id, !entry.plan.is_empty()));
            }
            id = entry.next_sibling?;
        }
    }

    #[inline]
    fn fits(&self, entry: &Entry, real: &[State]) -> bool {
        if entry.states.is_empty() {
            return true;
        }
        let Some(lowest) = real.len().checked_sub(entry.reach as usize) else { return false };
        let states = &self.states[indices(&entry.states)];
        states.iter().zip(&real[lowest..]).all(|(then, now)| then == now)
    }

    #[inline]
    pub fn plan(&self, entry: EntryId) -> &[Step] {
        &self.steps[indices(&self.entries[entry].plan)]
    }

    /// Adds an entry after `parent`, if there is room. `reached` is the top of the real stack.
    pub fn add(
        &mut self,
        parent: EntryId,
        terminal: Terminal,
        reached: &[State],
        plan: &[Step],
    ) -> Option<EntryId> {
        let size = self.entries.len() + self.states.len() + self.steps.len();
        if size + reached.len() + plan.len() > CAPACITY {
            return None;
        }
        let id = self.entries.next_id();
        let parent = &mut self.entries[parent];
        let (first_state, first_step) = (self.states.len() as u32, self.steps.len() as u32);
        self.states.extend(&reached[..reached.len().saturating_sub(parent.reach as usize)]);
        self.steps.extend(plan);
        let entry = Entry {
            terminal,
            reach: parent.reach.max(reached.len() as u32),
            states: first_state..self.states.len() as u32,
            plan: first_step..self.steps.len() as u32,
            first_child: None,
            next_sibling: parent.first_child.replace(id),
        };
        Some(self.entries.push(entry))
    }
}
