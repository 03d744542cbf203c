//! A scan that has come to the end of the text so far, and could go on.
//!
//! A stream scans a token again once it has all of it. Until then it only takes this one state
//! through each new chunk, or many small chunks would make a long token quadratic.

use super::automaton::{DEAD, LexerTables};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Waiting {
    state: usize,
    stops_at_match: bool,
}

impl Waiting {
    /// `None` if more text could change nothing for a scan in this state.
    pub(super) fn in_state(
        tables: &LexerTables,
        state: usize,
        stops_at_match: bool,
    ) -> Option<Self> {
        let at_end = tables.outcome(state, tables.class_count);
        let matters =
            |class| tables.next(state, class) != DEAD || tables.outcome(state, class) != at_end;
        (0..tables.class_count).any(matters).then_some(Self { state, stops_at_match })
    }

    /// For a scan that only needs to see the next character.
    pub(crate) const FOR_ANYTHING: Self = Self { state: DEAD, stops_at_match: false };

    /// The scan after `bytes`, unless it is over.
    pub(crate) fn after(self, tables: &LexerTables, bytes: &[u8]) -> Option<Self> {
        let (mut state, mut position) = (self.state, 0);
        while position < bytes.len() {
            let (class, length) = tables.classify(bytes, position);
            if self.stops_at_match && tables.outcome(state, class) != 0 {
                return None;
            }
            (state, position) = (tables.next(state, class), position + length);
            if state == DEAD {
                return None;
            }
        }
        Self::in_state(tables, state, self.stops_at_match)
    }
}
