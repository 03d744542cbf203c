//! Spells the model of a module as Rust, in format 2. Its fixed text is in `zubr-templates`.
//!
//! A file has two parts, so that no name of the user's can meet a generated one:
//!
//! ```text
//! type __Type0 = Expr;                 The user's code, each piece on the line that it has in the
//! action!{ __rule_1(…) -> … {…} }      grammar. Every generated name here has the module's prefix.
//!
//! pub use __zubr::{parse, …};
//! mod __zubr { … }                     The parser. It knows the user's code only by those names.
//! ```
//!
//! All that is not the user's goes through a macro of the runtime, which keeps lints away from it.
//!
//! The parameters' names do occur in `__zubr`, in the public functions. So the bodies of those have
//! no locals and name all else by a path, and the module itself has no constant to take for a pattern.

mod actions;
mod aliases;
mod body;
mod classify;
mod code;
mod entry_points;
mod frame;
mod functions;
mod generics;
mod hooks;
mod marked;
mod mirror;
mod scanner;
mod spelling;
mod tables;
mod text;
mod tokens;
mod user_code;

pub(super) use frame::module;
pub use marked::{Compiled, Mark};
