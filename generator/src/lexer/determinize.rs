//! Builds the DFA, by a breadth-first walk over the [subsets](super::subsets) of the NFA.
//!
//! The greedy rules of a mode run together, as one subset. A lazy rule runs as a subset of its own,
//! so that it can be dropped at its first match. A state is the list of the subsets that are still
//! running (a product automaton). While an assertion waits for the next character, the state also
//! keeps the kind of the last one.

use regex_syntax::hir::{Hir, LookSet};

use super::alphabet::{Alphabet, Ranges};
use super::assertion::{self, Neighbour};
use super::budget::{self, Budget};
use super::dfa::{Dfa, State};
use super::look_ahead::{Patterns, is_lazy};
use super::subsets::{SubsetId, Subsets};
use super::{minimize, thompson};
use crate::collections::{FastMap, IndexVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId};

/// A pattern that needs so many states alone is blamed at once for a DFA that is too large.
const SUSPICIOUS_STATES: usize = budget::LEAST_STATES;

/// The DFA for the rules that `is_included` picks, and for each rule one that beats it somewhere.
pub(super) fn build(
    grammar: &Grammar,
    patterns: &Patterns,
    is_included: &dyn Fn(usize, ModeId) -> bool,
) -> Result<(Dfa, Vec<Option<usize>>), Diagnostic> {
    let (lexicon, rule_count) = (&grammar.lexicon, patterns.wholes.len());
    let in_mode = |mode| {
        (0..rule_count)
            .filter(|&rule| lexicon.rules[rule].modes.contains(&mode) && is_included(rule, mode))
            .collect()
    };
    let modes: Vec<Vec<usize>> = lexicon.modes.ids().map(in_mode).collect();
    let is_contextual = grammar.settings.is_contextual;
    let has_lists = is_contextual || (0..rule_count).any(|rule| patterns.is_conditional(rule));
    let may_yield = |rule: usize| is_contextual || patterns.is_conditional(rule);
    let task = Task {
        rules: &patterns.wholes,
        modes: &modes,
        parts: &patterns.parts,
        may_yield: if has_lists { Some(&may_yield) } else { None },
        is_text: !grammar.settings.byte_input,
    };
    let Some((mut dfa, rivals)) = explore(task, grammar.settings.max_lexer_states) else {
        return Err(too_large(grammar, &patterns.wholes, &modes));
    };
    minimize::run(&mut dfa);
    Ok((dfa, rivals))
}

#[derive(Clone, Copy)]
struct Task<'a> {
    rules: &'a [Hir],
    /// The rules of each.
    modes: &'a [Vec<usize>],
    parts: &'a [(Hir, usize)],
    /// Whether a rule that has matched may yield to the next. `None` if states need no lists.
    may_yield: Option<&'a dyn Fn(usize) -> bool>,
    is_text: bool,
}

fn too_large(grammar: &Grammar, patterns: &[Hir], modes: &[Vec<usize>]) -> Diagnostic {
    let (is_text, limit) = (!grammar.settings.byte_input, grammar.settings.max_lexer_states);
    // Of rules that need as much, the last is blamed.
    let (mut culprit, mut most) = (None, 0);
    for &rule in modes.iter().flatten().rev() {
        let task = Task {
            rules: &patterns[rule..=rule],
            modes: &[vec![0]],
            parts: &[],
            may_yield: None,
            is_text,
        };
        let Some((alone, _)) = explore(task, SUSPICIOUS_STATES) else {
            culprit = Some(rule);
            break;
        };
        if alone.states.len() > most {
            (culprit, most) = (Some(rule), alone.states.len());
        }
    }
    let mut error =
        Diagnostic::error(format!("the lexer's DFA is too large for a limit of {limit} states"));
    if let Some(rule) = culprit {
        error = error.label(grammar.lexicon.rules[rule].span, "this needs the most");
    }
    error.help(
        "check a count or a length in the token's action, or raise `%define lex.max-states N`",
    )
}

