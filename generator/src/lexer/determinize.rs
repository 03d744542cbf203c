//! Builds the DFA by the subset construction (Rabin and Scott, "Finite Automata and Their Decision
//! Problems", 1959).
//!
//! An assertion waits in a subset until the character after it is known. A lazy pattern leaves the
//! subset at its first match.

use regex_syntax::hir::Hir;

use super::assertion::{self, Neighbour};
use super::nfa::{Instruction, Nfa, Ranges};
use super::{Alphabet, Dfa, State, minimize, pattern};
use crate::collections::{FastMap, IndexVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId};
use crate::limits;

/// A pattern that needs so many states alone is blamed at once for a DFA that is too large.
const SUSPICIOUS_STATES: usize = 500;

/// The DFA for the rules that `is_included` picks, and for each rule one that beats it somewhere.
pub(super) fn build(
    grammar: &Grammar,
    patterns: &[Hir],
    is_included: &dyn Fn(usize, ModeId) -> bool,
) -> Result<(Dfa, Vec<Option<usize>>), Diagnostic> {
    let (lexicon, limit) = (&grammar.lexicon, grammar.settings.max_lexer_states);
    let in_mode = |mode| {
        (0..patterns.len())
            .filter(|&rule| lexicon.rules[rule].modes.contains(&mode) && is_included(rule, mode))
            .collect()
    };
    let modes: IndexVec<ModeId, Vec<usize>> = lexicon.modes.ids().map(in_mode).collect();
    let is_text = !grammar.settings.byte_input;
    let (mut dfa, rivals) = explore(patterns, &modes, is_text, limit).ok_or_else(|| {
        let size_alone = |rule: usize| {
            let alone =
                explore(patterns, &[vec![rule]].into_iter().collect(), is_text, SUSPICIOUS_STATES);
            alone.map_or(usize::MAX, |(dfa, _)| dfa.states.len())
        };
        let culprit = modes.iter().flatten().copied().max_by_key(|&rule| size_alone(rule));
        let error = Diagnostic::error(format!(
            "the lexer's DFA is too large for a limit of {limit} states"
        ));
        let error = culprit.into_iter().fold(error, |error, rule| {
            error.label(lexicon.rules[rule].span, "this needs the most")
        });
        error.help(
            "check a count or a length in the token's action, or raise `%define lex.max-states N`",
        )
    })?;
    minimize::run(&mut dfa);
    Ok((dfa, rivals))
}

/// `None` if it takes more than `limit` states, or more work than so many should.
fn explore(
    patterns: &[Hir],
    modes: &IndexVec<ModeId, Vec<usize>>,
    is_text: bool,
    limit: usize,
) -> Option<(Dfa, Vec<Option<usize>>)> {
    let allow = |per_state: usize| limit.max(SUSPICIOUS_STATES).saturating_mul(per_state);
    let mut nfa = Nfa::new(is_text, allow(limits::INSTRUCTIONS_PER_LEXER_STATE));
    let mut entries = vec![None; patterns.len()];
    for &rule in modes.iter().flatten() {
        if entries[rule].is_none() {
            entries[rule] = Some(nfa.add_rule(rule, &patterns[rule])?);
        }
    }
    let told_apart = assertion::neighbours(nfa.assertions, is_text);
    let sets: Vec<&Ranges> = nfa.sets.keys().chain(told_apart.iter().map(|(_, set)| set)).collect();
    let alphabet = Alphabet::new(&sets, is_text)?;

    let mut classes_of_sets = vec![Vec::new(); sets.len()];
    nfa.sets.iter().for_each(|(set, &number)| classes_of_sets[number] = alphabet.classes_in(set));
    let has_assertions = !nfa.assertions.is_empty();
    let mut neighbours = vec![Neighbour::Other; alphabet.class_count];
    for (neighbour, set) in told_apart.iter().rev() {
        alphabet.classes_in(set).into_iter().for_each(|class| neighbours[class] = *neighbour);
    }
    let lazy_entry =
        |(entry, pattern): (&Option<usize>, &Hir)| entry.filter(|_| pattern::is_lazy(pattern));
    let mut explorer = Explorer {
        instructions: &nfa.instructions,
        classes_of_sets,
        neighbours: &neighbours,
        lazy_entries: entries.iter().zip(patterns).map(lazy_entry).collect(),
        subsets: vec![(Vec::new(), Neighbour::Other)],
        numbers: FastMap::default(),
        visits: vec![0; nfa.instructions.len()],
        steps_left: allow(limits::STEPS_PER_LEXER_STATE),
        rivals: vec![None; patterns.len()],
    };

    let contexts =
        [if has_assertions { &neighbours[..] } else { &[] }, &[Neighbour::Edge]].concat();
    let mut dfa = Dfa { alphabet, has_assertions, states: Vec::new(), starts: IndexVec::default() };
    for rules in modes.iter() {
        let entries: Vec<usize> = rules.iter().filter_map(|&rule| entries[rule]).collect();
        let mut starts = Vec::new();
        for &before in &contexts {
            starts.push(explorer.number(entries.clone(), before)?);
        }
        dfa.starts.push(starts);
        while dfa.states.len() < explorer.subsets.len() {
            if explorer.subsets.len() > limit {
                return None;
            }
            dfa.states.push(explorer.state(dfa.states.len(), &contexts)?);
        }
    }
    Some((dfa, explorer.rivals))
}

