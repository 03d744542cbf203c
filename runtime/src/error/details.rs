//! All of an error that does not depend on its type, so that its code is compiled once.

use alloc::string::String;
use alloc::vec::Vec;

use crate::index::Terminal;
use crate::span::Span;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Span,
    pub line_and_column: Option<(usize, usize)>,
    pub message: String,
    /// The end of the message, as in "expected ',' or ']'". A `%message` has none.
    pub expectation: Option<String>,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub is_incomplete: bool,
    pub notes: Vec<Note>,
    pub skipped: Option<Span>,
    pub skipped_tokens: usize,
    /// The token that the faulty text of a lexing error would have been.
    pub intended: Option<Terminal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Note {
    pub span: Span,
    pub line_and_column: Option<(usize, usize)>,
    pub text: String,
}

impl Details {
    #[cold]
    pub fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        Self {
            kind,
            span,
            line_and_column: None,
            message,
            expectation: None,
            found: None,
            expected: Vec::new(),
            is_incomplete: false,
            notes: Vec::new(),
            skipped: None,
            skipped_tokens: 0,
            intended: None,
        }
    }

    #[cold]
    pub fn limit(span: Span, what: &str, variable: &str, limit: usize) -> Self {
        Self::new(ErrorKind::Limit, span, alloc::format!("{what} (`{variable}` is {limit})"))
    }

    pub fn note(&mut self, span: Span, text: String) {
        self.notes.push(Note { span, line_and_column: None, text });
    }

    /// Adds to the text that has been lost.
    pub fn skip(&mut self, span: Span) {
        if !span.is_empty() {
            self.skipped = Some(self.skipped.map_or(span, |earlier| earlier.cover(span)));
        }
    }

    /// Its spans count from `origin`, and are to count from the start of the input.
    pub fn shift(&mut self, origin: usize) {
        let notes = self.notes.iter_mut().map(|note| &mut note.span);
        for span in notes.chain([&mut self.span]).chain(&mut self.skipped) {
            *span = span.shifted(origin);
        }
    }

    /// Gives a line and a column to all that has none yet.
    pub fn locate(&mut self, locate: &mut dyn FnMut(usize) -> Option<(usize, usize)>) {
        self.line_and_column = self.line_and_column.or_else(|| locate(self.span.start));
        for note in &mut self.notes {
            note.line_and_column = note.line_and_column.or_else(|| locate(note.span.start));
        }
    }

    /// The spans of the notes, and then that of the skipped text.
    pub fn further_spans(&self) -> impl Iterator<Item = Span> {
        self.notes.iter().map(|note| note.span).chain(self.skipped)
    }
}
