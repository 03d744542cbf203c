//! The error that a build script returns.

use std::fmt;
use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, count, list};
use crate::source::Source;

/// Why a parser could not be generated.
///
/// It displays as a line that says what failed, and then the diagnostics with their source. So does
/// its `Debug`, which is what a `main` that returns it prints.
pub struct Error {
    report: String,
}

impl Error {
    pub(super) fn plain(message: impl Into<String>) -> Self {
        Self { report: message.into() }
    }

    pub(super) fn same_stem(name: &str, paths: &[PathBuf]) -> Self {
        let paths = list(paths.iter().map(|path| path.display()), "and");
        Self::plain(format!(
            "{paths} have the same stem, so each would be the module `{name}`; rename one"
        ))
    }

    pub(super) fn in_grammar(source: &Source, errors: &[Diagnostic]) -> Self {
        let rendered: String = errors.iter().map(|error| error.render(source)).collect();
        Self::plain(format!(
            "{} has {}\n\n{}",
            source.name(),
            count(errors.len(), "error"),
            rendered.trim_end()
        ))
    }

    pub(super) fn joined(errors: Vec<Self>) -> Option<Self> {
        errors.into_iter().reduce(|first, second| Self::plain(format!("{first}\n\n{second}")))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
