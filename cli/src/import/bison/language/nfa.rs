//! Thompson's construction, and the subset construction.

use std::collections::{BTreeSet, HashMap};

use super::minimize::Dfa;
use super::{Edge, Language};
use crate::import::bison::budget::{Budget, Spent};
use crate::import::bison::expression::{ByteSet, Expression, byte_set, ignoring_case};

#[derive(Clone, Default)]
struct State {
    edges: Vec<Edge>,
    empty_edges: Vec<usize>,
    /// It accepts, for the language with this number.
    tag: Option<usize>,
}

/// The start is the first state.
#[derive(Clone)]
pub struct Nfa {
    states: Vec<State>,
}

impl Nfa {
    pub fn with_states(count: usize) -> Self {
        Self { states: vec![State::default(); count] }
    }

    pub fn add_state(&mut self) -> usize {
        self.states.push(State::default());
        self.states.len() - 1
    }

    pub fn add_edge(&mut self, source: usize, bytes: Option<(u8, u8)>, target: usize) {
        match bytes {
            Some((low, high)) => self.states[source].edges.push(Edge { low, high, target }),
            None => self.states[source].empty_edges.push(target),
        }
    }

    pub fn tag(&mut self, state: usize, tag: usize) {
        self.states[state].tag = Some(tag);
    }

    /// Each language has its index as its tag.
    pub(super) fn of_all(all: &[&Language], budget: &Budget) -> Result<Self, Spent> {
        let mut nfa = Self::with_states(1);
        for (tag, language) in all.iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            budget.spend(language.states.len())?;
            let first = nfa.states.len();
            nfa.add_edge(0, None, first);
            for state in &language.states {
                let moved = |edge: &Edge| Edge { target: first + edge.target, ..*edge };
                let edges = state.edges.iter().map(moved).collect();
                nfa.states.push(State {
                    edges,
                    empty_edges: Vec::new(),
                    tag: state.accepts.then_some(tag),
                });
            }
        }
        Ok(nfa)
    }

    /// Returns the state in which its texts end. No edge leads back to `start`.
    pub(super) fn add_expression(
        &mut self,
        start: usize,
        expression: &Expression,
        ignores_case: bool,
        budget: &Budget,
    ) -> Result<usize, Spent> {
        budget.spend(4)?;
        let mut end = start;
        match expression {
            Expression::Byte(byte) => {
                end = self.add_class(start, &byte_set(|it| it == *byte), ignores_case)
            }
            Expression::Class(set) => end = self.add_class(start, set, ignores_case),
            Expression::Character(character) => {
                for byte in character.to_string().bytes() {
                    end = self.add_class(end, &byte_set(|it| it == byte), false);
                }
            }
            Expression::Sequence(parts) => {
                for part in parts {
                    end = self.add_expression(end, part, ignores_case, budget)?;
                }
            }
            Expression::Choice(parts) => {
                end = self.add_state();
                for part in parts {
                    let last = self.add_expression(start, part, ignores_case, budget)?;
                    self.add_edge(last, None, end);
                }
            }
            Expression::Repeat(inner, least, most) => {
                let mut last = start;
                end = self.add_state();
                for count in 0..most.unwrap_or(*least) {
                    if count >= *least {
                        self.add_edge(last, None, end);
                    }
                    last = self.add_expression(last, inner, ignores_case, budget)?;
                }
                if most.is_none() {
                    let head = self.add_state();
                    self.add_edge(last, None, head);
                    let tail = self.add_expression(head, inner, ignores_case, budget)?;
                    self.add_edge(tail, None, head);
                    last = head;
                }
                self.add_edge(last, None, end);
            }
            Expression::Named(_, inner) => {
                end = self.add_expression(start, inner, ignores_case, budget)?
            }
            Expression::Case(ignores, inner) => {
                end = self.add_expression(start, inner, *ignores, budget)?
            }
        }
        Ok(end)
    }

    fn add_class(&mut self, start: usize, set: &ByteSet, ignores_case: bool) -> usize {
        let (set, end) = (if ignores_case { ignoring_case(set) } else { *set }, self.add_state());
        let mut low = 0;
        for run in set.chunk_by(|left, right| left == right) {
            if run[0] {
                self.add_edge(start, Some((low as u8, (low + run.len() - 1) as u8)), end);
            }
            low += run.len();
        }
        end
    }

    /// Those that empty edges lead to, less those that only have such edges.
    fn closure(&self, mut pending: Vec<usize>, budget: &Budget) -> Result<Vec<usize>, Spent> {
        let mut seen = BTreeSet::new();
        while let Some(state) = pending.pop() {
            budget.spend(1)?;
            if seen.insert(state) {
                pending.extend(&self.states[state].empty_edges);
            }
        }
        let matters =
            |&it: &usize| self.states[it].tag.is_some() || !self.states[it].edges.is_empty();
        Ok(seen.into_iter().filter(matters).collect())
    }

    pub fn determinize(&self, budget: &Budget) -> Result<Dfa, Spent> {
        let mut subsets = vec![self.closure(vec![0], budget)?];
        let mut numbers = HashMap::from([(subsets[0].clone(), 0)]);
        let (mut all_edges, mut all_tags) = (Vec::new(), Vec::new());
        while let Some(subset) = subsets.get(all_edges.len()) {
            let tags: BTreeSet<usize> =
                subset.iter().filter_map(|&it| self.states[it].tag).collect();
            let leaving: Vec<&Edge> =
                subset.iter().flat_map(|&it| &self.states[it].edges).collect();
            let bounds = leaving.iter().flat_map(|it| [it.low.into(), usize::from(it.high) + 1]);
            let bounds: Vec<usize> = bounds.collect::<BTreeSet<_>>().into_iter().collect();
            budget.spend(1 + leaving.len() * bounds.len() / 32)?;
            let mut edges = Vec::new();
            for range in bounds.windows(2) {
                let (low, high) = (range[0] as u8, (range[1] - 1) as u8);
                let taken = leaving.iter().filter(|edge| edge.low <= low && high <= edge.high);
                let next = self.closure(taken.map(|edge| edge.target).collect(), budget)?;
                if !next.is_empty() {
                    let target = *numbers.entry(next).or_insert_with_key(|next| {
                        subsets.push(next.clone());
                        subsets.len() - 1
                    });
                    edges.push(Edge { low, high, target });
                }
            }
            all_edges.push(edges);
            all_tags.push(tags.into_iter().collect());
        }
        Ok(Dfa::new(all_edges, all_tags))
    }
}
