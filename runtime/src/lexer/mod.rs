//! Turns text into tokens: longest match, then skipping, `%more`, modes and token actions.

mod cursor;
mod extended;
#[deny(missing_docs)]
mod handles;
mod lexing;
mod reader;

pub(crate) use cursor::{Cursor, Wait, is_line_known};
pub(crate) use extended::Window;
pub use handles::{Lexer, Modes};
pub(crate) use lexing::LONGEST_BACKUP;
pub use lexing::{Fault, Lexed, Lexing, Scanned};
pub use reader::{Reader, Tokens, tokens};
