//! Makes the arms of the rules cheaper to run and to compile. Each action still runs at its time,
//! and each value is still dropped at its time.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{
    Arm, Call, Exit, Expression, Input, Layout, Module, Reduction, Shared, Statement,
};
use crate::collections::Id;
use crate::grammar::RuleId;

/// Up to so many arms, each has its own goto.
const MOST_GOTOS: usize = 150;
/// Up to so many arms are in one `match` inside the parser's loop.
const LARGEST_MATCH: usize = 400;
/// Beyond that the rules go into functions, since compile time grows faster than a function.
const RULES_PER_FUNCTION: usize = 64;
/// An arm goes on with so many reductions at most, after its own.
const LONGEST_CHAIN: usize = 2;

/// `forced_rules` has, for each nonterminal, the rules of which one is always reduced right after
/// it. The module must have one arm for each rule.
pub(super) fn run(module: &mut Module<'_>, forced_rules: &[Vec<RuleId>]) {
    for arm in &mut module.actions.arms {
        leave_result_in_place(&mut arm.reduction.statements);
    }
    module.actions.layout = layout(&module.actions.arms);
    if let Layout::Split { .. } = module.actions.layout {
        module.actions.arms.retain(|arm| !arm.reduction.statements.is_empty());
        return;
    }
    // No action may run after one that has reported an error.
    if !module.actions.reports {
        chain_forced_reductions(module, forced_rules);
    }
    share_empty_arms(&mut module.actions.arms);
}

/// A value that would be popped last from its stack and pushed again, as by `'(' e ')'`, stays there.
fn leave_result_in_place(statements: &mut Vec<Statement>) {
    let [before @ .., Statement::Push(stack, Expression::Local(result))] = &statements[..] else {
        return;
    };
    let mut last_pop = None;
    for (index, statement) in before.iter().enumerate() {
        match statement {
            Statement::Pop(local, from) if from == stack => last_pop = Some((index, local)),
            Statement::Pop(..) => {}
            _ => return,
        }
    }
    if let Some((index, local)) = last_pop
        && local == result
    {
        statements.pop();
        statements.remove(index);
    }
}

fn layout(arms: &[Arm]) -> Layout {
    let (mut with_code, mut shapes_without) = (0, BTreeSet::new());
    for Arm { reduction, .. } in arms {
        if reduction.statements.is_empty() {
            shapes_without.insert((reduction.length, reduction.left));
        } else {
            with_code += 1;
        }
    }
    match with_code + shapes_without.len() {
        count if count <= MOST_GOTOS => Layout::GotoInEachArm,
        count if count <= LARGEST_MATCH => Layout::GotoAfterMatch,
        _ => Layout::Split { rules_per_function: RULES_PER_FUNCTION },
    }
}

/// After `item`, the parser may have no choice but to reduce by `list: list item`. The arms of
/// `item` then do so themselves, which saves the loop a goto and a jump.
fn chain_forced_reductions(module: &mut Module<'_>, forced_rules: &[Vec<RuleId>]) {
    let forced: Vec<Option<Reduction>> =
        forced_rules.iter().map(|rules| common_reduction(module, rules).cloned()).collect();
    for Arm { reduction, .. } in &mut module.actions.arms {
        for _ in 0..LONGEST_CHAIN {
            let Some(next) = &forced[reduction.left] else { break };
            if !reduction.statements.is_empty() {
                // What the first reduction leaves unused is dropped before the next action runs.
                let first = std::mem::take(&mut reduction.statements);
                reduction.statements.push(Statement::Block(first));
            }
            reduction.statements.extend(next.statements.iter().cloned());
            reduction.length = reduction.length + next.length - 1;
            reduction.left = next.left;
        }
    }
}

/// What all these rules do, if that is the same and needs no help from the loop.
fn common_reduction<'m>(module: &'m Module<'_>, rules: &[RuleId]) -> Option<&'m Reduction> {
    let reduction_of = |rule: RuleId| &module.actions.arms[rule.index()].reduction;
    let first = reduction_of(*rules.first()?);
    for &rule in rules {
        if reduction_of(rule) != first || module.hooks.predicates.contains_key(&rule) {
            return None;
        }
    }
    for statement in &first.statements {
        if let Statement::Call(_, call) = statement
            && needs_loop(module, call)
        {
            return None;
        }
    }
    Some(first)
}

/// Whether the call can stop the parser, or reads what the loop only updates after a whole arm.
fn needs_loop(module: &Module<'_>, call: &Call) -> bool {
    let function = &module.functions[call.function];
    let is_from_loop = |input: &Input| {
        matches!(input, Input::Span(_) | Input::ResultSpan | Input::Shared(Shared::Context))
    };
    function.exit != Exit::Returns || function.inputs.iter().any(is_from_loop)
}

/// Rules without code share an arm if they have the same length and left side.
fn share_empty_arms(arms: &mut Vec<Arm>) {
    let mut by_shape: BTreeMap<(usize, usize), Vec<RuleId>> = BTreeMap::new();
    for arm in std::mem::take(arms) {
        let Reduction { ref statements, length, left } = arm.reduction;
        if statements.is_empty() {
            by_shape.entry((length, left)).or_default().extend(arm.rules);
        } else {
            arms.push(arm);
        }
    }
    for ((length, left), rules) in by_shape {
        let reduction = Reduction { statements: Vec::new(), length, left };
        arms.push(Arm { rules, reduction, comment: None });
    }
}
