//! Tokens that the user gives in an iterator.

use core::marker::PhantomData;

use super::items::{Fault, Item, TokenItem};
use super::source::{Host, Pause, Source, Takes, Token};
use crate::error::{Error, ErrorKind, lexing_error};
use crate::index::Terminal;
use crate::span::Span;

/// A host that takes tokens of the user's type `T`.
pub trait Classify<T>: Host {
    fn classify(&mut self, token: T) -> (Terminal, Self::Value);

    /// The error of `lex` that has been converted into this failure, if one has.
    fn unwrap(failure: Self::Failure) -> Result<Error<Self::Failure>, Self::Failure> {
        Err(failure)
    }
}

/// The tokens of an iterator. It must be fused for recovery, and for a rule that shifts the end.
#[derive(Debug)]
pub struct Iterated<I, T, Form> {
    items: I,
    /// Where the last token ended.
    end: usize,
    form: PhantomData<fn() -> (T, Form)>,
}

impl<I: Iterator, T, Form> Iterated<I, T, Form> {
    #[inline(always)]
    pub fn new(items: I) -> Self {
        Self { items, end: 0, form: PhantomData }
    }
}

impl<H, I, T, Form> Source<H> for Iterated<I, T, Form>
where
    H: Classify<T>,
    I: Iterator<Item: TokenItem<T, H::Failure, Form>>,
{
    #[inline(always)]
    fn next(
        &mut self,
        host: &mut H,
        _: &mut impl Takes,
    ) -> Result<Token<H::Value>, Pause<H::Failure>> {
        let Some(Item(token, span)) = self.items.next().map(TokenItem::split) else {
            return Ok(Token::end(self.end));
        };
        let span = span.unwrap_or(Span::new(self.end, self.end.wrapping_add(1)));
        self.end = span.end;
        match token {
            Ok(token) => {
                let (terminal, value) = host.classify(token);
                Ok(Token { terminal, span, value })
            }
            Err(fault) => {
                let error = item_error::<H, T>(fault, span);
                self.end = error.span().end;
                Err(Pause::Failed(error))
            }
        }
    }
}

#[cold]
pub(crate) fn item_error<H: Classify<T>, T>(
    fault: Fault<H::Failure>,
    span: Span,
) -> Error<H::Failure> {
    match fault {
        Fault::Unexplained => lexing_error(span, "invalid token".into()),
        Fault::Lexing(error) => error,
        Fault::Failed(failure) => match H::unwrap(failure) {
            Ok(error) => error,
            Err(failure) => Error::failure(ErrorKind::Lexing, span, failure),
        },
    }
}
