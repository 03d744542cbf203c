//! The functions that hold the user's code.

use crate::collections::index_type;
use crate::source::Span;
use crate::values::{Body, TypeId};

index_type!(FunctionId);

/// A piece of the user's code, as a function.
#[derive(Clone, Debug)]
pub struct Function<'a> {
    pub name: String,
    pub body: &'a Body,
    /// Both its signature and every call are made from this list.
    pub inputs: Vec<Input>,
    pub output: Output,
    pub exit: Exit,
}

/// What a function can be given. A type of `None` is `()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// `$n`, which it owns.
    Value(usize, Option<TypeId>),
    /// `$n`, which stays on its stack.
    Place(isize, Option<TypeId>),
    /// `@n`
    Span(isize),
    /// `@$`
    ResultSpan,
    /// `$text`
    Text,
    /// What is the same in every call.
    Shared(Shared),
}

/// A part of the parser's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shared {
    /// `$lexer`
    Lexer,
    /// The runtime's context, for `$error` and the macros that steer recovery.
    Context,
    /// Where `YYACCEPT!` leaves its value.
    Accepted,
    /// `$modes`
    Modes,
    /// The `%parse-param` with this index.
    Parameter(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Value(Option<TypeId>),
    /// The code gives a part of the token's text, or nothing to keep all of it.
    TextOrNothing(TypeId),
    Truth,
}

/// How a function can end, each way with those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Returns,
    /// With the grammar's error.
    Fails,
    /// By `YYERROR!`, `YYABORT!` or `YYACCEPT!`.
    Stops,
}

/// A call of the function that a `%merge` names, so that the compiler blames that line.
#[derive(Clone, Debug)]
pub struct Merger {
    pub path: String,
    pub span: Span,
    pub value_type: Option<TypeId>,
}
