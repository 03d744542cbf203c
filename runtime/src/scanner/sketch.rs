//! Reads tokens without running their actions, and without moving the lexer.
//!
//! Such a *sketch* is exact unless an action steers the lexer. Errors use it to look ahead, where a
//! token's action must not run yet, and to look back, where it has run already.

use alloc::string::String;
use alloc::vec::Vec;

use super::automaton::{LexerTables, TableScanner};
use super::rules::{ModeChange, Outcome};
use super::unmatched;
use crate::index::{Mode, Terminal};
use crate::span::Span;
use crate::text::{BYTE_ORDER_MARK, is_line_end};

/// A longer stretch of text counts as several lines, so that no question costs its length.
const LONGEST_LINE: usize = 1000;

/// An input, with the place that its lexer has come to.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub tables: &'a LexerTables,
    pub position: usize,
    pub mode: Mode,
}

/// Text that is no token.
#[derive(Clone, Debug)]
pub struct BadText {
    pub span: Span,
    /// How an error names it, if it is a character that starts no token.
    pub found: Option<String>,
    pub intended: Option<Terminal>,
}

impl<'a> Text<'a> {
    /// The tokens from the position on, without the end of the input.
    pub fn sketch(self) -> impl Iterator<Item = Result<(Terminal, Span), BadText>> + use<'a> {
        let Self { bytes, tables, mut position, mut mode } = self;
        let (mut scanner, mut pushed_over) = (TableScanner::default(), Vec::new());
        core::iter::from_fn(move || {
            let mut start = position;
            while position < bytes.len() {
                let found = match scanner.scan(tables, bytes, position, mode) {
                    Ok(found) => found,
                    Err(end) => {
                        let error = unmatched::error(tables, bytes, mode, Span::new(position, end));
                        let span = error.skipped.unwrap_or(error.span);
                        position = span.end;
                        return Some(Err(BadText {
                            span,
                            found: error.found,
                            intended: error.intended,
                        }));
                    }
                };
                position = found.end;
                let (outcome, change) = tables.rules.effects_of(found.code)?;
                match change {
                    ModeChange::Stay => {}
                    // What was pushed before the sketch began is not known.
                    ModeChange::Pop => mode = pushed_over.pop().unwrap_or_default(),
                    ModeChange::Push(next) => pushed_over.push(core::mem::replace(&mut mode, next)),
                    ModeChange::Begin(next) => mode = next,
                }
                match outcome {
                    Outcome::Token(terminal) => {
                        return Some(Ok((terminal, Span::new(start, position))));
                    }
                    Outcome::Skip => start = position,
                    Outcome::More => {}
                }
            }
            None
        })
    }

    /// The text as the lexer had it at first.
    pub(crate) fn at_start(self) -> Self {
        let has_mark = self.tables.is_text && self.bytes.starts_with(BYTE_ORDER_MARK);
        Self {
            position: if has_mark { BYTE_ORDER_MARK.len() } else { 0 },
            mode: Mode::default(),
            ..self
        }
    }

    /// The text at a token that has been read, in the first mode that finds that token there.
    pub(crate) fn back_at(self, terminal: Terminal, span: Span) -> Option<Self> {
        let at = |mode| Self { position: span.start, mode: Mode::new(mode), ..self };
        let mut candidates = (0..self.tables.mode_count()).map(at);
        candidates.find(|text| text.sketch().next().and_then(Result::ok) == Some((terminal, span)))
    }

    /// Where the line of `offset` ends, unless that is far.
    pub(crate) fn end_of_line(self, offset: usize) -> Option<usize> {
        let rest = &self.bytes[offset..];
        match rest.iter().take(LONGEST_LINE).position(|&byte| is_line_end(byte)) {
            Some(length) => Some(offset + length),
            None => (rest.len() <= LONGEST_LINE).then_some(self.bytes.len()),
        }
    }

    /// The white space that starts the line of `offset`, unless that is far.
    pub(crate) fn indentation(self, offset: usize) -> Option<Span> {
        let before = &self.bytes[..offset];
        let start = match before.iter().rev().take(LONGEST_LINE).position(|&it| is_line_end(it)) {
            Some(length) => offset - length,
            None if offset <= LONGEST_LINE => 0,
            None => return None,
        };
        let blanks = before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        Some(Span::new(start, start + blanks.count()))
    }

    pub(crate) fn starts_line(self, offset: usize) -> bool {
        let before = self.bytes[..offset].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        before.is_none_or(|&byte| is_line_end(byte))
    }
}
