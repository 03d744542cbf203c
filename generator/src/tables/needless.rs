//! Finds the shift/reduce conflicts in which the shift can parse all that the reduction can.
//!
//! In `fallback` mode a parser forks only in case yacc's choice fails. Where it cannot fail alone, no
//! fork is needed. That is so for the commonest conflicts, which are true ambiguities: what the
//! reduction would give to an outer rule can as well be given to the inner one.
//!
//! | Shape | After the reduction | After the shift |
//! |---|---|---|
//! | `e: e '+' e` | `(a + b) * c` | `a + (b * c)` |
//! | `s: "if" s \| "if" s "else" s` | `if (if a) else b` | `if (if a else b)` |
//! | `s: "if" s else?` | The same | The same |
//!
//! So each state that can shift the token after the reduction must do it for a rule of such a shape,
//! and go on just as the conflict's own state does. The reductions on the way then happen later, on
//! another token, so precedence must not have taken any of them away.

use crate::automaton::{Automaton, Conflict, Item, State, StateId, Verdict, closure};
use crate::collections::{BitSet, Id, IdMap, IndexVec, SortedSet};
use crate::grammar::{Grammar, RuleId, SymbolId};

/// It looks at so many states and items in all. The conflicts beyond that keep their forks.
const BUDGET: usize = 1_000_000;

/// For each of the automaton's conflicts, whether its reductions are needless.
pub(super) fn find(grammar: &Grammar, automaton: &Automaton) -> Vec<bool> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let mut outranked = SortedSet::new();
    for settlement in automaton.states.iter().flat_map(|state| &state.settlements) {
        if settlement.verdict != Verdict::Reduce {
            outranked.insert(settlement.rule);
        }
    }
    let mut finder = Finder {
        grammar,
        automaton,
        predecessors: automaton.predecessors(),
        outranked,
        after_reduction: IdMap::new(),
        left_corners: IdMap::new(),
        budget: BUDGET,
    };
    let is_needless = |conflict: &Conflict| {
        conflict.can_shift
            && !conflict.token.is_predefined()
            && conflict.reductions.iter().all(|&rule| finder.is_needless(conflict, rule))
    };
    automaton.conflicts.iter().map(is_needless).collect()
}

struct Finder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The rules that precedence keeps from being reduced somewhere.
    outranked: SortedSet<RuleId>,
    after_reduction: IdMap<StateId, Vec<(RuleId, Vec<StateId>)>>,
    left_corners: IdMap<StateId, Vec<Vec<SymbolId>>>,
    budget: usize,
}

impl Finder<'_> {
    fn is_needless(&mut self, conflict: &Conflict, rule: RuleId) -> bool {
        let (automaton, token) = (self.automaton, conflict.token);
        if !automaton.states[conflict.state].errors.is_empty() {
            return false;
        }
        let (mut pending, mut seen) =
            (vec![(conflict.state, rule)], BitSet::new(automaton.states.len()));
        while let Some((from, by)) = pending.pop() {
            if self.budget == 0 || self.outranked.contains(&by) {
                return false;
            }
            for id in self.after_reduction(from, by) {
                self.spend(1);
                if !seen.insert(id.index()) {
                    continue;
                }
                let state = &automaton.states[id];
                let shifts = state.target(token).is_some();
                if !state.errors.is_empty() || shifts && !self.can_hand_over(id, conflict, rule) {
                    return false;
                }
                pending.extend(self.reductions_on(state, token).map(|next| (id, next)));
            }
        }
        true
    }

    /// Whether the conflict's state can parse whatever `outer` would, from the token on.
    fn can_hand_over(&mut self, outer: StateId, conflict: &Conflict, rule: RuleId) -> bool {
        let corners = self.left_corners(outer, conflict.token);
        let (inner, outer) =
            (&self.automaton.states[conflict.state], &self.automaton.states[outer]);
        self.spend(corners.len() + outer.kernel.len());
        let takes_token =
            |item: &&Item| item.next_symbol(self.grammar).is_some_and(|it| corners.contains(&it));
        corners.iter().all(|&symbol| inner.target(symbol) == outer.target(symbol))
            && outer.kernel.iter().filter(takes_token).all(|&item| self.has_shape(item, rule))
    }

    /// Whether the rest of `item` can be moved into the text of a reduction by `rule`.
    fn has_shape(&self, item: Item, rule: RuleId) -> bool {
        let (outer, inner) = (&self.grammar.rules[item.rule], &self.grammar.rules[rule]);
        let (seen, rest) = outer.right.split_at(item.dot());
        let is_operator = seen == [outer.left] && inner.right.last() == Some(&outer.left);
        let is_longer_form = outer.left == inner.left && seen == &inner.right[..];
        let is_optional_end = inner.right.is_empty() && rest == [inner.left];
        is_operator || is_longer_form || is_optional_end
    }

    fn reductions_on(&self, state: &State, token: SymbolId) -> impl Iterator<Item = RuleId> {
        let has_choice = state.is_inconsistent(self.grammar);
        let reductions = state.reductions.iter();
        reductions
            .filter(move |it| !has_choice || it.lookaheads.contains(token.index()))
            .map(|it| it.rule)
    }

    /// The states in which the parser can be after a reduction in `state`.
    fn after_reduction(&mut self, state: StateId, rule: RuleId) -> Vec<StateId> {
        let known = self.after_reduction.or_insert(state, Vec::new());
        if let Some((_, targets)) = known.iter().find(|(other, _)| *other == rule) {
            return targets.clone();
        }
        let (mut origins, written) = (vec![state], &self.grammar.rules[rule]);
        for _ in &written.right {
            for origin in std::mem::take(&mut origins) {
                origins.extend_from_slice(&self.predecessors[origin]);
            }
            self.spend(origins.len());
            origins.sort_unstable();
            origins.dedup();
        }
        let mut targets = Vec::new();
        for origin in origins {
            targets.extend(self.automaton.states[origin].target(written.left));
        }
        targets.sort_unstable();
        targets.dedup();
        self.after_reduction.or_insert(state, Vec::new()).push((rule, targets.clone()));
        targets
    }

    /// The token, and the nonterminals that start with it in this state.
    fn left_corners(&mut self, state: StateId, token: SymbolId) -> Vec<SymbolId> {
        let known = self.left_corners.or_insert(state, Vec::new());
        if let Some(corners) = known.iter().find(|corners| corners[0] == token) {
            return corners.clone();
        }
        let items = closure(self.grammar, &self.automaton.states[state].kernel);
        let (mut corners, mut done) = (vec![token], 0);
        while let Some(&corner) = corners.get(done) {
            for item in items.iter().filter(|item| item.dot() == 0) {
                let left = self.grammar.rules[item.rule].left;
                if item.next_symbol(self.grammar) == Some(corner) && !corners.contains(&left) {
                    corners.push(left);
                }
            }
            self.spend(items.len());
            done += 1;
        }
        self.left_corners.or_insert(state, Vec::new()).push(corners.clone());
        corners
    }

    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
    }
}
