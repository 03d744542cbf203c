//! `zubr check`

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};
use zubr::internals::conflicts::Detail;
use zubr::internals::diagnostic::{Diagnostic, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::{Source, Span};

use super::options::Warnings;
use crate::failure::AlreadyShown;
use crate::project::GrammarFile;
use crate::terminal;

/// Explain each mistake and each conflict in a grammar
///
/// Types and actions are only checked if the grammar's code is Rust. For a file that a
/// grammar near it includes, that grammar is checked.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr check calc.y\n  zubr check calc.y --deny conflicts --allow unused-token\n  zubr check calc.y --json"
)]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarFile,

    #[command(flatten)]
    warnings: Warnings,

    /// Print one JSON object, on standard output
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let (source, mut diagnostics) = (self.grammar.whole_source()?, self.warnings.diagnostics());
        terminal::with_progress("checking the grammar", || {
            if let Ok((file, grammar)) = pipeline::read(&source, defines, &mut diagnostics) {
                _ = pipeline::check(&source, &file, &grammar, Detail::All, &mut diagnostics);
            }
        });
        let (has_errors, found) = (diagnostics.has_errors(), diagnostics.into_sorted());
        if self.json {
            let diagnostics: Vec<Value> =
                found.iter().map(|diagnostic| to_json(&source, diagnostic)).collect();
            writeln!(output, "{:#}", json!({ "file": source.name(), "diagnostics": diagnostics }))?;
        } else {
            terminal::show_diagnostics(&source, &found);
        }
        if has_errors { Err(AlreadyShown.into()) } else { Ok(()) }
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
        json!({ "title": fix.title, "file": file, "start": start, "end": end, "replacement": fix.replacement })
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
