//! `zubr generate`

use std::io::Write;

use anyhow::{Context, Result, ensure};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;

use super::options::{Destination, Warnings};
use crate::failure::{AlreadyShown, WrongCall};
use crate::project::GrammarFile;
use crate::terminal;
use crate::workbench::{Budget, descent, methods};

/// Write the Rust module for a grammar, as a build script would
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr generate calc.y -o src/calc.rs\n  zubr generate calc.y -o src/calc.rs --check"
)]
pub struct Generate {
    #[command(flatten)]
    grammar: GrammarFile,

    #[command(flatten)]
    destination: Destination,

    /// Write nothing, and fail if the file is not what would be written
    #[arg(long, requires = "output")]
    check: bool,

    /// Write a recursive-descent parser for an LL(1) grammar, to be carried on by hand
    #[arg(long, conflicts_with_all = ["allow", "deny"])]
    recursive_descent: bool,

    #[command(flatten)]
    warnings: Warnings,
}

impl Generate {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        self.destination.check(&self.grammar.paths())?;
        if !self.check {
            return self.destination.write(&self.module(defines)?, output);
        }
        let path = self.destination.file().ok_or(WrongCall("--check needs a file after -o"))?;
        let module = self.module(defines)?;
        let existing = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        // Git may have changed the line ends.
        ensure!(
            existing.lines().eq(module.lines()),
            "{} is stale; run the same command without --check",
            path.display()
        );
        Ok(())
    }

    fn module(&self, defines: &[Define]) -> Result<String> {
        if self.recursive_descent {
            let grammar = self.grammar.load(defines)?.grammar;
            let table = methods::predictive_table(&grammar, &mut Budget(usize::MAX))?;
            return Ok(descent::parser(&grammar, &table));
        }
        let (source, mut diagnostics) = (self.grammar.source()?, self.warnings.diagnostics());
        let module = terminal::with_progress("generating the parser", || {
            pipeline::compile(&source, defines, &mut diagnostics)
        });
        let module = module.ok().filter(|_| !diagnostics.has_errors());
        terminal::show_diagnostics(&source, &diagnostics.into_sorted());
        Ok(module.ok_or(AlreadyShown)?.text)
    }
}
