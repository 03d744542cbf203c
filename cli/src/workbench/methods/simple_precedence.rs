//! Shift-reduce parsing in which the handle lies between the last ⋖ and a ⋗.

use std::collections::HashMap;

use zubr::internals::grammar::{RuleId, SymbolId};

use super::{Run, Stuck, describe_reduction};
use crate::workbench::precedence::Relations;

pub(super) fn parse(relations: &Relations, run: &mut Run<'_>) -> Result<(), Stuck> {
    let grammar = run.grammar;
    let rules = grammar.rules.entries().skip(grammar.starts.len());
    let by_right: HashMap<&[SymbolId], RuleId> =
        rules.map(|(id, it)| (&it.right[..], id)).collect();
    // Each symbol, after its relation to the one beneath.
    let mut stack: Vec<(char, SymbolId)> = Vec::new();
    let relation = |below: Option<&(char, SymbolId)>, symbol: SymbolId| {
        below.map_or(Some('⋖'), |&(_, below)| relations.between(below, symbol).next())
    };
    // More unit reductions in a row than there are rules go round a cycle.
    let mut unit_reductions = 0;
    loop {
        let shown =
            stack.iter().rev().map(|&(sign, it)| format!("{sign} {}", grammar.spelling(it)));
        if run.is_at_end() && stack == [('⋖', grammar.starts[0])] {
            run.note(shown, || "accept".to_owned());
            return Ok(());
        }
        let token = run.next_token();
        let sign = relation(stack.last(), token).or(run.is_at_end().then_some('⋗'));
        if let Some(sign @ ('⋖' | '≐')) = sign
            && run.can_shift()
        {
            run.note(shown, || format!("{sign} shift"));
            run.shift();
            stack.push((sign, token));
            unit_reductions = 0;
            continue;
        }
        let start = stack.iter().rposition(|&(sign, _)| sign == '⋖').unwrap_or(0);
        let handle: Vec<SymbolId> = stack[start..].iter().map(|&(_, symbol)| symbol).collect();
        unit_reductions = if handle.len() == 1 { unit_reductions + 1 } else { 0 };
        if sign == Some('⋗')
            && unit_reductions <= grammar.rules.len()
            && let Some(&rule) = by_right.get(&handle[..])
            && let Some(sign) = relation(stack[..start].last(), grammar.rules[rule].left)
        {
            run.note(shown, || format!("⋗ {}", describe_reduction(grammar, rule)));
            run.reduce(rule);
            stack.truncate(start);
            stack.push((sign, grammar.rules[rule].left));
        } else {
            run.note(shown, || "error".to_owned());
            return Err(Stuck { position: run.position, expected: Vec::new() });
        }
    }
}
