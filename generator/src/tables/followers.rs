//! Finds the tokens that are sure to be shifted after a nonterminal, whatever lies beneath it.
//!
//! A parser that can repair must know that a token is good before it reduces for it. It follows the
//! reductions on a probe, and can stop at the first that makes such a nonterminal.

use zubr_runtime::__private::Numbers;

use super::targets::{Cell, Plan, Target};
use crate::collections::Id;
use crate::grammar::{Grammar, RuleId, SymbolId};

/// A larger grammar goes without the table, and its probes go all the way.
const MOST_CELLS: usize = 20_000;
const MOST_STATES: usize = 2_000;

/// By nonterminal and terminal, 1 if it is sure. It is empty if nothing is.
pub(super) fn table(grammar: &Grammar, plan: &Plan) -> Numbers {
    let width = grammar.terminal_count;
    if plan.gotos.len() * width > MOST_CELLS || plan.states.len() > MOST_STATES {
        return Numbers::EMPTY;
    }
    let mut targets: Vec<Vec<Target>> = vec![Vec::new(); plan.gotos.len()];
    for (distinct, gotos) in targets.iter_mut().zip(&plan.gotos) {
        for (_, target) in gotos {
            if !distinct.contains(target) {
                distinct.push(*target);
            }
        }
    }
    let left = |rule: RuleId| grammar.rules[rule].left.index() - width;

    let mut is_sure = vec![1; targets.len() * width];
    for token in 0..width {
        // Each nonterminal with those that are only sure if it is.
        let (mut dependents, mut unsure) = (vec![Vec::new(); targets.len()], Vec::new());
        for (nonterminal, targets) in targets.iter().enumerate() {
            for &target in targets {
                let cell = match target {
                    Target::State(state) => plan.states[state].cell(SymbolId::new(token)),
                    Target::Rule(rule) => Cell::Reduce(rule),
                };
                match cell {
                    Cell::Shift(_) => {}
                    Cell::Reduce(rule) => dependents[left(rule)].push(nonterminal),
                    Cell::Error | Cell::Accept | Cell::Conflict(_) => unsure.push(nonterminal),
                }
            }
        }
        while let Some(nonterminal) = unsure.pop() {
            is_sure[nonterminal * width + token] = 0;
            unsure.append(&mut dependents[nonterminal]);
        }
    }
    if is_sure.contains(&1) { Numbers::pack(&is_sure) } else { Numbers::EMPTY }
}
