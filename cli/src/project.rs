//! Loads the grammar that a subcommand works on.

use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use zubr::internals::automaton::Automaton;
use zubr::internals::diagnostic::{Diagnostics, Level, Levels, Reported, closest};
use zubr::internals::grammar::{self, Define, Grammar};
use zubr::internals::pipeline::Machine;
use zubr::internals::source::{CfgOption, Source, Spanned};
use zubr::internals::syntax::ast::{self, Declaration, SymbolName};
use zubr::internals::{files, pipeline};

use crate::editor::Language;
use crate::failure::{AlreadyShown, WrongCall};
use crate::input::{Input, is_standard_stream};
use crate::interpreter::Interpreter;
use crate::{includer, terminal};

/// The argument that names a grammar.
#[derive(clap::Args)]
pub struct GrammarFile {
    /// The grammar file, or - for standard input
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub path: PathBuf,

    #[arg(from_global)]
    cfg: Vec<CfgOption>,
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
        let mut source = if is_standard_stream(&self.path) {
            let mut source =
                files::read_grammar_from("<stdin>", std::io::stdin()).map_err(Error::msg)?;
            files::read_includes(&mut source, Path::new(""), None);
            source
        } else {
            files::read_grammar(&self.path, &self.path).map_err(Error::msg)?
        };
        source.cfg.clone_from(&self.cfg);
        Ok(source)
    }

    /// The same, or if the file is a part, the grammar that includes it.
    pub fn whole_source(&self) -> Result<Source> {
        let source = self.source()?;
        let whole = self.path.canonicalize().ok().and_then(|it| includer::find(&it, source.text()));
        let Some((whole, _)) = whole else { return Ok(source) };
        let path = whole.grammar().path();
        let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
        self.at(path.strip_prefix(here).unwrap_or(path)).source()
    }

    /// The file, and those that it includes.
    pub fn paths(&self) -> Vec<PathBuf> {
        // A pipe can be read only once.
        let source = self.path.is_file().then(|| files::read_grammar(&self.path, &self.path).ok());
        let files = source.iter().flatten().flat_map(Source::files);
        files.map(|file| file.path().to_owned()).chain([self.path.clone()]).collect()
    }

    /// Another file, with the same options.
    pub fn at(&self, path: &Path) -> Self {
        Self { path: path.to_owned(), cfg: self.cfg.clone() }
    }

    pub fn load(&self, defines: &[Define]) -> Result<Project> {
        let source = self.source()?;
        let (file, grammar) = run_pass(&source, "reading the grammar", |diagnostics| {
            pipeline::read(&source, defines, diagnostics)
        })?;
        Ok(Project { source, file, grammar })
    }

    /// The same with another start symbol, if one is given. The lexer stays as it is.
    pub fn load_from(&self, start: Option<&str>, defines: &[Define]) -> Result<Project> {
        let mut project = self.load(defines)?;
        let Some(start) = start else { return Ok(project) };
        let Project { source, file, grammar } = &mut project;
        let names = || file.rules.iter().map(|group| &group.name);
        let Some(name) = names().find(|name| name.value == start).cloned() else {
            let close = closest(start, names().map(|name| name.value.as_str()));
            let hint = close.map(|close| format!("; did you mean `{close}`?")).unwrap_or_default();
            return Err(Error::msg(format!("no nonterminal is named `{start}`{hint}"))
                .context(WrongCall("--start takes a nonterminal")));
        };
        let symbol = Spanned { value: SymbolName::Identifier(name.value), span: name.span };
        for declaration in &mut file.declarations {
            if let Declaration::Inline(names) = &mut declaration.value {
                names.retain(|name| name.value != symbol.value);
            }
        }
        let first = Spanned { span: symbol.span, value: Declaration::Start(vec![symbol]) };
        // The example of a `%message` is an input for the old start.
        file.declarations
            .retain(|it| !matches!(it.value, Declaration::Start(_) | Declaration::Message(_)));
        file.declarations.push(first);
        *grammar = run_pass(source, "reading the grammar", |diagnostics| {
            grammar::lower(file, defines, diagnostics)
        })?;
        Ok(project)
    }

    pub fn language(&self, defines: &[Define]) -> Result<Language> {
        let source = self.source()?;
        run_pass(&source, "building the parser", |diagnostics| {
            Language::new(&source, defines, diagnostics)
        })
    }
}

impl Project {
    /// The automaton. The grammar then has its rules, with some shorthands written out if need be.
    pub fn automaton(&mut self) -> Result<Automaton> {
        let Machine { unfolded, automaton } =
            run_pass(&self.source, "building the automaton", |diagnostics| {
                Machine::build(&self.source, &self.grammar, diagnostics)
            })?;
        if let Some(unfolded) = unfolded {
            self.grammar = unfolded;
        }
        Ok(automaton)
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
            Interpreter::new(&source, grammar, !is_spelled, diagnostics)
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
