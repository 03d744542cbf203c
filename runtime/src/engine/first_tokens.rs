//! Where the symbols on the stack start, in a parser that keeps no spans for its actions.
//!
//! Errors need a little of that: the place of an opener, and the text that recovery pops. So a shift
//! writes its token's span at the depth of the stack. A reduction does nothing, since its symbol
//! starts where the first one of its rule did.
//!
//! Even that costs valid input a few percent. So where the text alone decides each step, nothing is
//! kept before the first error. The steps up to there are then [taken again](FirstTokens::retrace).

use alloc::vec::Vec;

use crate::hint::rarely;
use crate::index::{State, Terminal};
use crate::scanner::Text;
use crate::span::Span;
use crate::tables::probe::{Move, Probe, View};
use crate::tables::{Action, Tables};

/// The first spans are inside the parser, so that a tiny input allocates nothing.
const INLINE_SPANS: usize = 8;

pub(super) struct FirstTokens {
    /// Most parsers never need them, and do not pay for clearing them.
    inline: Option<[Span; INLINE_SPANS]>,
    heap: Vec<Span>,
    /// The symbols from this index on are empty, and start with the next token.
    first_empty: usize,
    /// Where the last token ended.
    end: usize,
}

impl FirstTokens {
    #[inline]
    pub fn new() -> Self {
        Self { inline: None, heap: Vec::new(), first_empty: usize::MAX, end: 0 }
    }

    /// Keeps the span of one token, and no more.
    #[inline(always)]
    pub fn set(&mut self, index: usize, span: Span) {
        let slot = match index.checked_sub(INLINE_SPANS) {
            None => self.inline.get_or_insert_default().get_mut(index),
            Some(index) => self.heap.get_mut(index),
        };
        match slot {
            Some(slot) => *slot = span,
            None => grow(&mut self.heap, index - INLINE_SPANS, span),
        }
    }

    /// Keeps all that [`text`](Self::text) needs, if every token comes here.
    #[inline(always)]
    pub fn shift(&mut self, index: usize, span: Span, has_empty_rules: bool) {
        self.set(index, span);
        self.end = span.end;
        if has_empty_rules && self.first_empty != usize::MAX {
            rarely();
            for empty in self.first_empty..index {
                self.set(empty, span);
            }
            self.first_empty = usize::MAX;
        }
    }

    #[inline(always)]
    pub fn push_empty(&mut self, index: usize) {
        self.first_empty = self.first_empty.min(index);
    }

    /// Parses the tokens before `end` from the state `start`, on a probe. The parser has also made
    /// the reductions that need no token, and those for `lookahead` if there is one.
    pub fn retrace(
        &mut self,
        tables: &Tables,
        start: State,
        text: Text<'_>,
        end: usize,
        lookahead: Option<Terminal>,
    ) {
        let mut probe = Probe::new(View { beneath: &[], top: start });
        let tokens = text.at_start().sketch().map_while(Result::ok);
        for (terminal, span) in tokens.take_while(|(_, span)| span.start < end) {
            let mut depth = probe.depth();
            probe.feed_as_yacc(tables, &[], terminal, |next| {
                match next {
                    Move::Shift(_) => self.shift(depth, span, true),
                    Move::Reduce(rule) => depth = self.reduce(tables.length(rule), depth),
                }
                true
            });
        }
        while let Some(terminal) =
            lookahead.or((!tables.needs_lookahead(probe.top())).then_some(Terminal::END))
            && let Action::Reduce(rule) = tables.action(probe.top(), terminal)
        {
            self.reduce(tables.length(rule), probe.depth());
            probe.reduce(tables, &[], rule);
        }
    }

    /// Returns the depth after a reduction.
    fn reduce(&mut self, length: usize, depth: usize) -> usize {
        if length == 0 {
            self.push_empty(depth);
        }
        depth + 1 - length
    }

    pub fn get(&self, index: usize) -> Span {
        let slot = match index.checked_sub(INLINE_SPANS) {
            None => self.inline.as_ref().map(|inline| &inline[index]),
            Some(index) => self.heap.get(index),
        };
        slot.copied().unwrap_or_default()
    }

    /// The text of the symbols from `index` on, on a stack of this depth.
    pub fn text(&self, index: usize, depth: usize) -> Span {
        let is_empty = index >= depth.min(self.first_empty);
        Span::new(if is_empty { self.end } else { self.get(index).start }, self.end)
    }
}

/// It cannot unwind, for the reason that `stacks` gives.
#[allow(improper_ctypes_definitions)]
#[cold]
#[inline(never)]
extern "C" fn grow(heap: &mut Vec<Span>, index: usize, span: Span) {
    heap.resize(2 * index + INLINE_SPANS, span);
}
