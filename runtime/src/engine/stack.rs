//! The stack of states, which can go back to how it was before the lookahead was read.

use alloc::vec::Vec;

use crate::probe::View;

/// So many states need no allocation, which matters when inputs are tiny.
const INLINE: usize = 32;

/// Room for the states beneath the top. What a reduction pops stays in it until overwritten.
#[derive(Debug)]
pub(super) struct Slots {
    inline: [u32; INLINE],
    /// In use unless empty.
    heap: Vec<u32>,
}

impl Slots {
    /// No more than `max_depth` slots, so that one bounds check serves for the limit too.
    #[inline(always)]
    pub fn as_mut(&mut self, max_depth: usize) -> &mut [u32] {
        if self.heap.is_empty() {
            &mut self.inline[..INLINE.min(max_depth)]
        } else {
            &mut self.heap
        }
    }

    fn as_ref(&self) -> &[u32] {
        if self.heap.is_empty() { &self.inline } else { &self.heap }
    }

    /// Makes more room and writes `state` at `depth`, unless that is beyond the limit.
    #[cold]
    #[must_use]
    pub fn grow(&mut self, depth: usize, state: usize, max_depth: usize) -> bool {
        if depth >= max_depth {
            return false;
        }
        if self.heap.is_empty() {
            self.heap.extend_from_slice(&self.inline);
        }
        self.heap.resize((2 * self.heap.len()).min(max_depth), 0);
        self.heap[depth] = state as u32;
        true
    }
}

/// The number of states beneath the top, and the top, which may be any target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub depth: usize,
    pub top: usize,
}

/// Since the top is not in a slot, only a shift and a reduction by an empty rule write to one.
/// So a checkpoint costs a position, and a note for each empty rule.
#[derive(Debug)]
pub(super) struct Stack {
    pub slots: Slots,
    pub now: Position,
    /// The position when the lookahead was read, unless it was shifted at once.
    pub checkpoint: Position,
    /// The slots that have been written since, with what they held.
    pub overwritten: Vec<(usize, u32)>,
}

impl Stack {
    #[inline]
    pub fn new(top: usize) -> Self {
        let now = Position { depth: 0, top };
        let slots = Slots { inline: [0; INLINE], heap: Vec::new() };
        Self { slots, now, checkpoint: now, overwritten: Vec::new() }
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        View { beneath: &self.slots.as_ref()[..self.now.depth], top: self.now.top }
    }

    /// 0 unless it has allocated.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.slots.heap.capacity() | self.overwritten.capacity()
    }

    /// Calls `inspect` with the stack as it was at the checkpoint.
    pub fn at_checkpoint<T>(&mut self, inspect: impl FnOnce(View<'_>) -> T) -> T {
        let slots = self.slots.as_mut(usize::MAX);
        for (index, state) in self.overwritten.iter_mut().rev() {
            core::mem::swap(&mut slots[*index], state);
        }
        let found =
            inspect(View { beneath: &slots[..self.checkpoint.depth], top: self.checkpoint.top });
        for (index, state) in &mut self.overwritten {
            core::mem::swap(&mut slots[*index], state);
        }
        found
    }

    /// Returns whether there was room.
    #[inline]
    #[must_use]
    pub fn push(&mut self, target: usize, max_depth: usize) -> bool {
        let Position { depth, top } = self.now;
        if let Some(slot) = self.slots.as_mut(max_depth).get_mut(depth) {
            *slot = top as u32;
        } else if !self.slots.grow(depth, top, max_depth) {
            return false;
        }
        self.now = Position { depth: depth + 1, top: target };
        true
    }

    #[inline]
    pub fn pop(&mut self, count: usize) {
        if count > 0 {
            let depth = self.now.depth - count;
            self.now = Position { depth, top: self.slots.as_ref()[depth] as usize };
        }
    }
}
