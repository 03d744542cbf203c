//! What an iterator of tokens can give.

use core::ops::Range;

use crate::error::Error;
use crate::location::Location;
use crate::span::Span;

/// What `parse_tokens` takes from its iterator.
///
/// With `T` for the token type and `S` for a [`Span`] or a `Range<usize>`, that is `T`, `(T, S)`,
/// `(usize, T, usize)`, a `Result` of any of them, or `(Result<T, X>, S)` as logos gives it. An
/// error `X` must be `()`, an error of `lex`, or convert into the grammar's error type `E`. A token
/// without a span has its index for one. The compiler infers `Form`.
///
/// Under `%locationtype`, `At` is a [`Location`], and a token needs its places: `(Place, T, Place)`
/// or `(T, Range<Place>)`, where the `T` may be in a `Result`.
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
pub trait TokenItem<T, E, Form, At = Span>: Sized {
    #[doc(hidden)]
    fn split(self) -> Item<T, E, At>;
}

/// A token or a fault, with its span if it has one.
#[derive(Debug)]
pub struct Item<T, E, At>(pub(crate) Result<T, Fault<E>>, pub(crate) Option<At>);

/// What an iterator has in place of a token.
#[derive(Debug)]
pub enum Fault<E> {
    Unexplained,
    Failed(E),
    /// The grammar's own `lex` has given this.
    Lexing(Error<E>),
}

/// An iterator's error. `How` tells the kinds apart, and no other crate can name it.
pub trait ItemError<T, E, How> {
    fn into_fault(self) -> Fault<E>;
}

/// The tokens that a grammar's `lex` gives.
pub trait OwnToken {
    /// Whether the errors of `lex` convert into the grammar's error type, as they do into a box.
    /// If so they must go that way, since the compiler would not choose between two.
    type ErrorsConvert;
}

/// A truth as a type.
#[derive(Debug)]
pub struct Is<const TRUE: bool>;

/// The forms of [`TokenItem`] and of [`ItemError`].
mod form {
    #[derive(Debug)]
    pub struct Plain;
    #[derive(Debug)]
    pub struct Spanned;
    #[derive(Debug)]
    pub struct Converted;
    #[derive(Debug)]
    pub struct Own;
    #[derive(Debug)]
    pub struct Fallible<Form, How>(Form, How);
}

impl<T, E, X: Into<E>> ItemError<T, E, form::Converted> for X {
    fn into_fault(self) -> Fault<E> {
        Fault::Failed(self.into())
    }
}

impl<T, E> ItemError<T, E, form::Plain> for () {
    fn into_fault(self) -> Fault<E> {
        Fault::Unexplained
    }
}

impl<T: OwnToken<ErrorsConvert = Is<false>>, E> ItemError<T, E, form::Own> for Error<E> {
    fn into_fault(self) -> Fault<E> {
        Fault::Lexing(self)
    }
}

impl<T, E> TokenItem<T, E, form::Plain> for T {
    #[inline]
    fn split(self) -> Item<T, E, Span> {
        Item(Ok(self), None)
    }
}

impl<T, E> TokenItem<T, E, form::Spanned> for (usize, T, usize) {
    #[inline]
    fn split(self) -> Item<T, E, Span> {
        Item(Ok(self.1), Some(Span::new(self.0, self.2)))
    }
}

impl<T, E, Place> TokenItem<T, E, form::Spanned, Location<Place>> for (Place, T, Place) {
    #[inline]
    fn split(self) -> Item<T, E, Location<Place>> {
        Item(Ok(self.1), Some(Location { start: self.0, end: self.2 }))
    }
}

impl<T, E, How, X: ItemError<T, E, How>, Place>
    TokenItem<T, E, form::Fallible<form::Spanned, (How,)>, Location<Place>>
    for (Place, Result<T, X>, Place)
{
    #[inline]
    fn split(self) -> Item<T, E, Location<Place>> {
        Item(self.1.map_err(X::into_fault), Some(Location { start: self.0, end: self.2 }))
    }
}

impl<T, E, Form, Inner: TokenItem<T, E, Form>> TokenItem<T, E, (Form,)> for (Inner, Span) {
    #[inline]
    fn split(self) -> Item<T, E, Span> {
        Item(self.0.split().0, Some(self.1))
    }
}

impl<T, E, Form, At, Inner, Place> TokenItem<T, E, (Form,), At> for (Inner, Range<Place>)
where
    Inner: TokenItem<T, E, Form>,
    At: From<Range<Place>>,
{
    #[inline]
    fn split(self) -> Item<T, E, At> {
        Item(self.0.split().0, Some(self.1.into()))
    }
}

impl<T, E, Form, How, At, Inner, X> TokenItem<T, E, form::Fallible<Form, How>, At>
    for Result<Inner, X>
where
    Inner: TokenItem<T, E, Form, At>,
    X: ItemError<T, E, How>,
{
    #[inline]
    fn split(self) -> Item<T, E, At> {
        self.map_or_else(|error| Item(Err(error.into_fault()), None), Inner::split)
    }
}
