//! Where an engine keeps its fork, if its grammar has conflicts.

use alloc::boxed::Box;

use super::Fork;

/// `()` for a grammar without conflicts, whose binary then has not even the `drop` of a fork.
pub trait ForkSlot: Default {
    const EXISTS: bool = false;

    fn get(&self) -> Option<&Fork> {
        None
    }

    fn get_mut(&mut self) -> Option<&mut Fork> {
        None
    }

    fn get_or_make(&mut self, _is_observed: bool) -> Option<&mut Fork> {
        None
    }
}

impl ForkSlot for () {}

/// One fork serves all of a parse, for its allocations and its memo.
#[derive(Debug, Default)]
pub struct Forks(Option<Box<Fork>>);

impl ForkSlot for Forks {
    const EXISTS: bool = true;

    #[inline]
    fn get(&self) -> Option<&Fork> {
        self.0.as_deref()
    }

    #[inline]
    fn get_mut(&mut self) -> Option<&mut Fork> {
        self.0.as_deref_mut()
    }

    #[inline]
    fn get_or_make(&mut self, is_observed: bool) -> Option<&mut Fork> {
        Some(self.0.get_or_insert_with(|| Box::new(Fork::new(is_observed))))
    }
}
