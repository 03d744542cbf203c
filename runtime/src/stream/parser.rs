//! Takes the chunks of a stream, and runs the engine whenever one finishes a token.

use alloc::format;
use alloc::vec::Vec;

use super::buffer::{Buffer, Chunked, Invalid};
use super::places::Places;
use super::source::{Held, Streaming};
use crate::engine::{Actions, Merge, Observe, PushParser};
use crate::error::{Error, lexing_error};
use crate::lexer::{Cursor, Wait, is_line_known};
use crate::span::Span;
use crate::text::BYTE_ORDER_MARK;

/// A larger chunk is taken in pieces, so that its copy stays in the cache.
const PIECE: usize = 32 << 10;
/// `\b` and `^` look at the character before a token. With more than its bytes, a U+FEFF there is
/// not taken for a byte-order mark.
const BEHIND: usize = 5;

pub(crate) struct Stream<A: Actions, I: ?Sized + Chunked> {
    parser: PushParser<A>,
    held: Held<I>,
}

impl<A: Merge + Observe + Streaming<I>, I: ?Sized + Chunked> Stream<A, I> {
    pub fn new(actions: A, start_symbol: usize, longest_token: usize) -> Self {
        let mut held = Held {
            buffer: I::Buffer::default(),
            cursor: Cursor::default(),
            places: Places::default(),
            is_open: true,
            is_text: A::LEXER.is_text,
            longest_token,
        };
        Self { parser: PushParser::reading(actions, start_symbol, &mut held), held }
    }

    pub fn feed(&mut self, mut chunk: &[u8]) -> Result<(), Error<A::Failure>> {
        while self.parser.is_reading(self.end())? && !chunk.is_empty() {
            // One byte beyond the limit shows whether a token ends there.
            let room = self.held.longest_token.saturating_add(1).saturating_sub(self.unfinished());
            let piece;
            (piece, chunk) = chunk.split_at(room.clamp(1, PIECE).min(chunk.len()));
            self.take(piece)?;
        }
        Ok(())
    }

    /// Ends the input. If that is no error, the actions then hold the start symbol's value.
    pub fn finish(&mut self) -> Result<(), Error<A::Failure>> {
        if !self.parser.is_reading(self.end())? {
            return Ok(());
        }
        if let Err(invalid) = self.held.buffer.close() {
            return self.stop_at(invalid);
        }
        self.run_to_end()
    }

    pub fn actions(&mut self) -> &mut A {
        self.parser.actions()
    }

    fn end(&self) -> Span {
        let end = self.held.places.origin + self.held.bytes().len();
        Span::new(end, end)
    }

    /// The length so far of the unfinished token.
    fn unfinished(&self) -> usize {
        self.held.bytes().len() - self.held.token_start()
    }

    fn take(&mut self, piece: &[u8]) -> Result<(), Error<A::Failure>> {
        let (known, is_first) = (self.held.bytes().len(), self.end().end == 0);
        let pushed = self.held.buffer.push(piece);
        if is_first && self.held.is_text && self.held.bytes().starts_with(BYTE_ORDER_MARK) {
            self.held.cursor.position = BYTE_ORDER_MARK.len();
        }
        self.held.cursor.wait = match self.held.cursor.wait {
            Some(Wait::Scan(scan)) => {
                scan.after(A::LEXER, &self.held.bytes()[known..]).map(Wait::Scan)
            }
            Some(Wait::Line(fault)) if !is_line_known(&self.held.bytes()[fault..]) => {
                Some(Wait::Line(fault))
            }
            _ => None,
        };
        if self.held.cursor.wait.is_none() {
            self.run()?;
        }

        if self.unfinished() > self.held.longest_token {
            let start = self.held.places.origin + self.held.token_start();
            return self.stop(self.held.too_long(start));
        }
        pushed.or_else(|invalid| self.stop_at(invalid))
    }

    fn run(&mut self) -> Result<(), Error<A::Failure>> {
        let lost = self.drop_parsed_text();
        self.held.cursor.slide(lost);
        self.parser.actions().set_origin(self.held.places.origin);
        self.parser.read_from(&mut self.held)
    }

    fn run_to_end(&mut self) -> Result<(), Error<A::Failure>> {
        self.held.is_open = false;
        self.run()
    }

    /// Returns how many bytes it has dropped. It waits until they pay for the work.
    fn drop_parsed_text(&mut self) -> usize {
        let parsed = self.held.token_start();
        if parsed < PIECE + self.unfinished() + 8 * self.parser.symbol_count() {
            return 0;
        }
        let input = self.held.buffer.as_input();
        let length = (0..=parsed - BEHIND).rfind(|&it| input.is_boundary(it)).unwrap_or(0);
        let mut offsets = Vec::new();
        if self.held.is_text {
            offsets.push(self.held.cursor.outermost_push);
            offsets.extend(self.parser.spans_in_use().flat_map(|span| [span.start, span.end]));
        }
        self.held.places.pass(input.bytes(), length, offsets);
        self.held.buffer.drop_front(length, 4 * PIECE);
        length
    }

    fn stop_at(&mut self, Invalid { first_byte }: Invalid) -> Result<(), Error<A::Failure>> {
        let span = Span::new(self.end().end, self.end().end + 1);
        self.stop(lexing_error(
            span,
            format!("the input is not UTF-8 at the byte {first_byte:#04x}"),
        ))
    }

    /// Fails with `error`, unless an earlier one has only been waiting for its words.
    fn stop(&mut self, error: Error<A::Failure>) -> Result<(), Error<A::Failure>> {
        if let Some(Wait::Line(_)) = self.held.cursor.wait {
            return self.run_to_end();
        }
        self.parser.fail(error, &mut self.held)
    }
}
