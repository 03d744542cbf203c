//! The stack of states, which can go back to how it was before the lookahead was read.
//!
//! An LR parser may reduce on a token that turns out to be wrong, and then knows less of what could
//! have come. So the stack keeps a *checkpoint*. That is cheap, since the top state is not in a
//! slot and a pop leaves the slots as they are:
//!
//! ```text
//! slots    0  4  7  2         top  9      at the checkpoint
//! slots    0  4 (7  2)        top  5      after a reduction by a rule of length 3
//! ```
//!
//! Until the next shift, only a reduction by an empty rule writes to a slot. If the checkpoint needs
//! that slot, what it held is noted.

use alloc::vec::Vec;
use core::mem;

use crate::index::State;
use crate::tables::probe::View;

/// The first slots are inside the parser, so that a tiny input allocates nothing.
const INLINE_SLOTS: usize = 32;

/// The number of states beneath the top, and the top.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub depth: usize,
    pub top: State,
}

#[derive(Debug)]
pub(super) struct Slots {
    inline: [State; INLINE_SLOTS],
    /// In use unless empty.
    heap: Vec<State>,
}

impl Slots {
    /// No more than `max_depth` slots, so that one bounds check serves for the limit too.
    #[inline(always)]
    pub fn as_mut(&mut self, max_depth: usize) -> &mut [State] {
        if self.heap.is_empty() {
            &mut self.inline[..INLINE_SLOTS.min(max_depth)]
        } else {
            &mut self.heap
        }
    }

    #[inline(always)]
    fn as_ref(&self) -> &[State] {
        if self.heap.is_empty() { &self.inline } else { &self.heap }
    }

    #[cold]
    fn grow(&mut self, max_depth: usize) {
        if self.heap.is_empty() {
            self.heap.extend_from_slice(&self.inline);
        }
        self.heap.resize((2 * self.heap.len()).min(max_depth), State::default());
    }
}

#[derive(Debug)]
pub(super) struct Checkpoint {
    pub position: Position,
    /// The slots that have been written since, with what they held.
    pub overwritten: Vec<(usize, State)>,
}

/// The stack is at `parse.max-depth`.
pub(super) struct Full;

#[derive(Debug)]
pub(super) struct Stack {
    pub slots: Slots,
    pub now: Position,
    /// How it was when the lookahead was read, unless that was shifted at once.
    pub checkpoint: Checkpoint,
}

impl Stack {
    #[inline]
    pub fn new(top: State) -> Self {
        let now = Position { depth: 0, top };
        Self {
            slots: Slots { inline: [State::default(); INLINE_SLOTS], heap: Vec::new() },
            now,
            checkpoint: Checkpoint { position: now, overwritten: Vec::new() },
        }
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        View { beneath: &self.slots.as_ref()[..self.now.depth], top: self.now.top }
    }

    /// The lookahead has caused no reduction.
    pub fn set_checkpoint(&mut self) {
        self.checkpoint.position = self.now;
        self.checkpoint.overwritten.clear();
    }

    /// Calls `inspect` with the stack as it was at the checkpoint.
    pub fn at_checkpoint<T>(&mut self, inspect: impl FnOnce(View<'_>) -> T) -> T {
        let slots = self.slots.as_mut(usize::MAX);
        let Checkpoint { position, overwritten } = &mut self.checkpoint;
        for (index, state) in overwritten.iter_mut().rev() {
            mem::swap(&mut slots[*index], state);
        }
        let found = inspect(View { beneath: &slots[..position.depth], top: position.top });
        for (index, state) in overwritten {
            mem::swap(&mut slots[*index], state);
        }
        found
    }

    #[inline]
    pub fn push(&mut self, state: State, max_depth: usize) -> Result<(), Full> {
        let Position { depth, top } = self.now;
        if let Some(slot) = self.slots.as_mut(max_depth).get_mut(depth) {
            *slot = top;
        } else if depth < max_depth {
            self.slots.grow(max_depth);
            self.slots.heap[depth] = top;
        } else {
            return Err(Full);
        }
        self.now = Position { depth: depth + 1, top: state };
        Ok(())
    }

    /// Like `push`, but the checkpoint stays good.
    #[inline]
    pub fn push_after_checkpoint(&mut self, state: State, max_depth: usize) -> Result<(), Full> {
        let depth = self.now.depth;
        if depth < self.checkpoint.position.depth {
            self.checkpoint.overwritten.push((depth, self.slots.as_ref()[depth]));
        }
        self.push(state, max_depth)
    }

    #[inline]
    pub fn pop(&mut self, count: usize) {
        let View { beneath, top } = self.view().without(count);
        self.now = Position { depth: beneath.len(), top };
    }
}
