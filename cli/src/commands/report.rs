//! `zubr report`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use zubr::internals::grammar::Define;

use crate::project::GrammarFile;
use crate::report;

/// Show the automaton
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr report calc.y | less\n  zubr report calc.y --format dot | dot -Tsvg > calc.svg"
)]
pub struct Report {
    #[command(flatten)]
    grammar: GrammarFile,

    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// The rules, and each state with its items and actions
    #[default]
    Text,
    /// For Graphviz
    Dot,
}

impl Report {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let project = self.grammar.load(defines)?;
        let automaton = project.automaton()?;
        let mut text = Vec::new();
        match self.format {
            Format::Text => report::text::automaton(&project.grammar, &automaton, &mut text)?,
            Format::Dot => report::dot::automaton(&project.grammar, &automaton, &mut text)?,
        }
        super::deliver(
            &String::from_utf8(text)?,
            self.output.as_deref(),
            &self.grammar.path,
            output,
        )
    }
}
