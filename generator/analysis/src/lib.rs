//! The passes of zubr's generator that need neither regular expressions nor the runtime.
//!
//! They are a package so that Cargo can compile them while it is still busy with those two. `zubr`
//! needs exactly this version, and none of it is a promise.

// The passes, in their order. Each uses only those before it.
pub mod syntax;

pub mod grammar;

pub mod automaton;
pub mod values;

pub mod conflicts;
pub mod unfold;

pub mod machine;

pub mod advice;

// What they all use.
pub mod collections;
pub mod diagnostic;
pub mod limits;
pub mod rust;
pub mod source;
