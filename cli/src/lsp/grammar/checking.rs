//! The diagnostics of `zubr check`, and their fixes.

use crossbeam_channel::{Receiver, Sender};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation,
    DiagnosticSeverity, NumberOrString, Range, Url,
};
use zubr::internals::conflicts::Detail;
use zubr::internals::diagnostic::{Diagnostic, Diagnostics, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::{Source, Span};

use super::Open;
use crate::lsp::shapes;

pub type Job = (Url, Source);
pub type Report = (Job, Vec<Diagnostic>);

/// Starts the thread that checks grammars. It passes over a text that a newer one has replaced.
pub fn spawn(defines: Vec<Define>) -> (Sender<Job>, Receiver<Report>) {
    let ((jobs, inbox), (outbox, reports)) =
        (crossbeam_channel::unbounded::<Job>(), crossbeam_channel::unbounded());
    std::thread::spawn(move || {
        let mut waiting: Vec<Job> = Vec::new();
        loop {
            waiting.extend(inbox.try_iter());
            let Some((uri, source)) = waiting.pop().or_else(|| inbox.recv().ok()) else { return };
            waiting.retain(|(other, _)| *other != uri);
            let mut diagnostics = Diagnostics::default();
            if let Ok((file, grammar)) = pipeline::read(&source, &defines, &mut diagnostics) {
                _ = pipeline::check(&source, &file, &grammar, Detail::FirstFew, &mut diagnostics);
            }
            _ = outbox.send(((uri, source), diagnostics.into_sorted()));
        }
    });
    (jobs, reports)
}

impl Open<'_> {
    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        self.reading.diagnostics.iter().filter_map(|diagnostic| self.convert(diagnostic)).collect()
    }

    /// `None` if it is about neither the document nor anything that this includes.
    fn convert(&self, diagnostic: &Diagnostic) -> Option<lsp_types::Diagnostic> {
        let span = diagnostic.span().unwrap_or_default();
        let shown = self.reading.nearest(span)?;
        let label =
            diagnostic.labels.first().map(|label| &label.message).filter(|it| !it.is_empty());
        let lines = [&diagnostic.message].into_iter().chain(label).chain(&diagnostic.notes);
        let related = diagnostic.labels.iter().skip((shown == span).into()).map(|label| {
            DiagnosticRelatedInformation {
                location: self.location(label.span),
                message: if label.message.is_empty() {
                    "here".to_owned()
                } else {
                    label.message.clone()
                },
            }
        });
        Some(lsp_types::Diagnostic {
            range: self.range(shown),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: diagnostic.lint.map(|lint| NumberOrString::String(lint.name().to_owned())),
            source: Some("zubr".to_owned()),
            message: lines.cloned().collect::<Vec<_>>().join("\n"),
            related_information: Some(related.collect()),
            ..Default::default()
        })
    }

    pub fn quick_fixes(&self, range: Range) -> Vec<CodeActionOrCommand> {
        let (text, selected) = (self.reading.text(), self.reading.text().offsets(range));
        let is_here = |span: Span| span.file == self.reading.file;
        let is_selected = |diagnostic: &&Diagnostic| {
            diagnostic.labels.iter().any(|it| {
                is_here(it.span) && it.span.start <= selected.end && selected.start <= it.span.end
            })
        };
        let actions = self.reading.diagnostics.iter().filter(is_selected).flat_map(|diagnostic| {
            diagnostic.fixes.iter().filter(move |fix| is_here(fix.span)).map(move |fix| {
                let edit =
                    text.edit(fix.span.range(), fix.replacement.replace('\n', self.line_end));
                CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(self.convert(diagnostic).into_iter().collect()),
                    edit: Some(shapes::workspace_edit(self.uri, vec![edit])),
                    ..CodeAction::default()
                }
            })
        });
        actions.map(Into::into).collect()
    }
}
