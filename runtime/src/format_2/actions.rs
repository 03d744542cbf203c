//! The traits that a file implements for its values, and the types in them.

use super::table_builders::Tables;
use crate::engine;
use crate::error::Error;
use crate::span::Span;
use crate::span_stack;

/// The part of a grammar's code that runs whether the parser builds values, a tree or a forest.
pub trait Hooks {
    /// The value of a token. The default is that of a token without one.
    type Value: Default;
    type Failure;

    /// The rules whose predicates read spans, in their order, each with the number of symbols that
    /// it looks back on.
    const WINDOWS: &'static [(usize, usize)] = &[];

    /// `%initial-action`
    #[inline(always)]
    fn begin(&mut self) -> Result<(), Self::Failure> {
        Ok(())
    }

    /// Whether the rule's `%?{ … }` holds.
    #[inline(always)]
    fn allows(&mut self, _rule: usize, _spans: Spans<'_>) -> bool {
        true
    }
}

/// What a predicate can see of the stack: as many symbols as [`Hooks::WINDOWS`] says.
#[derive(Debug)]
pub struct Spans<'a>(pub(super) span_stack::Spans<'a>);

impl Spans<'_> {
    /// The span of the `count` symbols that end `above` symbols below the top of the stack.
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        self.0.span(count, above)
    }
}

/// The value stacks, and the actions of the rules.
pub trait Actions {
    type Value: Default;
    type Failure;
    type Hooks: Hooks<Value = Self::Value, Failure = Self::Failure>;
    /// The tokens that callers give.
    type Token;
    /// [`Forks`] if the tables have conflicts, and else [`NoForks`].
    type Forking: Forking;

    const TABLES: &'static Tables;
    /// Whether the span of each symbol is needed.
    const SPANS: bool = false;

    fn hooks(&mut self) -> &mut Self::Hooks;

    /// A token's terminal and its value.
    fn classify(&mut self, token: Self::Token) -> (usize, Self::Value);

    /// The error of `lex` that has been converted into this failure, if one has.
    fn unwrap(failure: Self::Failure) -> Result<Error<Self::Failure>, Self::Failure> {
        Err(failure)
    }

    fn shift(&mut self, value: Self::Value);

    /// Whether an action for this nonterminal uses `yyclearin!` or `yyerror!`. Each arm has its
    /// nonterminal as a constant, so the others pay nothing.
    #[inline(always)]
    fn steers(_left: usize) -> bool {
        false
    }

    /// Replaces the values of the rule's right side by that of its left, and with `SPANS` their
    /// spans too. Then it calls `goto` with the number of symbols that it has reduced, and the
    /// nonterminal that they have become.
    fn reduce<R>(
        &mut self,
        rule: usize,
        context: &mut Context<Self::Failure>,
        goto: impl FnOnce(usize, usize) -> R,
    ) -> Result<R, Stop<Self::Failure>>;

    /// The value of a token, as the `terminal` that stands in for it.
    fn fall_back(
        &mut self,
        _terminal: usize,
        _span: Span,
        _value: Self::Value,
    ) -> Result<Self::Value, Self::Failure> {
        Ok(Self::Value::default())
    }
}

/// Gives values up, and makes them up, after an error.
pub trait Recover: Actions {
    /// Drops the topmost value, which belongs to `symbol`.
    fn discard(&mut self, symbol: usize);

    /// Whether a repair can make up this token.
    fn can_insert(&self, _terminal: usize) -> bool {
        true
    }

    /// The value of a token that a repair inserts.
    fn placeholder(&mut self, _terminal: usize, _span: Span) -> Result<Self::Value, Self::Failure> {
        Ok(Self::Value::default())
    }
}

/// Evaluates several readings of one text. A grammar without `%merge` needs none of the methods.
pub trait Merge: Actions {
    /// The value of any symbol, while it is off its stack.
    type Saved;

    /// Takes the topmost value, which belongs to `symbol`, if that has one.
    fn save(&mut self, _symbol: usize) -> Option<Self::Saved> {
        None
    }

    fn restore(&mut self, _saved: Self::Saved) {}

    fn duplicate(&mut self, _saved: &Self::Saved) -> Option<Self::Saved> {
        None
    }

    /// Replaces the topmost value by the rule's `%merge` of `first` and it.
    fn merge(&mut self, _rule: usize, _first: Option<Self::Saved>) {}
}

/// Whether a parser links GLR.
pub trait Forking {
    type Slot: engine::ForkSlot;
}

#[derive(Debug)]
pub enum Forks {}

#[derive(Debug)]
pub enum NoForks {}

impl Forking for Forks {
    type Slot = engine::Forks;
}

impl Forking for NoForks {
    type Slot = engine::NoForks;
}

/// Why a rule's action did not give a value.
#[derive(Debug)]
pub struct Stop<Failure>(pub(super) engine::Stop<Failure>);

impl<Failure> Stop<Failure> {
    /// `YYERROR!`
    pub const RAISED: Self = Self(engine::Stop::Raised);
    /// `YYABORT!`
    pub const ABORTED: Self = Self(engine::Stop::Aborted);
    /// `YYACCEPT!`
    pub const ACCEPTED: Self = Self(engine::Stop::Accepted);
}

impl<Failure> From<Failure> for Stop<Failure> {
    #[cold]
    fn from(failure: Failure) -> Self {
        Self(engine::Stop::Failed(failure.into()))
    }
}

/// What an action can see of the parser, and do to it.
#[derive(Debug)]
pub struct Context<Failure>(pub(super) engine::Context<Failure>);

impl<Failure> Context<Failure> {
    /// An assignment to `@$`, for the symbols that [`span`](Self::span) would cover.
    pub fn set_span(&mut self, count: usize, above: usize, span: Span) {
        self.0.set_span(count, above, span);
    }

    /// The span of the `count` symbols that end `above` symbols below the top of the stack.
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        self.0.span(count, above)
    }

    /// Replaces the spans of the last `length` symbols by the one that covers them.
    #[inline(always)]
    pub fn reduce(&mut self, length: usize) {
        self.0.reduce_spans(length);
    }

    /// `$error`, for a token that has so many `later` ones above it.
    pub fn error(&self, later: usize) -> &Error<Failure> {
        self.0.error(later)
    }

    /// `yyerrok!`
    pub fn end_recovery(&mut self) {
        self.0.end_recovery();
    }

    /// `yyclearin!`
    pub fn discard_lookahead(&mut self) {
        self.0.discard_lookahead();
    }

    /// `YYRECOVERING!`
    pub fn is_recovering(&self) -> bool {
        self.0.is_recovering()
    }

    /// `yyerror!`
    pub fn report(&mut self, span: Span, failure: Failure) {
        self.0.report(span, failure);
    }
}
