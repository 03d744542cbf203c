//! Splits LALR states by the lookaheads of their kernels: phase 3 of IELR (Denny and Malloy, 2010).
//!
//! Canonical LR is the case in which every lookahead matters, and only equal states are merged. It
//! parses alike, and so stands in for IELR where a grammar has too many annotations.

use std::collections::VecDeque;

use super::inadequacy::{self, Annotation, Flow, Supply};
use super::lookahead::Follows;
use super::state::{State, StateId, States, TooLarge, check_size, without_unreachable};
use crate::collections::{BitMatrix, FastMap, Id, IndexVec, sort_by_key};
use crate::grammar::{Grammar, TableKind};

/// The states for `kind`, without lookaheads, or `None` if they are those of LALR.
pub(super) fn states(
    grammar: &Grammar,
    lalr: &States,
    follows: &Follows,
    kind: TableKind,
    effort: &mut usize,
) -> Result<Option<States>, TooLarge> {
    if kind == TableKind::Lalr {
        return Ok(None);
    }
    let flow = Flow::new(grammar, lalr, follows);
    let annotations =
        if kind == TableKind::Ielr { inadequacy::annotate(&flow, effort) } else { None };
    if annotations.as_ref().is_some_and(|annotations| annotations.iter().all(Vec::is_empty)) {
        return Ok(None);
    }
    if *effort > grammar.settings.max_effort {
        return Err(TooLarge);
    }
    let mut splitter = Splitter {
        grammar,
        lalr,
        flow: &flow,
        annotations,
        copies: IndexVec::default(),
        copies_of: IndexVec::filled(Vec::new(), lalr.len()),
        by_lookaheads: FastMap::default(),
        pending: VecDeque::new(),
    };
    splitter.run()?;
    Ok(splitter.into_states())
}

/// A copy of an LALR state: an *isocore* in the paper.
struct Copy {
    core: StateId,
    /// A row for each kernel item, with the lookaheads that matter.
    lookaheads: BitMatrix,
    /// The target of each transition of the core. Empty until the copy is first visited.
    targets: Vec<StateId>,
    is_pending: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    lalr: &'a States,
    flow: &'a Flow<'a>,
    /// `None` for canonical LR.
    annotations: Option<IndexVec<StateId, Vec<Annotation>>>,
    copies: IndexVec<StateId, Copy>,
    copies_of: IndexVec<StateId, Vec<StateId>>,
    by_lookaheads: FastMap<(StateId, BitMatrix), StateId>,
    pending: VecDeque<StateId>,
}

impl Splitter<'_> {
    fn run(&mut self) -> Result<(), TooLarge> {
        for initial in self.lalr.ids().take(self.grammar.starts.len()) {
            self.add(initial, self.no_lookaheads(initial));
        }
        let mut transition_count = 0;
        while let Some(copy) = self.pending.pop_front() {
            self.copies[copy].is_pending = false;
            let transitions = &self.lalr[self.copies[copy].core].transitions;
            let before = std::mem::take(&mut self.copies[copy].targets);
            transition_count += transitions.len() - before.len();
            let targets = transitions.iter().enumerate();
            self.copies[copy].targets = targets
                .map(|(index, it)| self.successor(copy, it.target, before.get(index).copied()))
                .collect();
            check_size(self.grammar, self.copies.len(), transition_count)?;
        }
        Ok(())
    }

    fn no_lookaheads(&self, core: StateId) -> BitMatrix {
        BitMatrix::new(self.lalr[core].kernel.len(), self.grammar.terminal_count)
    }

    fn add(&mut self, core: StateId, lookaheads: BitMatrix) -> StateId {
        let copy =
            self.copies.push(Copy { core, lookaheads, targets: Vec::new(), is_pending: true });
        self.copies_of[core].push(copy);
        self.pending.push_back(copy);
        copy
    }

    /// The copy of `core` for a transition from `source`, which led to `current` so far.
    fn successor(&mut self, source: StateId, core: StateId, current: Option<StateId>) -> StateId {
        let Some(annotations) = self.annotations.as_ref().map(|all| &all[core]) else {
            let key = (core, self.propagated(source, core));
            return self.by_lookaheads.get(&key).copied().unwrap_or_else(|| {
                let copy = self.add(core, key.1.clone());
                self.by_lookaheads.insert(key, copy);
                copy
            });
        };
        if annotations.is_empty() {
            let only = self.copies_of[core].first().copied();
            return only.unwrap_or_else(|| self.add(core, self.no_lookaheads(core)));
        }

        let (all, mut lookaheads) = (self.propagated(source, core), self.no_lookaheads(core));
        for (position, token) in annotations.iter().flat_map(Annotation::relevant_lookaheads) {
            if all.contains(position, token.index()) {
                lookaheads.insert(position, token.index());
            }
        }
        let is_compatible = |copy: &StateId| {
            let theirs = &self.copies[*copy].lookaheads;
            *theirs == lookaheads
                || annotations.iter().all(|annotation| {
                    let winners =
                        [&lookaheads, theirs].map(|it| annotation.winner(self.grammar, it));
                    winners[0] == winners[1] || winners.contains(&None)
                })
        };
        let Some(copy) = current.iter().chain(&self.copies_of[core]).copied().find(is_compatible)
        else {
            return self.add(core, lookaheads);
        };
        let merged = &mut self.copies[copy];
        for position in 0..self.lalr[core].kernel.len() {
            if merged.lookaheads.union_with(position, lookaheads.row(position))
                && !merged.is_pending
            {
                merged.is_pending = true;
                self.pending.push_back(copy);
            }
        }
        copy
    }

    /// The lookaheads that `source` gives to the kernel of its successor `core`.
    fn propagated(&self, source: StateId, core: StateId) -> BitMatrix {
        let (source, mut lookaheads) = (&self.copies[source], self.no_lookaheads(core));
        for (position, item) in self.lalr[core].kernel.iter().enumerate() {
            let mut take =
                |from: usize| lookaheads.union_with(position, source.lookaheads.row(from));
            match item.previous().map(|item| self.flow.supply(source.core, item)) {
                Some(Supply::Kernel(from)) => _ = take(from),
                Some(Supply::Closure { always, kernel_items, .. }) => {
                    for from in kernel_items.iter() {
                        take(from);
                    }
                    lookaheads.union_with(position, always);
                }
                None => {}
            }
        }
        lookaheads
    }

    /// The first copy of each core keeps its number, as in Bison. The others follow.
    fn into_states(self) -> Option<States> {
        if self.copies.len() == self.lalr.len() {
            return None;
        }
        let mut order: Vec<StateId> = self.copies.ids().collect();
        if self.annotations.is_some() {
            sort_by_key(&mut order, |&copy| {
                let core = self.copies[copy].core;
                if self.copies_of[core][0] == copy { core.index() } else { self.lalr.len() }
            });
        }
        let mut numbers = IndexVec::filled(StateId(0), order.len());
        for (number, &copy) in order.iter().enumerate() {
            numbers[copy] = StateId::new(number);
        }
        let state = |&copy: &StateId| -> State {
            let mut state = self.lalr[self.copies[copy].core].clone();
            for (transition, &target) in
                state.transitions.iter_mut().zip(&self.copies[copy].targets)
            {
                transition.target = numbers[target];
            }
            state
        };
        Some(without_unreachable(self.grammar, order.iter().map(state).collect()))
    }
}
