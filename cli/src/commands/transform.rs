//! `zubr transform`

use std::io::Write;

use anyhow::Result;
use codespan_reporting::diagnostic::{Diagnostic, Label};
use serde_json::{Value, json};
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::Define;

use super::options::{BudgetOption, Destination};
use crate::project::GrammarFile;
use crate::terminal;
use crate::workbench::Budget;
use crate::workbench::transform::Draft;
use crate::workbench::transform::print::Printer;

/// Print another grammar for the same language
#[derive(clap::Args)]
#[command(
    after_help = "The transformations run in the order of this list, and each expands shorthands.

Examples:
  zubr transform calc.y --remove-left-recursion --left-factor -o top_down.y
  zubr transform calc.y --remove-left-recursion | zubr classify -"
)]
pub struct Transform {
    #[command(flatten)]
    grammar: GrammarFile,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    destination: Destination,

    /// Print one JSON object, with the text, the rules and the lost actions
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    budget: BudgetOption,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
struct Steps {
    /// Give each shorthand a name and rules of its own
    #[arg(long)]
    expand_shorthands: bool,

    /// Remove the symbols that are in the tree of no sentence
    #[arg(long)]
    remove_useless: bool,

    /// Remove empty rules, but for one of the start symbol
    #[arg(long)]
    remove_empty: bool,

    /// Remove the rules whose right side is one nonterminal
    #[arg(long)]
    remove_unit: bool,

    /// Remove direct, indirect and hidden left recursion
    #[arg(long)]
    remove_left_recursion: bool,

    /// Factor out the prefixes that a nonterminal's rules have in common
    #[arg(long)]
    left_factor: bool,
}

impl Transform {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        self.destination.check(&self.grammar.paths())?;
        let project = self.grammar.load(defines)?;
        let mut draft = Draft::new(&project.grammar, Budget(self.budget.steps));
        if self.steps.remove_useless {
            draft.remove_useless();
        }
        if self.steps.remove_empty {
            draft.apply(Draft::remove_empty_rules)?;
        }
        if self.steps.remove_unit {
            draft.apply(Draft::remove_unit_rules)?;
        }
        if self.steps.remove_left_recursion {
            draft.apply(Draft::remove_left_recursion)?;
        }
        if self.steps.left_factor {
            draft.apply(Draft::factor_prefixes)?;
        }
        let (printer, source) = (Printer::new(&project, &draft), &project.source);
        let (mut text, lost) = (printer.text(), printer.lost_actions());
        if self.json {
            let lost = lost.iter().map(
                |&span| json!({ "line": source.line_of(span) + 1, "code": source.slice(span) }),
            );
            let object = json!({
                "grammar": text,
                "starts": draft.starts.iter().map(|&it| &*draft.names[it]).collect::<Value>(),
                "rules": rules(&draft),
                "lost_actions": lost.collect::<Value>(),
            });
            text = format!("{object}\n");
        } else if !lost.is_empty() {
            let warning = Diagnostic::warning()
                .with_message(format!("{} could not be kept", count(lost.len(), "action")))
                .with_labels(
                    lost.iter().map(|span| Label::primary(span.file, span.range())).collect(),
                );
            terminal::show(source, &warning);
        }
        self.destination.write(&text, output)
    }
}

fn rules(draft: &Draft<'_>) -> Value {
    let rules = draft.nonterminals().into_iter().flat_map(|left| {
        draft.alternatives[left].iter().map(move |alternative| {
            let right: Value =
                alternative.right.iter().map(|&it| draft.names[it].as_str()).collect();
            json!({ "left": draft.names[left], "right": right })
        })
    });
    rules.collect()
}
