//! The format of a lexer's tables, and the scanner that runs them.
//!
//! Generated code has a faster scanner of its own, and comes here for what that leaves undecided.

use alloc::vec::Vec;

use super::keywords::Keywords;
use crate::index::{Code, Mode};
use crate::tables::Numbers;
use crate::text::BYTE_ORDER_MARK;

/// The state from which nothing can match.
const DEAD: usize = 0;

/// A DFA over classes of characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexerTables {
    /// Whether the input is UTF-8. If not, each byte is a character.
    pub is_text: bool,
    pub class_count: usize,
    /// The class of each character that is one byte.
    pub byte_classes: Numbers,
    /// Where each run of other characters starts, and its class.
    pub run_starts: Numbers,
    pub run_classes: Numbers,
    /// By state and class.
    pub transitions: Numbers,
    /// Whether patterns look at the characters around them. Then `starts` has a column for the
    /// class before and `matches` one for the class after, and both one more for the input's edge.
    pub has_assertions: bool,
    /// By mode.
    pub starts: Numbers,
    /// By state: 0 for no match, else `2 * (code + 1)`, plus 1 if the text could be a keyword.
    pub matches: Numbers,
    pub keywords: Keywords,
}

/// What a scanner has found at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub code: Code,
    /// It is after the position if skipped text came first.
    pub start: usize,
    pub end: usize,
}

impl LexerTables {
    /// The class and the length of the character at `position`.
    #[inline]
    pub fn classify(&self, bytes: &[u8], position: usize) -> (usize, usize) {
        let first = bytes[position];
        if first < 0x80 || !self.is_text {
            return (self.byte_classes.get(first as usize), 1);
        }
        let length = first.leading_ones() as usize;
        let tail = bytes[position + 1..position + length].iter();
        let character = tail.fold(first as usize & (0x7f >> length), |high, byte| {
            high << 6 | *byte as usize & 0x3f
        });
        let (mut low, mut high) = (0, self.run_starts.len());
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.run_starts.get(middle) <= character { low = middle } else { high = middle }
        }
        (self.run_classes.get(low), length)
    }

    #[inline]
    fn next(&self, state: usize, class: usize) -> usize {
        self.transitions.get(state * self.class_count + class)
    }

    #[inline]
    fn with_context(&self, table: &Numbers, row: usize, class: usize) -> usize {
        table.get(if self.has_assertions { row * (self.class_count + 1) + class } else { row })
    }

    fn start_state(&self, bytes: &[u8], position: usize, mode: Mode) -> usize {
        let mut class_before = self.class_count;
        if self.has_assertions && !self.is_at_start(bytes, position) {
            let starts_character = |byte: &u8| !self.is_text || !matches!(byte, 0x80..=0xbf);
            let before = bytes[..position].iter().rposition(starts_character).unwrap_or(0);
            (class_before, _) = self.classify(bytes, before);
        }
        self.with_context(&self.starts, mode.index(), class_before)
    }

    fn is_at_start(&self, bytes: &[u8], position: usize) -> bool {
        position == 0 || self.is_text && &bytes[..position] == BYTE_ORDER_MARK
    }
}

/// Longest match by the tables, in linear time.
///
/// A scan that runs on past its last match has wasted that work, and the next token's scan could
/// waste it again. Reps, "Maximal-munch tokenization in linear time" (1998), remembers each state
/// and position from which nothing matched. Here only the states for one position are kept, and
/// they are stepped along with the scan, which gives the same table in constant memory.
#[derive(Clone, Debug, Default)]
pub(super) struct TableScanner {
    /// The states that match nothing after `position`.
    failed: Vec<usize>,
    position: usize,
    scratch: Vec<usize>,
}

impl TableScanner {
    /// Whether a scanner that knows nothing of earlier scans could repeat their waste.
    #[inline(always)]
    pub fn is_needed(&self) -> bool {
        !self.failed.is_empty()
    }

    /// If nothing matches, the error says how far some token could have started like this.
    pub fn scan(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        start: usize,
        mode: Mode,
    ) -> Result<Match, usize> {
        self.advance(tables, bytes, start);
        self.scratch.clone_from(&self.failed);
        let (mut state, mut position) = (tables.start_state(bytes, start, mode), start);
        // The value from `matches`, the end, and the state there.
        let mut longest = None;
        loop {
            let (class, length) = if position < bytes.len() {
                tables.classify(bytes, position)
            } else {
                (tables.class_count, 0)
            };
            let matched = tables.with_context(&tables.matches, state, class);
            if matched != 0 {
                longest = Some((matched, position, state));
            }
            if length == 0 || tables.next(state, class) == DEAD || self.scratch.contains(&state) {
                break;
            }
            (state, position) = (tables.next(state, class), position + length);
            step(tables, &mut self.scratch, class);
        }

        let (matched, end, state) = longest.ok_or(position)?;
        if position > end {
            self.advance(tables, bytes, end);
            self.failed.push(state);
        }
        let code = Code::new(matched / 2 - 1);
        let code = if matched % 2 == 1 {
            tables.keywords.find(bytes, start, end, mode, code)
        } else {
            code
        };
        Ok(Match { code, start, end })
    }

    fn advance(&mut self, tables: &LexerTables, bytes: &[u8], end: usize) {
        while self.position < end && !self.failed.is_empty() {
            let (class, length) = tables.classify(bytes, self.position);
            step(tables, &mut self.failed, class);
            self.position += length;
        }
        self.position = end;
    }
}

/// Moves a set of states over one character.
#[inline]
fn step(tables: &LexerTables, states: &mut Vec<usize>, class: usize) {
    let mut kept = 0;
    for index in 0..states.len() {
        let next = tables.next(states[index], class);
        if next != DEAD && !states[..kept].contains(&next) {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}
