//! Tokens that the user gives in an iterator.

use core::marker::PhantomData;
use core::ops::Range;

use super::source::{Host, Pause, Source, Token};
use crate::error::{Error, ErrorKind, lexing_error};
use crate::index::Terminal;
use crate::span::Span;

/// What `parse_tokens` takes from its iterator.
///
/// With `T` for the token type and `S` for a [`Span`] or a `Range<usize>`, that is `T`, `(T, S)`,
/// `(usize, T, usize)`, a `Result` of any of them, or `(Result<T, X>, S)` as logos gives it. An
/// error `X` must be `()` or convert into the grammar's error type `E`. A token without a span
/// has its index for one. The compiler infers `Form`.
///
/// ```
/// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
/// assert_eq!(list::parse_tokens(list::lex("[7]")).unwrap(), [7]);
/// let without_spans = list::lex("[7]").map(|item| item.unwrap().0);
/// assert_eq!(list::parse_tokens(without_spans).unwrap(), [7]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "an item is `{T}`, `({T}, span)` or `(start, {T}, end)`, perhaps in a `Result`"
)]
pub trait TokenItem<T, E, Form>: Sized {
    #[doc(hidden)]
    fn split(self) -> Item<T, E>;
}

/// A token or an error, with its span if it has one.
#[derive(Debug)]
pub struct Item<T, E>(Result<T, Option<E>>, Option<Span>);

/// An iterator's error. `How` tells the two kinds apart, and no other crate can name it.
pub trait ItemError<E, How> {
    fn into_failure(self) -> Option<E>;
}

/// The forms of [`TokenItem`] and of [`ItemError`].
mod form {
    #[derive(Debug)]
    pub struct Plain;
    #[derive(Debug)]
    pub struct Spanned;
    #[derive(Debug)]
    pub struct Fallible<Form, How>(Form, How);
}

impl<E, X: Into<E>> ItemError<E, form::Spanned> for X {
    fn into_failure(self) -> Option<E> {
        Some(self.into())
    }
}

impl<E> ItemError<E, form::Plain> for () {
    fn into_failure(self) -> Option<E> {
        None
    }
}

impl<T, E> TokenItem<T, E, form::Plain> for T {
    #[inline]
    fn split(self) -> Item<T, E> {
        Item(Ok(self), None)
    }
}

impl<T, E> TokenItem<T, E, form::Spanned> for (usize, T, usize) {
    #[inline]
    fn split(self) -> Item<T, E> {
        Item(Ok(self.1), Some(Span::new(self.0, self.2)))
    }
}

impl<T, E, Form, Inner: TokenItem<T, E, Form>> TokenItem<T, E, (Form,)> for (Inner, Span) {
    #[inline]
    fn split(self) -> Item<T, E> {
        Item(self.0.split().0, Some(self.1))
    }
}

impl<T, E, Form, Inner: TokenItem<T, E, Form>> TokenItem<T, E, (Form,)> for (Inner, Range<usize>) {
    #[inline]
    fn split(self) -> Item<T, E> {
        Item(self.0.split().0, Some(self.1.into()))
    }
}

impl<T, E, Form, How, Inner, X> TokenItem<T, E, form::Fallible<Form, How>> for Result<Inner, X>
where
    Inner: TokenItem<T, E, Form>,
    X: ItemError<E, How>,
{
    #[inline]
    fn split(self) -> Item<T, E> {
        self.map_or_else(|error| Item(Err(error.into_failure()), None), Inner::split)
    }
}

/// A host that takes tokens of the user's type `T`.
pub trait Classify<T>: Host {
    fn classify(token: T) -> (Terminal, Self::Value);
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
    fn next(&mut self, _: &mut H) -> Result<Token<H::Value>, Pause<H::Failure>> {
        let Some(Item(token, span)) = self.items.next().map(TokenItem::split) else {
            return Ok(Token::end(self.end));
        };
        let span = span.unwrap_or(Span::new(self.end, self.end.wrapping_add(1)));
        self.end = span.end;
        match token.map(H::classify) {
            Ok((terminal, value)) => Ok(Token { terminal, span, value }),
            Err(failure) => Err(Pause::Failed(match failure {
                Some(failure) => Error::failure(ErrorKind::Lexing, span, failure),
                None => lexing_error(span, "invalid token".into()),
            })),
        }
    }
}
