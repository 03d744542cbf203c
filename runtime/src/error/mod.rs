//! What a parser says when it cannot go on.

mod details;
#[cfg(any(feature = "codespan-reporting", feature = "miette"))]
mod reporting;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use self::details::Details;
pub use self::details::ErrorKind;
use crate::location::Location;
use crate::span::Span;
use crate::text::Locator;

/// The type of an action's errors, unless the grammar has `%define api.error.type`.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// An error in the input. A generated module has it as `Error`, with `E` filled in.
///
/// It displays with its place, and as `{:#}` with its [notes](Self::notes) too. Under `%locationtype`, `S` is a [`Location`](crate::Location).
///
/// ```
/// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
/// let error = list::parse("[1 2]").unwrap_err();
/// assert_eq!(error.to_string(), "1:4: unexpected number, expected ',' or ']'");
/// assert_eq!(error.span().range(), 3..4);
/// assert!(error.expected().eq(["','", "']'"]));
/// assert!(list::parse("[1,").unwrap_err().is_incomplete());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxedError, S = Span>(Box<Contents<E, S>>);

#[derive(Clone, PartialEq, Eq)]
struct Contents<E, S> {
    details: Details,
    /// The span of `details`, as the user sees it.
    span: S,
    /// Its further spans likewise, if `S` is not [`Span`].
    further_spans: Vec<S>,
    /// What an action or the token iterator failed with.
    failure: Option<E>,
}

/// What `parse_recovering` returns.
///
/// ```
/// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
/// let recovered = list::parse_recovering("[1 2]");
/// assert_eq!(recovered.value, Some(vec![1, 2]));
/// assert_eq!(recovered.errors[0].to_string(), "1:4: missing ',' before number");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the start symbol, unless parsing had to stop.
    pub value: Option<T>,
    /// The errors, in the order of the input. One that stopped the parser comes last.
    pub errors: Vec<E>,
}

impl<E> Error<E> {
    #[cold]
    pub(crate) fn new(details: Details) -> Self {
        let span = details.span;
        Self(Box::new(Contents { details, span, further_spans: Vec::new(), failure: None }))
    }

    #[cold]
    pub(crate) fn failure(kind: ErrorKind, span: Span, failure: E) -> Self {
        let mut error = Self::new(Details::new(kind, span, String::new()));
        error.0.failure = Some(failure);
        error
    }

    /// The error of an `%initial-action`.
    #[cold]
    pub(crate) fn at_beginning(failure: E) -> Self {
        Self::failure(ErrorKind::Action, Span::default(), failure)
    }

    pub(crate) fn extend_to(&mut self, end: usize) {
        (self.0.details.span.end, self.0.span.end) = (end, end);
    }

    /// Its span, and all others that it has.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Span> {
        [self.span()].into_iter().chain(self.0.details.further_spans())
    }

    /// A copy with `span` for its own, and with the others converted. It takes the failure, which
    /// cannot be cloned, unless it is given one.
    pub(crate) fn take_with_spans<S>(
        &mut self,
        span: S,
        convert: impl Fn(Span) -> S,
        failure: Option<E>,
    ) -> Error<E, S> {
        let (details, failure) = (self.0.details.clone(), failure.or(self.0.failure.take()));
        let further_spans = details.further_spans().map(convert).collect();
        Error(Box::new(Contents { details, span, further_spans, failure }))
    }

    /// Works out the lines and columns, from the text that the tokens came from.
    #[must_use]
    pub fn locate(mut self, input: &str) -> Self {
        let (details, mut locator) = (self.details(), Locator::new(input.as_bytes()));
        details.line_and_column = Some(locator.locate(details.span.start));
        for note in &mut details.notes {
            note.line_and_column = Some(locator.locate(note.span.start));
        }
        self
    }

    /// What else there is to say, each with its place, such as the bracket that is still open.
    ///
    /// After a repair, the last one says what was expected.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = (Span, &str)> + Clone {
        self.0.details.notes.iter().map(|note| (note.span, note.text.as_str()))
    }

    /// The text that recovery has popped or left out for this error.
    pub fn skipped(&self) -> Option<Span> {
        self.0.details.skipped
    }
}

