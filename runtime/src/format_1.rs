//! All that a generated file of format 1 names. Such files get checked in, so this is a promise:
//! the files in `tests/format_1` must compile and run for good.
//!
//! A trait here can gain items that have defaults. The tables can gain fields, which the macros
//! then fill in. Any other change needs a `format_2` beside this.

pub use alloc::borrow::Cow;
pub use alloc::vec::Vec;

pub use crate::engine::{PushParser, parse, parse_recovering};
pub use crate::error::BoxedError;
pub use crate::glr::Forks;
pub use crate::lexer::{
    ByteSet, Fault, HasLexer, Input, Keywords, Lexed, LexerTables, Lexing, Match, tokens,
};
pub use crate::semantics::{Context, Semantics, Stop, Token, missing_value};
pub use crate::source::{Iterated, Tokens};
pub use crate::tables::{Features, Matrix, Moves, Numbers, Tables};
pub use crate::tree::{Building, Rules};
pub use crate::{__lexer_tables_1 as lexer_tables, __tables_1 as tables, __with_body as with_body};

#[doc(hidden)]
#[macro_export]
macro_rules! __tables_1 {
    ($($fields:tt)*) => {
        $crate::__private::Tables { $($fields)* }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __lexer_tables_1 {
    ($($fields:tt)*) => {
        $crate::__private::LexerTables { $($fields)* }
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

/// Takes the topmost of a type's values. The tables see to it that there is one.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => missing_value(),
    }
}

/// Takes a parameter for the length of an action.
#[inline(always)]
pub fn take<T>(parameter: &mut Option<T>) -> T {
    parameter.take().unwrap_or_else(|| missing_value())
}

#[inline(always)]
pub fn appended<T>(mut list: Vec<T>, element: T) -> Vec<T> {
    list.push(element);
    list
}
