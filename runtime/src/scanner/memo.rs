//! Remembers what scans have found, so that text which is read again costs little.
//!
//! Two scans that are in the same state at the same position go on alike. So a scan leaves its
//! result at each *checkpoint* that it passes, and a later one stops at the first that it finds for
//! its state. That is Reps's table ("Maximal-munch tokenization in linear time", 1998), with
//! successes beside failures, and for only every so many positions.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The first character that starts in each block of so many bytes is a checkpoint.
pub(super) const BLOCK: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Memo<Key, Value> {
    /// The number of the first block.
    first: usize,
    blocks: VecDeque<Vec<(Key, Value)>>,
}

/// Whether a step over one character ends at a checkpoint.
pub(super) fn is_checkpoint(before: usize, position: usize) -> bool {
    before / BLOCK != position / BLOCK
}

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self { first: 0, blocks: VecDeque::new() }
    }
}

impl<Key: PartialEq, Value> Memo<Key, Value> {
    pub fn get(&self, checkpoint: usize, key: &Key) -> Option<&Value> {
        let block = self.blocks.get((checkpoint / BLOCK).checked_sub(self.first)?)?;
        block.iter().find(|(other, _)| other == key).map(|(_, value)| value)
    }

    pub fn insert(&mut self, checkpoint: usize, key: Key, value: Value) {
        let Some(index) = (checkpoint / BLOCK).checked_sub(self.first) else { return };
        if self.blocks.len() <= index {
            self.blocks.resize_with(index + 1, Vec::new);
        }
        self.blocks[index].reserve_exact(1);
        self.blocks[index].push((key, value));
    }

    /// Scans now start at `position`.
    pub fn move_to(&mut self, position: usize) {
        let passed = (position / BLOCK).checked_sub(self.first).unwrap_or(usize::MAX);
        if passed > 0 {
            self.blocks.drain(..passed.min(self.blocks.len()));
            self.first = position / BLOCK;
        }
    }
}
