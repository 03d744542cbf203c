//! What an action can see of the parser, and do to it.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind};
use crate::hint::out_of_step;
use crate::index::Terminal;
use crate::lazy::Lazy;
use crate::span::Span;
use crate::span_stack::{Empty, Spans, span_after_empty_symbols};
use crate::stacks;

const ERROR_COMES_FIRST: &str = "`error` is only shifted after an error";

/// The errors so far, and what has been done about them.
#[derive(Debug)]
pub(super) struct Log<Failure> {
    pub errors: Vec<Error<Failure>>,
    /// What has led to each token `error` on the stack, with the depth that its shift has left.
    /// The last may have been reduced already, unless the grammar has nested errors.
    pub causes: Vec<(Cause<Failure>, usize)>,
    /// The tokens that wait to be shifted without a value, each with the index of its error.
    pub gaps: Vec<(Terminal, Span, usize)>,
}

#[derive(Debug)]
pub(super) enum Cause<Failure> {
    /// By its index.
    Reported(usize),
    Unreported(Error<Failure>),
    /// It is not reported, and no action reads it.
    Unread,
}

impl<Failure> Default for Log<Failure> {
    fn default() -> Self {
        Self { errors: Vec::new(), causes: Vec::new(), gaps: Vec::new() }
    }
}

impl<Failure> Log<Failure> {
    /// The index of the error for which this token has been inserted without a value.
    pub fn gap(&self, terminal: Terminal, span: Span) -> Option<usize> {
        self.gaps.iter().find(|gap| (gap.0, gap.1) == (terminal, span)).map(|gap| gap.2)
    }
}

#[derive(Debug)]
pub struct Context<Failure> {
    /// One for each symbol on the stack, if the actions want them.
    pub(super) spans: Vec<Span>,
    pub(super) empty: Empty,
    pub(super) log: Lazy<Log<Failure>>,
    /// How many tokens must be shifted before another error is reported: yacc's `yyerrstatus`.
    pub(super) quiet_shifts: u16,
    /// Whether a token of the input has been shifted, or dropped by `yyclearin!`, since the last error.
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
        self.view().span(count, above)
    }

    #[inline(always)]
    pub(super) fn view(&self) -> Spans<'_> {
        Spans { spans: &self.spans, empty: self.empty }
    }

    /// Makes the symbols that [`span`](Self::span) covers come to another. It cannot end after
    /// them, so that it stays inside the text that has been read.
    pub(crate) fn set_span(&mut self, count: usize, above: usize, span: Span) {
        let end = span.end.min(self.span(count, above).end);
        let last = self.spans.len() - above;
        self.spans[last - count..last].fill(Span::new(span.start.min(end), end));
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

    /// The value of a token `error` that has so many `later` ones above it.
    pub(crate) fn error(&self, later: usize) -> &Error<Failure> {
        let error = self.log.get().and_then(|log| match &log.causes.iter().nth_back(later)?.0 {
            Cause::Reported(index) => log.errors.get(*index),
            Cause::Unreported(error) => Some(error),
            Cause::Unread => None,
        });
        error.expect(ERROR_COMES_FIRST)
    }

    pub(crate) fn error_mut(&mut self, later: usize) -> &mut Error<Failure> {
        let Log { errors, causes, .. } = self.log.force();
        let error = match causes.iter_mut().nth_back(later) {
            Some((Cause::Reported(index), _)) => errors.get_mut(*index),
            Some((Cause::Unreported(error), _)) => Some(error),
            Some((Cause::Unread, _)) | None => None,
        };
        error.expect(ERROR_COMES_FIRST)
    }

    /// The symbol that makes the stack so deep is a new one, and nothing lies above it.
    #[inline(always)]
    pub(super) fn forget_causes(&mut self, depth: usize) {
        if self.log.get().is_some() {
            while self.log.force().causes.pop_if(|cause| cause.1 >= depth).is_some() {}
        }
    }

    /// The spans of the symbols on the stack, and of the errors.
    pub(crate) fn spans_in_use(&self) -> impl Iterator<Item = Span> {
        let causes = self.log.get().into_iter().flat_map(|log| &log.causes);
        let unreported = causes.filter_map(|(cause, _)| match cause {
            Cause::Unreported(error) => Some(error),
            Cause::Reported(_) | Cause::Unread => None,
        });
        self.spans
            .iter()
            .copied()
            .chain(self.errors().iter().chain(unreported).flat_map(Error::spans))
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
