//! Where an engine keeps its fork, if its grammar has conflicts.

use alloc::boxed::Box;

use crate::glr::Fork;

pub trait ForkSlot: Default {
    /// If not, no GLR code is linked, not even the `drop` of a fork.
    const EXISTS: bool;

    fn get(&self) -> Option<&Fork>;

    fn get_mut(&mut self) -> Option<&mut Fork>;

    fn get_or_make(&mut self, is_observed: bool) -> Option<&mut Fork>;
}

/// For tables without conflicts.
#[derive(Debug, Default)]
pub struct NoForks;

impl ForkSlot for NoForks {
    const EXISTS: bool = false;

    #[inline(always)]
    fn get(&self) -> Option<&Fork> {
        None
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Fork> {
        None
    }

    #[inline(always)]
    fn get_or_make(&mut self, _: bool) -> Option<&mut Fork> {
        None
    }
}

/// For tables with conflicts. The fork is made at the first.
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
