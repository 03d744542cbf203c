//! Leads gotos past unit rules that do nothing, such as `term: factor` without an action.
//!
//! A unit rule pops one state, so a whole chain of them takes its gotos from the same state. Where
//! the chain's end does not depend on the lookahead, the goto leads straight there. Where it does,
//! the goto leads to a new state whose row has the end of the chain for each token.

use super::targets::{Cell, KeptState, Plan, Target};
use crate::collections::{FastMap, Id, IndexVec};
use crate::grammar::{Grammar, RuleId, SymbolId};

/// A row saves nothing on a shorter chain.
const SHORTEST_CHAIN: usize = 2;
/// So many cells are looked at for new rows, and so many are added, which bounds time and size.
const CELLS_VISITED: usize = 300_000;
const CELLS_ADDED: usize = 20_000;

/// The gotos with shortcuts, if there are any. It adds states to the plan.
pub(super) fn find(
    grammar: &Grammar,
    plan: &mut Plan,
    does_nothing: &dyn Fn(RuleId) -> bool,
) -> Option<Vec<Vec<(usize, Target)>>> {
    let is_skipped: IndexVec<RuleId, bool> = grammar.rules.ids().map(does_nothing).collect();
    if !is_skipped.contains(&true) {
        return None;
    }
    let finder = Finder { grammar, plan, is_skipped };
    let (mut added, mut known) = (Vec::new(), FastMap::default());
    let (mut cells_visited, mut cells_added) = (0, 0);
    let mut shortcuts = plan.gotos.clone();
    for (origin, target) in shortcuts.iter_mut().flatten() {
        *target = finder.past_rules(*origin, *target);
        if cells_visited > CELLS_VISITED || cells_added > CELLS_ADDED {
            continue;
        }
        let Some(state) = finder.chain_state(*origin, *target, &mut cells_visited) else {
            continue;
        };
        *target = *known.entry(state).or_insert_with_key(|state: &KeptState| {
            cells_added += state.cells.len() + 1;
            added.push(state.clone());
            Target::State(plan.states.len() + added.len() - 1)
        });
    }
    plan.states.extend(added);
    (shortcuts != plan.gotos).then_some(shortcuts)
}

struct Finder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    is_skipped: IndexVec<RuleId, bool>,
}

impl Finder<'_> {
    /// Where a skipped rule leads from `origin`.
    fn after(&self, origin: usize, rule: RuleId) -> Option<Target> {
        let gotos =
            &self.plan.gotos[self.grammar.rules[rule].left.index() - self.grammar.terminal_count];
        let position = self.is_skipped[rule]
            .then(|| gotos.binary_search_by_key(&origin, |&(state, _)| state))?;
        Some(gotos[position.ok()?].1)
    }

    /// Follows the skipped rules that need no lookahead.
    fn past_rules(&self, origin: usize, mut target: Target) -> Target {
        while let Target::Rule(rule) = target
            && let Some(next) = self.after(origin, rule)
        {
            target = next;
        }
        target
    }

    /// The targets on the chain for `token`, or for the tokens that get default actions.
    fn chain(
        &self,
        origin: usize,
        start: Target,
        token: Option<SymbolId>,
    ) -> impl Iterator<Item = (Target, Cell)> {
        let with_cell = move |target: Target| match target {
            Target::Rule(rule) => (target, Cell::Reduce(rule)),
            Target::State(state) => {
                let state = &self.plan.states[state];
                (target, token.map_or(state.default, |token| state.cell(token)))
            }
        };
        std::iter::successors(Some(with_cell(start)), move |&(_, cell)| match cell {
            Cell::Reduce(rule) => self.after(origin, rule).map(with_cell),
            _ => None,
        })
    }

    fn chain_state(
        &self,
        origin: usize,
        start: Target,
        cells_visited: &mut usize,
    ) -> Option<KeptState> {
        let Target::State(first) = start else { return None };
        let chain: Vec<Target> =
            self.chain(origin, start, None).map(|(target, _)| target).collect();
        if chain.len() <= SHORTEST_CHAIN {
            return None;
        }
        let end = |token: Option<SymbolId>| match self.chain(origin, start, token).last() {
            // An empty rule, like a shift, pushes the state, which must then be the real one.
            Some((_, Cell::Reduce(rule))) if !self.grammar.rules[rule].right.is_empty() => {
                Cell::Reduce(rule)
            }
            Some((Target::State(state), _)) => Cell::Become(state),
            _ => Cell::Become(first),
        };
        let states = chain.iter().filter_map(|target| {
            if let Target::State(state) = target { Some(*state) } else { None }
        });
        let mut tokens: Vec<SymbolId> = states
            .flat_map(|state| &self.plan.states[state].cells)
            .map(|&(token, _)| token)
            .collect();
        tokens.sort_unstable();
        tokens.dedup();
        *cells_visited += chain.len() * (tokens.len() + 1);
        let cells = tokens.into_iter().map(|token| (token, end(Some(token)))).collect();
        Some(KeptState { symbol: self.plan.states[first].symbol, cells, default: end(None) })
    }
}
