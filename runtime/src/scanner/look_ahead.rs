//! Finds where the token of `head(?=tail)` ends, and whether the tail of `head(?!tail)` follows.
//!
//! If head and tail both vary in length, each has a start of its own in the DFA. The token is the
//! longest head after which the tail reaches the end of the match. So `zx*(?=xy*)`, which flex's
//! manual gives up on as dangerous trailing context, is exact.

use alloc::vec::Vec;

use super::automaton::{DEAD, LexerTables, Match};
use super::characters;
use super::extensions::LookAhead;
use super::memo::{Memo, is_checkpoint};
use super::waiting::Waiting;

#[derive(Clone, Debug, Default)]
pub(super) struct LookAheads {
    heads: PartScanner,
    tails: PartScanner,
}

/// Which match of a part is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Query {
    part: usize,
    wants_first: bool,
    /// No match goes beyond this.
    limit: usize,
}

#[derive(Clone, Debug, Default)]
struct PartScanner {
    /// By state and query: the end of the match.
    memo: Memo<(usize, Query), Option<usize>>,
    waiting: Option<Waiting>,
}

impl LookAheads {
    /// The next token starts at `position`.
    pub fn move_to(&mut self, position: usize) {
        self.heads.memo.move_to(position);
        self.tails.memo.move_to(position);
    }

    /// A scan of a negative tail that has met the end of the text.
    pub fn take_waiting(&mut self) -> Option<Waiting> {
        self.tails.waiting.take()
    }

    /// Whether the part matches at `position`.
    pub fn follows(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        position: usize,
        part: usize,
    ) -> bool {
        let query = Query { part, wants_first: true, limit: usize::MAX };
        self.tails.find(tables, bytes, position, query, &mut |_| true).is_some()
    }

    /// Where the token of a match ends.
    pub fn token_end(&mut self, tables: &LexerTables, bytes: &[u8], found: Match) -> usize {
        let Match { code, start, end } = found;
        match tables.look_ahead(code) {
            None | Some(LookAhead::Negative(_)) => end,
            Some(LookAhead::FixedHead(length)) => {
                (0..length).fold(start, |position, _| position + tables.classify(bytes, position).1)
            }
            Some(LookAhead::FixedTail(length)) => {
                let starts_character =
                    |&position: &usize| characters::is_start(bytes[position], tables.is_text);
                (start..end).rev().filter(starts_character).take(length).last().unwrap_or(end)
            }
            Some(LookAhead::Parts { head, is_lazy, has_lazy_head }) => {
                let tail = Query { part: head + 1, wants_first: is_lazy, limit: end };
                let head = Query { part: head, wants_first: has_lazy_head, limit: end };
                let mut is_split = |position| {
                    self.tails.find(tables, bytes, position, tail, &mut |_| true) == Some(end)
                };
                self.heads.find(tables, bytes, start, head, &mut is_split).unwrap_or(end)
            }
        }
    }
}

impl PartScanner {
    /// The end of a match from `start` that `accepts` agrees to. That must depend only on the query.
    fn find(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        start: usize,
        query: Query,
        accepts: &mut dyn FnMut(usize) -> bool,
    ) -> Option<usize> {
        let (mut state, mut position) = (tables.part_start(bytes, start, query.part), start);
        let (mut found, mut checkpoints) = (None, Vec::new());
        while state != DEAD {
            let (class, length) = tables.classify_or_end(bytes, position);
            if length == 0 && position < query.limit {
                let always_matches =
                    (0..=tables.class_count).all(|class| tables.outcome(state, class) != 0);
                if !always_matches {
                    self.waiting = Waiting::in_state(tables, state, true).or(self.waiting);
                }
            }
            if tables.outcome(state, class) != 0 && accepts(position) {
                found = Some(position);
            }
            if length == 0 || position == query.limit || query.wants_first && found.is_some() {
                break;
            }
            (state, position) = (tables.next(state, class), position + length);
            if is_checkpoint(position - length, position) {
                if let Some(&known) = self.memo.get(position, &(state, query)) {
                    found = known.or(found);
                    break;
                }
                checkpoints.push((position, state));
            }
        }
        for (checkpoint, state) in checkpoints {
            self.memo.insert(checkpoint, (state, query), found.filter(|&end| end >= checkpoint));
        }
        found
    }
}
