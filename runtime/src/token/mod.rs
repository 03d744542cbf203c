//! Tokens, and where they come from.

mod items;
mod iterated;
mod source;

pub(crate) use items::Item;
pub use items::{Is, OwnToken, TokenItem};
pub(crate) use iterated::item_error;
pub use iterated::{Classify, Iterated};
pub use source::{Host, Pause, Source, Takes, Token};
