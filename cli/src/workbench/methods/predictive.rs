//! Top-down parsing by the LL(1) table: Lewis and Stearns, "Syntax-Directed Transduction" (1968).

use zubr::internals::grammar::{RuleId, SymbolId};

use super::{Run, Stuck};
use crate::notation::numbered_rule;
use crate::workbench::ll::Table;

pub(super) fn parse(table: &Table, run: &mut Run<'_>) -> Result<(), Stuck> {
    let grammar = run.grammar;
    let mut stack = vec![SymbolId::END, grammar.starts[0]];
    // The rules under way, each with the height of the stack at which it is complete.
    let mut open: Vec<(RuleId, usize)> = Vec::new();
    while let Some(&top) = stack.last() {
        while let Some((rule, _)) = open.pop_if(|(_, height)| *height == stack.len()) {
            run.reduce(rule);
        }
        let shown = stack.iter().rev().map(|&symbol| grammar.spelling(symbol).to_owned());
        let (token, row) = (run.next_token(), table.rows.get(&top));
        if let Some(&rule) = row.and_then(|row| row.get(&token)?.first()) {
            run.note(shown, || format!("expand {}", numbered_rule(grammar, rule)));
            stack.pop();
            open.push((rule, stack.len()));
            stack.extend(grammar.rules[rule].right.iter().rev());
        } else if stack.len() == 1 && run.is_at_end() {
            run.note(shown, || "accept".to_owned());
            break;
        } else if top == token && run.can_shift() {
            run.note(shown, || format!("match {}", grammar.spelling(token)));
            run.shift();
            stack.pop();
        } else {
            run.note(shown, || "error".to_owned());
            let expected = row.map_or(vec![top], |row| row.keys().copied().collect());
            return Err(Stuck { position: run.position, expected });
        }
    }
    Ok(())
}
