//! What a lexer's tables alone can tell of a text. Nothing here runs an action.

mod automaton;
mod characters;
mod chooser;
mod extended;
mod extensions;
mod keywords;
mod layout;
mod look_ahead;
mod memo;
mod mending;
mod rules;
mod runs;
mod sketch;
pub(crate) mod unmatched;
mod waiting;

pub(crate) use automaton::TableScanner;
pub use automaton::{LexerTables, Match};
pub(crate) use chooser::Chooser;
pub use extensions::{Extensions, Keep, Listed, LookAhead};
pub use keywords::{Keyword, Keywords};
pub(crate) use layout::Layout;
pub use layout::Revision;
pub(crate) use mending::FURTHEST as FURTHEST_MENDING;
pub use rules::{LexicalRules, ModeChange, Outcome};
pub(crate) use runs::ByteSet;
pub use sketch::{Sketch, Text};
pub(crate) use waiting::Waiting;
