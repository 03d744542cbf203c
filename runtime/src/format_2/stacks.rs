//! Pushes that let the compiler build a value in its place.
//!
//! `Vec::push` may unwind while it holds the value, which must then be somewhere to be dropped. So
//! the value is written there field by field, and is copied in wider pieces. A processor cannot
//! forward such stores to such loads, and stalls. Here nothing unwinds with the value in hand.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use crate::support::missing_value;

/// Makes room for one more value.
#[inline(always)]
pub fn reserve<T>(stack: &mut Vec<T>) {
    while stack.len() == stack.capacity() {
        grow(stack);
    }
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    stack.reserve(1);
}

/// Pushes into the room that [`reserve`] or a pop has made.
#[inline(always)]
pub fn put<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if stack.len() == stack.capacity() {
        missing_value();
    }
    stack.push(ManuallyDrop::into_inner(value));
}

#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    reserve(stack);
    stack.push(ManuallyDrop::into_inner(value));
}

#[inline(always)]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => missing_value(),
    }
}
