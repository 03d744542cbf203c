//! What happens in a fork, for a trace.

use crate::index::Rule;

/// Names one of the stacks, as if the graph kept them apart. They count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct StackNumber(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// The lookahead, counted from the start of the fork.
    pub token: usize,
    pub stack: StackNumber,
    pub kind: EventKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// This new stack splits off.
    Fork(StackNumber),
    Shift,
    Reduce(Rule),
    /// The stack joins another, which is known after a shift.
    Merge(Option<StackNumber>),
    Death,
}
