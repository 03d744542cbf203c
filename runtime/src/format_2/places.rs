//! The user's places, under `%locationtype`.
//!
//! They have no order, and the engine's spans need one. So the places are numbered as they are
//! read, and the engine works on those numbers. Actions and errors get the places back.
//!
//! ```text
//! items     (a, "let", b)   (c, NAME, d)
//! spans      1 ....... 2     3 ...... 4       0 is the default place
//! ```

use alloc::vec::Vec;
use core::cell::RefCell;

use super::actions::Context;
use crate::error::{Error, ErrorKind};
use crate::location::Location;
use crate::span::Span;

/// Up to so many places are kept whether they are needed or not.
const FEW: usize = 1024;

pub struct Places<Place, Failure> {
    /// By rising numbers.
    numbered: Vec<(usize, Place)>,
    last_number: usize,
    /// At this length, those that nothing names any more are dropped.
    limit: usize,
    /// The last are those that the action can read. Those before hold the failures of earlier ones.
    lent: Vec<Error<Failure, Location<Place>>>,
    /// What `yyerror!` was given, each with the span that stands for it.
    reported: RefCell<Vec<(Span, Location<Place>)>>,
}

impl<Place: Clone + Default, Failure> Default for Places<Place, Failure> {
    fn default() -> Self {
        let (numbered, lent, reported) = Default::default();
        Self { numbered, last_number: 0, limit: FEW, lent, reported }
    }
}

impl<Place: Clone + Default, Failure> Places<Place, Failure> {
    pub(super) fn add(&mut self, Location { start, end }: Location<Place>) -> Span {
        let span = Span::new(self.last_number + 1, self.last_number + 2);
        self.numbered.extend([(span.start, start), (span.end, end)]);
        self.last_number = span.end;
        span
    }

    /// The empty span after the last token.
    pub(super) fn end(&self) -> Span {
        Span::new(self.last_number, self.last_number)
    }

    /// `@L` and `@R`
    #[inline]
    pub fn place(&self, number: usize) -> Place {
        // The newest numbers have no gaps between them.
        let guess = self.numbered.len().wrapping_sub(self.last_number - number + 1);
        let found = match self.numbered.get(guess) {
            Some(&(there, _)) if there == number => Ok(guess),
            _ => self.numbered.binary_search_by_key(&number, |&(there, _)| there),
        };
        found.map_or_else(|_| Place::default(), |index| self.numbered[index].1.clone())
    }

    /// `@n`
    pub fn location(&self, span: Span) -> Location<Place> {
        Location { start: self.place(span.start), end: self.place(span.end) }
    }

    /// Keeps the memory in proportion to the stack. `%merge` holds spans that `context` does not.
    #[inline(always)]
    pub fn tidy(&mut self, context: &Context<Failure>) {
        if self.numbered.len() >= self.limit {
            self.drop_unused(context);
        }
    }

    #[cold]
    fn drop_unused(&mut self, context: &Context<Failure>) {
        let spans = context.0.spans_in_use();
        let mut used: Vec<usize> = spans.flat_map(|span| [span.start, span.end]).collect();
        used.sort_unstable();
        // The token `error` covers the lookahead, which is still to be shifted.
        let first_ahead = context.span(0, 0).end.saturating_sub(1);
        let mut rising = used.iter().peekable();
        self.numbered.retain(|(number, _)| {
            while rising.next_if(|&used| used < number).is_some() {}
            *number >= first_ahead || rising.peek() == Some(&number)
        });
        self.limit = FEW + 2 * self.numbered.len() + used.len();
    }

    /// Makes the errors of the topmost `count` tokens `error` ready for [`error`](Self::error).
    pub fn lend_errors(&mut self, context: &mut Context<Failure>, count: usize) -> &Self {
        self.lent.retain(|earlier| earlier.action_error().is_some());
        let errors = (0..count).rev().map(|later| self.locate(context.0.error_mut(later)));
        let errors: Vec<_> = errors.collect();
        self.lent.extend(errors);
        self
    }

    /// `$error`, for a token that has so many `later` ones above it.
    pub fn error(&self, later: usize) -> &Error<Failure, Location<Place>> {
        self.lent.iter().nth_back(later).expect("the errors are lent before the action runs")
    }

    /// `yyerror!`
    pub fn report(&self, context: &mut Context<Failure>, at: Location<Place>, failure: Failure) {
        let span = context.span(0, 0);
        self.reported.borrow_mut().push((span, at));
        context.report(span, failure);
    }

    /// The error with its places. It takes the failure, from wherever that is by now.
    pub(super) fn locate(&mut self, error: &mut Error<Failure>) -> Error<Failure, Location<Place>> {
        let (kind, span) = (error.kind(), error.span());
        let holds_failure = |lent: &mut Error<Failure, Location<Place>>| {
            lent.action_error().is_some() && lent.kind() == kind && lent.details().span == span
        };
        let (mut location, mut failure) = (self.location(span), None);
        if error.action_error().is_none()
            && let Some(index) = self.lent.iter_mut().position(holds_failure)
        {
            let lent = self.lent.remove(index);
            (location, failure) = (lent.span(), lent.into_action_error());
        } else if kind == ErrorKind::Action
            && let Some(index) = self.reported.get_mut().iter().position(|it| it.0 == span)
        {
            location = self.reported.get_mut().remove(index).1;
        }
        error.take_with_spans(location, |span| self.location(span), failure)
    }
}
