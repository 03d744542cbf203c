//! Leaves out the reductions by unit rules that do nothing, such as `term: factor` without an action.
//!
//! A unit rule pops one state, so a whole chain of them takes its gotos from the same state. Where
//! the chain's end does not depend on the lookahead, the goto or shift leads straight there. Where
//! it does, the chain's states are merged into a new one, as in Pager, "Eliminating Unit
//! Productions from LR Parsers" (1977).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::targets::{Cell, KeptState, Plan, Target};
use crate::automaton::StateId;
use crate::collections::{FastMap, FastSet, Id, IndexVec, SortedSet, sort_by_key};
use crate::grammar::{Grammar, RuleId, SymbolId};

/// Merging looks at so many cells at most, which bounds its time and the size of what it adds.
const BUDGET: usize = 100_000;
/// What shorter shifts may add to the rows that are not repeats.
const MOST_CELLS_ADDED: usize = 20_000;
/// A chain is not followed through more states than this.
const MOST_MEMBERS: usize = 64;

/// The plan with shortcuts, if there are any. Both plans get the merged states. A state that
/// `must_be_entered` can start a merged one, but is not hidden inside one.
pub(super) fn find(
    grammar: &Grammar,
    plan: &mut Plan,
    does_nothing: &dyn Fn(RuleId) -> bool,
    must_be_entered: &dyn Fn(StateId) -> bool,
) -> Option<Plan> {
    let is_skipped: IndexVec<RuleId, bool> = grammar.rules.ids().map(does_nothing).collect();
    if !is_skipped.contains(&true) {
        return None;
    }
    let finder = Finder::new(grammar, plan, &is_skipped, must_be_entered);
    let mut short = plan.clone();
    // The gotos, each by its nonterminal and its index, that lead into one and the same chain.
    let mut chains: FastMap<Vec<Target>, Vec<(usize, usize)>> = FastMap::default();
    for (nonterminal, gotos) in short.gotos.iter_mut().enumerate() {
        for (index, (origin, target)) in gotos.iter_mut().enumerate() {
            *target = finder.past_rules(*origin, *target);
            if let Some(members) = finder.members(*origin, *target) {
                chains.entry(members).or_default().push((nonterminal, index));
            }
        }
    }

    let mut chains = Vec::from_iter(chains);
    sort_by_key(&mut chains, |(members, gotos)| (Reverse(members.len()), gotos[0]));
    let (mut merged, mut budget) = (Vec::new(), BUDGET);
    for (members, gotos) in chains {
        let (origin, _) = plan.gotos[gotos[0].0][gotos[0].1];
        let Some(state) = finder.merge(origin, &members, &mut budget) else { continue };
        for (nonterminal, index) in gotos {
            short.gotos[nonterminal][index].1 = Target::State(plan.states.len() + merged.len());
        }
        merged.push(state);
    }
    for Merged { state, origins, gotos } in merged {
        for plan in [&mut *plan, &mut short] {
            for (&nonterminal, &index) in gotos.iter() {
                let (_, target) = plan.gotos[nonterminal][index];
                plan.gotos[nonterminal].push((plan.states.len(), target));
            }
            plan.states.push(state.clone());
            plan.origins.push(origins.clone());
        }
    }

    shorten_shifts(grammar, &mut short, &is_skipped);
    (short != *plan).then_some(short)
}

/// Leads shifts past skipped rules. Rows that were equal then differ, so large tables go without.
fn shorten_shifts(grammar: &Grammar, plan: &mut Plan, is_skipped: &IndexVec<RuleId, bool>) {
    let mut states = plan.states.clone();
    for (origin, state) in states.iter_mut().enumerate() {
        for (_, cell) in &mut state.cells {
            if let Cell::Shift(Target::Rule(rule)) = *cell
                && is_skipped[rule]
                && let Some(target) = goto(grammar, &plan.gotos, origin, rule)
            {
                *cell = Cell::Shift(target);
            }
        }
    }
    let size = |states: &[KeptState]| -> usize {
        let rows: FastSet<_> = states.iter().map(|state| &state.cells).collect();
        rows.iter().map(|cells| cells.len()).sum()
    };
    if size(&states) <= size(&plan.states) + MOST_CELLS_ADDED {
        plan.states = states;
    }
}

/// Where a reduction by `rule` leads from `origin`.
fn goto(
    grammar: &Grammar,
    gotos: &[Vec<(usize, Target)>],
    origin: usize,
    rule: RuleId,
) -> Option<Target> {
    let gotos = &gotos[grammar.rules[rule].left.index() - grammar.terminal_count];
    Some(gotos[gotos.binary_search_by_key(&origin, |&(state, _)| state).ok()?].1)
}

/// A state that stands for all those of a chain.
struct Merged {
    state: KeptState,
    origins: Vec<StateId>,
    /// For each nonterminal, the index among its gotos of the one to copy.
    gotos: BTreeMap<usize, usize>,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    is_skipped: &'a IndexVec<RuleId, bool>,
    /// The skipped rules of each state. `None` if the state must stay itself, since a fork or
    /// yacc's recovery starts from it.
    skipped_in: Vec<Option<SortedSet<RuleId>>>,
    must_be_entered: &'a dyn Fn(StateId) -> bool,
    /// The gotos of each state, by nonterminal and index.
    gotos_of: Vec<Vec<(usize, usize)>>,
}

