//! What a parser says when it cannot go on.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::span::Span;
use crate::text::Locator;

/// The type of an action's errors, unless the grammar has `%define api.error.type`.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// The stage at which parsing failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token matches the text, a token's action failed, or the token iterator gave an error.
    Lexing,
    /// A token cannot continue the input before it.
    Syntax,
    /// A rule's action failed.
    Action,
    /// The input has several readings, and nothing in a `%glr-parser` chooses one.
    Ambiguity,
    /// The input needs more than a `parse.max-…` variable allows.
    Limit,
}

/// An error in the input. A generated module has it as `Error`, with `E` filled in.
///
/// It displays with its place. Under `%locationtype`, `S` is a [`Location`](crate::Location).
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
    /// What an action or the token iterator failed with.
    failure: Option<E>,
}

/// All of an error that does not depend on its type, so that its code is compiled once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Span,
    pub line_and_column: Option<(usize, usize)>,
    pub message: String,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub is_incomplete: bool,
    pub skipped_tokens: usize,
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

impl Details {
    #[cold]
    pub fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        let (line_and_column, found, expected) = (None, None, Vec::new());
        Self {
            kind,
            span,
            line_and_column,
            message,
            found,
            expected,
            is_incomplete: false,
            skipped_tokens: 0,
        }
    }

    #[cold]
    pub fn limit(span: Span, what: &str, variable: &str, limit: usize) -> Self {
        Self::new(ErrorKind::Limit, span, alloc::format!("{what} (`{variable}` is {limit})"))
    }
}

impl<E> Error<E> {
    #[cold]
    pub(crate) fn new(details: Details) -> Self {
        Self(Box::new(Contents { span: details.span, details, failure: None }))
    }

    #[cold]
    pub(crate) fn failure(kind: ErrorKind, span: Span, failure: E) -> Self {
        let details = Details::new(kind, span, String::new());
        Self(Box::new(Contents { details, span, failure: Some(failure) }))
    }

    /// The error of an `%initial-action`.
    #[cold]
    pub(crate) fn at_beginning(failure: E) -> Self {
        Self::failure(ErrorKind::Action, Span::default(), failure)
    }

    pub(crate) fn extend_to(&mut self, end: usize) {
        (self.0.details.span.end, self.0.span.end) = (end, end);
    }

    /// A copy with another span. It takes the failure, which cannot be cloned.
    pub(crate) fn take_with_span<S>(&mut self, span: S) -> Error<E, S> {
        let (details, failure) = (self.0.details.clone(), self.0.failure.take());
        Error(Box::new(Contents { details, span, failure }))
    }

    /// Works out the line and column, from the text that the tokens came from.
    #[must_use]
    pub fn locate(mut self, input: &str) -> Self {
        self.details().line_and_column =
            Some(Locator::new(input.as_bytes()).locate(self.span().start));
        self
    }

    /// The error as a diagnostic of codespan-reporting, with a label in `file`.
    #[cfg(feature = "codespan-reporting")]
    pub fn to_diagnostic<FileId>(
        &self,
        file: FileId,
    ) -> codespan_reporting::diagnostic::Diagnostic<FileId>
    where
        E: fmt::Display,
    {
        use codespan_reporting::diagnostic::{Diagnostic, Label};
        Diagnostic::error()
            .with_message(self.message())
            .with_label(Label::primary(file, self.span()))
    }
}

impl<E, S> Error<E, S> {
    pub(crate) fn details(&mut self) -> &mut Details {
        &mut self.0.details
    }

    pub(crate) fn map<F>(self, convert: impl FnOnce(E) -> F) -> Error<F, S> {
        let Contents { details, span, failure } = *self.0;
        Error(Box::new(Contents { details, span, failure: failure.map(convert) }))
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
        match self.0.details.line_and_column {
            Some((line, column)) => write!(formatter, "{line}:{column}: ")?,
            None => write!(formatter, "{}: ", self.0.span)?,
        }
        match self.action_error() {
            Some(failure) => failure.fmt(formatter),
            None => formatter.write_str(&self.0.details.message),
        }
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