/// `None` if it takes more than `limit` states, or more work or memory than so many should.
fn explore(task: Task<'_>, limit: usize) -> Option<(Dfa, Vec<Option<usize>>)> {
    let Task { rules: patterns, modes, parts, may_yield, is_text } = task;
    let budget = Budget::for_states(limit);
    let mut rules = modes.concat();
    rules.sort_unstable();
    rules.dedup();
    let mut used: Vec<&Hir> = rules.iter().map(|&rule| &patterns[rule]).collect();
    let mut is_lazy: Vec<bool> = used.iter().map(|it| is_lazy(it)).collect();
    // A part runs to its end even if it is lazy, since the runtime may want any of its matches.
    let first_part = used.len();
    used.extend(parts.iter().map(|(part, _)| part));
    is_lazy.resize(used.len(), false);
    if (0..used.len()).any(|it| !is_lazy[it] && budget::least_steps(used[it]) > budget.steps) {
        return None;
    }
    let assertions =
        used.iter().fold(LookSet::empty(), |all, it| all.union(it.properties().look_set()));
    let has_assertions = !assertions.is_empty();
    let (alphabet, neighbours) = classify(&used, assertions, is_text, budget.positions)?;
    let nfa = thompson::compile(&used, &alphabet, budget)?;

    // The NFA numbers its patterns as `rules` does. The group of a lazy pattern has the same
    // number, and after those comes a group of the greedy ones for each mode, and one for each part.
    let mut groups: Vec<Vec<usize>> =
        (0..used.len()).map(|it| if is_lazy[it] { vec![it] } else { Vec::new() }).collect();
    let mut groups_of_modes = Vec::new();
    for mode in modes {
        let numbers = mode.iter().map(|rule| rules.partition_point(|it| it < rule));
        let (mut starting, greedy): (Vec<usize>, Vec<usize>) = numbers.partition(|&it| is_lazy[it]);
        starting.push(groups.len());
        groups.push(greedy);
        groups_of_modes.push(starting);
    }
    for part in first_part..used.len() {
        groups_of_modes.push(vec![groups.len()]);
        groups.push(vec![part]);
    }
    rules.extend(parts.iter().map(|&(_, rule)| rule));

    let mut contexts = if has_assertions { neighbours.clone() } else { Vec::new() };
    contexts.push(Neighbour::Edge);
    let letters = (0..alphabet.class_count)
        .map(|class| Some(thompson::letter(class)?.to_string().into_bytes()));
    let mut explorer = Explorer {
        subsets: Subsets::new(nfa, &groups, budget)?,
        rules,
        is_lazy,
        letters: letters.collect::<Option<_>>()?,
        neighbours,
        contexts,
        keys: vec![(Vec::new(), Neighbour::Other)],
        numbers: FastMap::default(),
        rivals: vec![None; patterns.len()],
        may_yield,
    };
    let mut dfa = Dfa {
        alphabet,
        has_assertions,
        states: Vec::new(),
        starts: IndexVec::default(),
        part_starts: Vec::new(),
    };
    for groups in &groups_of_modes {
        let starts = explorer.starts(groups)?;
        if dfa.starts.len() < modes.len() {
            dfa.starts.push(starts);
        } else {
            dfa.part_starts.push(starts);
        }
        while dfa.states.len() < explorer.keys.len() {
            if explorer.keys.len() > budget.states {
                return None;
            }
            dfa.states.push(explorer.state(dfa.states.len())?);
        }
    }
    Some((dfa, explorer.rivals))
}

/// The classes that the patterns tell apart, and what their assertions make of each.
fn classify(
    patterns: &[&Hir],
    assertions: LookSet,
    is_text: bool,
    most_sets: usize,
) -> Option<(Alphabet, Vec<Neighbour>)> {
    let read = thompson::sets(patterns, is_text, most_sets)?;
    let told_apart = assertion::neighbours(assertions, is_text);
    let sets: Vec<&Ranges> = read.iter().chain(told_apart.iter().map(|(_, set)| set)).collect();
    let alphabet = Alphabet::new(&sets, is_text)?;
    let mut neighbours = vec![Neighbour::Other; alphabet.class_count];
    for (neighbour, set) in told_apart.iter().rev() {
        for class in alphabet.classes_in(set) {
            neighbours[class] = *neighbour;
        }
    }
    Some((alphabet, neighbours))
}

