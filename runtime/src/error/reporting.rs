//! Errors for the crates that show them with their source.

use core::fmt;

use super::Error;
use crate::span::Span;

impl<E> Error<E> {
    /// The text for the label at the error's own span, and the notes that lie elsewhere.
    fn label_texts(&self) -> (Option<&str>, impl Iterator<Item = (Span, &str)>) {
        let own = self.notes().find(|&(span, _)| span == self.span()).map(|(_, text)| text);
        (own, self.notes().filter(|&(span, _)| span != self.span()))
    }

    /// The error as a diagnostic of codespan-reporting. Its span and its notes are labels in `file`.
    #[cfg(feature = "codespan-reporting")]
    pub fn to_diagnostic<FileId: Clone>(
        &self,
        file: FileId,
    ) -> codespan_reporting::diagnostic::Diagnostic<FileId>
    where
        E: fmt::Display,
    {
        use codespan_reporting::diagnostic::{Diagnostic, Label};
        let (own, others) = self.label_texts();
        let primary = Label::primary(file.clone(), self.span()).with_message(own.unwrap_or(""));
        let others = others.map(|(span, it)| Label::secondary(file.clone(), span).with_message(it));
        Diagnostic::error()
            .with_message(self.message())
            .with_label(primary)
            .with_labels_iter(others)
    }
}

/// Its span and its notes are labels. `Report::with_source_code` gives them their text.
#[cfg(feature = "miette")]
impl<E: fmt::Debug + fmt::Display> miette::Diagnostic for Error<E> {
    fn labels(&self) -> Option<alloc::boxed::Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        use miette::LabeledSpan;
        let (own, others) = self.label_texts();
        let primary = LabeledSpan::new_primary_with_span(own.map(Into::into), self.span().range());
        let others = others.map(|(span, text)| LabeledSpan::at(span.range(), text));
        Some(alloc::boxed::Box::new([primary].into_iter().chain(others)))
    }
}
