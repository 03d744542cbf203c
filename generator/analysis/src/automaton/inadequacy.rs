//! Traces each LALR conflict back to the states whose lookaheads decide its outcome.
//!
//! These are phases 1 and 2 of Denny and Malloy, "The IELR(1) algorithm for generating minimal
//! LR(1) parser tables for non-LR(1) grammars with conflict resolution" (2010).

use super::item::Item;
use super::lookahead::Follows;
use super::precedence;
use super::state::{StateId, States, Verdict, predecessors};
use crate::collections::{BitMatrix, BitRow, FastSet, Id, IndexVec, Relation};
use crate::grammar::{Grammar, RuleId, SymbolId, analysis};
use crate::limits;

/// To work out a condition takes about as long as to build so many transitions.
const EFFORT_PER_CONDITION: usize = 5;

/// Where the items of the LALR states get their lookaheads from.
pub(super) struct Flow<'a> {
    grammar: &'a Grammar,
    states: &'a States,
    follows: &'a Follows,
    /// For each goto, the tokens that follow it in every context: `always_follows`.
    always: BitMatrix,
    /// For each goto, the kernel items whose lookaheads follow it too: `follow_kernel_items`.
    kernel_items: BitMatrix,
}

/// The lookaheads of an item of a state.
#[derive(Clone, Copy)]
pub(super) enum Supply<'a> {
    /// It is the kernel item at this position.
    Kernel(usize),
    /// It is in the closure, and has these tokens and the lookaheads of these kernel items.
    Closure { always: BitRow<'a>, kernel_items: BitRow<'a>, in_lalr: BitRow<'a> },
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, states: &'a States, follows: &'a Follows) -> Self {
        let gotos = &follows.gotos;
        let largest_kernel = states.iter().map(|state| state.kernel.len()).max().unwrap_or(0);
        let mut kernel_items = BitMatrix::new(gotos.all().len(), largest_kernel);
        let mut includes_within_state = Relation::new(gotos.all().len());
        for (goto, &(state, transition)) in gotos.all().iter().enumerate() {
            for item in &states[transition.target].kernel {
                let Some(source) = item.previous() else { continue };
                if !analysis::all_nullable(grammar, item.rest(grammar)) {
                    continue;
                }
                match states[state].kernel.binary_search(&source) {
                    Ok(position) => kernel_items.insert(goto, position),
                    Err(_) => includes_within_state
                        .add(goto, gotos.number(state, grammar.rules[item.rule].left)),
                }
            }
        }
        let mut always = follows.read.clone();
        includes_within_state.propagate(&mut always);
        includes_within_state.propagate(&mut kernel_items);
        Self { grammar, states, follows, always, kernel_items }
    }

    pub fn supply(&self, state: StateId, item: Item) -> Supply<'_> {
        let can_be_kernel = item.dot() > 0 || self.grammar.is_accepting(item.rule);
        if can_be_kernel && let Ok(position) = self.states[state].kernel.binary_search(&item) {
            return Supply::Kernel(position);
        }
        let goto = self.follows.gotos.number(state, self.grammar.rules[item.rule].left);
        Supply::Closure {
            always: self.always.row(goto),
            kernel_items: self.kernel_items.row(goto),
            in_lalr: self.follows.follow.row(goto),
        }
    }

    /// When one of `items` has `token` as a lookahead in a copy of `state`.
    fn condition(&self, state: StateId, items: &[Item], token: SymbolId) -> Condition {
        let mut positions = Vec::new();
        for &item in items {
            match self.supply(state, item) {
                Supply::Kernel(position) => positions.push(position),
                Supply::Closure { always, .. } if always.contains(token.index()) => {
                    return Condition::Always;
                }
                Supply::Closure { kernel_items, in_lalr, .. }
                    if in_lalr.contains(token.index()) =>
                {
                    positions.extend(kernel_items.iter());
                }
                Supply::Closure { .. } => {}
            }
        }
        positions.sort_unstable();
        positions.dedup();
        Condition::OneOf(positions)
    }
}

/// When a state contributes a reduction to a conflict.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// If the kernel item at one of these positions has the token as a lookahead.
    OneOf(Vec<usize>),
}

/// How the lookaheads of a state bear on a conflict in it or in a state after it.
///
/// The paper's annotations also name the conflicted state. Without it, those of conflicts that
/// differ in nothing else are traced once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    token: SymbolId,
    can_shift: bool,
    /// Sorted by rule.
    reductions: Vec<(RuleId, Condition)>,
}

/// The action that wins a conflict: the paper's *dominant contribution*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(RuleId),
    Error,
}

impl Annotation {
    /// The pairs of a kernel position and a token that the winner depends on.
    pub fn relevant_lookaheads(&self) -> impl Iterator<Item = (usize, SymbolId)> {
        let positions = self.reductions.iter().flat_map(|(_, condition)| match condition {
            Condition::Always => &[][..],
            Condition::OneOf(positions) => positions,
        });
        positions.map(|&position| (position, self.token))
    }

