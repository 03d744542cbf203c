//! Advice to the compiler.

/// Lays out the path that calls this as a rare one.
#[cold]
#[inline(always)]
pub(crate) const fn rarely() {}

/// For what the tables rule out. It cannot unwind, so its callers need no code to drop their values.
#[cold]
#[inline(never)]
pub(crate) extern "C" fn out_of_step() -> ! {
    unreachable!("a stack is out of step with the parse tables")
}
