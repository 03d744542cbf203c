//! What an import gives.

use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::source::{Source, Span};

#[derive(Clone, Debug)]
pub struct Imported {
    /// The new grammar.
    pub text: String,
    /// All that was not carried over exactly: of the grammar and then of the lexer, by line.
    pub notes: Vec<Note>,
    /// What has to change in the crate, beyond its dependencies on zubr and its build script.
    pub steps: String,
}

/// The faults of a malformed file.
#[derive(Debug)]
pub enum Failure {
    Grammar(Vec<Diagnostic>),
    Lexer(Vec<Diagnostic>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Note {
    pub(super) fn new(source: &Source, offset: usize, message: impl Into<String>) -> Self {
        let (file, line) = (source.name().to_owned(), source.grammar().line_of(offset) + 1);
        Self { file, line, message: message.into() }
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}:{}: {}", self.file, self.line, self.message)
    }
}

/// The notes on one file.
pub(super) struct Notes<'a> {
    source: &'a Source,
    pub all: Vec<Note>,
}

impl<'a> Notes<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, all: Vec::new() }
    }

    /// Returns the comment that marks the place in the new grammar, with its line end.
    #[must_use]
    pub fn add(&mut self, span: Span, message: &str) -> String {
        let message = message.split_whitespace().collect::<Vec<_>>().join(" ");
        let mark = format!("// TODO: {message}\n");
        self.all.push(Note::new(self.source, span.start, message));
        mark
    }
}
