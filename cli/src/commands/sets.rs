//! `zubr sets`

use std::collections::BTreeSet;
use std::io::Write;

use anyhow::{Result, anyhow, bail};
use serde_json::{Map, Value, json};
use zubr::internals::automaton::{Item, closure};
use zubr::internals::collections::{BitMatrix, Id};
use zubr::internals::grammar::{Define, Grammar, RuleId, SymbolId};

use super::options::BudgetOption;
use crate::interpreter::words;
use crate::notation::{show_item, show_rule, spell};
use crate::project::GrammarFile;
use crate::table;
use crate::workbench::lookahead::{First, LARGEST_K, Word};
use crate::workbench::precedence::Relations;
use crate::workbench::{Budget, ll, own_nonterminals, used_terminals};

/// Show nullable, FIRST and FOLLOW, or the LL(1) table, the precedence relations or valid items
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr sets calc.y -k 2
  zubr sets calc.y --ll1 --precedence
  zubr sets calc.y --prefix \"expr '+'\"")]
pub struct Sets {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The length of the strings in FIRST and FOLLOW
    #[arg(short, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=LARGEST_K))]
    #[arg(conflicts_with_all = ["ll1", "precedence", "prefix"])]
    k: u8,

    /// Show the LL(1) table and its conflicts
    #[arg(long)]
    ll1: bool,

    /// Show the three relations of simple precedence
    #[arg(long)]
    precedence: bool,

    /// Show the LR(0) items that are valid for these symbols, which have white space between them
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    prefix: Option<String>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    budget: BudgetOption,
}

/// A result in both forms.
struct Section {
    tables: Vec<Vec<Vec<String>>>,
    fields: Vec<(&'static str, Value)>,
}

impl Sets {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        let grammar = &self.grammar.load(defines)?.grammar;
        let budget = &mut Budget(self.budget.steps);
        let mut sections = Vec::new();
        if self.ll1 {
            sections.push(predictive_table(grammar, budget)?);
        }
        if self.precedence {
            sections.push(relations(grammar, budget)?);
        }
        if let Some(prefix) = &self.prefix {
            sections.push(valid_items(grammar, prefix)?);
        }
        if sections.is_empty() {
            sections.push(first_and_follow(grammar, self.k.into(), budget)?);
        }
        if self.json {
            let object: Value = sections.into_iter().flat_map(|section| section.fields).collect();
            return Ok(writeln!(output, "{object}")?);
        }
        let tables = sections.iter().flat_map(|it| &it.tables).filter(|rows| !rows.is_empty());
        for (index, rows) in tables.enumerate() {
            write!(output, "{}", if index > 0 { "\n" } else { "" })?;
            table::write(output, 0, rows)?;
        }
        Ok(())
    }
}

