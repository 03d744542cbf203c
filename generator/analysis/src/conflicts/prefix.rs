//! Finds a derivation from the start symbol for each of two conflicting items, with the
//! conflict's token next: the *nonunifying* counterexamples of Isradisaikul and Myers.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::derivation::{Derivation, Growing, Strength};
use super::searcher::Searcher;
use crate::automaton::{Item, StateId};
use crate::collections::{FastSet, Id, IndexVec};
use crate::grammar::{RuleId, SymbolId, analysis};

/// So many places are visited on the way to the start, and so many rules bring the token forward.
const MOST_PLACES: usize = 300_000;
const MOST_EXPANSIONS: usize = 1_000;

/// A point on the way back from the conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    item: Item,
    /// No rule so far has the token after the dot.
    needs_token: bool,
    /// How many symbols lie behind, when the way has to follow given states. Else 0.
    walked: usize,
}

/// The items to climb into, and the states passed, from the conflict back to the start.
struct Way {
    parents: Vec<Item>,
    states: Vec<StateId>,
}

impl Searcher<'_> {
    pub(super) fn with_common_prefix(
        &self,
        state: StateId,
        token: SymbolId,
        items: [Item; 2],
    ) -> Option<([Derivation; 2], Strength)> {
        let way = |side: usize, along: Option<&Way>| {
            self.way_to_start(state, items[side], token, along.map(|it| &it.states[..]))
        };
        let second = way(1, None)?;
        let (ways, strength) = match way(0, Some(&second)) {
            Some(first) => ([first, second], Strength::CommonPrefix),
            None => {
                let first = way(0, None)?;
                match way(1, Some(&first)) {
                    Some(second) => ([first, second], Strength::CommonPrefix),
                    None => ([first, second], Strength::SameState),
                }
            }
        };
        let leading_rules = self.rules_leading_to(token);
        Some((
            [0, 1].map(|side| self.derivation(items[side], &ways[side], token, &leading_rules)),
            strength,
        ))
    }

    /// The shortest way, by A* with each state's distance from the start.
    fn way_to_start(
        &self,
        state: StateId,
        item: Item,
        token: SymbolId,
        along: Option<&[StateId]>,
    ) -> Option<Way> {
        let grammar = self.grammar;
        let start = Place { state, item, needs_token: item.rest(grammar).is_empty(), walked: 0 };
        // Each place, with the index of the one before it and the cost so far.
        let mut places = vec![(start, 0, 0)];
        let (mut seen, mut queue) = (FastSet::default(), BinaryHeap::from([Reverse((0, 0, 0))]));
        while places.len() < MOST_PLACES
            && let Some(Reverse((_, _, index))) = queue.pop()
        {
            let (place, _, cost) = places[index];
            if grammar.is_accepting(place.item.rule) && place.item.dot() == 0 && !place.needs_token
            {
                let mut path: Vec<Place> =
                    std::iter::successors(Some(index), |&it| (it > 0).then(|| places[it].1))
                        .map(|it| places[it].0)
                        .collect();
                path.reverse();
                let (climbs, steps): (Vec<_>, Vec<_>) =
                    path.windows(2).partition(|pair| pair[0].item.dot() == 0);
                let states =
                    [state].into_iter().chain(steps.iter().map(|pair| pair[1].state)).collect();
                return Some(Way {
                    parents: climbs.iter().map(|pair| pair[1].item).collect(),
                    states,
                });
            }
            let mut visit = |next: Place, cost: usize| {
                if seen.insert(next) {
                    let distance = self.distances[next.state];
                    queue.push(Reverse((cost + 4 * distance, distance, places.len())));
                    places.push((next, index, cost));
                }
            };
            match (place.item.previous(), along) {
                (Some(item), Some(states)) => {
                    let walked = place.walked + 1;
                    if let Some(&state) = states.get(walked) {
                        visit(Place { state, item, walked, ..place }, cost + 4);
                    }
                }
                (Some(item), None) => {
                    for &state in &self.predecessors[place.state] {
                        visit(Place { state, item, ..place }, cost + 4);
                    }
                }
                (None, _) => {
                    for item in self.parents(place.state, grammar.rules[place.item.rule].left) {
                        let after = &item.rest(grammar)[1..];
                        let supplies = analysis::leading(grammar, after)
                            .iter()
                            .any(|it| self.first.contains(it.index(), token.index()));
                        if supplies || !place.needs_token || analysis::all_nullable(grammar, after)
                        {
                            visit(
                                Place {
                                    item,
                                    needs_token: place.needs_token && !supplies,
                                    ..place
                                },
                                cost + after.len(),
                            );
                        }
                    }
                }
            }
        }
        None
    }

    /// For each nonterminal that can start with the token, the rule on the shortest way there,
    /// and the position in it of the symbol that does.
    fn rules_leading_to(&self, token: SymbolId) -> IndexVec<SymbolId, Option<(RuleId, usize)>> {
        let grammar = self.grammar;
        let mut leads: IndexVec<SymbolId, Vec<(RuleId, usize)>> =
            IndexVec::filled(Vec::new(), grammar.symbols.len());
        for (id, rule) in grammar.rules.entries() {
            for (position, &symbol) in analysis::leading(grammar, &rule.right).iter().enumerate() {
                leads[symbol].push((id, position));
            }
        }
        let (mut found, mut queue) =
            (IndexVec::filled(None, grammar.symbols.len()), VecDeque::from([token]));
        while let Some(symbol) = queue.pop_front() {
            for &(rule, position) in &leads[symbol] {
                let left = grammar.rules[rule].left;
                if found[left].is_none() {
                    found[left] = Some((rule, position));
                    queue.push_back(left);
                }
            }
        }
        found
    }

    fn derivation(
        &self,
        item: Item,
        way: &Way,
        token: SymbolId,
        leading_rules: &IndexVec<SymbolId, Option<(RuleId, usize)>>,
    ) -> Derivation {
        let grammar = self.grammar;
        let mut growing = Growing::new(grammar, item);
        for &parent in &way.parents {
            growing.climb(grammar, parent);
        }
        // So many of the next symbols have to vanish, whatever they could start with.
        let mut vanishing = 0_usize;
        for _ in 0..MOST_EXPANSIONS {
            let Some(symbol) = growing.next_symbol().filter(|&symbol| symbol != token) else {
                break;
            };
            let rule = match (
                leading_rules[symbol],
                self.shortest[symbol].and_then(|shortest| shortest.rule),
            ) {
                (Some((rule, position)), _) if vanishing == 0 => {
                    vanishing = position;
                    rule
                }
                (_, Some(rule)) => {
                    vanishing = vanishing.saturating_sub(1) + grammar.rules[rule].right.len();
                    rule
                }
                _ => break,
            };
            growing.expand(grammar, rule);
        }
        growing.finish()
    }
}
