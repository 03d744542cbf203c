//! Writes a recursive-descent parser for an LL(1) grammar.

use std::collections::{BTreeMap, HashSet};

use zubr::internals::collections::IndexVec;
use zubr::internals::emit::symbol_identifiers;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};
use zubr_templates::internals::{Fields, descent};

use super::ll::Table;
use super::{plain_identifiers, used_terminals};
use crate::notation::show_rule;

struct Writer<'a> {
    grammar: &'a Grammar,
    /// The variant for a terminal, and the function for a nonterminal.
    names: IndexVec<SymbolId, String>,
}

pub fn parser(grammar: &Grammar, table: &Table) -> String {
    let (mut names, plain) = (symbol_identifiers(grammar), plain_identifiers(grammar));
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    for symbol in grammar.symbols.ids() {
        if !grammar.is_terminal(symbol) {
            names[symbol] = match plain[symbol].as_str() {
                "" => format!("action_{symbol}"),
                name => format!("parse_{name}"),
            };
        } else if symbol.is_predefined() {
            names[symbol] = ["End", "Error", "Undefined"][symbol.0 as usize].to_owned();
            while !taken.insert(names[symbol].clone()) {
                names[symbol].push('_');
            }
        }
    }
    let writer = Writer { grammar, names };
    let variant = |token: SymbolId| {
        format!("/// `{}`\n{},\n", comment(grammar.spelling(token)), writer.names[token])
    };
    let entry_point = |(index, &start): (usize, &SymbolId)| {
        let name = if index == 0 { "parse" } else { &writer.names[start] };
        (Fields::default().text("name", name).text("function", &writer.names[start]))
            .text("start", grammar.spelling(start))
            .fill(descent::ENTRY_POINT)
    };
    let entry_points: Vec<String> = grammar.starts.iter().enumerate().map(entry_point).collect();
    let functions: Vec<String> =
        table.rows.iter().map(|(&left, row)| writer.function(left, row)).collect();
    Fields::default()
        .text("variants", used_terminals(grammar).into_iter().map(variant).collect::<String>())
        .text("end", &writer.names[SymbolId::END])
        .text("entry_points", entry_points.join("\n"))
        .text("functions", functions.join("\n"))
        .fill(descent::PARSER)
}

/// A literal may hold a control character that a comment cannot.
fn comment(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

impl Writer<'_> {
    fn function(&self, left: SymbolId, row: &BTreeMap<SymbolId, Vec<RuleId>>) -> String {
        let (grammar, rules) = (self.grammar, &self.grammar.rules_of[left]);
        // A rule that ends with its own nonterminal goes round a loop, so a list takes no stack.
        let repeats = |rule: RuleId| grammar.rules[rule].right.last() == Some(&left);
        let is_loop = rules.iter().any(|&rule| repeats(rule));
        let leave = if is_loop { "return " } else { "" };
        let token = |&token: &SymbolId| format!("Token::{}", self.names[token]);
        let mut arms = String::new();
        for &rule in rules {
            let tokens = row.iter().filter(|(_, cell)| cell[0] == rule).map(|(it, _)| token(it));
            arms += &format!("// {}\n", comment(&show_rule(grammar, rule)));
            arms += &format!("{} => {{\n", tokens.collect::<Vec<_>>().join(" | "));
            arms += &format!("    self.rules.push({rule});\n");
            let right = &grammar.rules[rule].right;
            for symbol in &right[..right.len() - usize::from(repeats(rule))] {
                arms += &match grammar.is_terminal(*symbol) {
                    true => format!("    self.expect({})?;\n", token(symbol)),
                    false => format!("    self.descend(Self::{})?;\n", self.names[*symbol]),
                };
            }
            arms += match (repeats(rule), is_loop) {
                (true, _) => "}\n",
                (false, true) => "    return Ok(());\n}\n",
                (false, false) => "    Ok(())\n}\n",
            };
        }
        let expected = row.keys().map(token).collect::<Vec<_>>().join(", ");
        arms += &format!("_ => {leave}Err(self.unexpected(&[{expected}])),");
        (Fields::default().text("name", &self.names[left]).text("arms", arms))
            .flag("is_loop", is_loop)
            .fill(descent::FUNCTION)
    }
}
