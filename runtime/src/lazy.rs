//! State that most parses never need.

use alloc::boxed::Box;

/// A value that is made on first use. Until then it costs one word to set up and one test to
/// drop, which matters when inputs are tiny.
#[derive(Debug)]
pub(crate) struct Lazy<T>(Option<Box<T>>);

impl<T: Default> Lazy<T> {
    #[inline]
    pub const fn new() -> Self {
        Self(None)
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    /// Leaves it as if it had never been made.
    pub fn take(&mut self) -> Option<T> {
        self.0.take().map(|value| *value)
    }

    #[inline]
    pub fn force(&mut self) -> &mut T {
        self.0.get_or_insert_with(make)
    }
}

#[cold]
fn make<T: Default>() -> Box<T> {
    Box::default()
}
