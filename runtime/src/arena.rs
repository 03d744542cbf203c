//! Vectors whose elements link to each other by index.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::num::NonZeroU32;
use core::ops::{Index, IndexMut};

/// The place of a `T` in its [`Arena`]. It takes four bytes, also in an `Option`.
pub(crate) struct Id<T> {
    successor: NonZeroU32,
    element: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    #[inline(always)]
    pub fn new(index: usize) -> Self {
        debug_assert!(index < u32::MAX as usize);
        Self { successor: NonZeroU32::MIN.saturating_add(index as u32), element: PhantomData }
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.successor.get() as usize - 1
    }
}

// Deriving these would ask them of `T` too.
impl<T> Clone for Id<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.successor == other.successor
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.successor.cmp(&other.successor)
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index().fmt(formatter)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Arena<T>(Vec<T>);

impl<T> Arena<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The id that the next element will get.
    #[inline(always)]
    pub fn next_id(&self) -> Id<T> {
        Id::new(self.0.len())
    }

    #[inline(always)]
    pub fn push(&mut self, element: T) -> Id<T> {
        let id = self.next_id();
        self.0.push(element);
        id
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.index()]
    }
}
