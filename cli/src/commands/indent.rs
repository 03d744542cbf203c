//! `zubr indent`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail};
use zubr::internals::diagnostic::count;
use zubr::internals::files;
use zubr::internals::grammar::Define;
use zubr_runtime::TextEdit;

use crate::editor::Language;
use crate::failure::{AlreadyShown, WrongCall};
use crate::input::{Input, is_standard_stream};
use crate::project::GrammarFile;
use crate::terminal;

/// Indent files of the grammar's language; only leading white space changes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr indent lua.y init.lua
  zubr indent lua.y --width 2 --write *.lua
  zubr indent lua.y --check *.lua")]
pub struct Indent {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The inputs, or - for standard input
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::FilePath)]
    inputs: Vec<PathBuf>,

    /// Change nothing, and fail if a line would change
    #[arg(long)]
    check: bool,

    /// Replace each file, in one step
    #[arg(short, long, conflicts_with = "check")]
    write: bool,

    /// The spaces for each level
    #[arg(long, default_value_t = 4, value_name = "N")]
    width: u8,

    /// A tab for each level
    #[arg(long, conflicts_with = "width")]
    tabs: bool,
}

impl Indent {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        if self.write && self.inputs.iter().any(|path| is_standard_stream(path)) {
            bail!(WrongCall("--write needs files, not standard input"));
        }
        self.grammar.check_inputs(&self.inputs)?;
        let language = self.grammar.language(defines)?;
        let mut outcome = Ok(());
        for path in &self.inputs {
            match self.indent(&language, path) {
                Ok(text) => output.write_all(text.as_bytes())?,
                Err(error) => {
                    terminal::show_failure(&error);
                    outcome = Err(AlreadyShown.into());
                }
            }
        }
        outcome
    }

    /// Returns what belongs on standard output.
    fn indent(&self, language: &Language, path: &Path) -> Result<String> {
        let input = Input::read_bytes(path)?;
        let name = &input.name;
        let text = str::from_utf8(&input.bytes).with_context(|| format!("{name} is not UTF-8"))?;
        let parsed = language.parse(text);
        if !parsed.errors.is_empty() {
            for error in parsed.errors {
                terminal::show_parse_error(&input, &error.locate(text));
            }
            bail!(AlreadyShown);
        }
        let unit = if self.tabs { "\t".to_owned() } else { " ".repeat(self.width.into()) };
        let edits = language.view(text, &parsed).indent(&unit, 0..text.len(), None);
        let edits = edits.with_context(|| format!("indenting {name} would change its tokens"))?;
        let indented = TextEdit::apply(&edits, text);
        match edits.first() {
            Some(first) if self.check => {
                let line = text[..first.span.start].matches('\n').count() + 1;
                let lines = count(edits.len(), "line");
                bail!("{name}:{line}: indenting would change {lines}, from this one on")
            }
            Some(_) if self.write => files::write(path, &indented).map_err(Error::msg)?,
            _ if self.check || self.write => {}
            _ => return Ok(indented),
        }
        Ok(String::new())
    }
}
