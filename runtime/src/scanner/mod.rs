//! What a lexer's tables alone can tell of a text. Nothing here runs an action.

mod automaton;
mod characters;
mod keywords;
mod mending;
mod rules;
mod runs;
mod sketch;
pub(crate) mod unmatched;

pub(crate) use automaton::TableScanner;
pub use automaton::{LexerTables, Match};
pub use keywords::{Keyword, Keywords};
pub use rules::{LexicalRules, ModeChange, Outcome};
pub(crate) use runs::ByteSet;
pub use sketch::Text;
