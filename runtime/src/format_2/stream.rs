//! What the `Stream` of a file calls.

use super::actions::{Actions, Merge};
use super::adapter::{Adapted, AdaptedLexer};
use super::lexing::Lexing;
use crate::error::Error;
use crate::lexer::{Reader, Window};
use crate::scanner::LexerTables;
use crate::stream::{self, Chunked, Streaming};
use crate::token::{Pause, Takes, Token};

pub struct Stream<A: Actions, I: ?Sized + Chunked>(stream::Stream<Adapted<A>, I>);

impl<A: Merge, I: ?Sized + Chunked + 'static> Stream<A, I>
where
    A::Hooks: for<'text> Lexing<'text, Input = I>,
{
    pub fn new(actions: A, start: usize, longest_token: usize) -> Self {
        Self(stream::Stream::new(Adapted(actions), start, longest_token))
    }

    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), Error<A::Failure>> {
        self.0.feed(chunk)
    }

    pub fn finish<T>(mut self, take: impl FnOnce(&mut A) -> T) -> Result<T, Error<A::Failure>> {
        self.0.finish()?;
        Ok(take(&mut self.0.actions().0))
    }
}

impl<A: Actions, I: ?Sized + Chunked + 'static> Streaming<I> for Adapted<A>
where
    A::Hooks: for<'text> Lexing<'text, Input = I>,
{
    const LEXER: &'static LexerTables = &<A::Hooks as Lexing<'static>>::TABLES.0;

    fn set_origin(&mut self, origin: usize) {
        self.0.hooks().set_origin(origin);
    }

    #[inline(always)]
    fn read(
        &mut self,
        reader: &mut Reader<'_, I>,
        window: Window,
        takes: &mut impl Takes,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        let mut lexer = AdaptedLexer::<_, A::Hooks>::new(self.0.hooks());
        reader.read_extended::<_, false>(&mut lexer, Some(window), None, takes)
    }
}
