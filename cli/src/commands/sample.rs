//! `zubr sample`

use std::io::Write;

use anyhow::Result;
use codespan_reporting::diagnostic::Diagnostic;
use serde_json::{Value, json};
use zubr::internals::diagnostic::count;
use zubr::internals::grammar::Define;
use zubr::internals::lexer;

use crate::interpreter::Interpreter;
use crate::notation::show_rule;
use crate::project::{GrammarFile, Project, run_pass};
use crate::terminal;
use crate::workbench::sample::Sampler;

/// Print random sentences that the parser accepts, one on each line
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr sample json.y -n 100 --seed 7
  zubr sample gram.y --cover --tokens | zubr parse gram.y - --tokens --each-line")]
pub struct Sample {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The number of sentences
    #[arg(short = 'n', long, default_value_t = 10)]
    count: usize,

    /// The same seed gives the same sentences
    #[arg(long, default_value_t = 0)]
    seed: u64,

    /// By how many tokens a sentence may be longer than the shortest
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    size: u32,

    /// Print short sentences that together use every rule
    #[arg(long, conflicts_with_all = ["count", "size"])]
    cover: bool,

    /// Print terminals as the grammar spells them, as is done for a grammar with no lexer
    #[arg(long)]
    tokens: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Sample {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let Project { source, grammar, .. } = self.grammar.load(defines)?;
        let lexer_source = (!self.tokens).then_some(&source);
        let (lexer, interpreter) = run_pass(&source, "building the parser", |diagnostics| {
            let lexer =
                lexer_source.map(|it| lexer::build(it, &grammar, diagnostics)).transpose()?;
            Ok((lexer.flatten(), Interpreter::new(&source, grammar, !self.tokens, diagnostics)?))
        })?;
        let mut sampler = Sampler::new(&interpreter, lexer.as_ref(), self.seed);
        let mut sentences = Vec::new();
        let mut give = |sentence: Vec<u8>| {
            if !self.json {
                return output.write_all(&[&sentence[..], b"\n"].concat());
            }
            sentences.push(
                String::from_utf8(sentence).map_or_else(|it| it.into_bytes().into(), Value::from),
            );
            Ok(())
        };
        if self.cover {
            terminal::with_progress("covering the rules", || sampler.cover())
                .into_iter()
                .try_for_each(give)?;
        } else {
            for _ in 0..self.count {
                give(sampler.sentence(self.size as usize)?)?;
            }
        }
        let uncovered = sampler.uncovered.iter();
        if self.json {
            let uncovered: Value = uncovered.map(|rule| rule.0).collect();
            writeln!(
                output,
                "{}",
                json!({ "sentences": sentences, "uncovered_rules": uncovered })
            )?;
        } else if self.cover && uncovered.len() > 0 {
            let warning = Diagnostic::warning()
                .with_message(format!(
                    "no sentence was found for {}",
                    count(uncovered.len(), "rule")
                ))
                .with_notes(
                    uncovered
                        .map(|&it| format!("{it} {}", show_rule(&interpreter.grammar, it)))
                        .collect(),
                );
            terminal::show(&source, &warning);
        }
        Ok(())
    }
}
