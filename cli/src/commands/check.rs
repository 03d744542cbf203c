//! `zubr check`

use std::io::Write;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use zubr::internals::conflicts::Detail;
use zubr::internals::diagnostic::{Diagnostic, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::{Source, Span};
use zubr::internals::syntax::Dialect;

use super::options::Warnings;
use crate::failure::{AlreadyShown, WrongCall};
use crate::fixing::{self, Checked};
use crate::input::is_standard_stream;
use crate::project::GrammarFile;
use crate::terminal;

/// Explain each mistake and each conflict in a grammar
///
/// Types and actions are only checked if the grammar's code is Rust. For a file that a
/// grammar near it includes, that grammar is checked.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr check calc.y\n  zubr check calc.y --deny conflicts --allow unused-token\n  zubr check calc.y --fix\n  zubr check calc.y --json"
)]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarFile,

    #[command(flatten)]
    warnings: Warnings,

    /// Print one JSON object, on standard output
    #[arg(long)]
    json: bool,

    /// Apply the fixes that take no guess, and then show what is left
    #[arg(long)]
    fix: bool,
}

impl Check {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        ensure!(
            !self.fix || !is_standard_stream(&self.grammar.path),
            WrongCall("--fix needs a file, which it can write")
        );
        let mut checked = self.check(self.grammar.whole_source()?, defines);
        let mut applied = Vec::new();
        if self.fix {
            (checked, applied) = fixing::apply_all(checked, |source| self.check(source, defines))?;
        }
        let Checked { source, found, is_rust } = checked;
        if self.json {
            let diagnostics: Vec<Value> = found.iter().map(|it| to_json(&source, it)).collect();
            let mut report = json!({ "file": source.name(), "code_checked": is_rust, "diagnostics": diagnostics });
            if self.fix {
                report["fixed"] = applied.into();
            }
            writeln!(output, "{report:#}")?;
        } else {
            terminal::show_diagnostics(&source, &found);
            if !is_rust {
                terminal::show_note(&format!(
                    "the code in {} is not Rust, so its types and actions were not checked",
                    source.name()
                ));
            }
            for done in &applied {
                writeln!(output, "fixed {done}")?;
            }
            if self.fix && applied.is_empty() {
                writeln!(output, "no fix is sure, so nothing was changed")?;
            }
        }
        if found.iter().any(|it| it.severity == Severity::Error) {
            Err(AlreadyShown.into())
        } else {
            Ok(())
        }
    }

    fn check(&self, source: Source, defines: &[Define]) -> Checked {
        let mut diagnostics = self.warnings.diagnostics();
        let is_rust = terminal::with_progress("checking the grammar", || {
            let Ok((file, grammar)) = pipeline::read(&source, defines, &mut diagnostics) else {
                return true;
            };
            _ = pipeline::check(&source, &file, &grammar, Detail::All, &mut diagnostics);
            file.dialect == Dialect::Rust
        });
        Checked { source, found: diagnostics.into_sorted(), is_rust }
    }
}

fn to_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let position = |span: Span| {
        let line = source.line_of(span);
        let before = span.with_range(source.file(span.file).line_start(line)..span.start);
        json!({ "line": line + 1, "column": source.slice(before).chars().count() + 1 })
    };
    let ends = |span: Span| (position(span), position(span.after()));
    let labels = diagnostic.labels.iter().map(|label| {
        let (start, end) = ends(label.span);
        let file = source.file(label.span.file).name();
        json!({ "file": file, "start": start, "end": end, "message": label.message })
    });
    let fixes = diagnostic.fixes.iter().map(|fix| {
        let (start, end) = ends(fix.span);
        let file = source.file(fix.span.file).name();
        json!({ "title": fix.title, "file": file, "start": start, "end": end, "replacement": fix.replacement, "sure": fix.is_sure })
    });
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "name": diagnostic.lint.map(|lint| lint.name()),
        "message": diagnostic.message,
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "fixes": fixes.collect::<Value>(),
        "rendered": diagnostic.render(source),
    })
}
