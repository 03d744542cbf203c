//! Explains the conflicts that precedence has left, and holds their number to `%expect`.
//!
//! | Module | Job |
//! |---|---|
//! | `unifying` | Searches for one sentence with two derivations. |
//! | `prefix` | Failing that, finds two sentences that start alike. |
//! | `derivation` | Builds and draws what they find. |
//! | `explain` | Puts it into words. |
//! | `advice` | Says what would fix it. |

mod advice;
mod derivation;
mod expectation;
mod explain;
mod prefix;
mod unifying;

pub use derivation::{Derivation, Piece};

use crate::automaton::{Automaton, Item, StateId, closure};
use crate::collections::{BitMatrix, IndexVec, SortedMap};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Reported, count};
use crate::grammar::analysis::{self, Shortest};
use crate::grammar::{Grammar, RuleId, SymbolId};
use crate::source::Source;
use crate::syntax::ast::ConflictKind;

/// How much of the explaining to do. A build script runs unoptimised, and on every edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    FirstFew,
    All,
}

impl Detail {
    /// The number of causes, and the steps of search for one and for all of them.
    fn budget(self) -> (usize, usize, usize) {
        match self {
            Self::FirstFew => (5, 20_000, 60_000),
            Self::All => (usize::MAX, 200_000, 5_000_000),
        }
    }
}

/// The conflicts in which one rule meets a shift, or one other rule.
#[derive(Clone, Debug)]
pub struct Cause {
    pub rule: RuleId,
    /// A later rule. `None` is a shift.
    pub rival: Option<RuleId>,
    pub places: Vec<(StateId, SymbolId)>,
}

/// Two derivations that part at a conflict. The first is the one that yacc follows.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub state: StateId,
    pub token: SymbolId,
    pub derivations: [Derivation; 2],
    pub strength: Strength,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Both derive the same symbols from the same nonterminal, so the grammar is ambiguous.
    Unifying,
    /// They are alike up to and with the token.
    CommonPrefix,
    /// Their prefixes only lead to the same state.
    SameState,
}

impl Cause {
    pub fn kind(&self) -> ConflictKind {
        if self.rival.is_some() { ConflictKind::ReduceReduce } else { ConflictKind::ShiftReduce }
    }

    pub fn tokens(&self) -> Vec<SymbolId> {
        let mut tokens: Vec<SymbolId> = self.places.iter().map(|&(_, token)| token).collect();
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }
}

/// In the order of their rules. Each conflict that Bison counts is one place of one cause.
pub fn causes(automaton: &Automaton) -> Vec<Cause> {
    let mut places: SortedMap<_, Vec<_>> = SortedMap::new();
    for conflict in &automaton.conflicts {
        let rivals = conflict.reductions[1..]
            .iter()
            .copied()
            .map(Some)
            .chain(conflict.can_shift.then_some(None));
        rivals.for_each(|rival| {
            places.push((conflict.reductions[0], rival), (conflict.state, conflict.token))
        });
    }
    places.into_iter().map(|((rule, rival), places)| Cause { rule, rival, places }).collect()
}

/// Finds counterexamples. Its budget counts steps, so its results are the same on every machine.
pub struct Searcher<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The fewest symbols that lead to each state.
    distances: IndexVec<StateId, usize>,
    first: BitMatrix,
    shortest: IndexVec<SymbolId, Option<Shortest>>,
    steps_for_one: usize,
    steps_left: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, detail: Detail) -> Self {
        let (_, steps_for_one, steps_left) = detail.budget();
        Self {
            grammar,
            automaton,
            predecessors: automaton.predecessors(),
            distances: prefix::distances(grammar, automaton),
            first: analysis::first(grammar),
            shortest: analysis::shortest(grammar, |_| true),
            steps_for_one,
            steps_left,
        }
    }

    /// `None` if no input meets the conflict, as with lookaheads that only LR(0) or SLR has.
    pub fn counterexample(&mut self, cause: &Cause) -> Option<Counterexample> {
        // The place nearest to the start has the shortest example.
        let &(state, token) = cause
            .places
            .iter()
            .min_by_key(|&&(state, token)| (token == SymbolId::ERROR, self.distances[state]))?;
        let complete = |rule: RuleId| Item::new(rule, self.grammar.rules[rule].right.len());
        let pairs: Vec<[Item; 2]> = match cause.rival {
            Some(rival) => vec![[complete(cause.rule), complete(rival)]],
            None => self
                .shifting_items(state, token)
                .into_iter()
                .map(|item| [item, complete(cause.rule)])
                .collect(),
        };
        // Even when the whole budget is spent, the easy cases are worth a look.
        let allowed = self.steps_for_one.min(self.steps_left).max(self.steps_for_one / 100);
        let mut budget = allowed;
        let unifying = self.unifying(state, token, &pairs, &mut budget);
        self.steps_left = self.steps_left.saturating_sub(allowed - budget);
        let (derivations, strength) = match unifying {
            Some(derivations) => (derivations, Strength::Unifying),
            None => self.with_common_prefix(state, token, *pairs.first()?)?,
        };
        Some(Counterexample { state, token, derivations, strength })
    }

    /// The items of a state that have the token after their dot.
    pub fn shifting_items(&self, state: StateId, token: SymbolId) -> Vec<Item> {
        let items = closure(self.grammar, &self.automaton.states[state].kernel).into_iter();
        items.filter(|item| item.next_symbol(self.grammar) == Some(token)).collect()
    }

    /// The items of a state that have the nonterminal after their dot.
    fn parents(&self, state: StateId, nonterminal: SymbolId) -> impl Iterator<Item = Item> {
        let states = &self.automaton.states;
        states[state]
            .target(nonterminal)
            .into_iter()
            .flat_map(|target| &states[target].kernel)
            .filter_map(|item| item.previous())
    }
}

/// Fails if the conflicts are not as many as `%expect` says.
pub fn report(
    source: &Source,
    grammar: &Grammar,
    automaton: &Automaton,
    detail: Detail,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let outcome =
        diagnostics.checked(|diagnostics| expectation::check(grammar, automaton, diagnostics));
    explain::warn_of_unreduced_rules(grammar, automaton, diagnostics);
    let is_expected = |cause: &Cause| {
        let has_own = |rule: RuleId| !grammar.production_of(rule).expectations.is_empty();
        outcome.is_ok()
            && (grammar.settings.has_expectation()
                || has_own(cause.rule)
                || cause.rival.is_some_and(has_own))
    };
    let causes: Vec<Cause> =
        causes(automaton).into_iter().filter(|cause| !is_expected(cause)).collect();
    if causes.is_empty() || !diagnostics.wants(Lint::Conflicts) {
        return outcome;
    }
    let (shown, rest) = causes.split_at(causes.len().min(detail.budget().0));
    let mut explainer = explain::Explainer::new(Searcher::new(grammar, automaton, detail));
    for cause in shown {
        if diagnostics.wants(Lint::Conflicts) {
            diagnostics.push(explainer.explain(cause));
        }
    }
    if !rest.is_empty() {
        let conflicts = count(rest.iter().map(|cause| cause.places.len()).sum(), "more conflict");
        let warning = Diagnostic::warning(
            Lint::Conflicts,
            format!("{conflicts}, of {}", count(rest.len(), "cause")),
        );
        diagnostics.push(warning.help(format!("`zubr check {}` explains them all", source.name())));
    }
    outcome
}