impl<E, Place: Clone> Error<E, Location<Place>> {
    /// What else there is to say, each with its place, such as the bracket that is still open.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = (Location<Place>, &str)> + Clone {
        let texts = self.0.details.notes.iter().map(|note| note.text.as_str());
        self.0.further_spans.iter().cloned().zip(texts)
    }

    /// The tokens that recovery has popped or left out for this error.
    pub fn skipped(&self) -> Option<Location<Place>> {
        self.0.further_spans.get(self.0.details.notes.len()).cloned()
    }
}

impl<E, S> Error<E, S> {
    pub(crate) fn details(&mut self) -> &mut Details {
        &mut self.0.details
    }

    pub(crate) fn map<F>(self, convert: impl FnOnce(E) -> F) -> Error<F, S> {
        let Contents { details, span, further_spans, failure } = *self.0;
        Error(Box::new(Contents { details, span, further_spans, failure: failure.map(convert) }))
    }

    /// The stage at which parsing failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.details.kind
    }

    /// The token, rule or text at fault.
    pub fn span(&self) -> S
    where
        S: Clone,
    {
        self.0.span.clone()
    }

    /// The line on which the span starts, counted from 1.
    ///
    /// A parser that was given tokens knows no lines until [`locate`](Self::locate) is called.
    pub fn line(&self) -> Option<usize> {
        self.0.details.line_and_column.map(|(line, _)| line)
    }

    /// The column at which the span starts, in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.details.line_and_column.map(|(_, column)| column)
    }

    /// The display name of the token that could not come here.
    pub fn found(&self) -> Option<&str> {
        self.0.details.found.as_deref()
    }

    /// The display names of exactly the tokens that could have come here.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.details.expected.iter().map(String::as_str)
    }

    /// Whether the input ended too early, so that a REPL should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.details.is_incomplete
    }

    /// How many tokens `%define parse.recovery lookahead` has left out after it.
    pub fn skipped_tokens(&self) -> usize {
        self.0.details.skipped_tokens
    }

    /// The error that an action or the token iterator gave.
    pub fn action_error(&self) -> Option<&E> {
        self.0.failure.as_ref()
    }

    /// Takes the error that an action or the token iterator gave.
    pub fn into_action_error(self) -> Option<E> {
        self.0.failure
    }

    /// The message without the place.
    pub fn message(&self) -> String
    where
        E: fmt::Display,
    {
        self.action_error()
            .map_or_else(|| self.0.details.message.clone(), alloc::string::ToString::to_string)
    }
}

impl<E: fmt::Display, S: fmt::Display> fmt::Display for Error<E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Contents { details, span, further_spans, failure } = &*self.0;
        write_place(formatter, details.line_and_column, span)?;
        // The flag asks for the notes. Some failures take it too, as those of anyhow do.
        match failure {
            Some(failure) => failure.fmt(formatter)?,
            None => formatter.write_str(&details.message)?,
        }
        if formatter.alternate() {
            for (index, note) in details.notes.iter().enumerate() {
                formatter.write_str("\n  ")?;
                match further_spans.get(index) {
                    Some(span) => write_place(formatter, note.line_and_column, span)?,
                    None => write_place(formatter, note.line_and_column, &note.span)?,
                }
                formatter.write_str(&note.text)?;
            }
        }
        Ok(())
    }
}

fn write_place(
    formatter: &mut fmt::Formatter<'_>,
    line_and_column: Option<(usize, usize)>,
    span: &dyn fmt::Display,
) -> fmt::Result {
    match line_and_column {
        Some((line, column)) => write!(formatter, "{line}:{column}: "),
        None => write!(formatter, "{span}: "),
    }
}

impl<E: fmt::Debug, S: fmt::Display> fmt::Debug for Error<E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Error");
        fields.field("kind", &self.kind()).field("span", &format_args!("{}", self.0.span));
        if let Some((line, column)) = &self.0.details.line_and_column {
            fields.field("line", line).field("column", column);
        }
        match self.action_error() {
            Some(failure) => fields.field("error", failure).finish(),
            None => fields.field("message", &self.0.details.message).finish(),
        }
    }
}

impl<E: fmt::Debug + fmt::Display, S: fmt::Display> core::error::Error for Error<E, S> {}

/// An error for text that is no token.
#[doc(hidden)]
#[cold]
pub fn lexing_error<E>(span: Span, message: String) -> Error<E> {
    Error::new(Details::new(ErrorKind::Lexing, span, message))
}
