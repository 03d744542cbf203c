//! One error or warning, with its places and its advice.

use super::lint::Lint;
use crate::source::Span;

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

/// An edit that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
    /// Whether it takes no guess at what the author means, so that `zubr check --fix` applies it.
    pub is_sure: bool,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub lint: Option<Lint>,
    /// The warnings that explain it, if it is an error.
    pub explained_by: Option<Lint>,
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
            explained_by: None,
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

    pub fn about(self, lint: Lint) -> Self {
        Self { explained_by: Some(lint), ..self }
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
        self.fixes.push(Fix {
            title: title.into(),
            span,
            replacement: text.into(),
            is_sure: false,
        });
        self
    }

    /// Says whether the last fix is sure.
    pub fn sure(mut self, is_sure: bool) -> Self {
        if let Some(fix) = self.fixes.last_mut() {
            fix.is_sure = is_sure;
        }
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

/// A warning for what is an error in Bison.
pub fn refused_by_bison(message: &str) -> Diagnostic {
    Diagnostic::warning(Lint::UnlikeBison, message).note("Bison refuses this")
}
