//! Searches for one string of symbols with two derivations that part at a conflict.
//!
//! This follows Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015):
//! two derivations grow outwards from the conflicting items, cheapest first, until they have one
//! root and the same leaves. It departs from the paper in going backwards through sets of states,
//! not single ones, so that a state with hundreds of predecessors costs one step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::derivation::{Derivation, Growing};
use super::searcher::Searcher;
use crate::automaton::{Item, StateId};
use crate::collections::{BitSet, FastMap, FastSet, Id, sort_by};
use crate::grammar::{RuleId, SymbolId, analysis};

/// No useful example has more symbols waiting to be matched.
const MOST_UNMATCHED: usize = 24;

/// One of the two derivations.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    root: SymbolId,
    /// How many symbols of its root's rule lie to the left of what has been matched.
    unmatched_before: usize,
    /// Its leaves to the right of what has been matched.
    unmatched_after: Vec<SymbolId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    sides: [Side; 2],
    /// Which set of states the parser can be in at the left end of what has been matched.
    states: usize,
    has_matched_token: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    /// Both sides have the same next leaf.
    Match,
    Expand(usize, RuleId),
    Climb(usize, Item),
}

/// Items that expect a nonterminal, each with the set of states that have it.
type Parents = Rc<[(Item, usize)]>;

struct Search<'a> {
    searcher: &'a Searcher<'a>,
    token: SymbolId,
    /// Each configuration, with the one before it, the move between, and the cost so far.
    visited: Vec<(Rc<Configuration>, usize, Move, usize)>,
    seen: FastSet<Rc<Configuration>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    state_sets: Vec<Vec<StateId>>,
    set_numbers: FastMap<Vec<StateId>, usize>,
    earlier_sets: FastMap<usize, usize>,
    parents: FastMap<(usize, SymbolId), Parents>,
    steps: usize,
    is_pruned: bool,
}

impl Searcher<'_> {
    /// Also gives whether it has left some way untried.
    pub(super) fn unifying(
        &self,
        state: StateId,
        token: SymbolId,
        pairs: &[[Item; 2]],
        budget: &mut usize,
    ) -> (Option<[Derivation; 2]>, bool) {
        let mut search = Search {
            searcher: self,
            token,
            visited: Vec::new(),
            seen: FastSet::default(),
            queue: BinaryHeap::new(),
            state_sets: Vec::new(),
            set_numbers: FastMap::default(),
            earlier_sets: FastMap::default(),
            parents: FastMap::default(),
            steps: 0,
            is_pruned: false,
        };
        let states = search.number(vec![state]);
        for &pair in pairs {
            let sides = pair.map(|item| Side {
                root: self.grammar.rules[item.rule].left,
                unmatched_before: item.dot(),
                unmatched_after: item.rest(self.grammar).to_vec(),
            });
            search.add(
                Configuration { sides, states, has_matched_token: false },
                0,
                Move::Start(pair),
                0,
            );
        }
        let found = search.run(*budget);
        *budget = budget.saturating_sub(search.steps);
        let gave_up = search.is_pruned || !search.queue.is_empty() || found.is_some();
        (found.and_then(|last| search.derivations(last)), gave_up)
    }
}

