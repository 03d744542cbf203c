//! `zubr import`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

use super::options::Destination;
use crate::failure::{AlreadyShown, WrongCall};
use crate::import::import_sources;
use crate::project::{GrammarFile, run_pass};
use crate::terminal;

/// Start a port from a Bison grammar and its flex lexer, and list what is left to do
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr import parse.y scan.l -o src/language.y\n  zubr import parse.y"
)]
pub struct Import {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The flex file
    #[arg(value_name = "LEXER", value_hint = clap::ValueHint::FilePath)]
    lexer: Option<PathBuf>,

    #[command(flatten)]
    destination: Destination,

    /// Overwrite the file if it exists
    #[arg(long, requires = "output")]
    force: bool,
}

impl Import {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        self.grammar.check_inputs(self.lexer.as_slice())?;
        self.destination.check(self.lexer.iter().chain([&self.grammar.path]))?;
        let file = self.destination.file();
        if file.is_some_and(Path::is_file) && !self.force {
            bail!(WrongCall("the output file exists; --force overwrites it"));
        }
        let source = self.grammar.source()?;
        let lexer = self.lexer.as_ref().map(|path| self.grammar.at(path).source()).transpose()?;
        let imported = import_sources(&source, lexer.as_ref(), defines).map_err(|errors| {
            terminal::show_diagnostics(&source, &errors);
            AlreadyShown
        })?;
        self.destination.write(&imported.text, output)?;

        let mut list: String = imported.notes.iter().map(|note| format!("{note}\n")).collect();
        if !list.is_empty() {
            list += &format!("{} to look at\n", count(imported.notes.len(), "place"));
        }
        // There is nowhere to report that standard error cannot be written.
        _ = std::io::stderr().write_all(list.as_bytes());

        // Better to hear now than from a build that, say, an `%expect` was already wrong.
        let name = file.map_or("<stdout>".into(), |it| it.display().to_string());
        let result = Source::new(name, &imported.text);
        run_pass(&result, "checking the result", |diagnostics| {
            pipeline::compile(&result, &[], diagnostics)
        })
        .map(drop)
    }
}
