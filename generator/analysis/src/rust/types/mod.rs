//! Rust's types, as far as their spelling tells.
//!
//! No name is resolved, so an alias and what it stands for are two types. Two [`Type`]s are equal
//! exactly if their tokens are. To keep it so, one that is built from others is read again from
//! its tokens, which also keeps it within the depth to which the parser goes. All that recurses on
//! a type relies on that bound.

mod model;
mod opaque;
mod parse;
mod print;
mod rewrite;
mod walk;

pub use model::*;
pub use opaque::Opaque;
pub use rewrite::TooLarge;

#[cfg(test)]
mod tests;
