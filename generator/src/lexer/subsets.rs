//! The sets of NFA states that an input can lead to (Rabin and Scott, "Finite Automata and Their
//! Decision Problems", 1959). regex-automata's lazy DFA works out each step from one to the next.
//!
//! A state of that DFA is a list, in the order in which a search would prefer its members. Longest
//! match has no use for the order, and `.*(a.*|b.*|…)` has n! lists where it has 2ⁿ sets. So each new
//! list is asked for its members, by a [signal](super::signals), and the first list with those
//! members stands for all. Their number also measures the work, which the lazy DFA does not bound.
//!
//! Everything here gives `None` once the steps or the memory are used up.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind, PatternID};

use super::assertion::Neighbour;
use super::budget::{Budget, STEPS_PER_MEMBER};
use super::signals;
use crate::collections::FastMap;

/// Looking at so many NFA states that do not take a byte is as much work as following one that does.
const MISSES_PER_STEP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SubsetId(usize);

pub(super) struct Subset {
    state: LazyStateID,
    size: usize,
    /// For each byte that a member reads, the first of the run of bytes that all members treat alike.
    stand_ins: [Option<u8>; 256],
    /// Whether a member is an assertion, which waits until the next character is known.
    pub waits: bool,
    /// The patterns that have matched.
    pub matches: Vec<usize>,
}

pub(super) struct Subsets {
    /// Without signals.
    nfa: NFA,
    dfa: DFA,
    cache: Cache,
    /// By group.
    starters: Vec<PatternID>,
    subsets: Vec<Subset>,
    by_state: FastMap<LazyStateID, SubsetId>,
    by_members: FastMap<Vec<u32>, SubsetId>,
    steps_left: usize,
}

impl Subsets {
    /// Each of the `groups` lists patterns of the NFA that start together.
    pub fn new(nfa: NFA, groups: &[Vec<usize>], budget: Budget) -> Option<Self> {
        let (with_signals, starters) = signals::add(&nfa, groups, budget.nfa_bytes)?;
        // Clearing the cache would renumber the states, so a full one is an error.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .starts_for_each_pattern(true)
            .cache_capacity(budget.cache_bytes)
            .minimum_cache_clear_count(Some(0));
        let dfa = DFA::builder().configure(config).build_from_nfa(with_signals).ok()?;
        Some(Self {
            nfa,
            cache: dfa.create_cache(),
            dfa,
            starters,
            subsets: Vec::new(),
            by_state: FastMap::default(),
            by_members: FastMap::default(),
            steps_left: budget.steps,
        })
    }

    pub fn get(&self, id: SubsetId) -> &Subset {
        &self.subsets[id.0]
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// Adds the subset in which a group starts to `targets`, unless it is empty.
    pub fn start(&mut self, group: usize, targets: &mut Vec<SubsetId>) -> Option<()> {
        let config = start::Config::new().anchored(Anchored::Pattern(self.starters[group]));
        let state = self.dfa.start_state(&mut self.cache, &config).ok()?;
        self.add_target(state, targets)
    }

    /// Adds the subset after the UTF-8 of a letter to `targets`, unless it is empty.
    pub fn read(&mut self, id: SubsetId, letter: &[u8], targets: &mut Vec<SubsetId>) -> Option<()> {
        let Subset { mut state, size, ref stand_ins, .. } = self.subsets[id.0];
        let Some(first) = stand_ins[letter[0] as usize] else { return Some(()) };
        // After the first of its run, a byte finds its step in the cache.
        if first == letter[0] || letter.len() > 1 {
            self.spend(size / MISSES_PER_STEP)?;
        }
        state = self.dfa.next_state(&mut self.cache, state, first).ok()?;
        for &byte in &letter[1..] {
            state = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
        }
        self.add_target(state, targets)
    }

    /// The subset once its assertions have been decided, between these two characters.
    pub fn decide(
        &mut self,
        id: SubsetId,
        before: Neighbour,
        after: Neighbour,
    ) -> Option<SubsetId> {
        let Subset { state, waits, .. } = self.subsets[id.0];
        if !waits {
            return Some(id);
        }
        let signal = signals::context(before, after);
        let state = self.dfa.next_state(&mut self.cache, state, signal).ok()?;
        let decided = self.identify(state)?;
        self.spend(self.get(decided).size)?;
        Some(decided)
    }

    fn add_target(&mut self, state: LazyStateID, targets: &mut Vec<SubsetId>) -> Option<()> {
        let steps_per_member =
            if self.by_state.contains_key(&state) { 1 } else { STEPS_PER_MEMBER };
        let id = self.identify(state)?;
        let size = self.get(id).size;
        if size > 0 {
            targets.push(id);
        }
        self.spend(steps_per_member * size)
    }

    /// The subset that a state stands for.
    fn identify(&mut self, state: LazyStateID) -> Option<SubsetId> {
        if let Some(&id) = self.by_state.get(&state) {
            return Some(id);
        }
        let members = self.members(state)?;
        let id = *self.by_members.entry(members).or_insert_with_key(|members| {
            self.subsets.push(describe(&self.nfa, state, members));
            SubsetId(self.subsets.len() - 1)
        });
        self.by_state.insert(state, id);
        Some(id)
    }

    /// The numbers of the NFA states that a state stands for, sorted.
    fn members(&mut self, state: LazyStateID) -> Option<Vec<u32>> {
        let Self { dfa, cache, .. } = self;
        let reported = dfa.next_state(cache, state, signals::REPORT).ok()?;
        // A match shows one step late.
        let matched = dfa.next_eoi_state(cache, reported).ok()?;
        let count = if matched.is_match() { dfa.match_len(cache, matched) } else { 0 };
        let mut members = Vec::with_capacity(count);
        for index in 0..count {
            members.push(dfa.match_pattern(cache, matched, index).as_u32());
        }
        members.sort_unstable();
        Some(members)
    }
}

fn describe(nfa: &NFA, state: LazyStateID, members: &[u32]) -> Subset {
    let (states, mut waits, mut matches) = (nfa.states(), false, Vec::new());
    // Where ranges of bytes start and end, and by how many more start than end there.
    let (mut edges, mut changes) = (Vec::new(), [None::<isize>; 257]);
    let mut note = |edge: usize, change: isize| match &mut changes[edge] {
        Some(sum) => *sum += change,
        unknown => {
            *unknown = Some(change);
            edges.push(edge);
        }
    };
    for &member in members {
        match &states[member as usize] {
            State::Look { .. } => waits = true,
            State::Match { pattern_id } => matches.push(pattern_id.as_usize()),
            other => {
                for transition in signals::transitions(other) {
                    note(transition.start as usize, 1);
                    note(transition.end as usize + 1, -1);
                }
            }
        }
    }
    edges.sort_unstable();
    let (mut stand_ins, mut readers) = ([None; 256], 0);
    for run in edges.windows(2) {
        readers += changes[run[0]].unwrap_or(0);
        if readers > 0 {
            stand_ins[run[0]..run[1]].fill(Some(run[0] as u8));
        }
    }
    Subset { state, size: members.len(), stand_ins, waits, matches }
}
