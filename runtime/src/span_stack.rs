//! The spans of the symbols on a stack, and how those of a rule are joined.

use crate::hint::out_of_step;
use crate::index::Terminal;
use crate::span::Span;

/// Where an empty symbol lies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Empty {
    /// At the end of the token before it. It is then no part of the span of its rule.
    Behind,
    /// At the start of the lookahead, unless that is the end of the input.
    Ahead(Option<usize>),
}

impl Empty {
    #[inline(always)]
    pub fn ahead(terminal: Terminal, span: Span) -> Self {
        Self::Ahead((terminal != Terminal::END).then_some(span.start))
    }
}

/// The spans of a stack, or of as much of its top as will be read and one more.
#[derive(Clone, Copy, Debug)]
pub struct Spans<'a> {
    pub(crate) spans: &'a [Span],
    pub(crate) empty: Empty,
}

impl Spans<'_> {
    /// For a predicate that reads none.
    pub(crate) const NONE: Self = Self { spans: &[], empty: Empty::Behind };

    /// The span of the `count` symbols that end `above` symbols below the top of the stack.
    #[inline(always)]
    pub fn span(&self, count: usize, above: usize) -> Span {
        let Some(first) = self.spans.len().checked_sub(count + above) else { out_of_step() };
        match self.spans.get(first..first + count) {
            Some([only]) => *only,
            Some([head, .., last]) if head.start != head.end => Span::new(head.start, last.end),
            _ => span_after_empty_symbols(self.spans, self.empty, first, count),
        }
    }
}

/// The span of symbols of which the first is empty, or of none. Like [`out_of_step`], this cannot unwind.
#[allow(improper_ctypes_definitions)]
#[inline(never)]
pub(crate) extern "C" fn span_after_empty_symbols(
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