/// The places of a state's instructions, sorted, and the character before.
type Subset = (Vec<usize>, Neighbour);

struct Explorer<'a> {
    instructions: &'a [Instruction],
    classes_of_sets: Vec<Vec<usize>>,
    /// By class.
    neighbours: &'a [Neighbour],
    /// For each lazy rule, where its instructions start.
    lazy_entries: Vec<Option<usize>>,
    /// By state.
    subsets: Vec<Subset>,
    numbers: FastMap<Subset, usize>,
    /// For each instruction, what `steps_left` was at the start of the last closure that met it.
    visits: Vec<usize>,
    steps_left: usize,
    rivals: Vec<Option<usize>>,
}

impl Explorer<'_> {
    /// `contexts` are what may follow, for each entry of `State::matches`.
    fn state(&mut self, number: usize, contexts: &[Neighbour]) -> Option<State> {
        let (places, before) = self.subsets[number].clone();
        let mut successors = vec![Vec::new(); self.neighbours.len()];
        let mut winners: Vec<(Neighbour, Option<usize>)> = Vec::new();
        let mut matches = Vec::new();
        for &after in contexts {
            if let Some(&(_, winner)) = winners.iter().find(|&&(known, _)| known == after) {
                matches.push(winner);
                continue;
            }
            let places = self.closure(places.clone(), Some((before, after)))?;
            let (readers, winner) = self.settle_matches(&places);
            for (place, set) in readers {
                let classes = &self.classes_of_sets[set];
                self.steps_left = self.steps_left.checked_sub(classes.len())?;
                for &class in classes {
                    if contexts.len() == 1 || self.neighbours[class] == after {
                        successors[class].push(place + 1);
                    }
                }
            }
            winners.push((after, winner));
            matches.push(winner);
        }
        let mut next = Vec::new();
        for (class, places) in successors.into_iter().enumerate() {
            next.push(self.number(places, self.neighbours[class])?);
        }
        Some(State { next, matches })
    }

    /// The places that read on, each with its set, and the rule that wins here.
    fn settle_matches(&mut self, places: &[usize]) -> (Vec<(usize, usize)>, Option<usize>) {
        let (mut readers, mut matched) = (Vec::new(), Vec::new());
        for &place in places {
            match self.instructions[place] {
                Instruction::Read(set) => readers.push((place, set)),
                Instruction::Match(rule) => {
                    matched.push(rule);
                    if let Some(entry) = self.lazy_entries[rule] {
                        readers.truncate(readers.partition_point(|&(place, _)| place < entry));
                    }
                }
                _ => {}
            }
        }
        let winner = matched.iter().min().copied();
        for loser in matched {
            if Some(loser) != winner {
                self.rivals[loser] = winner;
            }
        }
        (readers, winner)
    }

    /// The state in which these places are reached.
    fn number(&mut self, places: Vec<usize>, before: Neighbour) -> Option<usize> {
        let places = self.closure(places, None)?;
        if places.is_empty() {
            return Some(0);
        }
        let waits = |&place: &usize| matches!(self.instructions[place], Instruction::Assert(_));
        let before = if places.iter().any(waits) { before } else { Neighbour::Other };
        Some(*self.numbers.entry((places, before)).or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            self.subsets.len() - 1
        }))
    }

    /// Where forks and jumps lead, sorted. Assertions wait unless the characters `around` are known.
    fn closure(
        &mut self,
        mut pending: Vec<usize>,
        around: Option<(Neighbour, Neighbour)>,
    ) -> Option<Vec<usize>> {
        let (mut reached, visit) = (Vec::new(), self.steps_left);
        self.steps_left = self.steps_left.checked_sub(1)?;
        while let Some(place) = pending.pop() {
            if std::mem::replace(&mut self.visits[place], visit) == visit {
                continue;
            }
            self.steps_left = self.steps_left.checked_sub(1)?;
            match (self.instructions[place], around) {
                (Instruction::Fork(distance), _) => {
                    pending.extend_from_slice(&[place.wrapping_add_signed(distance), place + 1]);
                }
                (Instruction::Jump(distance), _) => {
                    pending.push(place.wrapping_add_signed(distance))
                }
                (Instruction::Assert(look), Some((before, after))) => {
                    if assertion::holds(look, before, after) {
                        pending.push(place + 1);
                    }
                }
                _ => reached.push(place),
            }
        }
        reached.sort_unstable();
        Some(reached)
    }
}
