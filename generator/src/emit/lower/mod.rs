//! Makes the model of a module from what the passes have found out.

mod entry_points;
mod functions;
mod globs;
mod lexer;
mod markers;
mod module;
mod names;
mod reductions;
mod scanner;
mod structure;
mod tokens;
mod trees;

pub use module::Passes;
pub(super) use module::module;
pub use names::symbol_identifiers;
pub use trees::tree_rules;
