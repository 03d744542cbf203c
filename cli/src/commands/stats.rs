//! `zubr stats`

use std::io::Write;

use anyhow::Result;
use serde_json::json;
use zubr::internals::grammar::Define;
use zubr::internals::syntax::ast::ConflictKind;

use crate::project::GrammarFile;

/// Count rules, states and conflicts as Bison's report does, in JSON
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  zubr stats gram.y\n  zubr stats gram.y -D lr.type=lalr")]
pub struct Stats {
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Stats {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let project = self.grammar.load(defines)?;
        let (grammar, automaton) = (&project.grammar, project.automaton()?);
        let stats = json!({
            "lr_type": grammar.settings.table_kind.name(),
            "terminals": grammar.terminal_count,
            "nonterminals": grammar.nonterminals().count(),
            "rules": grammar.rules.len(),
            // Bison has a state that chooses among several start symbols.
            "states": automaton.states.len() + usize::from(grammar.starts.len() > 1),
            "shift_reduce": automaton.count(ConflictKind::ShiftReduce),
            "reduce_reduce": automaton.count(ConflictKind::ReduceReduce),
        });
        Ok(writeln!(output, "{stats}")?)
    }
}
