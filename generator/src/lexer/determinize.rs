//! Builds the DFA, by exploring regex-automata's lazy one.
//!
//! A lazy pattern has an automaton of its own, which is stopped at its first match. The states of
//! the result are tuples of the states of all these.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::{Alphabet, Dfa, State, minimize, pattern};
use crate::collections::{FastMap, IndexVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId};

/// The bytes that regex-automata may use for an NFA, and for the sets of its states.
const NFA_SIZE: usize = 4 << 20;
const CACHE_SIZE: usize = 64 << 20;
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

fn explore(
    patterns: &[Hir],
    modes: &IndexVec<ModeId, Vec<usize>>,
    is_text: bool,
    limit: usize,
) -> Option<(Dfa, Vec<Option<usize>>)> {
    let used: Vec<&Hir> = modes.iter().flatten().map(|&rule| &patterns[rule]).collect();
    let alphabet = Alphabet::new(&used, is_text)?;
    let has_assertions = used.iter().any(|pattern| !pattern.properties().look_set().is_empty());
    let contexts = if has_assertions { alphabet.class_count + 1 } else { 1 };
    let dead = State { next: vec![0; alphabet.class_count], matches: vec![None; contexts] };
    let mut dfa = Dfa { alphabet, has_assertions, states: vec![dead], starts: IndexVec::default() };
    let mut rivals = vec![None; patterns.len()];
    for rules in modes.iter() {
        let (lazy, greedy): (Vec<usize>, Vec<usize>) =
            rules.iter().partition(|&&rule| pattern::is_lazy(&patterns[rule]));
        let groups = lazy.into_iter().map(|rule| (vec![rule], true)).chain([(greedy, false)]);
        let parts = groups
            .map(|(rules, is_lazy)| Part::new(&dfa.alphabet, patterns, rules, is_lazy))
            .collect::<Option<_>>()?;
        let explorer = Explorer {
            parts,
            first: dfa.states.len(),
            tuples: Vec::new(),
            numbers: FastMap::default(),
            rivals: &mut rivals,
        };
        explorer.run(&mut dfa, limit)?;
    }
    Some((dfa, rivals))
}

/// An automaton for some of a mode's rules.
struct Part {
    automaton: DFA,
    cache: Cache,
    rules: Vec<usize>,
    is_lazy: bool,
}

impl Part {
    fn new(
        alphabet: &Alphabet,
        patterns: &[Hir],
        rules: Vec<usize>,
        is_lazy: bool,
    ) -> Option<Self> {
        let encoded: Vec<Hir> =
            rules.iter().map(|&rule| alphabet.encode(&patterns[rule])).collect();
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(NFA_SIZE));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&encoded).ok()?;
        // Clearing the cache would renumber the states, so a full one is an error.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(CACHE_SIZE)
            .minimum_cache_clear_count(Some(0));
        let automaton = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Self { cache: automaton.create_cache(), automaton, rules, is_lazy })
    }

    /// Follows the spelling of a class, or with none the end of the input. regex-automata shows a
    /// match one byte late, so this also finds the rules that have matched before it.
    fn step(
        &mut self,
        state: LazyStateID,
        spelling: &[u8],
        matched: &mut Vec<usize>,
    ) -> Option<Option<LazyStateID>> {
        let Self { automaton, cache, .. } = self;
        let mut next = match spelling.first() {
            Some(&byte) => automaton.next_state(cache, state, byte).ok()?,
            None => automaton.next_eoi_state(cache, state).ok()?,
        };
        if next.is_match() {
            let indices = 0..automaton.match_len(cache, next);
            matched.extend(
                indices.map(|index| {
                    self.rules[automaton.match_pattern(cache, next, index).as_usize()]
                }),
            );
            if self.is_lazy {
                return Some(None);
            }
        }
        if let Some(&second) = spelling.get(1) {
            next = automaton.next_state(cache, next, second).ok()?;
        }
        Some(Some(next).filter(|next| !next.is_dead()))
    }
}

/// The state of each part, where it is not dead.
type Tuple = Vec<Option<LazyStateID>>;

struct Explorer<'a> {
    parts: Vec<Part>,
    /// The number of this mode's first state.
    first: usize,
    tuples: Vec<Tuple>,
    numbers: FastMap<Tuple, usize>,
    rivals: &'a mut [Option<usize>],
}

impl Explorer<'_> {
    fn run(mut self, dfa: &mut Dfa, limit: usize) -> Option<()> {
        let classes = || (0..dfa.alphabet.class_count).map(|class| dfa.alphabet.spelling(class));
        let mut starts = Vec::new();
        for before in classes().filter(|_| dfa.has_assertions).chain([&[][..]]) {
            let config =
                start::Config::new().anchored(Anchored::Yes).look_behind(before.last().copied());
            let tuple = self
                .parts
                .iter_mut()
                .map(|part| part.automaton.start_state(&mut part.cache, &config).ok().map(Some));
            let tuple = tuple.collect::<Option<_>>()?;
            starts.push(self.number(tuple));
        }
        dfa.starts.push(starts);

        while let Some(tuple) = self.tuples.get(dfa.states.len() - self.first).cloned() {
            if self.first + self.tuples.len() > limit {
                return None;
            }
            let mut state = State { next: Vec::new(), matches: Vec::new() };
            for spelling in classes() {
                let (next, matched) = self.step(&tuple, spelling)?;
                state.next.push(self.number(next));
                state.matches.extend(dfa.has_assertions.then_some(matched));
            }
            state.matches.push(self.step(&tuple, &[])?.1);
            dfa.states.push(state);
        }
        Some(())
    }

    /// The next tuple, and the rule that wins before this step.
    fn step(&mut self, tuple: &Tuple, spelling: &[u8]) -> Option<(Tuple, Option<usize>)> {
        let (mut next, mut matched) = (Vec::with_capacity(tuple.len()), Vec::new());
        for (part, state) in self.parts.iter_mut().zip(tuple) {
            next.push(match *state {
                Some(state) => part.step(state, spelling, &mut matched)?,
                None => None,
            });
        }
        let winner = matched.iter().min().copied();
        matched
            .into_iter()
            .filter(|&rule| Some(rule) != winner)
            .for_each(|loser| self.rivals[loser] = winner);
        Some((next, winner))
    }

    fn number(&mut self, tuple: Tuple) -> usize {
        if tuple.iter().all(Option::is_none) {
            return 0;
        }
        *self.numbers.entry(tuple).or_insert_with_key(|tuple| {
            self.tuples.push(tuple.clone());
            self.first + self.tuples.len() - 1
        })
    }
}
