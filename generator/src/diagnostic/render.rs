//! Shows diagnostics as rustc does, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Chars, Config};

use super::{Diagnostic, Severity};
use crate::source::Source;

/// A source in the form that codespan-reporting reads.
pub struct SourceFile<'a>(pub &'a Source);

impl<'a> Files<'a> for SourceFile<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.0.name())
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.0.text())
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.0.line_of(offset))
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, Error> {
        Ok(self.0.line_start(line)..self.0.line_start(line + 1))
    }
}

impl Diagnostic {
    pub fn style() -> Config {
        Config { chars: Chars::ascii(), ..Config::default() }
    }

    pub fn to_codespan(&self) -> codespan::Diagnostic<()> {
        let severity = match self.severity {
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        };
        let labels = self.labels.iter().enumerate().map(|(index, label)| {
            let style = match index {
                0 => codespan::LabelStyle::Primary,
                _ => codespan::LabelStyle::Secondary,
            };
            codespan::Label::new(style, (), label.span.range()).with_message(&label.message)
        });
        codespan::Diagnostic {
            severity,
            code: self.lint.map(|lint| lint.name().to_owned()),
            message: self.message.clone(),
            labels: labels.collect(),
            notes: self.notes.clone(),
        }
    }

    /// The diagnostic with its source lines, without colour. It ends in an empty line.
    pub fn render(&self, source: &Source) -> String {
        term::emit_into_string(&Self::style(), &SourceFile(source), &self.to_codespan())
            .unwrap_or_else(|_| format!("{}: {}\n\n", source.name(), self.message))
    }
}