impl Search<'_> {
    fn run(&mut self, budget: usize) -> Option<usize> {
        while self.steps < budget {
            let Reverse((_, index)) = self.queue.pop()?;
            let (configuration, _, _, cost) = self.visited[index].clone();
            let [first, second] = &configuration.sides;
            if first == second && first.unmatched_before == 0 && first.unmatched_after.is_empty() {
                return Some(index);
            }
            match (first.unmatched_after.first(), second.unmatched_after.first()) {
                (Some(&ours), Some(&theirs)) => {
                    self.match_or_expand(&configuration, index, cost, [ours, theirs])
                }
                _ => self.erase_or_climb(&configuration, index, cost),
            }
        }
        None
    }

    fn match_or_expand(
        &mut self,
        configuration: &Configuration,
        index: usize,
        cost: usize,
        heads: [SymbolId; 2],
    ) {
        let can_match =
            heads[0] == heads[1] && (configuration.has_matched_token || heads[0] == self.token);
        if can_match {
            let mut next = Configuration { has_matched_token: true, ..configuration.clone() };
            for side in &mut next.sides {
                side.unmatched_after.remove(0);
            }
            self.add(next, index, Move::Match, cost);
        }
        // Equal symbols seldom need to derive different things.
        let cost = if can_match { cost + 8 } else { cost };
        for side in 0..2 {
            self.expand(configuration, index, cost, side, |_| true);
        }
    }

    /// One side has nothing left to match. The other's rest must vanish, or a side must grow.
    fn erase_or_climb(&mut self, configuration: &Configuration, index: usize, cost: usize) {
        let (grammar, sides) = (self.searcher.grammar, &configuration.sides);
        for side in 0..2 {
            self.expand(configuration, index, cost, side, |right| {
                analysis::all_nullable(grammar, right)
            });
            let is_behind = sides[1 - side].unmatched_before > 0;
            if sides[side].unmatched_before > 0
                || !is_behind && !sides[side].unmatched_after.is_empty()
            {
                continue;
            }
            for &(parent, states) in self.parents(configuration.states, sides[side].root).iter() {
                let mut next = Configuration { states, ..configuration.clone() };
                let (rule, grown) = (&grammar.rules[parent.rule], &mut next.sides[side]);
                (grown.root, grown.unmatched_before) = (rule.left, parent.dot());
                grown.unmatched_after.extend(&parent.rest(grammar)[1..]);
                self.add(next, index, Move::Climb(side, parent), cost + rule.right.len());
            }
        }
    }

    fn expand(
        &mut self,
        configuration: &Configuration,
        index: usize,
        cost: usize,
        side: usize,
        is_wanted: impl Fn(&[SymbolId]) -> bool,
    ) {
        let grammar = self.searcher.grammar;
        let Some((&head, rest)) = configuration.sides[side].unmatched_after.split_first() else {
            return;
        };
        let wanted = self.possible_next(configuration, 1 - side);
        for &rule in &grammar.rules_of[head] {
            let right = &grammar.rules[rule].right;
            self.steps += 1;
            if is_wanted(right) && self.can_start(right, wanted.as_ref()) {
                let mut next = configuration.clone();
                next.sides[side].unmatched_after = [right, rest].concat();
                self.add(next, index, Move::Expand(side, rule), cost + right.len().max(1));
            }
        }
    }

    /// The tokens that can come next as far as one side knows. `None` is any.
    fn possible_next(&self, configuration: &Configuration, side: usize) -> Option<BitSet> {
        let (grammar, symbols) =
            (self.searcher.grammar, &configuration.sides[side].unmatched_after);
        let mut tokens = BitSet::new(grammar.terminal_count);
        if !configuration.has_matched_token {
            tokens.insert(self.token.index());
        } else if analysis::all_nullable(grammar, symbols) {
            return None;
        } else {
            for symbol in analysis::leading(grammar, symbols) {
                tokens.union_with(self.searcher.first.row(symbol.index()));
            }
        }
        Some(tokens)
    }

    fn can_start(&self, symbols: &[SymbolId], tokens: Option<&BitSet>) -> bool {
        let (grammar, first) = (self.searcher.grammar, &self.searcher.first);
        let Some(tokens) = tokens else { return true };
        analysis::leading(grammar, symbols)
            .iter()
            .any(|symbol| first.row(symbol.index()).intersects(tokens.as_row()))
            || analysis::all_nullable(grammar, symbols)
    }

    fn add(&mut self, mut configuration: Configuration, previous: usize, how: Move, cost: usize) {
        self.steps += 1;
        if configuration.sides.iter().any(|side| side.unmatched_after.len() > MOST_UNMATCHED) {
            self.is_pruned = true;
            return;
        }
        let is_hopeful = |side: usize| {
            let after = &configuration.sides[side].unmatched_after;
            self.can_start(after, self.possible_next(&configuration, 1 - side).as_ref())
        };
        if !is_hopeful(0) || !is_hopeful(1) {
            return;
        }
        // Both sides' symbols are on the one stack, so those to the left match by themselves.
        while configuration.sides.iter().all(|side| side.unmatched_before > 0) {
            for side in &mut configuration.sides {
                side.unmatched_before -= 1;
            }
            configuration.states = self.earlier(configuration.states);
        }
        let unmatched: usize = configuration
            .sides
            .iter()
            .map(|it| it.unmatched_before + it.unmatched_after.len())
            .sum();
        let configuration = Rc::new(configuration);
        if self.seen.insert(Rc::clone(&configuration)) {
            self.queue.push(Reverse((cost + 2 * unmatched, self.visited.len())));
            self.visited.push((configuration, previous, how, cost));
        }
    }

    fn number(&mut self, states: Vec<StateId>) -> usize {
        self.steps += states.len() / 16;
        *self.set_numbers.entry(states).or_insert_with_key(|states| {
            self.state_sets.push(states.clone());
            self.state_sets.len() - 1
        })
    }

    /// The states one symbol before a set.
    fn earlier(&mut self, set: usize) -> usize {
        if let Some(&known) = self.earlier_sets.get(&set) {
            return known;
        }
        let mut states: Vec<StateId> = self.state_sets[set]
            .iter()
            .flat_map(|&it| &self.searcher.predecessors[it])
            .copied()
            .collect();
        states.sort_unstable();
        states.dedup();
        let earlier = self.number(states);
        *self.earlier_sets.entry(set).or_insert(earlier)
    }

    /// The items that expect `root` in some state of a set, each with the states that have it.
    fn parents(&mut self, set: usize, root: SymbolId) -> Parents {
        if let Some(known) = self.parents.get(&(set, root)) {
            return Rc::clone(known);
        }
        let in_state =
            |&state: &StateId| self.searcher.parents(state, root).map(move |item| (item, state));
        let mut pairs: Vec<(Item, StateId)> =
            self.state_sets[set].iter().flat_map(in_state).collect();
        sort_by(&mut pairs, Ord::cmp);
        let with_states = |same: &[(Item, StateId)]| {
            (same[0].0, self.number(same.iter().map(|&(_, state)| state).collect()))
        };
        let parents: Rc<[_]> =
            pairs.chunk_by(|first, second| first.0 == second.0).map(with_states).collect();
        Rc::clone(self.parents.entry((set, root)).or_insert(parents))
    }

    fn derivations(&self, last: usize) -> Option<[Derivation; 2]> {
        let grammar = self.searcher.grammar;
        let is_start = |index: usize| matches!(self.visited[index].2, Move::Start(_));
        let path: Vec<usize> =
            std::iter::successors(Some(last), |&it| (!is_start(it)).then(|| self.visited[it].1))
                .collect();
        let mut moves = path.into_iter().rev().map(|index| self.visited[index].2);
        let Some(Move::Start(items)) = moves.next() else { return None };
        let mut sides = items.map(|item| Growing::new(grammar, item));
        for how in moves {
            match how {
                Move::Start(_) => {}
                Move::Match => {
                    for side in &mut sides {
                        side.keep();
                    }
                }
                Move::Expand(side, rule) => sides[side].expand(grammar, rule),
                Move::Climb(side, parent) => sides[side].climb(grammar, parent),
            }
        }
        Some(sides.map(Growing::finish))
    }
}
