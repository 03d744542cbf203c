//! What generated code, the generator and the `zubr` command need, and users do not.
//!
//! A generated file names only [`check_format`] and the module of its format. The rest is for
//! packages that need exactly this version.

pub mod format_1 {
    pub use crate::format_1::*;
}

pub mod format_2 {
    pub use crate::format_2::*;
}

pub use crate::__check_format as check_format;
pub use crate::engine::{
    Actions, Context, Engine, Forks, Merge, Observe, PushParser, Recover, Stop,
};
pub use crate::error::lexing_error;
pub use crate::forest::{RawForest, quote_for_dot};
pub use crate::index::{Code, Mode, Nonterminal, Rule, State, Symbol, Terminal};
pub use crate::lexer::{Fault, Lexed, Lexing, Tokens, tokens};
pub use crate::scanner::{
    Extensions, Keep, Keyword, Keywords, LexerTables, LexicalRules, Listed, LookAhead, ModeChange,
    Outcome, Revision, Sketch, Text,
};
pub use crate::span_stack::Spans;
pub use crate::tables::{
    Action, Fact, Features, Guide, Matrix, Moves, Numbers, Role, Tables, TreeRules,
};
pub use crate::token::{Classify, Host, Iterated, Pause, Source, Takes, Token};
pub use crate::trace::{Legend, Tracer};
pub use crate::tree::{Building, Editor, Kind, RawTree, Rules, TreeBuilder};

/// The format of the files that this version of the generator writes.
pub const FORMAT: usize = 2;

/// Fails to compile unless this runtime can run the format.
#[doc(hidden)]
#[macro_export]
macro_rules! __check_format {
    (1) => {};
    (2) => {};
    ($other:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in format ",
            $other,
            ", which is newer than this zubr-runtime; update zubr-runtime"
        ));
    };
}