/// What makes a state: the subsets that are running, and the character before.
type Key = (Vec<SubsetId>, Neighbour);

struct Explorer<'a> {
    subsets: Subsets,
    /// By pattern of the NFA.
    rules: Vec<usize>,
    /// By pattern of the NFA.
    is_lazy: Vec<bool>,
    /// By class, as UTF-8.
    letters: Vec<Vec<u8>>,
    /// By class.
    neighbours: Vec<Neighbour>,
    /// What each entry of `State::matches` takes to follow, and each start to precede.
    contexts: Vec<Neighbour>,
    /// By state.
    keys: Vec<Key>,
    numbers: FastMap<Key, usize>,
    /// By rule.
    rivals: Vec<Option<usize>>,
    may_yield: Option<&'a dyn Fn(usize) -> bool>,
}

/// What holds in a state once the kind of the next character is known.
struct Decision {
    /// The subsets that may read it.
    running: Vec<SubsetId>,
    /// The rules that have matched and might be the token, the best first.
    matched: Vec<usize>,
}

impl Explorer<'_> {
    /// The state in which these groups start, in each context.
    fn starts(&mut self, groups: &[usize]) -> Option<Vec<usize>> {
        let mut running = Vec::new();
        for &group in groups {
            self.subsets.start(group, &mut running)?;
        }
        let mut starts = Vec::new();
        for before in self.contexts.clone() {
            self.subsets.spend(1 + running.len())?;
            starts.push(self.number(&running, before));
        }
        Some(starts)
    }

    fn state(&mut self, number: usize) -> Option<State> {
        let (running, before) = self.keys[number].clone();
        let mut decisions: [Option<Decision>; Neighbour::ALL.len()] = Default::default();
        let (mut matches, mut lists) = (Vec::new(), Vec::new());
        for after in self.contexts.clone() {
            let decision = match &mut decisions[after as usize] {
                Some(decision) => decision,
                unknown => unknown.insert(self.decide(&running, before, after)?),
            };
            matches.push(decision.matched.first().copied());
            if self.may_yield.is_some() {
                lists.push(decision.matched.clone());
            }
        }

        self.subsets.spend(self.letters.len())?;
        let (mut next, mut targets) = (Vec::new(), Vec::new());
        for class in 0..self.letters.len() {
            // Without assertions, there is one context for all classes.
            let after = self.contexts[class.min(self.contexts.len() - 1)];
            targets.clear();
            for &subset in &decisions[after as usize].as_ref()?.running {
                self.subsets.read(subset, &self.letters[class], &mut targets)?;
            }
            next.push(self.number(&targets, self.neighbours[class]));
        }
        Some(State { next, matches, lists })
    }

    fn decide(
        &mut self,
        subsets: &[SubsetId],
        before: Neighbour,
        after: Neighbour,
    ) -> Option<Decision> {
        let (mut running, mut matched) = (Vec::new(), Vec::new());
        for &subset in subsets {
            let subset = self.subsets.decide(subset, before, after)?;
            let matches = &self.subsets.get(subset).matches;
            matched.extend(matches.iter().map(|&pattern| self.rules[pattern]));
            if !matches.iter().any(|&pattern| self.is_lazy[pattern]) {
                running.push(subset);
            }
        }
        matched.sort_unstable();
        let yields = |rule: usize| self.may_yield.is_some_and(|may_yield| may_yield(rule));
        if let Some(last) = matched.iter().position(|&rule| !yields(rule)) {
            for loser in matched.split_off(last + 1) {
                self.rivals[loser] = Some(matched[last]);
            }
        }
        Some(Decision { running, matched })
    }

    /// The state in which these subsets are running.
    fn number(&mut self, running: &[SubsetId], before: Neighbour) -> usize {
        if running.is_empty() {
            return 0;
        }
        let waits = running.iter().any(|&subset| self.subsets.get(subset).waits);
        let key = (running.to_vec(), if waits { before } else { Neighbour::Other });
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        })
    }
}
