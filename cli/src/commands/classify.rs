//! `zubr classify`

use std::io::Write;

use anyhow::Result;
use serde_json::{Map, Value, json};
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::{Define, Grammar, TableKind};
use zubr::internals::pipeline::Machine;

use super::options::BudgetOption;
use crate::notation::spell;
use crate::project::{GrammarFile, Project};
use crate::workbench::ambiguity;
use crate::workbench::classify::{Answer, Classes, classify};
use crate::workbench::lookahead::LARGEST_K;
use crate::{table, terminal};

/// Say which classes the grammar is in, and why not; precedence declarations are ignored
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  zubr classify calc.y\n  zubr classify calc.y --max-k 5 --json"
)]
pub struct Classify {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The longest lookahead to try for LR(k) and LL(k)
    #[arg(long, value_name = "K", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=LARGEST_K))]
    max_k: u8,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    budget: BudgetOption,
}

struct Line<'a> {
    key: &'static str,
    title: &'static str,
    value: Value,
    verdict: &'static str,
    reason: Option<&'a str>,
}

fn line<'a, T>(
    key: &'static str,
    title: &'static str,
    answer: &'a Answer<T>,
    value: fn(Option<&T>) -> Value,
) -> Line<'a> {
    let (value, verdict, reason) = match answer {
        Answer::Yes(least) => (value(Some(least)), "yes", None),
        Answer::No(reason) => (value(None), "no", Some(reason.as_str())),
        Answer::Unknown(reason) => (Value::Null, "unknown", Some(reason.as_str())),
    };
    Line { key, title, value, verdict, reason }
}

fn lines(classes: &Classes) -> [Line<'_>; 8] {
    let class = |key, title, answer| line(key, title, answer, |yes| yes.is_some().into());
    let family = |key, title, answer| line(key, title, answer, |k: Option<&usize>| json!(k));
    [
        class("lr0", "LR(0)", &classes.lr0),
        class("slr1", "SLR(1)", &classes.slr1),
        class("lalr1", "LALR(1)", &classes.lalr1),
        class("lr1", "LR(1)", &classes.lr1),
        family("lr_k", "LR(k)", &classes.lr_k),
        class("ll1", "LL(1)", &classes.ll1),
        family("ll_k", "LL(k)", &classes.ll_k),
        class("simple_precedence", "simple precedence", &classes.simple_precedence),
    ]
}

fn is_ambiguous(classes: &Classes) -> Option<bool> {
    match classes.lr_k {
        Answer::Yes(_) => Some(false),
        _ => classes.ambiguity.is_some().then_some(true),
    }
}

/// The rules that the parser has. A conflict of the shorthands alone is none of the grammar's.
fn as_parsed(Project { source, mut grammar, .. }: Project) -> Grammar {
    if !grammar.symbols.iter().any(|symbol| symbol.origin.can_be_written_out()) {
        return grammar;
    }
    grammar.settings.table_kind = TableKind::Ielr;
    let machine = Machine::build(&source, &grammar, &mut Diagnostics::default());
    machine.ok().and_then(|machine| machine.unfolded).unwrap_or(grammar)
}

impl Classify {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let grammar = as_parsed(self.grammar.load(defines)?);
        let classes = terminal::with_progress("classifying", || {
            classify(grammar.clone(), self.max_k.into(), self.budget.steps)
        });
        if self.json {
            return Ok(writeln!(output, "{}", as_json(&grammar, &classes))?);
        }
        let row = |line: Line<'_>| {
            let least = line.value.as_u64().map(|k| format!("k = {k}"));
            let remark = least.or(line.reason.map(str::to_owned)).unwrap_or_default();
            vec![line.title.to_owned(), line.verdict.to_owned(), remark]
        };
        let mut rows = Vec::from(lines(&classes).map(row));
        let (verdict, remark) = match is_ambiguous(&classes) {
            Some(true) => ("yes", ""),
            Some(false) => ("no", "since the grammar is LR(k)"),
            None => ("unknown", "the search found no sentence with two trees"),
        };
        rows.push(["ambiguous", verdict, remark].map(str::to_owned).into());
        table::write(output, 0, &rows)?;
        if let Some(trees) = &classes.ambiguity {
            writeln!(output, "\nTwo trees for {}", spell(&grammar, trees[0].leaves().flatten()))?;
            for tree in trees {
                writeln!(output, "\n    {}", tree.draw(&grammar).join("\n    "))?;
            }
        }
        Ok(())
    }
}

fn as_json(grammar: &Grammar, classes: &Classes) -> Value {
    let (mut object, mut reasons, mut unknown) = (Map::new(), Map::new(), Vec::new());
    for Line { key, value, verdict, reason, .. } in lines(classes) {
        object.insert(key.to_owned(), value);
        reasons.extend(reason.map(|reason| (key.to_owned(), reason.into())));
        unknown.extend((verdict == "unknown").then_some(key));
    }
    let ambiguity = classes.ambiguity.as_ref().map(|trees| {
        json!({
            "sentence": trees[0].leaves().flatten().map(|it| grammar.spelling(it)).collect::<Vec<_>>(),
            "trees": trees.each_ref().map(|tree| ambiguity::sexp(grammar, tree)),
        })
    });
    let mut object = Value::from(object);
    object["ambiguous"] = is_ambiguous(classes).into();
    object["ambiguity"] = ambiguity.into();
    object["reasons"] = reasons.into();
    object["unknown"] = unknown.into();
    object
}