impl<'a> Finder<'a> {
    fn new(
        grammar: &'a Grammar,
        plan: &'a Plan,
        is_skipped: &'a IndexVec<RuleId, bool>,
        must_be_entered: &'a dyn Fn(StateId) -> bool,
    ) -> Self {
        let skipped_in = |state: &KeptState| {
            let mut rules = SortedSet::new();
            for &(token, cell) in state.cells.iter().chain([&(SymbolId::END, state.default)]) {
                match cell {
                    Cell::Conflict(_) => return None,
                    Cell::Shift(_) if token == SymbolId::ERROR => return None,
                    Cell::Reduce(rule) if is_skipped[rule] => _ = rules.insert(rule),
                    _ => {}
                }
            }
            Some(rules)
        };
        let mut gotos_of = vec![Vec::new(); plan.states.len()];
        for (nonterminal, gotos) in plan.gotos.iter().enumerate() {
            for (index, &(origin, _)) in gotos.iter().enumerate() {
                gotos_of[origin].push((nonterminal, index));
            }
        }
        let skipped_in = plan.states.iter().map(skipped_in).collect();
        Self { grammar, plan, is_skipped, skipped_in, must_be_entered, gotos_of }
    }

    /// Follows the skipped rules that need no lookahead.
    fn past_rules(&self, origin: usize, mut target: Target) -> Target {
        while let Target::Rule(rule) = target
            && self.is_skipped[rule]
            && let Some(next) = goto(self.grammar, &self.plan.gotos, origin, rule)
        {
            target = next;
        }
        target
    }

    /// The next member of a chain, after a reduction by `rule`.
    fn after(&self, origin: usize, rule: RuleId) -> Option<Target> {
        let stays = |state: usize| {
            self.skipped_in[state].is_none() || (self.must_be_entered)(self.plan.origins[state][0])
        };
        let next = self.is_skipped[rule].then(|| self.past_rules(origin, Target::Rule(rule)))?;
        (!next.state().is_some_and(stays)).then_some(next)
    }

    /// All that skipped rules lead to from `first`, if that is anything. It is in an order that
    /// tells two chains apart.
    fn members(&self, origin: usize, first: Target) -> Option<Vec<Target>> {
        let (mut members, mut done, mut goes_on) = (vec![first], 0, false);
        while members.len() <= MOST_MEMBERS
            && let Some(&member) = members.get(done)
        {
            if let Target::State(state) = member {
                for &rule in self.skipped_in[state].as_ref()? {
                    let next = self.after(origin, rule);
                    goes_on |= next.is_some();
                    members.push(next.unwrap_or(Target::Rule(rule)));
                }
            }
            done += 1;
        }
        (goes_on && done == members.len()).then_some(members)
    }

    /// What is done at the end of the chain on `token`, or on those that get default actions.
    fn end(&self, origin: usize, first: usize, token: Option<SymbolId>) -> Cell {
        let (mut member, mut last_reduction) = (first, None);
        loop {
            let state = &self.plan.states[member];
            let cell = token.map_or(state.default, |token| state.cell(token));
            // The error must then be met in the member that has it, and not in the merged state.
            let is_state_seen =
                self.grammar.settings.expects_after_reductions || !self.grammar.messages.is_empty();
            if cell == Cell::Error && is_state_seen {
                return last_reduction.unwrap_or(cell);
            }
            let Cell::Reduce(rule) = cell else { return cell };
            last_reduction = Some(cell);
            match self.after(origin, rule) {
                Some(Target::State(next)) => member = next,
                Some(Target::Rule(next)) => return Cell::Reduce(next),
                None => return cell,
            }
        }
    }

    /// `None` if it is too costly, or if two members have different gotos on one nonterminal.
    fn merge(&self, origin: usize, members: &[Target], budget: &mut usize) -> Option<Merged> {
        let states: Vec<usize> = members.iter().filter_map(|member| member.state()).collect();
        let cells_of = |&state: &usize| &self.plan.states[state].cells;
        let cell_count: usize = states.iter().map(|state| cells_of(state).len()).sum();
        *budget = budget.checked_sub(states.len() * (cell_count + 1))?;

        let mut gotos = BTreeMap::new();
        for &(nonterminal, index) in states.iter().flat_map(|&state| &self.gotos_of[state]) {
            let (all, first) =
                (&self.plan.gotos[nonterminal], *gotos.entry(nonterminal).or_insert(index));
            if all[first].1 != all[index].1 {
                return None;
            }
        }
        let mut tokens = SortedSet::new();
        for &(token, _) in states.iter().flat_map(cells_of) {
            tokens.insert(token);
        }
        let default = self.end(origin, states[0], None);
        let cells =
            tokens.into_iter().map(|token| (token, self.end(origin, states[0], Some(token))));
        let symbol = self.plan.states[states[0]].symbol;
        let origins = states.iter().map(|&state| self.plan.origins[state][0]).collect();
        Some(Merged {
            state: KeptState { symbol, cells: cells.collect(), default },
            origins,
            gotos,
        })
    }
}
