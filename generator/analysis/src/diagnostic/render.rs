//! Shows diagnostics as rustc does, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Chars, Config};

use super::model::{Diagnostic, Severity};
use crate::source::{FileId, Source};

impl<'a> Files<'a> for Source {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(self.file(id).name())
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(self.file(id).text())
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.file(id).line_of(offset))
    }

    fn line_range(&'a self, id: FileId, line: usize) -> Result<Range<usize>, Error> {
        let file = self.file(id);
        Ok(file.line_start(line)..file.line_start(line + 1))
    }
}

impl Diagnostic {
    pub fn style() -> Config {
        Config { chars: Chars::ascii(), ..Config::default() }
    }

    pub fn to_codespan(&self) -> codespan::Diagnostic<FileId> {
        let severity = match self.severity {
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        };
        let labels = self.labels.iter().enumerate().map(|(index, label)| {
            let style = match index {
                0 => codespan::LabelStyle::Primary,
                _ => codespan::LabelStyle::Secondary,
            };
            codespan::Label::new(style, label.span.file, label.span.range())
                .with_message(&label.message)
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
        term::emit_into_string(&Self::style(), source, &self.to_codespan())
            .unwrap_or_else(|_| format!("{}: {}\n\n", source.name(), self.message))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_label_is_shown_in_its_own_file() {
        let mut source = Source::new("g.y", "%token A\n%%\n");
        let part = source.add("part.inc", b"// Tokens\n%nterm A\n").unwrap();
        let error = Diagnostic::error("`A` is declared twice")
            .label(source.file(part).span(17..18), "again")
            .label(source.grammar().span(7..8), "first");
        let expected = "\
error: `A` is declared twice
  --> part.inc:2:8
  |
2 | %nterm A
  |        ^ again
  |
  --> g.y:1:8
  |
1 | %token A
  |        - first

";
        assert_eq!(error.render(&source), expected);
    }
}
