//! `zubr import`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::Define;
use zubr::internals::source::Source;
use zubr::internals::{pipeline, rust};
use zubr_templates::internals::{Fields, import as templates};

use super::options::Destination;
use crate::failure::{AlreadyShown, WrongCall};
use crate::import::{Failure, Format, Imported, LalrpopOptions, import_sources, manifest};
use crate::project::{GrammarFile, run_pass};
use crate::terminal;

/// Bring a grammar over from Bison, LALRPOP or grmtools, and list what is left to do
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr import parse.y scan.l -o src/language.y
  zubr import src/calc.lalrpop --lalrpop-api -o src/calc.y
  zubr import parse.y")]
pub struct Import {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The file for flex or for lrlex
    #[arg(value_name = "LEXER", value_hint = clap::ValueHint::FilePath)]
    lexer: Option<PathBuf>,

    #[command(flatten)]
    destination: Destination,

    /// Overwrite the file if it exists
    #[arg(long, requires = "output")]
    force: bool,

    /// Add LALRPOP's parser structs and errors, so that the rest of the crate can stay as it is
    #[arg(long)]
    lalrpop_api: bool,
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
        let format = Format::of(&source, lexer.as_ref());
        let imported = self.import(format, &source, lexer.as_ref(), defines)?;
        self.destination.write(&imported.text, output)?;

        let mut list: String = imported.notes.iter().map(|note| format!("{note}\n")).collect();
        if !list.is_empty() {
            list += &format!("{} to look at\n", count(imported.notes.len(), "place"));
        }
        // There is nowhere to report that standard error cannot be written.
        _ = std::io::stderr().write_all(list.as_bytes());

        // Better to hear now than from a build that, say, an `%expect` was already wrong.
        let name = file.map_or("<stdout>".into(), |it| it.display().to_string());
        let mut result = Source::new(name, &imported.text);
        result.cfg.clone_from(&source.cfg);
        run_pass(&result, "checking the result", |diagnostics| {
            pipeline::compile(&result, &[], diagnostics)
        })?;
        if format != Format::Bison {
            let gap = if list.is_empty() { "" } else { "\n" };
            _ = write!(std::io::stderr(), "{gap}{}", self.steps(format, &imported));
        }
        Ok(())
    }

    fn import(
        &self,
        format: Format,
        source: &Source,
        lexer: Option<&Source>,
        defines: &[Define],
    ) -> Result<Imported> {
        let is_lalrpop = format == Format::Lalrpop;
        ensure!(
            is_lalrpop || !self.lalrpop_api,
            WrongCall("--lalrpop-api is for a grammar of LALRPOP")
        );
        ensure!(
            !is_lalrpop || lexer.is_none(),
            WrongCall("a grammar of LALRPOP has no second file")
        );
        let version = is_lalrpop.then(|| manifest::lalrpop_version(&self.grammar.path)).flatten();
        let options = LalrpopOptions { keeps_api: self.lalrpop_api, version };
        import_sources(source, lexer, defines, options).map_err(|failure| {
            match failure {
                Failure::Grammar(errors) => terminal::show_diagnostics(source, &errors),
                Failure::Lexer(errors) => {
                    terminal::show_diagnostics(lexer.unwrap_or(source), &errors)
                }
            }
            AlreadyShown.into()
        })
    }

    /// What has to change in the crate.
    fn steps(&self, format: Format, imported: &Imported) -> String {
        let file = self
            .destination
            .file()
            .map_or_else(|| self.grammar.path.with_extension("y"), Path::to_owned);
        let (old_call, old_macro) = match format {
            Format::Lalrpop => ("the call of `lalrpop`", "`lalrpop_mod!`"),
            _ => ("`CTLexerBuilder`", "`lrlex_mod!` and `lrpar_mod!`"),
        };
        let mut fields = Fields::default();
        fields
            .text("version", env!("CARGO_PKG_VERSION"))
            .text("path", format!("{:?}", manifest::in_crate(&file)));
        let stem =
            |path: &Path| rust::identifier(&path.file_stem().unwrap_or_default().to_string_lossy());
        fields.text("module", stem(&file)).text("old_module", stem(&self.grammar.path));
        fields.flag("is_renamed", self.lalrpop_api && stem(&file) != stem(&self.grammar.path));
        fields
            .text("old_call", old_call)
            .text("old_macro", old_macro)
            .text("steps", &imported.steps);
        fields.fill(templates::STEPS)
    }
}
