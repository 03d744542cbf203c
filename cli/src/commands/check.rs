//! `zubr check`

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};
use zubr::internals::conflicts::Detail;
use zubr::internals::diagnostic::{Diagnostic, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::{Source, Span};

use super::warnings::Warnings;
use crate::project::{AlreadyShown, GrammarFile};
use crate::terminal;

/// Explain each mistake and each conflict in a grammar
///
/// Types and actions are only checked if the grammar's code is Rust.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr check calc.y\n  zubr check calc.y --deny conflicts --allow unused-token\n  zubr check calc.y --format json"
)]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarFile,

    #[command(flatten)]
    warnings: Warnings,

    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// With the source, on standard error
    #[default]
    Text,
    /// One object on standard output
    Json,
}

impl Check {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let (source, mut diagnostics) = (self.grammar.source()?, self.warnings.diagnostics());
        terminal::with_progress("checking the grammar", || {
            if let Ok((file, grammar)) = pipeline::read(&source, defines, &mut diagnostics) {
                _ = pipeline::check(&source, &file, &grammar, Detail::All, &mut diagnostics);
            }
        });
        let (has_errors, found) = (diagnostics.has_errors(), diagnostics.into_sorted());
        if self.json || self.format == Format::Json {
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
    let position = |offset: usize| {
        let line = source.line_of(offset);
        json!({ "line": line + 1, "column": source.slice(Span::new(source.line_start(line), offset)).chars().count() + 1 })
    };
    let labels = diagnostic.labels.iter().map(|it| json!({ "start": position(it.span.start), "end": position(it.span.end), "message": it.message }));
    let fixes = diagnostic.fixes.iter().map(|it| {
        json!({ "title": it.title, "start": position(it.span.start), "end": position(it.span.end), "replacement": it.replacement })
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
