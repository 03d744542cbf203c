//! Makes the arms of the rules cheaper to run and to compile. Each action still runs at its time,
//! and each value is still dropped at its time.

use super::model::{
    Arm, Call, Exit, Expression, Function, Input, Layout, Module, Reduction, Shared, StackId,
    Statement,
};
use crate::collections::{Id, IdMap, SortedSet};
use crate::grammar::RuleId;

/// Up to so many arms, each has its own goto.
const MOST_GOTOS: usize = 150;
/// Up to so many arms are in one `match` inside the parser's loop.
const LARGEST_MATCH: usize = 400;
/// Beyond that the rules go into functions, since compile time grows faster than a function.
const RULES_PER_FUNCTION: usize = 64;
/// Up to so many arms with values share the frame of the parser's loop in any build.
const MOST_IN_ONE_FRAME: usize = 32;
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
    } else {
        if module.actions.needs_spans {
            reduce_spans_in_arms(&mut module.actions.arms);
        }
        chain_forced_reductions(module, forced_rules);
        share_equal_arms(&mut module.actions.arms);
        set_apart(&mut module.actions.arms);
    }
    for arm in &mut module.actions.arms {
        reserve_first(&mut arm.reduction.statements);
    }
}

/// A value that would be popped last from its stack and pushed again stays there, as in `'(' e ')'`
/// and for the element of an open list.
fn leave_result_in_place(statements: &mut Vec<Statement>) {
    let [before @ .., Statement::Put(stack, Expression::Local(result))] = &statements[..] else {
        return;
    };
    let mut last_pop = None;
    for (index, statement) in before.iter().enumerate() {
        match statement {
            Statement::Pop(local, from) if from == stack => last_pop = Some((index, local)),
            Statement::Pop(..) | Statement::OpenList(_) | Statement::ExtendList => {}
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

/// In an arm the length is a constant, so the spans take no branch.
fn reduce_spans_in_arms(arms: &mut [Arm]) {
    for Arm { reduction: Reduction { statements, length, .. }, .. } in arms {
        if *length != 1 {
            let has_result = matches!(statements.last(), Some(Statement::Put(..)));
            let index = statements.len() - usize::from(has_result);
            statements.insert(index, Statement::ReduceSpans(*length));
        }
    }
}

/// Room for the result is made before its parts are popped. No call then comes between the two,
/// and a large value goes from one stack to the other in one copy.
fn reserve_first(statements: &mut Vec<Statement>) {
    for statement in statements.iter_mut() {
        if let Statement::Block(inner, _) = statement {
            reserve_first(inner);
        }
    }
    let [before @ .., Statement::Put(stack, _)] = &statements[..] else { return };
    let last_use = before.iter().rposition(|statement| changes(statement, *stack));
    if !last_use.is_some_and(|index| matches!(before[index], Statement::Pop(..))) {
        statements.insert(last_use.map_or(0, |index| index + 1), Statement::Reserve(*stack));
    }
}

fn changes(statement: &Statement, stack: StackId) -> bool {
    match statement {
        Statement::Pop(_, other) | Statement::CloseList(_, other) | Statement::Put(other, _) => {
            *other == stack
        }
        Statement::Block(inner, _) => inner.iter().any(|it| changes(it, stack)),
        _ => false,
    }
}

fn layout(arms: &[Arm]) -> Layout {
    let (mut with_code, mut shapes_without) = (0, SortedSet::new());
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
        if calls(reduction).any(|call| steers(&module.functions[call.function])) {
            continue;
        }
        for _ in 0..LONGEST_CHAIN {
            let Some(next) = &forced[reduction.left] else { break };
            chain(&mut reduction.statements, &next.statements);
            reduction.length = reduction.length + next.length - 1;
            reduction.left = next.left;
        }
    }
}

fn chain(statements: &mut Vec<Statement>, mut next: &[Statement]) {
    // What the first reduction leaves unused is dropped before the next action runs.
    let mut first = std::mem::take(statements);
    let mut handed_over = None;
    if let Some(Statement::Put(to, value)) = first.last()
        && let [Statement::Pop(local, from), rest @ ..] = next
        && to == from
    {
        (handed_over, next) = (Some((*local, value.clone())), rest);
        first.pop();
    }
    if !first.is_empty() || handed_over.is_some() {
        statements.push(Statement::Block(first, handed_over));
    }
    statements.extend_from_slice(next);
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
    let needs_loop = |function: &Function<'_>| function.exit != Exit::Returns || steers(function);
    if calls(first).any(|call| needs_loop(&module.functions[call.function])) {
        return None;
    }
    Some(first)
}

fn calls(reduction: &Reduction) -> impl Iterator<Item = &Call> {
    reduction.statements.iter().filter_map(|statement| match statement {
        Statement::Call(_, call) => Some(call),
        _ => None,
    })
}

/// Whether it may report an error, after which no other action must run, or read what the loop
/// only updates after a whole arm.
fn steers(function: &Function<'_>) -> bool {
    function.inputs.contains(&Input::Shared(Shared::Context))
}

/// Rules that do the same share an arm, as those do that `%inline` has made of one production.
fn share_equal_arms(arms: &mut Vec<Arm>) {
    let mut by_left: IdMap<usize, Vec<usize>> = IdMap::new();
    for arm in std::mem::take(arms) {
        let alike = by_left.or_insert(arm.reduction.left, Vec::new());
        match alike.iter().find(|&&index| arms[index].reduction == arm.reduction) {
            Some(&index) => arms[index].rules.extend(arm.rules),
            None => {
                alike.push(arms.len());
                arms.push(arm);
            }
        }
    }
}

/// Unoptimised, no two arms share a place in the frame, and a few hundred with large values would
/// overflow a small thread's stack.
fn set_apart(arms: &mut [Arm]) {
    let has_values = |arm: &Arm| {
        arm.reduction.statements.iter().any(|it| !matches!(it, Statement::ReduceSpans(_)))
    };
    if arms.iter().filter(|arm| has_values(arm)).count() > MOST_IN_ONE_FRAME {
        for arm in arms {
            arm.is_apart = has_values(arm);
        }
    }
}
