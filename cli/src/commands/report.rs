//! `zubr report`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use zubr::internals::automaton::Automaton;
use zubr::internals::grammar::{Define, Grammar};
use zubr::internals::lexer;

use super::options::Destination;
use crate::failure::WrongCall;
use crate::project::{GrammarFile, Project, run_pass};
use crate::report::view::View;
use crate::{report, terminal};

/// Show the automaton, the tables or the lexer
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr report calc.y | less
  zubr report calc.y --format dot | dot -Tsvg > calc.svg
  zubr report calc.y --show table -D lr.type=slr
  zubr report calc.y --format html --input sum.txt -o calc.html")]
pub struct Report {
    #[command(flatten)]
    grammar: GrammarFile,

    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Print one JSON object
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// What to show as text, dot or JSON
    #[arg(long, value_enum, default_value_t)]
    show: Subject,

    /// An input for the HTML report to step through, or - for standard input
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: Option<PathBuf>,

    /// The input is terminals with white space between them, spelled as in the grammar
    #[arg(long, requires = "input")]
    tokens: bool,

    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// For Graphviz
    Dot,
    /// One page with rules, states, conflicts and a stepper, which needs no network
    Html,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Subject {
    /// The deterministic automaton: each state with its items and actions
    #[default]
    Automaton,
    /// The nondeterministic automaton of items
    Items,
    /// The action and goto table
    Table,
    /// The lexer's DFA
    Lexer,
    /// The sizes of the tables after each step of packing
    Sizes,
}

impl Report {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        if self.format == Format::Html && self.show != Subject::Automaton {
            bail!(WrongCall("--show cannot go with --format html"));
        }
        if self.format != Format::Html && self.input.is_some() {
            bail!(WrongCall("--input goes only with --format html"));
        }
        self.grammar.check_inputs(self.input.as_slice())?;
        self.destination.check(self.input.iter().chain(&self.grammar.paths()))?;
        let (mut project, mut text) = (self.grammar.load(defines)?, Vec::new());
        match (self.format, self.show) {
            _ if self.json => writeln!(text, "{}", self.view(&mut project)?.to_json())?,
            (Format::Html, _) => text = self.page(project)?.into(),
            (Format::Text | Format::Dot, Subject::Automaton) => {
                let automaton = project.automaton()?;
                match self.format {
                    Format::Dot => report::dot::automaton(&project.grammar, &automaton, &mut text)?,
                    _ => report::text::automaton(&project.grammar, &automaton, &mut text)?,
                }
            }
            (Format::Text, _) => self.view(&mut project)?.write_text(&mut text)?,
            (Format::Dot, _) => self.view(&mut project)?.write_dot(&mut text)?,
        }
        self.destination.write(&String::from_utf8(text)?, output)
    }

    fn view(&self, project: &mut Project) -> Result<View> {
        let mut of_automaton = |view: fn(&Grammar, &Automaton) -> View| {
            project.automaton().map(|automaton| view(&project.grammar, &automaton))
        };
        Ok(match self.show {
            Subject::Automaton => of_automaton(report::parser::states)?,
            Subject::Table => of_automaton(report::parser::table)?,
            Subject::Sizes => of_automaton(report::parser::sizes)?,
            Subject::Items => report::parser::items(&project.grammar),
            Subject::Lexer => {
                let Project { source, grammar, .. } = &*project;
                let lexer = run_pass(source, "building the lexer", |diagnostics| {
                    lexer::build(source, grammar, diagnostics)
                })?;
                report::lexer::dfa(grammar, &lexer.context("the grammar has no lexer")?)
            }
        })
    }

    fn page(&self, project: Project) -> Result<String> {
        let name = Path::new(project.source.name()).file_name().unwrap_or_default();
        let name = name.to_string_lossy().into_owned();
        let input =
            self.input.as_ref().map(|it| project.read_input(it, self.tokens)).transpose()?;
        let mut interpreter = project.into_interpreter(self.tokens || input.is_none())?;
        interpreter.fork_always();
        Ok(terminal::with_progress("explaining the conflicts", || {
            report::html::page(&name, &interpreter, input.as_ref())
        }))
    }
}
