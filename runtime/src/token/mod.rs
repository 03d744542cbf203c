//! Tokens, and where they come from.

mod items;
mod source;

pub use items::{Classify, Iterated, TokenItem};
pub use source::{Host, Pause, Source, Token};
