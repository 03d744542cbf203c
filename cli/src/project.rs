//! Loads the grammar that a subcommand works on.

use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use zubr::internals::automaton::{self, Automaton};
use zubr::internals::diagnostic::{Diagnostics, Level, Levels, Reported};
use zubr::internals::grammar::{Define, Grammar};
use zubr::internals::source::Source;
use zubr::internals::syntax::ast;
use zubr::internals::{files, pipeline};

use crate::editor::Language;
use crate::failure::{AlreadyShown, WrongCall};
use crate::input::{Input, is_standard_stream};
use crate::interpreter::Interpreter;
use crate::terminal;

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

impl GrammarFile {
    /// Fails if standard input is named twice, among the grammar and these files.
    pub fn check_inputs(&self, others: &[impl AsRef<Path>]) -> Result<()> {
        let paths = others.iter().map(AsRef::as_ref).chain([&*self.path]);
        let is_shared = paths.filter(|path| is_standard_stream(path)).count() > 1;
        ensure!(!is_shared, WrongCall("only one file can come from standard input"));
        Ok(())
    }

    pub fn source(&self) -> Result<Source> {
        let source = match is_standard_stream(&self.path) {
            true => files::read_grammar_from("<stdin>", std::io::stdin()),
            false => files::read_grammar(&self.path),
        };
        source.map_err(Error::msg)
    }

    pub fn load(&self, defines: &[Define]) -> Result<Project> {
        let source = self.source()?;
        let (file, grammar) = run_pass(&source, "reading the grammar", |diagnostics| {
            pipeline::read(&source, defines, diagnostics)
        })?;
        Ok(Project { source, file, grammar })
    }

    pub fn language(&self, defines: &[Define]) -> Result<Language> {
        let source = self.source()?;
        run_pass(&source, "building the parser", |diagnostics| {
            Language::new(&source, defines, diagnostics)
        })
    }
}

impl Project {
    pub fn automaton(&self) -> Result<Automaton> {
        run_pass(&self.source, "building the automaton", |diagnostics| {
            automaton::build(&self.grammar, diagnostics)
        })
    }

    /// Reads a text for the lexer, or with `is_spelled` the names of tokens.
    pub fn read_input(&self, path: &Path, is_spelled: bool) -> Result<Input> {
        ensure!(
            is_spelled || self.grammar.lexicon.has_lexer,
            WrongCall(
                "the grammar has no patterns, and so no lexer; give it the names of tokens, with --tokens"
            )
        );
        match self.grammar.settings.byte_input && !is_spelled {
            true => Input::read_bytes(path),
            false => Input::read_text(path),
        }
    }

    /// With `is_spelled`, the lexer is not built.
    pub fn into_interpreter(self, is_spelled: bool) -> Result<Interpreter> {
        let Self { source, grammar, .. } = self;
        run_pass(&source, "building the parser", |diagnostics| {
            Interpreter::new(grammar, (!is_spelled).then_some(&source), diagnostics)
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
    levels.set(Levels::ALL, Level::Allow).map_err(Error::msg)?;
    let mut diagnostics = Diagnostics::new(levels);
    let output = terminal::with_progress(activity, || pass(&mut diagnostics));
    terminal::show_diagnostics(source, &diagnostics.into_sorted());
    output.map_err(|_| AlreadyShown.into())
}
