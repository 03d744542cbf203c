//! Takes languages out of a deterministic automaton, by Moore's refinement of its states.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Edge, Language, State};
use crate::import::bison::budget::{Budget, Spent};

pub struct Dfa {
    edges: Vec<Vec<Edge>>,
    sources: Vec<Vec<usize>>,
    /// For each state, the languages that accept there, in order.
    tags: Vec<Vec<usize>>,
}

impl Dfa {
    pub(super) fn new(edges: Vec<Vec<Edge>>, tags: Vec<Vec<usize>>) -> Self {
        let mut sources = vec![Vec::new(); edges.len()];
        for (source, edges) in edges.iter().enumerate() {
            for edge in edges {
                sources[edge.target].push(source);
            }
        }
        Self { edges, sources, tags }
    }

    pub(super) fn language(
        &self,
        accepts: fn(&[usize]) -> bool,
        budget: &Budget,
    ) -> Result<Language, Spent> {
        let accepting: Vec<usize> =
            (0..self.tags.len()).filter(|&it| accepts(&self.tags[it])).collect();
        self.minimize(&accepting, budget)
    }

    /// For each set of tags that some text has, all those texts.
    pub fn parts(&self, budget: &Budget) -> Result<Vec<(Language, Vec<usize>)>, Spent> {
        let mut by_tags: BTreeMap<&[usize], Vec<usize>> = BTreeMap::new();
        for (state, tags) in self.tags.iter().enumerate().filter(|(_, tags)| !tags.is_empty()) {
            by_tags.entry(tags).or_default().push(state);
        }
        by_tags
            .iter()
            .map(|(tags, states)| Ok((self.minimize(states, budget)?, tags.to_vec())))
            .collect()
    }

    fn minimize(&self, accepting: &[usize], budget: &Budget) -> Result<Language, Spent> {
        // Only the states that lead to a text get a class. At first, accepting ones have class 0.
        let mut classes: BTreeMap<usize, usize> = accepting.iter().map(|&it| (it, 0)).collect();
        let mut pending = accepting.to_vec();
        while let Some(state) = pending.pop() {
            for &source in &self.sources[state] {
                classes.entry(source).or_insert_with(|| {
                    pending.push(source);
                    1
                });
            }
        }
        let mut count = 0;
        loop {
            let (mut numbers, mut refined) = (HashMap::new(), BTreeMap::new());
            for (&state, &class) in &classes {
                budget.spend(1 + self.edges[state].len() / 8)?;
                let next = numbers.len();
                let signature = (class, self.renumbered(state, &classes));
                refined.insert(state, *numbers.entry(signature).or_insert(next));
            }
            classes = refined;
            if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
                return Ok(self.breadth_first(&classes, &accepting.iter().copied().collect()));
            }
        }
    }

    /// The edges of a state, to classes, with neighbours joined.
    fn renumbered(&self, state: usize, classes: &BTreeMap<usize, usize>) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        for edge in &self.edges[state] {
            let Some(&target) = classes.get(&edge.target) else { continue };
            match edges.last_mut() {
                Some(last) if last.target == target && last.high + 1 == edge.low => {
                    last.high = edge.high
                }
                _ => edges.push(Edge { target, ..*edge }),
            }
        }
        edges
    }

    /// This order makes equal languages the same automaton.
    fn breadth_first(
        &self,
        classes: &BTreeMap<usize, usize>,
        accepting: &HashSet<usize>,
    ) -> Language {
        let members: HashMap<usize, usize> =
            classes.iter().map(|(&state, &class)| (class, state)).collect();
        let mut order: Vec<usize> = classes.get(&0).copied().into_iter().collect();
        let mut numbers: HashMap<usize, usize> = order.iter().map(|&class| (class, 0)).collect();
        let mut states = Vec::new();
        while let Some(class) = order.get(states.len()) {
            let state = members[class];
            let mut edges = self.renumbered(state, classes);
            for edge in &mut edges {
                edge.target = *numbers.entry(edge.target).or_insert_with_key(|&class| {
                    order.push(class);
                    order.len() - 1
                });
            }
            states.push(State { accepts: accepting.contains(&state), edges });
        }
        Language { states }
    }
}
