//! What the passes have to say about a grammar.

mod lint;
mod model;
mod render;
mod wording;

pub use lint::{Level, Levels, Lint};
pub use model::{Diagnostic, Fix, Label, Severity, refused_by_bison};
pub use wording::{closest, count, list};

use crate::collections::sort_by_key;
use crate::limits;
use crate::source::Span;

/// Proof that an error was reported. A pass that cannot go on returns it.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

/// The diagnostics of one run over one grammar.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    levels: Levels,
    found: Vec<Diagnostic>,
    /// A denied warning fails the run but stops no pass, so it is not counted here.
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    pub fn new(levels: Levels) -> Self {
        Self { levels, ..Self::default() }
    }

    /// Whether a warning would be shown, so that a pass can skip the work for one that is not.
    pub fn wants(&self, lint: Lint) -> bool {
        self.levels.of(lint) != Level::Allow && self.warnings < limits::DIAGNOSTICS
    }

    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        // Each instance of a `%rule` would repeat what is wrong with its text.
        let same = |other: &Diagnostic| {
            other.span() == diagnostic.span() && other.message == diagnostic.message
        };
        match (diagnostic.severity, diagnostic.lint) {
            (Severity::Warning, Some(lint)) if !self.wants(lint) || self.found.iter().any(same) => {
                return;
            }
            (Severity::Warning, Some(lint)) => {
                self.warnings += 1;
                if self.levels.of(lint) == Level::Deny {
                    diagnostic.severity = Severity::Error;
                }
            }
            _ => {
                self.errors += 1;
                if self.errors > limits::DIAGNOSTICS || self.found.iter().any(same) {
                    return;
                }
            }
        }
        self.found.push(diagnostic);
    }

    /// Reports an error that ends the pass.
    pub fn fail(&mut self, error: Diagnostic) -> Reported {
        self.push(error);
        Reported(())
    }

    /// Runs `pass`, which fails if it reports an error.
    pub fn checked<T>(&mut self, pass: impl FnOnce(&mut Self) -> T) -> Result<T, Reported> {
        let errors_before = self.errors;
        let output = pass(self);
        if self.errors == errors_before { Ok(output) } else { Err(Reported(())) }
    }

    /// Whether the run has failed, through an error or a denied warning.
    pub fn has_errors(&self) -> bool {
        self.found.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// All that was found, in the order of the source. What has no place comes last.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        sort_by_key(&mut self.found, |found| {
            let place = found.span().map(Span::before);
            (place.is_none(), place)
        });
        self.found
    }
}
