//! `zubr import`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::Define;
use zubr::internals::source::Source;
use zubr::internals::{files, pipeline};

use super::WrongCall;
use crate::import::import_sources;
use crate::project::{AlreadyShown, GrammarFile, is_standard_stream, run_pass};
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

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Overwrite the file if it exists
    #[arg(long, requires = "output")]
    force: bool,
}

impl Import {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        self.check_call()?;
        let source = self.grammar.source()?;
        let lexer = self.lexer.clone().map(|path| GrammarFile { path }.source()).transpose()?;
        let imported = import_sources(&source, lexer.as_ref(), defines).map_err(|errors| {
            terminal::show_diagnostics(&source, &errors);
            AlreadyShown
        })?;
        super::deliver(&imported.text, self.output.as_deref(), &self.grammar.path, output)?;

        let mut list: String = imported.notes.iter().map(|note| format!("{note}\n")).collect();
        if !list.is_empty() {
            list += &format!("{} to look at\n", count(imported.notes.len(), "place"));
        }
        // There is nowhere to report that standard error cannot be written.
        _ = std::io::stderr().write_all(list.as_bytes());

        // Better to hear now than from a build that, say, an `%expect` was already wrong.
        let name = self.output.as_ref().map_or("<stdout>".into(), |it| it.display().to_string());
        let result = Source::new(name, &imported.text);
        run_pass(&result, "checking the result", |diagnostics| {
            pipeline::compile(&result, &[], diagnostics)
        })
        .map(drop)
    }

    fn check_call(&self) -> Result<(), WrongCall> {
        let (lexer, grammar) = (self.lexer.as_deref(), &*self.grammar.path);
        if is_standard_stream(grammar) && lexer.is_some_and(is_standard_stream) {
            return Err(WrongCall("only one file can come from standard input"));
        }
        match self.output.as_deref().filter(|file| !is_standard_stream(file)) {
            Some(file)
                if lexer.into_iter().chain([grammar]).any(|it| files::are_same(file, it)) =>
            {
                Err(WrongCall("the output would overwrite a file that is being imported"))
            }
            Some(file) if file.is_file() && !self.force => {
                Err(WrongCall("the output file exists; --force overwrites it"))
            }
            _ => Ok(()),
        }
    }
}
