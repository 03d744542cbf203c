//! Looks for an input that one parser takes and another does not.
//!
//! The two run side by side on all inputs, shortest first. Inputs that leave both with the same stacks
//! are one, so the search often gets far. In a large grammar it would never come to the conflicts, so
//! it also starts again from an input that leads to each.

use std::collections::VecDeque;

use super::change::Subject;
use crate::automaton::StateId;
use crate::automaton::simulation::{GaveUp, Simulation, Stacks};
use crate::collections::{FastMap, FastSet, IndexVec};
use crate::grammar::{SymbolId, analysis};

/// The tokens that are tried from the start, and after the way to a conflict.
const LONGEST_INPUT: usize = 12;
const MOST_CONFLICTS: usize = 100;
const LONGEST_WAY: usize = 200;

pub(super) enum Comparison {
    /// It is proven if no input is left to try.
    Same {
        is_proven: bool,
    },
    /// With the start of an input that only the first parser takes.
    Loses(String),
    Gains,
    Unknown,
}

/// `forks` says of each whether it tries all choices of a conflict. Each makes up to `steps` steps.
pub(super) fn compare(subjects: [Subject<'_>; 2], forks: [bool; 2], steps: usize) -> Comparison {
    let [old, new] = subjects.map(|it| it.grammar);
    let by_name: FastMap<&str, SymbolId> =
        new.terminals().map(|it| (new.describe(it), it)).collect();
    let mut search = Search {
        parsers: subjects.map(|it| Simulation::new(it.grammar, it.automaton, 0)),
        renamed: old
            .terminals()
            .map(|it| by_name.get(old.describe(it)).copied().unwrap_or(SymbolId::UNDEFINED))
            .collect(),
        seen: FastSet::default(),
        queue: VecDeque::new(),
        is_cut: false,
    };
    (search.parsers[0].forks, search.parsers[1].forks) = forks.into();
    let from_starts = (0..old.starts.len()).map(|start| (start, Vec::new())).collect();
    match search.run(from_starts, steps / 2, false) {
        Comparison::Same { is_proven: false } => {
            match search.run(ways_to_conflicts(subjects[0]), steps / 2, true) {
                Comparison::Same { .. } => Comparison::Same { is_proven: false },
                different => different,
            }
        }
        known => known,
    }
}

/// An input, and the stacks of both parsers after it.
struct Node {
    input: Vec<SymbolId>,
    stacks: [Stacks; 2],
    /// How many of its tokens the search has added.
    added: usize,
}

enum Stop {
    GaveUp,
    Differ(Comparison),
}

impl From<GaveUp> for Stop {
    fn from(_: GaveUp) -> Self {
        Self::GaveUp
    }
}

struct Search<'a> {
    parsers: [Simulation<'a>; 2],
    /// The second grammar's number for each token of the first.
    renamed: IndexVec<SymbolId, SymbolId>,
    seen: FastSet<[Stacks; 2]>,
    queue: VecDeque<Node>,
    is_cut: bool,
}

impl Search<'_> {
    /// Each way is the index of a start symbol, and some tokens. With `follows_forks`, an input is only
    /// taken further while the first parser has several stacks.
    fn run(
        &mut self,
        ways: Vec<(usize, Vec<SymbolId>)>,
        steps: usize,
        follows_forks: bool,
    ) -> Comparison {
        for parser in &mut self.parsers {
            parser.steps_left = steps;
        }
        self.seen.clear();
        self.queue.clear();
        match self.explore(ways, follows_forks) {
            Ok(()) => Comparison::Same { is_proven: !self.is_cut },
            Err(Stop::Differ(comparison)) => comparison,
            Err(Stop::GaveUp) if self.parsers.iter().any(|it| it.steps_left == 0) => {
                Comparison::Same { is_proven: false }
            }
            Err(Stop::GaveUp) => Comparison::Unknown,
        }
    }

    fn explore(
        &mut self,
        ways: Vec<(usize, Vec<SymbolId>)>,
        follows_forks: bool,
    ) -> Result<(), Stop> {
        for (start, way) in ways {
            let mut node = Some(Node {
                input: Vec::new(),
                stacks: self.parsers.each_mut().map(|it| it.start(start)),
                added: 0,
            });
            for token in way {
                let Some(before) = node else { break };
                node = self.after(&before, token)?;
            }
            self.queue.extend(node.map(|node| Node { added: 0, ..node }));
        }
        let grammar = self.parsers[0].grammar;
        while let Some(node) = self.queue.pop_front() {
            let accepts = [
                self.parsers[0].accepts(&node.stacks[0])?,
                self.parsers[1].accepts(&node.stacks[1])?,
            ];
            self.check(accepts, &node.input, SymbolId::END)?;
            if node.added == LONGEST_INPUT {
                self.is_cut = true;
                continue;
            }
            for token in
                grammar.terminals().filter(|&it| it != SymbolId::END && it != SymbolId::UNDEFINED)
            {
                if let Some(next) = self.after(&node, token)?
                    && (!follows_forks || next.stacks[0].len() > 1)
                    && self.seen.insert(next.stacks.clone())
                {
                    self.queue.push_back(next);
                }
            }
        }
        Ok(())
    }

    /// `None` if both parsers fail.
    fn after(&mut self, node: &Node, token: SymbolId) -> Result<Option<Node>, Stop> {
        let [first, second] = &mut self.parsers;
        let stacks = [
            first.read(&node.stacks[0], token)?,
            second.read(&node.stacks[1], self.renamed[token])?,
        ];
        let stacks = [first.settled(&stacks[0])?, second.settled(&stacks[1])?];
        self.check(stacks.each_ref().map(|it| !it.is_empty()), &node.input, token)?;
        let input = || [&node.input[..], &[token]].concat();
        Ok((!stacks[0].is_empty()).then(|| Node { input: input(), stacks, added: node.added + 1 }))
    }

    fn check(&self, go_on: [bool; 2], input: &[SymbolId], token: SymbolId) -> Result<(), Stop> {
        let grammar = self.parsers[0].grammar;
        match go_on {
            [true, false] => {
                let names: Vec<&str> =
                    input.iter().chain([&token]).map(|&it| grammar.describe(it)).collect();
                Err(Stop::Differ(Comparison::Loses(names.join(" "))))
            }
            [false, true] => Err(Stop::Differ(Comparison::Gains)),
            _ => Ok(()),
        }
    }
}

