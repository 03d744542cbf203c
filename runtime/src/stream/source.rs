//! The text that a stream holds, as a source of tokens.

use super::places::Places;
use crate::lexer::{Reader, Window};
use crate::scanner::LexerTables;
use crate::text::Input;
use crate::token::{Host, Pause, Source, Takes, Token};

/// Actions with a lexer whose values do not borrow from the input.
pub(crate) trait Streaming<I: ?Sized>: Host {
    const LEXER: &'static LexerTables;

    /// The offset of the window, which token actions add to their spans.
    fn set_origin(&mut self, origin: usize);

    fn read(
        &mut self,
        reader: &mut Reader<'_, I>,
        window: Window,
        takes: &mut impl Takes,
    ) -> Result<Token<Self::Value>, Pause<Self::Failure>>;
}

/// It lasts for one run of the engine.
pub(super) struct Held<'a, I: ?Sized> {
    pub reader: Reader<'a, I>,
    pub window: Window,
    pub bytes: &'a [u8],
    pub places: &'a Places,
}

impl<A: Streaming<I>, I: ?Sized + Input> Source<A> for Held<'_, I> {
    #[inline(always)]
    fn next(
        &mut self,
        host: &mut A,
        takes: &mut impl Takes,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        host.read(&mut self.reader, self.window, takes)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        if A::LEXER.is_text { self.places.locate(self.bytes, offset) } else { None }
    }
}
