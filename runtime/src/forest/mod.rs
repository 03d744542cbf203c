//! All the trees of an input, shared and packed. A parser that does not ask for them links none
//! of this.

#[deny(missing_docs)]
mod count;
mod dot;
mod raw;
mod trees;

pub use count::TreeCount;
pub use dot::quote_for_dot;
pub use raw::RawForest;
