//! What generated code and the `zubr` command need, and users do not.
//!
//! Generated files get checked in, so whatever one of a released format names must stay as it is.

pub use alloc::borrow::Cow;
pub use alloc::vec::Vec;

pub use crate::engine::{Engine, PushParser};
pub use crate::error::{BoxedError, Locator, lexing_error};
pub use crate::glr::{Event, Forks, RawForest};
pub use crate::lexer::{
    ByteSet, DEAD, Fault, HasLexer, Input, Keyword, Keywords, Lexed, LexerTables, Lexing, Match,
    Reader, tokens,
};
pub use crate::semantics::{Context, Semantics, Stop, Token, appended, missing_value, pop, take};
pub use crate::source::{Iterated, Pause, Source, Tokens};
pub use crate::tables::{Action, END, ERROR, Features, Matrix, Numbers, Tables, UNDEFINED};
pub use crate::tree::{
    Building, Editor, INVALID, RawTree, Rules, TRIVIA, TreeBuilder, quote_for_dot,
};
pub use crate::{__check_format as check_format, __with_body as with_body};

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

/// Gives several functions one body, which so keeps its lines. Each instance of a `%rule` has one.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_body {
    ($([$($signature:tt)*])* => $body:tt) => {
        $($($signature)* $body)*
    };
}

/// What the action of a token without a type may give: its text, or nothing to keep the text.
#[diagnostic::on_unimplemented(
    message = "this token has no type, so its action cannot give a `{Self}`",
    note = "declare the type: `%token <{Self}> NAME …`"
)]
pub trait TextOrNothing<'input, I: ?Sized> {
    fn or_text(self, text: &'input I) -> &'input I;
}

impl<'input, I: ?Sized> TextOrNothing<'input, I> for () {
    #[inline(always)]
    fn or_text(self, text: &'input I) -> &'input I {
        text
    }
}

impl<'input, 'longer: 'input, I: ?Sized> TextOrNothing<'input, I> for &'longer I {
    #[inline(always)]
    fn or_text(self, _: &'input I) -> &'input I {
        self
    }
}

/// `Clone`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` must be `Clone`, because the alternatives of this `%merge` can share such a value",
    label = "each alternative gets its own copy of what they share",
    note = "derive `Clone` for `{Self}`, or put it in an `Rc`"
)]
pub trait SharedByMerge: Sized {
    fn share(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> SharedByMerge for T {
    fn share(&self) -> Self {
        self.clone()
    }
}