/// For some conflicts of each state, the index of a start symbol and an input that ends in its token.
fn ways_to_conflicts(
    Subject { grammar, automaton, .. }: Subject<'_>,
) -> Vec<(usize, Vec<SymbolId>)> {
    let mut came_from: IndexVec<StateId, Option<(StateId, SymbolId)>> =
        IndexVec::filled(None, automaton.states.len());
    let mut queue: VecDeque<StateId> = automaton.states.ids().take(grammar.starts.len()).collect();
    while let Some(state) = queue.pop_front() {
        for transition in &automaton.states[state].transitions {
            if came_from[transition.target].is_none() {
                came_from[transition.target] = Some((state, transition.symbol));
                queue.push_back(transition.target);
            }
        }
    }
    let shortest = analysis::shortest(grammar, |_| true);
    let mut ways = Vec::new();
    for conflict in automaton
        .conflicts
        .iter()
        .step_by(automaton.conflicts.len().div_ceil(MOST_CONFLICTS).max(1))
    {
        let (mut state, mut pending) = (conflict.state, vec![conflict.token]);
        while let Some((before, symbol)) = came_from[state] {
            pending.push(symbol);
            state = before;
        }
        let mut tokens = Vec::new();
        for _ in 0..LONGEST_WAY {
            let Some(symbol) = pending.pop() else { break };
            match shortest[symbol].and_then(|it| it.rule) {
                Some(rule) => pending.extend(grammar.rules[rule].right.iter().rev()),
                None => tokens.extend((symbol != SymbolId::END).then_some(symbol)),
            }
        }
        ways.push((state.0 as usize, tokens));
    }
    ways
}
