//! `zubr stats`

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::{Define, LexicalRule};
use zubr::internals::lexer;
use zubr::internals::syntax::ast::ConflictKind;

use crate::project::{GrammarFile, Project};
use crate::report;

/// Count rules, states and conflicts as Bison's report does, and name slow lexer modes, in JSON
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  zubr stats gram.y\n  zubr stats gram.y -D lr.type=lalr")]
pub struct Stats {
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Stats {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let mut project = self.grammar.load(defines)?;
        let (automaton, grammar) = (project.automaton()?, &project.grammar);
        let stats = json!({
            "lr_type": grammar.settings.table_kind.name(),
            "terminals": grammar.terminal_count,
            "nonterminals": grammar.nonterminals().count(),
            "rules": grammar.rules.len(),
            // Bison has a state that chooses among several start symbols.
            "states": automaton.states.len() + usize::from(grammar.starts.len() > 1),
            "shift_reduce": automaton.count(ConflictKind::ShiftReduce),
            "reduce_reduce": automaton.count(ConflictKind::ReduceReduce),
            "table_modes": table_modes(&project),
        });
        Ok(writeln!(output, "{stats}")?)
    }
}

/// A faulty pattern does not keep the rules from being counted. It gives `null`.
fn table_modes(Project { source, grammar, .. }: &Project) -> Option<Vec<Value>> {
    let Some(lexer) = lexer::build(source, grammar, &mut Diagnostics::default()).ok()? else {
        return Some(Vec::new());
    };
    let describe = |(mode, rule): (_, &LexicalRule)| {
        let span = rule.span;
        json!({
            "mode": grammar.lexicon.modes[mode],
            "pattern": source.slice(span),
            "line": source.line_of(span) + 1,
        })
    };
    Some(report::table_modes(source, grammar, &lexer).into_iter().map(describe).collect())
}
