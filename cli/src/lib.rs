//! The code of the `zubr` command. It is a library only for the project's own tests and
//! benchmarks, and has no API.
//!
//! Each line uses only those below it.
//!
//! | Modules | Job |
//! |---|---|
//! | `commands` | The arguments of each subcommand, and what it does with them. |
//! | `lsp`, `report`, `import`, `cargo` | The language servers, the views of a parser, ports from other generators, and the compiler's messages. |
//! | `workbench` | The theory of a grammar. |
//! | `project`, `includer` | Load a grammar, and find it from one of its parts. |
//! | `editor` | What an editor asks about a text. |
//! | `interpreter`, `terminal` | Runs a grammar, and writes to standard error. |
//! | `input`, `notation`, `table`, `failure` | What they all use. |

mod cargo;
mod commands;
mod editor;
mod failure;
mod fixing;
mod import;
mod includer;
mod input;
mod interpreter;
mod lsp;
mod notation;
mod project;
mod report;
mod table;
mod terminal;
mod workbench;

#[doc(hidden)]
pub mod internals {
    pub use crate::commands::main;
    pub use crate::editor::{Language, View};
    pub use crate::import::{Failure, Imported, Note, import};
    pub use crate::input::Input;
    pub use crate::interpreter::{Interpreter, Lexed, sexp};
    pub use crate::lsp::serve;
}
