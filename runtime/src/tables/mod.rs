//! The parse tables, and what they alone can tell.
//!
//! Generated code holds its [`Tables`] in a constant, so the compiler folds each choice of width,
//! layout and feature away. The command builds them at run time, and pays for those branches.

mod guide;
mod numbers;
mod parser;
pub(crate) mod probe;

pub use guide::{Fact, Guide, Role};
pub use numbers::{Matrix, Numbers};
pub use parser::{Action, Features, Moves, Tables, TreeRules};