fn first_and_follow(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Section> {
    let first = First::new(grammar, k, budget)?;
    let follow = first.follow(grammar, budget)?;
    let mut rows = vec![["nonterminal", "nullable", "FIRST", "FOLLOW"].map(str::to_owned).into()];
    let (mut nullable, mut firsts, mut follows) = (Vec::new(), Map::new(), Map::new());
    // The empty string has a column of its own.
    let spelled = |words: &[Word]| -> Vec<String> {
        let words = words.iter().filter(|&&word| word != Word::EMPTY);
        words.map(|word| spell(grammar, word.terminals())).collect()
    };
    let gap = if k == 1 { " " } else { " | " };
    for symbol in own_nonterminals(grammar) {
        let name = grammar.spelling(symbol).to_owned();
        let (first, follow) = (spelled(&first.sets[symbol]), spelled(&follow[symbol]));
        let mark = if grammar.nullable[symbol] { "yes" } else { "no" };
        rows.push(vec![name.clone(), mark.to_owned(), first.join(gap), follow.join(gap)]);
        nullable.extend(grammar.nullable[symbol].then(|| name.clone()));
        firsts.insert(name.clone(), first.into());
        follows.insert(name, follow.into());
    }
    let fields = vec![
        ("k", k.into()),
        ("nullable", nullable.into()),
        ("first", firsts.into()),
        ("follow", follows.into()),
    ];
    Ok(Section { tables: vec![rows], fields })
}

/// A table with a symbol at the head of each row and column.
fn matrix(
    grammar: &Grammar,
    [rows, columns]: [&[SymbolId]; 2],
    budget: &mut Budget,
    cell: impl Fn(SymbolId, SymbolId) -> String,
) -> Result<Vec<Vec<String>>> {
    budget.spend(rows.len() * columns.len())?;
    let name = |&symbol: &SymbolId| grammar.spelling(symbol).to_owned();
    let heading = [String::new()].into_iter().chain(columns.iter().map(name)).collect();
    let row = |row: &SymbolId| {
        [name(row)].into_iter().chain(columns.iter().map(|&it| cell(*row, it))).collect()
    };
    Ok([heading].into_iter().chain(rows.iter().map(row)).collect())
}

fn predictive_table(grammar: &Grammar, budget: &mut Budget) -> Result<Section> {
    let table = ll::Table::new(grammar, budget)?;
    let numbers = |rules: &[RuleId]| rules.iter().map(|rule| rule.0).collect::<Value>();
    let joined =
        |rules: &[RuleId]| rules.iter().map(RuleId::to_string).collect::<Vec<_>>().join("/");
    let nonterminals: Vec<SymbolId> = own_nonterminals(grammar).collect();
    let cells =
        matrix(grammar, [&nonterminals, &used_terminals(grammar)], budget, |left, token| {
            table.rows[&left].get(&token).map(|rules| joined(rules)).unwrap_or_default()
        })?;
    let rules = grammar.rules.ids().skip(grammar.starts.len());
    let rules = rules.map(|rule| vec![rule.to_string(), show_rule(grammar, rule)]).collect();
    let (mut lines, mut conflicts) = (Vec::new(), Vec::new());
    for (left, token, rules) in table.conflicts() {
        let (left, token) = (grammar.spelling(left), grammar.spelling(token));
        lines.push(vec![format!("conflict: {left} on {token} has rules {}", joined(rules))]);
        conflicts.push(json!({ "nonterminal": left, "token": token, "rules": numbers(rules) }));
    }
    let rows = table.rows.iter().map(|(&left, row)| {
        let cells = row.iter().map(|(&token, rules)| (grammar.spelling(token), numbers(rules)));
        (grammar.spelling(left), cells.collect::<Value>())
    });
    let fields = vec![("ll1_table", rows.collect()), ("ll1_conflicts", conflicts.into())];
    Ok(Section { tables: vec![rules, cells, lines], fields })
}

fn relations(grammar: &Grammar, budget: &mut Budget) -> Result<Section> {
    let relations = Relations::new(grammar);
    let terminals = used_terminals(grammar).into_iter().skip(1);
    let symbols: Vec<SymbolId> = own_nonterminals(grammar).chain(terminals).collect();
    let cells = matrix(grammar, [&symbols, &symbols], budget, |left, right| {
        relations.between(left, right).collect()
    })?;
    let pairs = |relation: &BitMatrix| -> Value {
        let pairs = symbols.iter().flat_map(|&left| {
            relation.row(left.index()).iter().map(move |right| [left, SymbolId::new(right)])
        });
        pairs.map(|pair| json!(pair.map(|symbol| grammar.spelling(symbol)))).collect()
    };
    let Relations { equal, less, greater } = &relations;
    let fields = vec![("equal", pairs(equal)), ("less", pairs(less)), ("greater", pairs(greater))];
    Ok(Section { tables: vec![cells], fields })
}

fn valid_items(grammar: &Grammar, prefix: &str) -> Result<Section> {
    let mut items = closure(grammar, &[Item::new(RuleId(0), 0)]);
    for span in words(prefix) {
        let word = &prefix[span];
        let named = |name: &str| {
            grammar
                .symbols
                .ids()
                .find(|&it| grammar.symbols[it].name == name || grammar.spelling(it) == name)
        };
        let symbol = (named(word).or_else(|| named(&format!("'{word}'"))))
            .ok_or_else(|| anyhow!("the grammar has no symbol {word}"))?;
        let moved = items.iter().filter(|item| item.next_symbol(grammar) == Some(symbol));
        let kernel: Vec<Item> = moved.map(|item| item.advanced()).collect();
        if kernel.is_empty() {
            let next: BTreeSet<_> = items.iter().filter_map(|it| it.next_symbol(grammar)).collect();
            let advice = match next.is_empty() {
                true => "nothing can come".to_owned(),
                false => format!("only {} can come", spell(grammar, next)),
            };
            bail!(
                "{} is no viable prefix: {advice} in place of the last symbol",
                prefix[..span.end].trim()
            );
        }
        items = closure(grammar, &kernel);
    }
    let rows = items.iter().map(|&item| vec![item.rule.to_string(), show_item(grammar, item)]);
    let fields = vec![("items", items.iter().map(|&item| show_item(grammar, item)).collect())];
    Ok(Section { tables: vec![rows.collect()], fields })
}
