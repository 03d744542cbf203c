//! Adds *signals* to an NFA: bytes that start no letter, which are fed between two letters.
//!
//! They make up for two things that regex-automata's lazy DFA lacks.
//!
//! - It does not show which NFA states one of its states stands for. So on [`REPORT`] the NFA state
//!   number `n` goes to a match of the pattern number `n`, and the matches name the states.
//! - It knows only ASCII word boundaries. So an assertion becomes a state that waits for a
//!   [`context`] signal. That leads to a *decided* copy of the unions and assertions from there on,
//!   in which those that hold are passed and the others are not. Other states stay where they are.
//!
//! ```text
//!                                             any context
//!                                                ╭──╮
//!                                                ▼  │
//! (0: \b) ── a context ──▶ (0, where \b holds) ─▶ (1) ── letter ──▶ …
//!    │                                            │
//!  REPORT                                       REPORT
//!    ▼                                            ▼
//! match 0                                      match 1
//! ```

use std::ops::RangeInclusive;

use regex_automata::PatternID;
use regex_automata::nfa::thompson::{Builder, NFA, State, Transition};
use regex_automata::util::look::LookSet;
use regex_automata::util::primitives::StateID;

use super::assertion::{self, Neighbour};
use crate::collections::FastMap;

/// UTF-8 never has this byte.
pub(super) const REPORT: u8 = 0xff;
/// UTF-8 has these only inside a character.
const CONTINUATIONS: RangeInclusive<u8> = 0x80..=0xbf;

/// The signal that says which characters lie on both sides.
pub(super) fn context(before: Neighbour, after: Neighbour) -> u8 {
    let signal = CONTINUATIONS.start() + Neighbour::ALL.len() as u8 * before as u8 + after as u8;
    debug_assert!(CONTINUATIONS.contains(&signal));
    signal
}

/// The bytes that a state reads, in order.
pub(super) fn transitions(state: &State) -> &[Transition] {
    match state {
        State::ByteRange { trans } => std::slice::from_ref(trans),
        State::Sparse(sparse) => &sparse.transitions,
        _ => &[],
    }
}

/// The NFA with signals, and for each group of patterns the pattern that starts them together.
/// `None` if it would take more than `size_limit` bytes.
pub(super) fn add(
    nfa: &NFA,
    groups: &[Vec<usize>],
    size_limit: usize,
) -> Option<(NFA, Vec<PatternID>)> {
    let mut copier =
        Copier { nfa, contexts: contexts(nfa), decided: Vec::new(), numbers: FastMap::default() };
    let mut builder = Builder::new();
    builder.set_size_limit(Some(size_limit)).ok()?;
    for (id, state) in nfa.states().iter().enumerate() {
        let id = StateID::new(id).ok()?;
        builder.start_pattern().ok()?;
        let added = match alternates(state) {
            Some(alternates) => builder.add_union(copies(&alternates)?).ok()?,
            None => builder.add_sparse(copier.with_signals(id)?).ok()?,
        };
        debug_assert_eq!(Some(added), copy(id));
        let report = builder.add_match().ok()?;
        builder.finish_pattern(report).ok()?;
    }
    let mut added_count = 0;
    while let Some(&(id, holding)) = copier.decided.get(added_count) {
        let added = builder.add_union(copier.decided_alternates(id, holding)?).ok()?;
        debug_assert_eq!(added.as_usize(), 2 * nfa.states().len() + added_count);
        added_count += 1;
    }
    let mut starters = Vec::new();
    for group in groups {
        let mut starts = Vec::new();
        for &pattern in group {
            starts.push(nfa.start_pattern(PatternID::new(pattern).ok()?)?);
        }
        builder.start_pattern().ok()?;
        let start = builder.add_union(copies(&starts)?).ok()?;
        starters.push(builder.finish_pattern(start).ok()?);
    }
    let no_start = builder.add_fail().ok()?;
    Some((builder.build(no_start, no_start).ok()?, starters))
}

/// Each context's signal, in order, with those of the NFA's assertions that hold in it.
fn contexts(nfa: &NFA) -> Vec<(u8, LookSet)> {
    let mut contexts = Vec::new();
    for before in Neighbour::ALL {
        for after in Neighbour::ALL {
            let holding =
                nfa.look_set_any().iter().filter(|&look| assertion::holds(look, before, after));
            contexts
                .push((context(before, after), holding.fold(LookSet::empty(), LookSet::insert)));
        }
    }
    contexts
}

/// Where a union leads. `None` for any other state.
fn alternates(state: &State) -> Option<Vec<StateID>> {
    match state {
        State::Union { alternates } => Some(alternates.to_vec()),
        State::BinaryUnion { alt1, alt2 } => Some(vec![*alt1, *alt2]),
        _ => None,
    }
}

/// Each state is copied to an even number, and the match that reports it follows.
fn copy(id: StateID) -> Option<StateID> {
    StateID::new(2 * id.as_usize()).ok()
}

fn copies(ids: &[StateID]) -> Option<Vec<StateID>> {
    ids.iter().map(|&id| copy(id)).collect()
}

struct Copier<'a> {
    nfa: &'a NFA,
    contexts: Vec<(u8, LookSet)>,
    /// The decided copies, each with the assertions that hold in it. They follow the plain copies.
    decided: Vec<(StateID, LookSet)>,
    /// The place of each in `decided`.
    numbers: FastMap<(StateID, u32), usize>,
}

impl Copier<'_> {
    /// The transitions of the copy of a state that is no union.
    fn with_signals(&mut self, id: StateID) -> Option<Vec<Transition>> {
        let state = self.nfa.state(id);
        debug_assert!(!matches!(state, State::Dense(_) | State::Capture { .. }));
        let mut all = Vec::new();
        for transition in transitions(state) {
            all.push(Transition { next: copy(transition.next)?, ..*transition });
        }
        let (start, end) = CONTINUATIONS.into_inner();
        let is_inside_letter = all.iter().any(|it| it.start <= end && it.end >= start);
        if is_inside_letter {
            return Some(all);
        }
        if let State::Look { .. } = state {
            for (signal, holding) in self.contexts.clone() {
                let next = self.decided_copy(id, holding)?;
                all.push(Transition { start: signal, end: signal, next });
            }
        } else {
            let place = all.partition_point(|it| it.start < start);
            all.insert(place, Transition { start, end, next: copy(id)? });
        }
        let report = StateID::new(copy(id)?.one_more()).ok()?;
        all.push(Transition { start: REPORT, end: REPORT, next: report });
        Some(all)
    }

    /// A state that reads or matches has nothing to decide, and so only its plain copy.
    fn decided_copy(&mut self, id: StateID, holding: LookSet) -> Option<StateID> {
        if !self.nfa.state(id).is_epsilon() {
            return copy(id);
        }
        let number = *self.numbers.entry((id, holding.bits)).or_insert(self.decided.len());
        if number == self.decided.len() {
            self.decided.push((id, holding));
        }
        StateID::new(2 * self.nfa.states().len() + number).ok()
    }

    fn decided_alternates(&mut self, id: StateID, holding: LookSet) -> Option<Vec<StateID>> {
        let mut all = Vec::new();
        match self.nfa.state(id) {
            &State::Look { look, next } => {
                // It stays a member until the next letter, so that it counts as work.
                all.push(copy(id)?);
                if holding.contains(look) {
                    all.push(self.decided_copy(next, holding)?);
                }
            }
            union => {
                for next in alternates(union)? {
                    all.push(self.decided_copy(next, holding)?);
                }
            }
        }
        Some(all)
    }
}
