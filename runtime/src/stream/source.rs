//! The window of a stream, as a source of tokens.

use super::buffer::{Buffer, Chunked};
use super::places::Places;
use crate::error::{Details, Error};
use crate::index::Terminal;
use crate::lexer::{Cursor, Window};
use crate::scanner::LexerTables;
use crate::span::Span;
use crate::token::{Host, Pause, Source, Token};

/// Actions with a lexer whose values do not borrow from the input.
pub(crate) trait Streaming<I: ?Sized>: Host {
    const LEXER: &'static LexerTables;

    /// The offset of the window, which token actions add to their spans.
    fn set_origin(&mut self, origin: usize);

    fn read(
        &mut self,
        cursor: &mut Cursor,
        window: &Window<'_, I>,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Result<Token<Self::Value>, Pause<Self::Failure>>;
}

pub(super) struct Held<I: ?Sized + Chunked> {
    pub buffer: I::Buffer,
    pub cursor: Cursor,
    pub places: Places,
    /// Whether more chunks may follow.
    pub is_open: bool,
    pub is_text: bool,
    /// `lex.max-token`
    pub longest_token: usize,
}

impl<I: ?Sized + Chunked> Held<I> {
    pub fn bytes(&self) -> &[u8] {
        self.buffer.as_input().bytes()
    }

    /// Where the unfinished token starts in the window.
    pub fn token_start(&self) -> usize {
        self.cursor.kept.unwrap_or(self.cursor.position)
    }

    /// `start` is in the whole input.
    #[cold]
    pub fn too_long<Failure>(&self, start: usize) -> Error<Failure> {
        let span = Span::new(start, start + self.longest_token);
        Error::new(Details::limit(
            span,
            "this token is too long",
            "lex.max-token",
            self.longest_token,
        ))
    }
}

impl<A: Streaming<I>, I: ?Sized + Chunked> Source<A> for Held<I> {
    #[inline(always)]
    fn next(
        &mut self,
        host: &mut A,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        let window = Window {
            input: self.buffer.as_input(),
            origin: self.places.origin,
            is_open: self.is_open,
        };
        let token = host.read(&mut self.cursor, &window, takes)?;
        if token.span.len() > self.longest_token {
            return Err(Pause::Failed(self.too_long(token.span.start)));
        }
        Ok(token)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        if self.is_text { self.places.locate(self.bytes(), offset) } else { None }
    }
}