    /// The winner for kernel items with these lookaheads. `None` if there is no action at all.
    pub fn winner(&self, grammar: &Grammar, lookaheads: &BitMatrix) -> Option<Winner> {
        self.winner_if(grammar, |_, positions| {
            positions.iter().any(|&position| lookaheads.contains(position, self.token.index()))
        })
    }

    /// `contributes` decides for each reduction that has a condition, given its index.
    fn winner_if(
        &self,
        grammar: &Grammar,
        contributes: impl Fn(usize, &[usize]) -> bool,
    ) -> Option<Winner> {
        let (mut can_shift, mut first) = (self.can_shift, None);
        for (index, (rule, condition)) in self.reductions.iter().enumerate() {
            if matches!(condition, Condition::OneOf(positions) if !contributes(index, positions)) {
                continue;
            }
            let verdict =
                if can_shift { precedence::verdict(grammar, *rule, self.token) } else { None };
            match verdict {
                Some(Verdict::Error) => return Some(Winner::Error),
                Some(Verdict::Shift) => continue,
                Some(Verdict::Reduce) => can_shift = false,
                None => {}
            }
            first = first.or(Some(Winner::Reduce(*rule)));
        }
        if can_shift { Some(Winner::Shift) } else { first }
    }

    /// Whether the winner depends on the lookaheads. That includes whether there is one at all: a
    /// state after this one must know, before it takes this one's lookaheads for harmless.
    fn can_split(&self, grammar: &Grammar) -> bool {
        let with_none = self.winner_if(grammar, |_, _| false);
        // One more reduction changes the winner alone or not at all, so these cases suffice.
        (0..self.reductions.len())
            .any(|only| self.winner_if(grammar, |index, _| index == only) != with_none)
            || self.reductions.len() > 1 && self.winner_if(grammar, |_, _| true) != with_none
    }
}

/// For each state, the annotations by which its copies must be kept apart.
///
/// `None` if there are too many. Each subset of a conflict's reductions can give one.
/// It also gives up if `effort` grows beyond the grammar's `max_effort`.
pub(super) fn annotate(
    flow: &Flow<'_>,
    effort: &mut usize,
) -> Option<IndexVec<StateId, Vec<Annotation>>> {
    let (grammar, states) = (flow.grammar, flow.states);
    let mut pending: Vec<(StateId, Annotation)> = Vec::new();
    for conflict in
        states.entries().flat_map(|(id, state)| precedence::conflicts(grammar, id, state))
    {
        let reductions = conflict.reductions.iter().map(|&rule| {
            let item = Item::new(rule, grammar.rules[rule].right.len());
            (rule, flow.condition(conflict.state, &[item], conflict.token))
        });
        let (token, can_shift) = (conflict.token, conflict.can_shift);
        pending.push((
            conflict.state,
            Annotation { token, can_shift, reductions: reductions.collect() },
        ));
    }

    let predecessors = predecessors(states);
    let mut annotations: IndexVec<StateId, Vec<Annotation>> =
        IndexVec::filled(Vec::new(), states.len());
    let mut seen = FastSet::default();
    let mut allowance =
        limits::TRACED_REDUCTIONS + limits::TRACED_REDUCTIONS_PER_STATE * states.len();
    while let Some((state, annotation)) = pending.pop() {
        if !annotation.can_split(grammar) || !seen.insert((state, annotation.clone())) {
            continue;
        }
        allowance = allowance.checked_sub(annotation.reductions.len())?;
        *effort += EFFORT_PER_CONDITION * annotation.reductions.len() * predecessors[state].len();
        if *effort > grammar.settings.max_effort {
            return None;
        }
        // The items that each condition asks about are the same in every predecessor.
        let earlier = |(rule, condition): &(RuleId, Condition)| match condition {
            Condition::Always => (*rule, None),
            Condition::OneOf(positions) => (
                *rule,
                Some(Vec::from_iter(
                    positions.iter().filter_map(|&it| states[state].kernel[it].previous()),
                )),
            ),
        };
        let earlier: Vec<(RuleId, Option<Vec<Item>>)> =
            annotation.reductions.iter().map(earlier).collect();
        for &predecessor in &predecessors[state] {
            let (mut reductions, mut is_open) = (Vec::new(), false);
            for (rule, items) in &earlier {
                match items.as_ref().map_or(Condition::Always, |items| {
                    flow.condition(predecessor, items, annotation.token)
                }) {
                    Condition::OneOf(positions) if positions.is_empty() => {}
                    condition => {
                        is_open |= matches!(condition, Condition::OneOf(_));
                        reductions.push((*rule, condition));
                    }
                }
            }
            if is_open {
                pending.push((predecessor, Annotation { reductions, ..annotation }));
            }
        }
        annotations[state].push(annotation);
    }
    Some(annotations)
}
