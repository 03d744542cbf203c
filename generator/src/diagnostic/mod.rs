//! What the passes have to say about a grammar.

mod lint;
mod render;
mod wording;

pub use lint::{Level, Levels, Lint};
pub use wording::{closest, count, list};

use crate::limits;
use crate::source::Span;

/// Proof that an error was reported. A pass that cannot go on returns it.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// An edit that an editor can apply unseen.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub lint: Option<Lint>,
    pub message: String,
    /// The first label is the place of the fault.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            lint: None,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
        }
    }

    pub fn warning(lint: Lint, message: impl Into<String>) -> Self {
        Self::error(message).into_warning(lint)
    }

    pub fn into_warning(self, lint: Lint) -> Self {
        Self { severity: Severity::Warning, lint: Some(lint), ..self }
    }

    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl AsRef<str>) -> Self {
        self.note(format!("help: {}", help.as_ref()))
    }

    pub fn fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), span, replacement: text.into() });
        self
    }

    /// Offers `name`, if there is one, in place of the text under the first label.
    pub fn did_you_mean(self, name: Option<&str>) -> Self {
        let Some(name) = name else { return self };
        let diagnostic = self.help(format!("did you mean `{name}`?"));
        match diagnostic.span() {
            Some(span) => diagnostic.fix(format!("Change to `{name}`"), span, name),
            None => diagnostic,
        }
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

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
        match diagnostic.lint.filter(|_| diagnostic.severity == Severity::Warning) {
            Some(lint) if !self.wants(lint) || self.found.iter().any(same) => return,
            Some(lint) => {
                self.warnings += 1;
                if self.levels.of(lint) == Level::Deny {
                    diagnostic.severity = Severity::Error;
                }
            }
            None => {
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
        self.found.sort_by_key(|found| {
            let place = found.span().map(Span::before);
            (place.is_none(), place)
        });
        self.found
    }
}
