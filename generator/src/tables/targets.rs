//! Leaves out the states that can only reduce, and numbers the rest.
//!
//! A shift or goto into such a state names its rule, so the parser never looks the state up.

use zubr_runtime::__private::{self as runtime, Action};

use super::indices::Convert;
use super::pack::Row;
use crate::automaton::{Automaton, Choice, Conflict, State, StateId};
use crate::collections::{Id, IndexVec};
use crate::grammar::{ConflictMode, Grammar, RuleId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    /// An index into [`Plan::states`].
    State(usize),
    Rule(RuleId),
}

/// An action whose states are not yet in their final order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Shift(Target),
    Reduce(RuleId),
    Error,
    Accept,
    Conflict(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct KeptState {
    pub symbol: SymbolId,
    /// Sorted by token.
    pub cells: Vec<(SymbolId, Cell)>,
    pub default: Cell,
}

/// The tables before they are numbered and packed.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Plan {
    pub states: Vec<KeptState>,
    /// For each of those, the automaton's own state. A merged one has that of each member.
    pub origins: Vec<Vec<StateId>>,
    /// For each nonterminal, the states that have a goto on it, in order, and where it leads.
    pub gotos: Vec<Vec<(usize, Target)>>,
    pub starts: Vec<Target>,
    pub conflicts: Vec<Cell>,
    /// The state, the token and the rule of each reduction that is left out as needless.
    pub needless: Vec<(usize, SymbolId, RuleId)>,
}

pub(super) struct Numbering {
    /// The states in their final order.
    pub order: Vec<usize>,
    numbers: Vec<usize>,
    pub lookahead_row_count: usize,
    pub row_count: usize,
}

impl Plan {
    /// `is_needless` is by conflict, or empty.
    pub fn new(grammar: &Grammar, automaton: &Automaton, is_needless: &[bool]) -> Self {
        let forks = grammar.settings.conflict_mode != ConflictMode::Yacc;
        let mut conflicts: IndexVec<StateId, Vec<&Conflict>> =
            IndexVec::filled(Vec::new(), automaton.states.len());
        let (mut needless, has_markers) = (Vec::new(), grammar.has_markers());
        for (index, conflict) in automaton.conflicts.iter().enumerate() {
            if is_needless.get(index) == Some(&true) {
                needless.push(conflict);
            } else if forks && !automaton.states[conflict.state].errors.contains(&conflict.token) {
                conflicts[conflict.state].push(conflict);
            }
        }
        let decisions: IndexVec<StateId, _> =
            automaton.states.iter().map(|state| state.decisions(grammar)).collect();

        let mut kept_count = 0;
        let target_for = |(id, state): (StateId, &State)| match state.default_reduction {
            Some(rule) if state.is_final(grammar) => Target::Rule(rule),
            Some(rule)
                if decisions[id].is_empty()
                    && conflicts[id].is_empty()
                    && !grammar.rules[rule].right.is_empty() =>
            {
                Target::Rule(rule)
            }
            _ => {
                kept_count += 1;
                Target::State(kept_count - 1)
            }
        };
        let targets: IndexVec<StateId, Target> =
            automaton.states.entries().map(target_for).collect();
        let cell_for = |choice: Choice| match choice {
            Choice::Shift(state) => match targets[state] {
                Target::Rule(rule) if grammar.is_accepting(rule) => Cell::Accept,
                target => Cell::Shift(target),
            },
            Choice::Reduce(rule) => Cell::Reduce(rule),
            Choice::Error => Cell::Error,
        };

        let mut plan = Self {
            states: Vec::new(),
            origins: Vec::new(),
            gotos: vec![Vec::new(); grammar.symbols.len() - grammar.terminal_count],
            starts: targets.iter().copied().take(grammar.starts.len()).collect(),
            conflicts: Vec::new(),
            needless: Vec::new(),
        };
        for Conflict { state, token, reductions, .. } in needless {
            if let Target::State(index) = targets[*state] {
                plan.needless.extend(reductions.iter().map(|&rule| (index, *token, rule)));
            }
        }
        for (id, state) in automaton.states.entries() {
            let Target::State(index) = targets[id] else { continue };
            let mut cells: Vec<_> =
                decisions[id].iter().map(|it| (it.token, cell_for(it.choice))).collect();
            for conflict in &conflicts[id] {
                let cell = (conflict.token, Cell::Conflict(plan.conflicts.len()));
                match cells.binary_search_by_key(&conflict.token, |&(token, _)| token) {
                    Ok(position) => cells[position] = cell,
                    Err(position) => cells.insert(position, cell),
                }
                let reductions = conflict.reductions.iter().map(|&rule| Choice::Reduce(rule));
                let choices =
                    state.target(conflict.token).map(Choice::Shift).into_iter().chain(reductions);
                plan.conflicts.extend(choices.chain([Choice::Error]).map(cell_for));
            }
            // An empty rule must know where the next token starts, and any cell makes it read that.
            if let Some(rule) = state.default_reduction.filter(|_| has_markers && cells.is_empty())
            {
                cells.push((SymbolId::END, Cell::Reduce(rule)));
            }
            let symbol = state.accessing_symbol(grammar).unwrap_or(SymbolId::END);
            plan.origins.push(vec![id]);
            plan.states.push(KeptState {
                symbol,
                cells,
                default: state.default_reduction.map_or(Cell::Error, Cell::Reduce),
            });
            for goto in state.gotos(grammar) {
                plan.gotos[goto.symbol.index() - grammar.terminal_count]
                    .push((index, targets[goto.target]));
            }
        }
        plan
    }

