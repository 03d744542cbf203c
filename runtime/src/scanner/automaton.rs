//! The format of a lexer's tables, and the scanner that runs them.
//!
//! Generated code has a faster scanner of its own, and comes here for what that leaves undecided.

use alloc::vec::Vec;

use super::extensions::Extensions;
use super::keywords::Keywords;
use super::rules::LexicalRules;
use crate::index::{Code, Mode};
use crate::tables::Numbers;
use crate::text::BYTE_ORDER_MARK;

/// The state from which nothing can match.
pub(super) const DEAD: usize = 0;

/// The blocks cover the Basic Multilingual Plane. Most scripts have one run or two in theirs.
const BLOCK_SIZE: usize = 64;
const BLOCK_COUNT: usize = 0x1_0000 / BLOCK_SIZE;
const MOST_RUNS_WITHOUT_BLOCKS: usize = 16;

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
    /// The run at the start of each block of characters, and after the last. Empty if runs are few.
    pub block_runs: Numbers,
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
    pub rules: LexicalRules,
    pub extensions: Extensions,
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
    /// The `block_runs` for these `run_starts`.
    pub fn index_runs(run_starts: &[usize]) -> Numbers {
        if run_starts.len() <= MOST_RUNS_WITHOUT_BLOCKS {
            return Numbers::EMPTY;
        }
        let run_at = |block| run_starts[1..].partition_point(|&it| it <= block * BLOCK_SIZE);
        Numbers::pack(&(0..=BLOCK_COUNT).map(run_at).collect::<Vec<_>>())
    }

    /// The class and the length of the character at `position`.
    #[inline]
    pub fn classify(&self, bytes: &[u8], position: usize) -> (usize, usize) {
        match self.wide_class(bytes, position) {
            Some(wide) => wide,
            None => (self.byte_classes.get(bytes[position].into()), 1),
        }
    }

    /// Like `classify`. The end of the input has the class `class_count`, and no length.
    #[inline]
    pub(super) fn classify_or_end(&self, bytes: &[u8], position: usize) -> (usize, usize) {
        if position < bytes.len() { self.classify(bytes, position) } else { (self.class_count, 0) }
    }

    /// Like `classify`, for a character of several bytes.
    #[inline(always)]
    pub(crate) fn wide_class(&self, bytes: &[u8], position: usize) -> Option<(usize, usize)> {
        let (character, length) = match *bytes.get(position..)? {
            _ if !self.is_text => return None,
            [0..0x80, ..] => return None,
            [first @ ..0xe0, second, ..] => (decode(first & 0x1f, [second]), 2),
            [first @ ..0xf0, second, third, ..] => (decode(first & 0xf, [second, third]), 3),
            [first, second, third, fourth, ..] => (decode(first & 7, [second, third, fourth]), 4),
            _ => return None,
        };
        let block = character / BLOCK_SIZE;
        let (mut low, mut high) = if self.block_runs.is_empty() || block >= BLOCK_COUNT {
            (0, self.run_starts.len() - 1)
        } else {
            (self.block_runs.get(block), self.block_runs.get(block + 1))
        };
        // The next run is tried first, since the letters of a script often start its block.
        if low < high && self.run_starts.get(low + 1) <= character {
            while low < high {
                let middle = (low + high).div_ceil(2);
                if self.run_starts.get(middle) <= character {
                    low = middle
                } else {
                    high = middle - 1
                }
            }
        }
        Some((self.run_classes.get(low), length))
    }

    /// The class of the character that ends at `position`. At the start it is `class_count`.
    #[inline(always)]
    pub(crate) fn class_before(&self, bytes: &[u8], position: usize) -> usize {
        match bytes.get(position.wrapping_sub(1)) {
            None => self.class_count,
            Some(&byte) if byte < 0x80 || !self.is_text => self.byte_classes.get(byte.into()),
            Some(_) => self.wide_class_before(&bytes[..position]),
        }
    }

    #[inline(never)]
    fn wide_class_before(&self, before: &[u8]) -> usize {
        if before == BYTE_ORDER_MARK {
            return self.class_count;
        }
        let start = before.iter().rposition(|byte| !matches!(byte, 0x80..=0xbf));
        self.classify(before, start.unwrap_or(0)).0
    }

    #[inline]
    pub(super) fn next(&self, state: usize, class: usize) -> usize {
        self.transitions.get(state * self.class_count + class)
    }

    #[inline]
    pub(super) fn with_context(&self, table: &Numbers, row: usize, class: usize) -> usize {
        table.get(if self.has_assertions { row * (self.class_count + 1) + class } else { row })
    }

    /// A number for all that a state has matched before a character of this class. It is 0 for nothing.
    #[inline]
    pub(super) fn outcome(&self, state: usize, class: usize) -> usize {
        let lists = &self.extensions.list_starts;
        self.with_context(if lists.is_empty() { &self.matches } else { lists }, state, class)
    }

    pub(super) fn state_count(&self) -> usize {
        self.transitions.len() / self.class_count
    }

    pub(super) fn mode_count(&self) -> usize {
        self.starts.len() / if self.has_assertions { self.class_count + 1 } else { 1 }
    }

    /// What a state has matched, if the text goes on at `position`. Keywords are not looked up.
    pub(super) fn code_in(&self, state: usize, bytes: &[u8], position: usize) -> Option<Code> {
        let (class, _) = self.classify_or_end(bytes, position);
        (self.with_context(&self.matches, state, class) / 2).checked_sub(1).map(Code::new)
    }

    /// Whether a scan from `start` is over before the text is.
    pub(crate) fn stops_early(&self, bytes: &[u8], start: usize, mode: Mode) -> bool {
        let (mut state, mut position) = (self.start_state(bytes, start, mode), start);
        while state != DEAD && position < bytes.len() {
            let (class, length) = self.classify(bytes, position);
            (state, position) = (self.next(state, class), position + length);
        }
        state == DEAD
    }

    /// The code of a pattern such as `\z`, which matches at the end of the input.
    pub(crate) fn code_at_end(&self, bytes: &[u8], mode: Mode) -> Option<Code> {
        self.code_in(self.start_state(bytes, bytes.len(), mode), bytes, bytes.len())
    }

    pub(super) fn start_state(&self, bytes: &[u8], position: usize, mode: Mode) -> usize {
        let class = if self.has_assertions { self.class_before(bytes, position) } else { 0 };
        self.with_context(&self.starts, mode.index(), class)
    }
}

/// A character of UTF-8, from the bits of its first byte and the bytes after that.
#[inline(always)]
fn decode<const LENGTH: usize>(high: u8, tail: [u8; LENGTH]) -> usize {
    tail.iter().fold(high.into(), |high, byte| high << 6 | usize::from(byte & 0x3f))
}

/// Longest match by the tables, in linear time.
///
/// A scan that runs on past its last match has wasted that work, and the next token's scan could
/// waste it again. Reps, "Maximal-munch tokenization in linear time" (1998), remembers each state
/// and position from which nothing matched. Here only the states for one position are kept, and
/// they are stepped along with the scan, which gives the same table in constant memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct TableScanner {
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
            let (class, length) = tables.classify_or_end(bytes, position);
            let matched = tables.with_context(&tables.matches, state, class);
            if matched != 0 {
                longest = Some((matched, position, state));
            }
            // An error takes all the text that could start a token, so that is never read again.
            let is_hopeless = longest.is_some() && self.scratch.contains(&state);
            if length == 0 || tables.next(state, class) == DEAD || is_hopeless {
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
