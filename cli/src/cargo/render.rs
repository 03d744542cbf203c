//! Shows a message of the compiler whose places have changed.

use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use codespan_reporting::diagnostic::{Diagnostic as Rendered, Label, LabelStyle, Severity};
use codespan_reporting::files::{Files, SimpleFiles};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config, DisplayStyle};
use zubr::internals::diagnostic::Diagnostic as Own;

use super::translate::{Translator, call_sites};

#[derive(Clone, Copy)]
pub struct Style {
    pub is_coloured: bool,
    pub is_short: bool,
}

pub fn render(diagnostic: &Diagnostic, translator: &Translator, style: Style) -> String {
    let mut page = Page { translator, files: SimpleFiles::new(), names: Vec::new() };
    let mut parts = vec![page.part(diagnostic)];
    for child in diagnostic.children.iter().filter(|_| !style.is_short) {
        let part = page.part(child);
        if part.labels.is_empty() {
            let level = if part.severity == Severity::Help { "help" } else { "note" };
            // The lines of a note are aligned with each other, as "expected" and "found" are.
            parts[0].notes.push(format!("{level}: {}", part.message.replace('\n', "\n      ")));
        } else {
            parts.push(part);
        }
    }
    let display_style = if style.is_short { DisplayStyle::Short } else { DisplayStyle::Rich };
    let config = Config { display_style, ..Own::style() };
    let mut text = String::new();
    for part in &parts {
        let mut buffer = if style.is_coloured { Buffer::ansi() } else { Buffer::no_color() };
        // Each label has been made from its file, so this cannot fail.
        _ = term::emit_to_write_style(&mut buffer, &config, &page.files, part);
        text += String::from_utf8_lossy(buffer.as_slice()).trim_end();
        text.push('\n');
    }
    text + if style.is_short { "" } else { "\n" }
}

struct Page<'a> {
    translator: &'a Translator,
    files: SimpleFiles<String, String>,
    names: Vec<String>,
}

impl Page<'_> {
    /// Without its children.
    fn part(&mut self, diagnostic: &Diagnostic) -> Rendered<usize> {
        let mut part = Rendered::new(match diagnostic.level {
            DiagnosticLevel::Warning => Severity::Warning,
            DiagnosticLevel::Help => Severity::Help,
            DiagnosticLevel::Note | DiagnosticLevel::FailureNote => Severity::Note,
            _ => Severity::Error,
        });
        part.message.clone_from(&diagnostic.message);
        // A lint's name is in a note.
        part.code = diagnostic
            .code
            .as_ref()
            .filter(|it| it.explanation.is_some())
            .map(|it| it.code.clone());
        part.labels = diagnostic.spans.iter().filter_map(|span| self.label(span)).collect();
        // codespan names the place of the first.
        part.labels.sort_by_key(|label| label.style != LabelStyle::Primary);
        part
    }

    fn label(&mut self, span: &DiagnosticSpan) -> Option<Label<usize>> {
        // Like the compiler, it shows the call of a macro from another crate, and not its inside.
        let is_local = |it: &&DiagnosticSpan| Path::new(&it.file_name).is_relative();
        let shown = call_sites(span).find(is_local).or(call_sites(span).last())?;
        let file = self.file(&shown.file_name)?;
        let start = self.offset(file, shown.line_start, shown.column_start)?;
        let range = start..self.offset(file, shown.line_end, shown.column_end)?;
        let message = match span.suggested_replacement.as_deref() {
            Some("") => "remove this".to_owned(),
            Some(text) if range.is_empty() => format!("insert `{}`", text.trim()),
            Some(text) => format!("write `{}`", text.trim()),
            None => span.label.clone().unwrap_or_default(),
        };
        let style = if span.is_primary { LabelStyle::Primary } else { LabelStyle::Secondary };
        Some(Label::new(style, file, range).with_message(message))
    }

    fn file(&mut self, name: &str) -> Option<usize> {
        if let Some(known) = self.names.iter().position(|it| it == name) {
            return Some(known);
        }
        let text = self.translator.read(name)?.text().to_owned();
        self.names.push(name.to_owned());
        Some(self.files.add(name.to_owned(), text))
    }

    fn offset(&self, file: usize, line: usize, column: usize) -> Option<usize> {
        let line = self.files.line_range(file, line.checked_sub(1)?).ok()?;
        let text = &self.files.source(file).ok()?[line.clone()];
        Some(
            text.char_indices()
                .nth(column.checked_sub(1)?)
                .map_or(line.end, |(at, _)| line.start + at),
        )
    }
}
