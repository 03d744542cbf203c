//! The trait that a file of format 1 implements for its values, and the types in it.

use core::ops::Deref;

use super::table_types::Tables;
use crate::engine;
use crate::error::Error;
use crate::span::Span;

pub struct Token<Value> {
    pub terminal: usize,
    pub span: Span,
    pub value: Value,
}

pub enum Stop<Failure> {
    Failed(Failure),
    Raised,
    Aborted,
    Accepted,
}

impl<Failure> From<Failure> for Stop<Failure> {
    #[cold]
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// `()` for tables without conflicts, and else [`Forks`].
pub trait ForkSlot {
    type Adapted: engine::ForkSlot;
}

pub struct Forks;

impl ForkSlot for () {
    type Adapted = engine::NoForks;
}

impl ForkSlot for Forks {
    type Adapted = engine::Forks;
}

pub trait Semantics {
    type Value: Default;
    type Failure;
    type Tables: Deref<Target = Tables> + Copy;
    type Saved;
    type ForkSlot: ForkSlot;

    const SPANS: bool;
    const STEERS: bool;
    const TAKES_SHORTCUTS: bool;

    fn tables(&self) -> Self::Tables;

    fn begin(&mut self) -> Result<(), Self::Failure>;

    fn shift(&mut self, token: Token<Self::Value>);

    fn reduce<R>(
        &mut self,
        rule: usize,
        context: &mut Context<Self::Failure>,
        goto: impl FnOnce(usize, usize) -> R,
    ) -> Result<R, Stop<Self::Failure>>;

    fn discard(&mut self, symbol: usize);

    fn can_insert(&self, terminal: usize) -> bool;

    fn allows(&mut self, _rule: usize) -> bool {
        true
    }

    fn fall_back(&mut self, _keyword: &mut Token<Self::Value>) -> Result<(), Self::Failure> {
        Ok(())
    }

    fn placeholder(&mut self, _terminal: usize, _span: Span) -> Result<Self::Value, Self::Failure> {
        Ok(Self::Value::default())
    }

    fn save(&mut self, _symbol: usize) -> Option<Self::Saved> {
        None
    }

    fn restore(&mut self, _saved: Self::Saved) {}

    fn duplicate(&mut self, _saved: &Self::Saved) -> Option<Self::Saved> {
        None
    }

    fn merge(&mut self, _rule: usize, _first: Option<Self::Saved>) {}
}

pub trait Tokens<T>: Semantics {
    fn classify(token: T) -> (usize, Self::Value);
}

pub struct Context<Failure>(pub(super) engine::Context<Failure>);

impl<Failure> Context<Failure> {
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        self.0.span(count, above)
    }

    pub fn error(&self) -> &Error<Failure> {
        self.0.error(0)
    }

    pub fn end_recovery(&mut self) {
        self.0.end_recovery();
    }

    pub fn discard_lookahead(&mut self) {
        self.0.discard_lookahead();
    }

    pub fn is_recovering(&self) -> bool {
        self.0.is_recovering()
    }

    pub fn report(&mut self, span: Span, failure: Failure) {
        self.0.report(span, failure);
    }
}
