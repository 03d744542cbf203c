//! Lossless syntax trees, without their text or the type of their kinds. The command works on this
//! form. A parser that does not ask for trees links none of it.

mod builder;
#[deny(missing_docs)]
mod edit;
mod editor;
mod log;
mod parse;
mod raw;
mod record;
mod rules;
mod verify;
mod writer;

pub use builder::TreeBuilder;
pub use edit::{Edit, Edited, Refusal, TextEdit};
pub use editor::Editor;
pub use parse::Building;
pub use raw::{Kind, RawTree, WalkEvent};
pub use rules::Rules;