    /// The states that need a lookahead come first, so that one comparison tells them apart.
    pub fn numbering(&self) -> Numbering {
        let needs_lookahead = |&state: &usize| self.states[state].needs_lookahead();
        let (mut order, eager): (Vec<usize>, Vec<usize>) =
            (0..self.states.len()).partition(needs_lookahead);
        let lookahead_row_count = order.len();
        order.extend(eager);
        let mut numbers = vec![0; order.len()];
        for (number, &state) in order.iter().enumerate() {
            numbers[state] = number;
        }
        Numbering { row_count: order.len(), order, numbers, lookahead_row_count }
    }
}

impl Numbering {
    #[inline(always)]
    pub fn number(&self, target: Target) -> usize {
        match target {
            Target::State(state) => self.numbers.as_slice()[state],
            Target::Rule(rule) => self.row_count + rule.index(),
        }
    }
}

impl Target {
    pub fn state(self) -> Option<usize> {
        if let Self::State(state) = self { Some(state) } else { None }
    }
}

impl Cell {
    pub fn action(self, numbering: &Numbering) -> Action {
        match self {
            Self::Shift(target) => Action::Shift(runtime::State::new(numbering.number(target))),
            Self::Reduce(rule) => Action::Reduce(rule.convert()),
            Self::Error => Action::Error,
            Self::Accept => Action::Accept,
            Self::Conflict(index) => Action::Conflict(index),
        }
    }
}

impl KeptState {
    pub fn needs_lookahead(&self) -> bool {
        !self.cells.is_empty() || !matches!(self.default, Cell::Reduce(_))
    }

    pub fn reduces_on_lookahead(&self) -> bool {
        let mut cells = self.cells.iter().map(|&(_, cell)| cell).chain([self.default]);
        self.needs_lookahead()
            && cells.any(|cell| matches!(cell, Cell::Reduce(_) | Cell::Conflict(_)))
    }

    pub fn cell(&self, token: SymbolId) -> Cell {
        self.cells
            .binary_search_by_key(&token, |&(token, _)| token)
            .map_or(self.default, |position| self.cells[position].1)
    }

    pub fn row(&self, numbering: &Numbering, encode: impl Fn(Action) -> usize) -> Row {
        let cells = self
            .cells
            .iter()
            .map(|&(token, cell)| (token.0, encode(cell.action(numbering)) as u32));
        Row { cells: cells.collect(), default: encode(self.default.action(numbering)) }
    }
}
