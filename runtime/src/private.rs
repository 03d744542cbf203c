//! What generated code, the generator and the `zubr` command need, and users do not.
//!
//! A generated file names only [`check_format`] and the module of its format. The rest is for
//! packages that need exactly this version.

#[path = "format_1.rs"]
pub mod format_1;

pub use crate::__check_format as check_format;
pub use crate::engine::{Engine, PushParser};
pub use crate::error::{Locator, lexing_error};
pub use crate::glr::{Event, Forks, RawForest};
pub use crate::lexer::{Fault, Keyword, Keywords, Lexed, LexerTables, Lexing, tokens};
pub use crate::semantics::{Context, Semantics, Stop, Token};
pub use crate::source::{Iterated, Pause, Source, Tokens};
pub use crate::tables::{Action, END, ERROR, Features, Matrix, Moves, Numbers, Tables};
pub use crate::tree::{
    Building, Editor, INVALID, RawTree, Rules, TRIVIA, TreeBuilder, quote_for_dot,
};

/// The format of the files that this version of the generator writes.
pub const FORMAT: usize = 1;

/// Fails to compile unless this runtime can run the format.
#[doc(hidden)]
#[macro_export]
macro_rules! __check_format {
    (1) => {};
    ($other:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in format ",
            $other,
            ", which is newer than this zubr-runtime; update zubr-runtime"
        ));
    };
}
