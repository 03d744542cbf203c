//! All that a generated file of format 1 names. Such files are checked in, so this is a promise:
//! the files in `tests/format_1` must compile and run for good.
//!
//! Every public type, field, trait and function in this folder is frozen. None of them is the
//! engine's own: each is translated, for the tables at compile time and for the rest by inlining.

mod adapter;
mod entry_points;
mod lexing;
mod semantics;
mod table_types;

pub use alloc::vec::Vec;

pub use self::entry_points::{Building, Iterated, PushParser, parse, parse_recovering, tokens};
pub(crate) use self::entry_points::{ForestParts, TreeParts};
pub use self::lexing::{ByteSet, Fault, HasLexer, Input, Lexed, Lexing, Match};
pub use self::semantics::{Context, Forks, Semantics, Stop, Token, Tokens};
pub use self::table_types::{
    Cow, Features, Keywords, LexerTables, Matrix, Moves, Numbers, Rules, Tables,
};
pub use crate::error::BoxedError;
pub use crate::stacks::pop;
pub use crate::support::{SharedByMerge, TextOrNothing, appended, missing_value, take};
pub use crate::{__lexer_tables_1 as lexer_tables, __tables_1 as tables, __with_body as with_body};

/// What the two macros expand to.
pub type TableFields = table_types::TableFields;
pub type LexerFields = table_types::LexerFields;

#[doc(hidden)]
#[macro_export]
macro_rules! __tables_1 {
    ($($fields:tt)*) => {
        $crate::__private::format_1::TableFields { $($fields)* }.into_tables()
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __lexer_tables_1 {
    ($($fields:tt)*) => {
        $crate::__private::format_1::LexerFields { $($fields)* }.into_tables()
    };
}
