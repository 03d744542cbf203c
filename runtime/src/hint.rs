//! Advice to the compiler.

/// Lays out the path that calls this as a rare one.
#[cold]
#[inline(always)]
pub(crate) const fn rarely() {}
