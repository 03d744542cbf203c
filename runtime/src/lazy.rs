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

    #[inline]
    pub fn force(&mut self) -> &mut T {
        self.0.get_or_insert_with(make)
    }
}

/// Only the test is inlined. The compiler's own glue would be a call.
impl<T> Drop for Lazy<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(value) = self.0.take() {
            destroy(value);
        }
    }
}

#[cold]
#[inline(never)]
fn destroy<T>(value: Box<T>) {
    drop(value);
}

#[cold]
fn make<T: Default>() -> Box<T> {
    Box::default()
}
