//! Loads the grammar that a subcommand works on.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use zubr::internals::automaton::{self, Automaton};
use zubr::internals::diagnostic::{Diagnostics, Level, Levels, Reported};
use zubr::internals::grammar::{Define, Grammar};
use zubr::internals::source::Source;
use zubr::internals::syntax::ast;
use zubr::internals::{files, pipeline};

use crate::terminal;

/// The fault has been shown, and only the exit status is left to give.
#[derive(Debug)]
pub struct AlreadyShown;

impl std::fmt::Display for AlreadyShown {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("the errors are above")
    }
}

impl std::error::Error for AlreadyShown {}

/// The argument that names a grammar.
#[derive(clap::Args)]
pub struct GrammarFile {
    /// The grammar file, or - for standard input
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub path: PathBuf,
}

/// A grammar that has been read as far as its rules. Its code may be in any language.
pub struct Project {
    pub source: Source,
    pub file: ast::File,
    pub grammar: Grammar,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl GrammarFile {
    pub fn source(&self) -> Result<Source> {
        let source = match is_standard_stream(&self.path) {
            true => files::read_grammar_from("<stdin>", std::io::stdin()),
            false => files::read_grammar(&self.path),
        };
        source.map_err(|message| anyhow!(message))
    }

    pub fn load(&self, defines: &[Define]) -> Result<Project> {
        let source = self.source()?;
        let (file, grammar) = run_pass(&source, "reading the grammar", |diagnostics| {
            pipeline::read(&source, defines, diagnostics)
        })?;
        Ok(Project { source, file, grammar })
    }
}

impl Project {
    pub fn automaton(&self) -> Result<Automaton> {
        run_pass(&self.source, "building the automaton", |diagnostics| {
            automaton::build(&self.grammar, diagnostics)
        })
    }
}

/// Runs a pass and shows its errors. Warnings are for `zubr check`.
pub fn run_pass<T>(
    source: &Source,
    activity: &'static str,
    pass: impl FnOnce(&mut Diagnostics) -> Result<T, Reported>,
) -> Result<T> {
    let mut levels = Levels::default();
    levels.set(Levels::ALL, Level::Allow).map_err(|message| anyhow!(message))?;
    let mut diagnostics = Diagnostics::new(levels);
    let output = terminal::with_progress(activity, || pass(&mut diagnostics));
    terminal::show_diagnostics(source, &diagnostics.into_sorted());
    output.map_err(|_| AlreadyShown.into())
}
