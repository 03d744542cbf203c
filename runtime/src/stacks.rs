//! What is done to the stacks of values and of spans.
//!
//! Nothing here unwinds. If it could, each value in hand would have to lie where it can be dropped.
//! It would be written there field by field and copied on in wider pieces, which stalls a processor.
//! As it is, the compiler builds a value in its place. `extern "C"` is what tells it so.
//!
//! An unoptimised build inlines nothing that holds a value, since each copy would enlarge the frame.

// No C calls these.
#![allow(improper_ctypes_definitions)]

use alloc::vec::Vec;
use core::mem;

use crate::hint::out_of_step;

/// A list of at least so many elements takes its stack's memory, if it has the stack to itself.
const LONG_LIST: usize = 1024;

/// Takes the topmost of a type's values. The tables see to it that there is one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// Makes room for one more value.
#[inline(always)]
pub fn reserve<T>(stack: &mut Vec<T>) {
    while stack.len() == stack.capacity() {
        grow(stack);
    }
}

#[cold]
#[inline(never)]
extern "C" fn grow<T>(stack: &mut Vec<T>) {
    stack.reserve(1);
}

/// Pushes into the room that [`reserve`] or a pop has made.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn put<T>(stack: &mut Vec<T>, value: T) {
    if stack.len() == stack.capacity() {
        out_of_step();
    }
    stack.push(value);
}

/// Makes room, and pushes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    reserve(stack);
    stack.push(value);
}

/// The lengths of the lists that are still on the stacks of their elements.
#[derive(Debug)]
pub struct Lists(Vec<usize>);

impl Lists {
    /// No list is open.
    pub const EMPTY: Self = Self(Vec::new());

    /// Starts a list of the topmost `length` elements.
    #[inline(always)]
    pub fn open(&mut self, length: usize) {
        push(&mut self.0, length);
    }

    /// Counts one more element into the topmost list.
    #[inline(always)]
    pub fn extend(&mut self) {
        match self.0.last_mut() {
            Some(length) => *length += 1,
            None => out_of_step(),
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

#[cold]
#[inline(never)]
extern "C" fn take_last<T>(stack: &mut Vec<T>, length: usize) -> Vec<T> {
    if length >= LONG_LIST && length == stack.len() {
        stack.shrink_to_fit();
        return mem::take(stack);
    }
    stack.split_off(stack.len() - length)
}
