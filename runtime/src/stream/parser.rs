//! Takes the chunks of a stream, and runs the engine whenever one finishes a token.

use alloc::format;
use core::mem;

use super::buffer::{Buffer, Chunked, Invalid};
use super::places::Places;
use super::source::{Held, Streaming};
use crate::engine::{Actions, Merge, Observe, PushParser};
use crate::error::{Error, lexing_error};
use crate::lazy::Lazy;
use crate::lexer::{Cursor, Reader, Wait, Window, is_line_known};
use crate::span::Span;
use crate::text::BYTE_ORDER_MARK;

/// A larger chunk is taken in pieces, so that its copy stays in the cache.
const PIECE: usize = 32 << 10;
/// `\b` and `^` look at the character before a token. With more than its bytes, a U+FEFF there is
/// not taken for a byte-order mark.
const BEHIND: usize = 5;

pub(crate) struct Stream<A: Actions, I: ?Sized + Chunked> {
    parser: PushParser<A>,
    text: Text<I>,
    /// `lex.max-token`
    longest_token: usize,
}

/// What is kept of the input between two chunks.
struct Text<I: ?Sized + Chunked> {
    buffer: I::Buffer,
    cursor: Lazy<Cursor>,
    places: Places,
}

impl<I: ?Sized + Chunked> Text<I> {
    fn bytes(&self) -> &[u8] {
        self.buffer.as_input().bytes()
    }

    /// In the whole input.
    fn end(&self) -> usize {
        self.places.origin + self.bytes().len()
    }

    /// The length so far of the unfinished token.
    fn unfinished(&mut self) -> usize {
        self.bytes().len() - self.cursor.force().token_start()
    }

    fn as_source<T>(&mut self, run: impl FnOnce(&mut Held<'_, I>) -> T) -> T {
        let (input, places) = (self.buffer.as_input(), &self.places);
        let reader = Reader::resume(input, mem::replace(&mut self.cursor, Lazy::new()));
        let window = Window::new(places.origin, input.bytes().len());
        let mut held = Held { reader, window, bytes: input.bytes(), places };
        let outcome = run(&mut held);
        self.cursor = held.reader.suspend();
        outcome
    }
}

impl<A: Merge + Observe + Streaming<I>, I: ?Sized + Chunked> Stream<A, I> {
    pub fn new(actions: A, start_symbol: usize, longest_token: usize) -> Self {
        let mut text = Text::<I> {
            buffer: I::Buffer::default(),
            cursor: Lazy::new(),
            places: Places::default(),
        };
        let cursor = text.cursor.force();
        (cursor.is_open, cursor.longest_token) = (true, Some(longest_token));
        let parser = text.as_source(|source| PushParser::reading(actions, start_symbol, source));
        Self { parser, text, longest_token }
    }

    pub fn feed(&mut self, mut chunk: &[u8]) -> Result<(), Error<A::Failure>> {
        while self.is_reading()? && !chunk.is_empty() {
            // One byte beyond the limit shows whether a token ends there.
            let room = self.longest_token.saturating_add(1).saturating_sub(self.text.unfinished());
            let piece;
            (piece, chunk) = chunk.split_at(room.clamp(1, PIECE).min(chunk.len()));
            self.take(piece)?;
        }
        Ok(())
    }

    /// Ends the input. If that is no error, the actions then hold the start symbol's value.
    pub fn finish(&mut self) -> Result<(), Error<A::Failure>> {
        if !self.is_reading()? {
            return Ok(());
        }
        match self.text.buffer.close() {
            Ok(()) => self.run_to_end(),
            Err(invalid) => self.stop_at(invalid),
        }
    }

    pub fn actions(&mut self) -> &mut A {
        self.parser.actions()
    }

    fn is_reading(&mut self) -> Result<bool, Error<A::Failure>> {
        self.parser.is_reading(Span::new(self.text.end(), self.text.end()))
    }

    fn take(&mut self, piece: &[u8]) -> Result<(), Error<A::Failure>> {
        let (known, is_first) = (self.text.bytes().len(), self.text.end() == 0);
        let pushed = self.text.buffer.push(piece);
        let (bytes, cursor) = (self.text.buffer.as_input().bytes(), self.text.cursor.force());
        if is_first && A::LEXER.is_text && bytes.starts_with(BYTE_ORDER_MARK) {
            cursor.position = BYTE_ORDER_MARK.len();
        }
        cursor.wait = match cursor.wait {
            Some(Wait::Scan(scan)) => scan.after(A::LEXER, &bytes[known..]).map(Wait::Scan),
            Some(Wait::Line(fault)) if !is_line_known(&bytes[fault..]) => Some(Wait::Line(fault)),
            _ => None,
        };
        if cursor.wait.is_none() {
            self.run()?;
        }

        let end = self.text.bytes().len();
        match self.text.cursor.force().too_long(end) {
            Some(details) => self.stop(Error::new(details)),
            None => pushed.or_else(|invalid| self.stop_at(invalid)),
        }
    }

    fn run(&mut self) -> Result<(), Error<A::Failure>> {
        let lost = self.drop_parsed_text();
        self.text.cursor.force().slide(lost);
        self.parser.actions().set_origin(self.text.places.origin);
        self.text.as_source(|source| self.parser.read_from(source))
    }

    fn run_to_end(&mut self) -> Result<(), Error<A::Failure>> {
        self.text.cursor.force().is_open = false;
        self.run()
    }

    /// Returns how many bytes it has dropped. It waits until they pay for the work.
    fn drop_parsed_text(&mut self) -> usize {
        let (unfinished, Text { buffer, cursor, places }) =
            (self.text.unfinished(), &mut self.text);
        let (parsed, input) = (cursor.force().token_start(), buffer.as_input());
        if parsed < PIECE + unfinished + 8 * self.parser.symbol_count() {
            return 0;
        }
        let length = (0..=parsed - BEHIND).rfind(|&it| input.is_boundary(it)).unwrap_or(0);
        if A::LEXER.is_text {
            let edges = self.parser.spans_in_use().flat_map(|span| [span.start, span.end]);
            places.mark(
                input.bytes(),
                length,
                edges.chain([cursor.force().outermost_push]).collect(),
            );
        }
        places.origin += length;
        buffer.drop_front(length, 4 * PIECE);
        length
    }

    fn stop_at(&mut self, Invalid { first_byte }: Invalid) -> Result<(), Error<A::Failure>> {
        let span = Span::new(self.text.end(), self.text.end() + 1);
        self.stop(lexing_error(
            span,
            format!("the input is not UTF-8 at the byte {first_byte:#04x}"),
        ))
    }

    /// Fails with `error`, unless an earlier one has only been waiting for its words.
    fn stop(&mut self, error: Error<A::Failure>) -> Result<(), Error<A::Failure>> {
        if let Some(Wait::Line(_)) = self.text.cursor.force().wait {
            return self.run_to_end();
        }
        self.text.as_source(|source| self.parser.fail(error, source))
    }
}
