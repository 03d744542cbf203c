//! What a file does to its value stacks.
//!
//! `Vec::push` may unwind while it holds the value, which must then be somewhere to be dropped. So
//! the value is written there field by field, and is copied in wider pieces. A processor cannot
//! forward such stores to such loads, and stalls. Here nothing unwinds with the value in hand.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

use crate::support::{missing_value, pop};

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

/// A list of at least so many elements takes its stack's memory, if it has the stack to itself.
const LONG_LIST: usize = 1024;

/// The lengths of the lists that are still on the stacks of their elements.
#[derive(Debug)]
pub struct Lists(Vec<usize>);

impl Lists {
    pub const EMPTY: Self = Self(Vec::new());

    #[inline(always)]
    pub fn open(&mut self, length: usize) {
        push(&mut self.0, length);
    }

    /// Counts one more element into the topmost list.
    #[inline(always)]
    pub fn extend(&mut self) {
        match self.0.last_mut() {
            Some(length) => *length += 1,
            None => missing_value(),
        }
    }

    /// Takes the topmost list.
    #[inline(always)]
    pub fn close<T>(&mut self, elements: &mut Vec<T>) -> Vec<T> {
        match pop(&mut self.0) {
            0 => Vec::new(),
            1 => alloc::vec![pop(elements)],
            length => take_last(elements, length),
        }
    }
}

#[inline(never)]
fn take_last<T>(stack: &mut Vec<T>, length: usize) -> Vec<T> {
    if length >= LONG_LIST && length == stack.len() {
        stack.shrink_to_fit();
        return mem::take(stack);
    }
    stack.split_off(stack.len() - length)
}
