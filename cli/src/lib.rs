//! The code of the `zubr` command. It is a library only for the project's own tests and
//! benchmarks, and has no API.

mod commands;
mod editor;
mod import;
mod input;
mod interpreter;
mod lsp;
mod project;
mod report;
mod table;
mod terminal;
mod workbench;

#[doc(hidden)]
pub mod internals {
    pub use crate::commands::main;
    pub use crate::editor::{Language, View};
    pub use crate::import::{Imported, Note, import};
    pub use crate::input::Input;
    pub use crate::interpreter::{Interpreter, Lexed, Trace, sexp};
    pub use crate::lsp::serve;
}
