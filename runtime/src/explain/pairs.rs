//! Finds the pairs that are still open: openers on the stack that have no closer above them.

use alloc::format;
use alloc::vec::Vec;

use crate::error::Details;
use crate::index::Terminal;
use crate::span::Span;
use crate::tables::probe::View;
use crate::tables::{Fact, Tables};

/// An error names so many openers at most.
const MOST_NOTES: usize = 4;

/// A stack, and where its openers lie.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a> {
    pub tables: &'a Tables,
    pub stack: View<'a>,
    /// By the index on the stack.
    pub span_of: &'a dyn Fn(usize) -> Span,
}

impl Pairs<'_> {
    /// Names the innermost opener that could be closed here. If the input has ended, any could.
    pub fn note_innermost(self, expected: &[Terminal], details: &mut Details) {
        let has_ended = details.is_incomplete;
        if let Some(index) =
            self.open_below(self.stack.beneath.len(), &|it| has_ended || expected.contains(&it))
        {
            self.note(index, details);
        }
    }

    /// Names the opener of each of these tokens that closes a pair, if any of them does.
    pub fn note_closed_by(self, inserted: &[Terminal], details: &mut Details) -> bool {
        let (mut end, mut count) = (self.stack.beneath.len(), 0);
        for &terminal in inserted {
            if count < MOST_NOTES
                && let Some(index) = self.open_below(end, &|closer| closer == terminal)
            {
                details.notes.truncate(count);
                self.note(index, details);
                (end, count) = (index, count + 1);
            }
        }
        count > 0
    }

    /// Where the innermost opener lies.
    pub fn innermost(self) -> Option<Span> {
        self.open_below(self.stack.beneath.len(), &|_| true).map(self.span_of)
    }

    /// The index of the topmost opener beneath `end` that still lacks a closer which is wanted.
    fn open_below(self, end: usize, is_wanted: &dyn Fn(Terminal) -> bool) -> Option<usize> {
        let guide = &self.tables.guide;
        if guide.openers == 0 {
            return None;
        }
        let mut closers: Vec<Terminal> = Vec::new();
        for index in (0..end).rev() {
            let facts = || guide.facts(self.stack.state_after(index));
            if closers.last().is_some_and(|&last| facts().any(|it| it == Fact::Opens(last))) {
                closers.pop();
            } else if facts().any(|it| matches!(it, Fact::Opens(closer) if is_wanted(closer))) {
                return Some(index);
            }
            closers.extend(
                facts().find_map(
                    |it| {
                        if let Fact::Closes(closer) = it { Some(closer) } else { None }
                    },
                ),
            );
        }
        None
    }

    fn note(self, index: usize, details: &mut Details) {
        let name = self.tables.name(self.tables.accessing_symbol(self.stack.state_after(index)));
        details.note((self.span_of)(index), format!("this {name} is still open"));
    }
}
