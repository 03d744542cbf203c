//! Works out which token some faulty text was meant to be, and where that would have ended.
//!
//! Strings and comments have a *body*: a state of the DFA that ordinary text does not leave. After
//! a fault in such a token, the scan goes back to its body, and on to the closing quote:
//!
//! ```text
//! "C:\users" ;
//!  ^^          the body
//!     ^        the fault; from here on the body reads again
//! ```
//!
//! Any other token is mended by replacing the faulty character, or by dropping it.

use alloc::vec::Vec;

use super::automaton::{DEAD, LexerTables};
use super::characters;
use super::rules::Outcome;
use crate::index::{Code, Mode};
use crate::span::Span;
use crate::text::is_line_end;

/// A search that may come to nothing reads so many bytes at most, which keeps lexing linear.
pub(crate) const FURTHEST: usize = 256;
const QUOTES: &[u8] = b"\"'`";

pub(super) struct Mended {
    /// Lexing goes on here.
    pub end: usize,
    pub outcome: Option<Outcome>,
    /// Whether it is of the kind that has an opening and a closing mark.
    pub is_enclosed: bool,
    /// Whether the token's own end has been found.
    pub is_closed: bool,
}

pub(super) struct Mender<'a> {
    pub tables: &'a LexerTables,
    pub bytes: &'a [u8],
    pub mode: Mode,
}

fn is_quote(byte: u8) -> bool {
    QUOTES.contains(&byte)
}

impl Mender<'_> {
    /// For a token that has no match, though it starts with `viable`.
    pub fn unfinished(&self, viable: Span) -> Mended {
        let (mut state, mut body) =
            (self.tables.start_state(self.bytes, viable.start, self.mode), None);
        let mut position = viable.start;
        while position < viable.end {
            (state, position) = self.step(state, position);
            if body != Some(state) && self.is_body(state) {
                body = Some(state);
            }
        }
        let (end, code) = match body {
            Some(body) => self.end_of_body(body, viable.end),
            None => {
                self.end_after_edit(state, viable.end).unwrap_or((self.end_of_word(viable), None))
            }
        };
        let outcome = match code {
            Some(code) => self.tables.rules.outcome_of(code),
            None => self.only_outcome(state),
        };
        let is_enclosed = body.is_some() || is_quote(self.bytes[viable.start]);
        Mended { end, outcome, is_enclosed, is_closed: code.is_some() }
    }

    /// The token at `start`, if look-alikes were what they look like: its end and its code.
    pub fn without_look_alikes(&self, start: usize) -> Option<(usize, Code)> {
        let (mut state, mut position) =
            (self.tables.start_state(self.bytes, start, self.mode), start);
        let mut longest = None;
        while state != DEAD && position < self.bytes.len().min(start + FURTHEST) {
            let character = characters::first(&self.bytes[position..]);
            (state, position) = match character.zip(character.and_then(characters::look_alike)) {
                Some((character, ascii)) => {
                    (self.after(state, ascii), position + character.len_utf8())
                }
                None => self.step(state, position),
            };
            if let Some(code) = self.tables.code_in(state, self.bytes, position) {
                longest = Some((position, code));
            }
        }
        longest
    }

    /// The text at `start`, if it is in a kind of quotes that no token has: its end, and the code
    /// that another kind would give.
    pub fn in_other_quotes(&self, start: usize) -> Option<(usize, Code)> {
        let (&quote, rest) =
            self.bytes[start..].split_first().filter(|(first, _)| is_quote(**first))?;
        let length = rest
            .iter()
            .take(FURTHEST)
            .take_while(|&&it| !is_line_end(it))
            .position(|&it| it == quote)?;
        let code = QUOTES.iter().find_map(|&quote| {
            let first = self.tables.start_state(self.bytes, start, self.mode);
            let last =
                [quote, b'x', quote].into_iter().fold(first, |state, it| self.after(state, it));
            self.tables.code_in(last, &[], 0)
        })?;
        Some((start + length + 2, code))
    }

    fn step(&self, state: usize, position: usize) -> (usize, usize) {
        let (class, length) = self.tables.classify(self.bytes, position);
        (self.tables.next(state, class), position + length)
    }

    fn after(&self, state: usize, ascii: u8) -> usize {
        self.tables.next(state, self.tables.byte_classes.get(ascii.into()))
    }

    fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        let all = (0..self.tables.class_count).map(move |class| self.tables.next(state, class));
        all.filter(|&next| next != DEAD)
    }

    fn is_body(&self, state: usize) -> bool {
        self.after(state, b'x') == state && self.after(state, b' ') == state
    }

    /// Reads on in the body, past all further faults, up to a match or to a line end that is a fault.
    fn end_of_body(&self, body: usize, mut position: usize) -> (usize, Option<Code>) {
        let (mut state, mut code) = (body, None);
        while position < self.bytes.len() {
            let (next, end) = self.step(state, position);
            let next_code = self.tables.code_in(next, self.bytes, end);
            if code.is_some() && next_code.is_none() {
                break;
            }
            if next != DEAD {
                (state, position, code) = (next, end, next_code);
            } else if state != body {
                state = body;
            } else if is_line_end(self.bytes[position]) {
                break;
            } else {
                position = end;
            }
        }
        (position, code)
    }

    /// The first match after the character at `fault` has been replaced, or has been dropped with
    /// the letters that follow it.
    fn end_after_edit(&self, state: usize, fault: usize) -> Option<(usize, Option<Code>)> {
        if self.bytes.get(fault).is_none_or(|&byte| is_line_end(byte)) {
            return None;
        }
        let mut states: Vec<usize> = self.successors(state).collect();
        let (mut position, mut is_dropping) = (self.step(state, fault).1, true);
        let mut longest = None;
        while position < self.bytes.len().min(fault + FURTHEST)
            && !is_line_end(self.bytes[position])
        {
            if is_dropping {
                states.push(state);
            }
            is_dropping &= self.bytes[position].is_ascii_alphanumeric();
            let end = self.step(state, position).1;
            states.retain_mut(|state| {
                *state = self.step(*state, position).0;
                *state != DEAD
            });
            states.dedup();
            position = end;
            match states.iter().find_map(|&it| self.tables.code_in(it, self.bytes, end)) {
                Some(code) => longest = Some((end, Some(code))),
                None if longest.is_some() || states.is_empty() && !is_dropping => break,
                None => {}
            }
        }
        longest
    }

    /// The end of the word that `viable` ends in, or of a quote like the one that it starts with.
    fn end_of_word(&self, viable: Span) -> usize {
        let (last, rest) = (self.bytes[viable.end - 1], &self.bytes[viable.end..]);
        if last.is_ascii_alphanumeric() {
            return viable.end + rest.iter().take_while(|it| it.is_ascii_alphanumeric()).count();
        }
        let first = self.bytes[viable.start];
        let is_closed = is_quote(first) && rest.first() == Some(&first);
        viable.end + usize::from(is_closed)
    }

    /// What becomes of every match that can be reached from `state`, if that is one and the same.
    fn only_outcome(&self, state: usize) -> Option<Outcome> {
        let (mut pending, mut only) = (Vec::from([state]), None);
        let mut is_seen = alloc::vec![false; self.tables.state_count()];
        while let Some(state) = pending.pop() {
            if let Some(code) = self.tables.code_in(state, &[], 0) {
                let outcome = self.tables.rules.outcome_of(code)?;
                if *only.get_or_insert(outcome) != outcome {
                    return None;
                }
            }
            for next in self.successors(state) {
                if !core::mem::replace(&mut is_seen[next], true) {
                    pending.push(next);
                }
            }
        }
        only
    }
}
