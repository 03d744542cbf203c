//! `zubr highlight`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use zubr::internals::grammar::Define;

use super::options::Destination;
use crate::editor::render;
use crate::input::Input;
use crate::project::GrammarFile;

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

    #[command(flatten)]
    destination: Destination,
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
        self.grammar.check_inputs(&[&self.input])?;
        self.destination.check(self.grammar.paths().iter().chain([&self.input]))?;
        let language = self.grammar.language(defines)?;
        let input = Input::read_text(&self.input)?;
        let text = String::from_utf8_lossy(&input.bytes);
        let parsed = language.parse(&text);
        let view = language.view(&text, &parsed);
        let shown = match self.format {
            Format::Ansi => render::ansi(&view),
            Format::Html => render::html(&view, &input.name),
        };
        self.destination.write(&shown, output)
    }
}
