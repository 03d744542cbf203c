//! Turns text into tokens: longest match, then skipping, `%more`, modes and token actions.

mod automaton;
#[deny(missing_docs)]
mod handles;
mod keywords;
mod lexing;
mod reader;
mod runs;
mod unmatched;

pub use automaton::{LexerTables, Match};
pub use handles::{Lexer, Modes};
pub use keywords::{Keyword, Keywords};
pub use lexing::{Fault, Lexed, Lexing, Scanned};
pub use reader::{Reader, tokens};
pub(crate) use runs::ByteSet;
