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
    /// Whether it runs without the value stacks too, and so can only name what the hooks have.
    pub is_hook: bool,
    /// The places of the symbols of its rule.
    pub symbols: Vec<Span>,
    /// Whether the user's glob imports win in it over the generated names.
    pub yields: bool,
    /// The offsets of the words that mean a generated item all the same.
    pub generated_names: Vec<usize>,
}

impl Function<'_> {
    /// Whether it gives some of its token's text, which is to become the token's value.
    pub fn gives_text(&self) -> bool {
        self.output == Output::TextOrNothing
    }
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
    /// `@$`, which it can set.
    AssignedSpan,
    /// `$text`
    Text,
    /// The token that a pattern is tried on.
    Token,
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
    /// `$input`
    Input,
    /// `$lines`
    Lines,
    /// The places of a `%locationtype`, for `yyerror!`, and perhaps with `$error` among them.
    Places { error_count: usize },
    /// The `%parse-param` with this index.
    Parameter(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Value(Option<TypeId>),
    /// The code gives a part of the token's text, or nothing to keep all of it.
    TextOrNothing,
    Truth,
    /// The code is a pattern with a guard. It gives the token's value, or the token back.
    Matched(Option<TypeId>),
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
