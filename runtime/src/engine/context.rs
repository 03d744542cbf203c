//! What an action can see of the parser, and do to it.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind};
use crate::hint::out_of_step;
use crate::lazy::Lazy;
use crate::span::Span;
use crate::stacks;

const ERROR_COMES_FIRST: &str = "`error` is only shifted after an error";

/// The errors so far.
#[derive(Debug)]
pub(super) struct Log<Failure> {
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

/// Where an empty symbol lies.
#[derive(Clone, Copy, Debug)]
pub(super) enum Empty {
    /// At the end of the token before it. It is then no part of the span of its rule.
    Behind,
    /// At the start of the lookahead, unless that is the end of the input.
    Ahead(Option<usize>),
}

#[derive(Debug)]
pub struct Context<Failure> {
    /// One for each symbol on the stack, if the actions want them.
    pub(super) spans: Vec<Span>,
    pub(super) empty: Empty,
    pub(super) log: Lazy<Log<Failure>>,
    /// How many tokens must be shifted before another error is reported: yacc's `yyerrstatus`.
    pub(super) quiet_shifts: u16,
    /// Whether a token of the input has been shifted since the last error.
    pub(super) has_advanced: bool,
    /// Whether the last action has used `yyclearin!` or `yyerror!`.
    pub(super) has_steered: bool,
    pub(super) discards_lookahead: bool,
}

impl<Failure> Default for Context<Failure> {
    #[inline]
    fn default() -> Self {
        Self {
            spans: Vec::new(),
            empty: Empty::Behind,
            log: Lazy::new(),
            quiet_shifts: 0,
            has_advanced: false,
            has_steered: false,
            discards_lookahead: false,
        }
    }
}

impl<Failure> Context<Failure> {
    /// The span of the `count` symbols that end `above` symbols below the top of the stack.
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        let Some(first) = self.spans.len().checked_sub(count + above) else { out_of_step() };
        match self.spans.get(first..first + count) {
            Some([only]) => *only,
            Some([head, .., last]) if head.start != head.end => Span::new(head.start, last.end),
            _ => span_after_empty_symbols(&self.spans, self.empty, first, count),
        }
    }

    /// Replaces the last `length` spans by the one that covers them.
    #[inline(always)]
    pub(crate) fn reduce_spans(&mut self, length: usize) {
        if length == 1 {
            return;
        }
        let Some(first) = self.spans.len().checked_sub(length) else { out_of_step() };
        match self.spans.get_mut(first..) {
            Some([head, .., last]) if head.start != head.end => head.end = last.end,
            Some([_, ..]) => {
                let span = span_after_empty_symbols(&self.spans, self.empty, first, length);
                let Some(head) = self.spans.get_mut(first) else { out_of_step() };
                *head = span;
            }
            _ => {
                let place = match self.empty {
                    Empty::Ahead(Some(start)) => start,
                    _ => self.spans.last().map_or(0, |last| last.end),
                };
                return stacks::push(&mut self.spans, Span::new(place, place));
            }
        }
        self.spans.truncate(first + 1);
    }

    #[inline]
    pub(super) fn errors(&self) -> &[Error<Failure>] {
        self.log.get().map_or(&[], |log| &log.errors)
    }

    /// The value of the token `error`.
    pub(crate) fn error(&self) -> &Error<Failure> {
        let error = self.log.get().and_then(|log| match log.current {
            Some(index) => log.errors.get(index),
            None => log.unreported.as_ref(),
        });
        error.expect(ERROR_COMES_FIRST)
    }

    pub(crate) fn error_mut(&mut self) -> &mut Error<Failure> {
        let log = self.log.force();
        let error = match log.current {
            Some(index) => log.errors.get_mut(index),
            None => log.unreported.as_mut(),
        };
        error.expect(ERROR_COMES_FIRST)
    }

    /// The spans of the symbols on the stack, and of the errors.
    pub(crate) fn spans_in_use(&self) -> impl Iterator<Item = Span> {
        let errors =
            self.errors().iter().chain(self.log.get().and_then(|it| it.unreported.as_ref()));
        self.spans.iter().copied().chain(errors.map(Error::span))
    }

    /// `yyerrok!`
    #[inline]
    pub(crate) fn end_recovery(&mut self) {
        self.quiet_shifts = 0;
    }

    /// `yyclearin!`
    #[inline]
    pub(crate) fn discard_lookahead(&mut self) {
        (self.has_steered, self.discards_lookahead) = (true, true);
    }

    /// `YYRECOVERING!`
    #[inline]
    pub(crate) fn is_recovering(&self) -> bool {
        self.quiet_shifts > 0
    }

    /// `yyerror!`
    pub(crate) fn report(&mut self, span: Span, failure: Failure) {
        self.has_steered = true;
        self.log.force().errors.push(Error::failure(ErrorKind::Action, span, failure));
    }
}

/// The span of symbols of which the first is empty, or of none. Like [`out_of_step`], this cannot unwind.
#[allow(improper_ctypes_definitions)]
#[inline(never)]
extern "C" fn span_after_empty_symbols(
    spans: &[Span],
    empty: Empty,
    first: usize,
    count: usize,
) -> Span {
    let end = spans[..first + count].last().map_or(0, |last| last.end);
    let start = match empty {
        Empty::Behind => {
            spans[first..first + count].iter().find(|it| it.start != it.end).map(|it| it.start)
        }
        Empty::Ahead(lookahead) => spans.get(first).map(|it| it.start).or(lookahead),
    };
    let start = start.unwrap_or(end);
    Span::new(start, if count == 0 { start } else { end })
}
