//! `zubr highlight`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use zubr::internals::grammar::Define;

use super::{WrongCall, deliver};
use crate::editor::{Language, render};
use crate::input::Input;
use crate::project::{GrammarFile, is_standard_stream, run_pass};

/// Show a file of the grammar's language in colour, even if it has errors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr highlight lua.y init.lua | less -R
  zubr highlight lua.y init.lua --format html -o init.html")]
pub struct Highlight {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The input, or - for standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: PathBuf,

    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// With the escape sequences of a terminal
    #[default]
    Ansi,
    /// A page whose blocks fold
    Html,
}

impl Highlight {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        if self.output.as_ref().is_some_and(|it| zubr::internals::files::are_same(it, &self.input))
        {
            bail!(WrongCall("the output would overwrite the input"));
        }
        let language = load(&self.grammar, [self.input.as_path()], defines)?;
        let input = Input::read_text(&self.input)?;
        let text = String::from_utf8_lossy(&input.bytes);
        let parsed = language.parse(&text);
        let view = language.view(&text, &parsed);
        let shown = match self.format {
            Format::Ansi => render::ansi(&view),
            Format::Html => render::html(&view, &input.name),
        };
        deliver(&shown, self.output.as_deref(), &self.grammar.path, output)
    }
}

/// The language in which `inputs` are to be read.
pub(super) fn load<'a>(
    grammar: &GrammarFile,
    inputs: impl IntoIterator<Item = &'a Path>,
    defines: &[Define],
) -> Result<Language> {
    if is_standard_stream(&grammar.path) && inputs.into_iter().any(is_standard_stream) {
        bail!(WrongCall("the grammar and the input cannot both be standard input"));
    }
    let source = grammar.source()?;
    run_pass(&source, "building the parser", |diagnostics| {
        Language::new(&source, defines, diagnostics)
    })
}
