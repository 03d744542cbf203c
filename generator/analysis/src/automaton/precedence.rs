//! Settles conflicts by precedence as Bison does, picks default reductions, and lists what is left.

use std::cmp::Ordering;

use super::state::{Settlement, State, StateId, Verdict};
use crate::collections::{BitSet, Id, sort_by_key};
use crate::grammar::{DefaultReduction, Grammar, RuleId, SymbolId};
use crate::syntax::ast::{Associativity, ConflictKind};

/// A token on which a state has several actions.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub token: SymbolId,
    pub can_shift: bool,
    pub reductions: Vec<RuleId>,
}

/// One thing that a parser can do on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Shift(StateId),
    Reduce(RuleId),
    Error,
}

/// What yacc does in a state on a token.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub token: SymbolId,
    pub choice: Choice,
}

impl Conflict {
    /// How many conflicts Bison counts here.
    pub fn count(&self, kind: ConflictKind) -> usize {
        match kind {
            ConflictKind::ShiftReduce => usize::from(self.can_shift),
            ConflictKind::ReduceReduce => self.reductions.len() - 1,
        }
    }
}

pub(super) fn verdict(grammar: &Grammar, rule: RuleId, token: SymbolId) -> Option<Verdict> {
    let (rule, token) = (grammar.precedence_of(rule)?, grammar.symbols[token].precedence?);
    match (token.level.cmp(&rule.level), token.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Verdict::Reduce),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Verdict::Shift),
        (Ordering::Equal, Associativity::NonAssociative) => Some(Verdict::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

pub(super) fn settle(grammar: &Grammar, state: &mut State) {
    let is_inconsistent = state.is_inconsistent(grammar);
    if is_inconsistent {
        remove_losers(grammar, state);
    }
    let shifts_error = state.target(SymbolId::ERROR).is_some();
    state.default_reduction = match grammar.settings.default_reduction() {
        _ if state.reductions.is_empty() => None,
        _ if state.is_final(grammar) => Some(state.reductions[0].rule),
        DefaultReduction::Accepting => None,
        _ if !is_inconsistent => Some(state.reductions[0].rule),
        // A default would reduce away the state in which recovery has to start.
        DefaultReduction::Most if !shifts_error => commonest_reduction(grammar, state),
        DefaultReduction::Most | DefaultReduction::Consistent => None,
    };
}

fn remove_losers(grammar: &Grammar, state: &mut State) {
    let mut shifts = state.shifted_tokens(grammar);
    // Each rule in turn meets only the shifts that earlier rules have left.
    for reduction in &mut state.reductions {
        let mut contested = reduction.lookaheads.clone();
        contested.intersect_with(shifts.as_row());
        for token in contested.iter().map(SymbolId::new) {
            let Some(verdict) = verdict(grammar, reduction.rule, token) else { continue };
            if verdict != Verdict::Shift {
                shifts.remove(token.index());
            }
            if verdict != Verdict::Reduce {
                reduction.lookaheads.remove(token.index());
            }
            state.errors.extend((verdict == Verdict::Error).then_some(token));
            state.settlements.push(Settlement { token, rule: reduction.rule, verdict });
        }
    }
    if !state.settlements.is_empty() {
        state
            .transitions
            .retain(|it| !grammar.is_terminal(it.symbol) || shifts.contains(it.symbol.index()));
    }
}

fn commonest_reduction(grammar: &Grammar, state: &State) -> Option<RuleId> {
    let mut taken = state.shifted_tokens(grammar);
    for token in &state.errors {
        taken.insert(token.index());
    }
    let (mut best, mut most) = (None, 0);
    for reduction in &state.reductions {
        let before = taken.len();
        taken.union_with(reduction.lookaheads.as_row());
        if taken.len() - before > most {
            (best, most) = (Some(reduction.rule), taken.len() - before);
        }
    }
    best
}

pub(super) fn conflicts(grammar: &Grammar, id: StateId, state: &State) -> Vec<Conflict> {
    if !state.is_inconsistent(grammar) {
        return Vec::new();
    }
    let (mut taken, mut contested) =
        (state.shifted_tokens(grammar), BitSet::new(grammar.terminal_count));
    for reduction in &state.reductions {
        let mut again = reduction.lookaheads.clone();
        again.intersect_with(taken.as_row());
        contested.union_with(again.as_row());
        taken.union_with(reduction.lookaheads.as_row());
    }
    let conflict = |token: SymbolId| Conflict {
        state: id,
        token,
        can_shift: state.target(token).is_some(),
        reductions: state.reductions_on(token).collect(),
    };
    contested.iter().map(SymbolId::new).map(conflict).collect()
}

impl State {
    fn shifted_tokens(&self, grammar: &Grammar) -> BitSet {
        let mut tokens = BitSet::new(grammar.terminal_count);
        for shift in self.shifts(grammar) {
            tokens.insert(shift.symbol.index());
        }
        tokens
    }

    /// The rules that have `token` among their lookaheads.
    pub fn reductions_on(&self, token: SymbolId) -> impl Iterator<Item = RuleId> {
        let on_token =
            self.reductions.iter().filter(move |it| it.lookaheads.contains(token.index()));
        on_token.map(|reduction| reduction.rule)
    }

    /// The actions that differ from the default, by token. A shift beats a reduction, and an
    /// earlier rule beats a later.
    pub fn decisions(&self, grammar: &Grammar) -> Vec<Decision> {
        let shifts = self.shifts(grammar).iter();
        let mut decisions: Vec<Decision> = shifts
            .map(|shift| Decision { token: shift.symbol, choice: Choice::Shift(shift.target) })
            .collect();
        if self.errors.is_empty()
            && self.reductions.len() == usize::from(self.default_reduction.is_some())
        {
            return decisions;
        }
        let mut taken = self.shifted_tokens(grammar);
        for &token in &self.errors {
            taken.insert(token.index());
            decisions.push(Decision { token, choice: Choice::Error });
        }
        for reduction in &self.reductions {
            if self.default_reduction != Some(reduction.rule) {
                let free = reduction.lookaheads.iter().filter(|&token| !taken.contains(token));
                let choice = Choice::Reduce(reduction.rule);
                decisions
                    .extend(free.map(|token| Decision { token: SymbolId::new(token), choice }));
            }
            taken.union_with(reduction.lookaheads.as_row());
        }
        sort_by_key(&mut decisions, |decision| decision.token);
        decisions
    }
}
