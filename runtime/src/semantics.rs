//! What the drivers ask of generated code, and of the command's interpreter.

use alloc::vec::Vec;
use core::ops::Deref;

use crate::glr::{Event, ForkSlot};
use crate::lazy::Lazy;
use crate::tables::Tables;
use crate::{Error, ErrorKind, Span};

#[derive(Clone, Debug, Default)]
pub struct Token<Value> {
    pub terminal: usize,
    pub span: Span,
    pub value: Value,
}

/// Why a rule's action did not give a value.
#[derive(Debug)]
pub enum Stop<Failure> {
    Failed(Failure),
    /// `YYERROR`
    Raised,
    /// `YYABORT`
    Aborted,
    /// `YYACCEPT`
    Accepted,
}

impl<Failure> From<Failure> for Stop<Failure> {
    #[cold]
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// The values on the stack, and the actions that make them.
pub trait Semantics {
    /// The value of a token. The default is that of a token without one.
    type Value: Default;
    type Failure;
    type Tables: Deref<Target = Tables> + Copy;
    /// The value of any symbol, while `%merge` has it off the stack.
    type Saved;

    /// [`Forks`](crate::glr::Forks) if a table has conflicts. With `()`, no GLR code is linked.
    type ForkSlot: ForkSlot;

    /// Whether the span of each symbol is needed.
    const SPANS: bool;
    /// Whether an action uses `yyclearin!` or `yyerror!`.
    const STEERS: bool = false;
    /// Whether unit rules without an action may go unreported.
    const TAKES_SHORTCUTS: bool = false;
    /// Whether one reading will do where `%merge` would combine several: a tree has no values.
    const TAKES_ANY_READING: bool = false;

    fn tables(&self) -> Self::Tables;

    /// `%initial-action`
    fn begin(&mut self) -> Result<(), Self::Failure> {
        Ok(())
    }

    fn shift(&mut self, token: Token<Self::Value>);

    /// Replaces the values of the rule's right side by that of its left. Then it calls `goto`
    /// with the rule's length and its nonterminal, which each arm of generated code has as constants.
    fn reduce<R>(
        &mut self,
        rule: usize,
        context: &mut Context<Self::Failure>,
        goto: impl FnOnce(usize, usize) -> R,
    ) -> Result<R, Stop<Self::Failure>>;

    /// Drops the topmost value, which belongs to `symbol`.
    fn discard(&mut self, symbol: usize);

    /// Recovery leaves this token out.
    fn skip(&mut self, _token: Token<Self::Value>) {}

    /// Whether the rule's `%?{ … }` holds.
    fn allows(&mut self, _rule: usize) -> bool {
        true
    }

    /// Turns a keyword's value into that of the token that it falls back to.
    fn fall_back(&mut self, _keyword: &mut Token<Self::Value>) -> Result<(), Self::Failure> {
        Ok(())
    }

    /// Whether a repair can make up this token.
    fn can_insert(&self, terminal: usize) -> bool;

    /// The value of a token that a repair inserts.
    fn placeholder(&mut self, _terminal: usize, _span: Span) -> Result<Self::Value, Self::Failure> {
        Ok(Self::Value::default())
    }

    /// Takes the topmost value, which belongs to `symbol`.
    fn save(&mut self, _symbol: usize) -> Option<Self::Saved> {
        None
    }

    fn restore(&mut self, _saved: Self::Saved) {}

    fn duplicate(&mut self, _saved: &Self::Saved) -> Option<Self::Saved> {
        None
    }

    /// Replaces the topmost value by the rule's `%merge` of `first` and it.
    fn merge(&mut self, _rule: usize, _first: Option<Self::Saved>) {}

    /// Whether [`observe`](Self::observe) is wanted.
    #[inline(always)]
    fn is_observed(&self) -> bool {
        false
    }

    fn observe(&mut self, _event: Event) {}
}

#[cold]
#[inline(never)]
pub fn missing_value() -> ! {
    unreachable!("a value stack is out of step with the parse tables")
}

/// The errors so far.
#[derive(Debug)]
pub(crate) struct Log<Failure> {
    pub errors: Vec<Error<Failure>>,
    /// The index of the error that is being recovered from.
    pub current: Option<usize>,
    /// The error that is being recovered from, if it is not among `errors`.
    pub unreported: Option<Error<Failure>>,
}

impl<Failure> Default for Log<Failure> {
    fn default() -> Self {
        Self { errors: Vec::new(), current: None, unreported: None }
    }
}

/// What an action can see of the parser, and do to it.
#[derive(Debug)]
pub struct Context<Failure> {
    /// One for each symbol on the stack, if the semantics wants them.
    pub(crate) spans: Vec<Span>,
    pub(crate) log: Lazy<Log<Failure>>,
    /// How many tokens must be shifted before another error is reported: yacc's `yyerrstatus`.
    pub(crate) quiet_shifts: u8,
    pub(crate) discards_lookahead: bool,
}

impl<Failure> Context<Failure> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { spans: Vec::new(), log: Lazy::new(), quiet_shifts: 0, discards_lookahead: false }
    }

    /// The span of the `count` symbols that end `above` symbols below the top of the stack.
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        let below = &self.spans[..self.spans.len() - above];
        let end = below.last().map_or(0, |last| last.end);
        // An empty symbol lies at the end of the token before it, with skipped text after it.
        let first = below[below.len() - count..].iter().find(|span| span.start != span.end);
        Span::new(first.map_or(end, |first| first.start), end)
    }

    #[inline(always)]
    pub(crate) fn reduce_spans(&mut self, length: usize) {
        if length == 1 {
            return;
        }
        let first = self.spans.len() - length;
        match &mut self.spans[first..] {
            [head, .., last] if head.start != head.end => {
                head.end = last.end;
                self.spans.truncate(first + 1);
            }
            _ => {
                let span = self.span(length, 0);
                self.spans.truncate(first);
                self.spans.push(span);
            }
        }
    }

    #[inline]
    pub(crate) fn errors(&self) -> &[Error<Failure>] {
        self.log.get().map_or(&[], |log| &log.errors)
    }

    /// The value of the token `error`.
    pub fn error(&self) -> &Error<Failure> {
        let log = self.log.get().unwrap_or_else(|| missing_value());
        let reported = log.current.map(|index| &log.errors[index]);
        reported.or(log.unreported.as_ref()).unwrap_or_else(|| missing_value())
    }

    /// `yyerrok!`
    pub fn end_recovery(&mut self) {
        self.quiet_shifts = 0;
    }

    /// `yyclearin!`
    pub fn discard_lookahead(&mut self) {
        self.discards_lookahead = true;
    }

    /// `YYRECOVERING!`
    pub fn is_recovering(&self) -> bool {
        self.quiet_shifts > 0
    }

    /// `yyerror!`
    pub fn report(&mut self, span: Span, failure: Failure) {
        self.log.force().errors.push(Error::failure(ErrorKind::Action, span, failure));
    }
}
