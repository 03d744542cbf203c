//! Makes a pattern whose longest match is the match that the `regex` crate prefers.
//!
//! That crate takes the first alternative that leads to a match, so on `ab` the pattern `a|ab` gives
//! `a`. Its DFA accepts just the texts that it can prefer. Where they are not all of the pattern's, a
//! new pattern is read off that DFA, by the state elimination of Brzozowski and McCluskey (1963).

use std::collections::BTreeMap;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::regex::{LARGEST_AUTOMATON, Regex};

/// So many states and sets of characters are compared, and so many states are eliminated.
const MOST_COMPARED: usize = 500;
const MOST_ELIMINATED: usize = 12;

pub enum Preference {
    /// zubr matches the same.
    Same,
    Rewritten(Regex),
    /// It matches something else, or the pattern is too large to tell.
    Unknown,
}

/// For each state, whether it accepts, and where each set of characters leads. The first is the start.
type Automaton = Vec<(bool, Vec<Option<usize>>)>;

pub fn of(regex: &Regex) -> Preference {
    let (mut has_choice, mut is_lazy, mut sets) = (false, false, Vec::new());
    let mut pending = vec![&regex.hir];
    while let Some(hir) = pending.pop() {
        match hir.kind() {
            HirKind::Alternation(_) => has_choice = true,
            HirKind::Repetition(repetition) => is_lazy |= !repetition.greedy,
            HirKind::Class(Class::Unicode(set)) => sets.push(set.clone()),
            HirKind::Class(Class::Bytes(set)) => sets.extend(set.to_unicode_class()),
            HirKind::Literal(literal) => {
                sets.extend(String::from_utf8_lossy(&literal.0).chars().map(single))
            }
            _ => {}
        }
        pending.extend(hir.kind().subs());
    }
    if !regex.hir.properties().look_set().is_empty() {
        return if has_choice { Preference::Unknown } else { Preference::Same };
    }
    let compared = || {
        let alphabet = partition(&sets)?;
        let preferred = automaton(&regex.hir, MatchKind::LeftmostFirst, false, &alphabet)?;
        // In zubr, a pattern with a lazy quantifier ends at its first match.
        if are_equal(&preferred, &automaton(&regex.hir, MatchKind::All, is_lazy, &alphabet)?) {
            return Some(Preference::Same);
        }
        Some(Preference::Rewritten(Regex::from_hir(eliminate(&minimal(&preferred), &alphabet)?)))
    };
    compared().unwrap_or(Preference::Unknown)
}

fn single(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

/// The largest sets of characters that none of `sets` tells apart.
fn partition(sets: &[ClassUnicode]) -> Option<Vec<ClassUnicode>> {
    let mut parts = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
    for set in sets {
        for mut outside in std::mem::take(&mut parts) {
            let mut inside = outside.clone();
            inside.intersect(set);
            outside.difference(set);
            parts.extend([inside, outside].into_iter().filter(|it| !it.ranges().is_empty()));
        }
        if parts.len() > MOST_COMPARED {
            return None;
        }
    }
    Some(parts)
}

fn automaton(
    hir: &Hir,
    kind: MatchKind,
    stops: bool,
    alphabet: &[ClassUnicode],
) -> Option<Automaton> {
    let config = thompson::Config::new().nfa_size_limit(Some(LARGEST_AUTOMATON));
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
    // To clear the cache would change the states' numbers.
    let config = DFA::config()
        .match_kind(kind)
        .cache_capacity(8 * LARGEST_AUTOMATON)
        .minimum_cache_clear_count(Some(0));
    let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
    let cache: &mut Cache = &mut dfa.create_cache();
    let start = dfa.start_state_forward(cache, &Input::new("").anchored(Anchored::Yes)).ok()?;
    let (mut states, mut automaton): (Vec<LazyStateID>, Automaton) = (vec![start], Vec::new());
    while let Some(&state) = states.get(automaton.len()) {
        let accepts = dfa.next_eoi_state(cache, state).ok()?.is_match();
        let mut targets = Vec::new();
        for set in alphabet {
            let mut next = state;
            for byte in set.ranges()[0].start().to_string().bytes() {
                next = dfa.next_state(cache, next, byte).ok()?;
            }
            targets
                .push((!(next.is_dead() || accepts && stops)).then(|| number(&mut states, next)));
        }
        automaton.push((accepts, targets));
        if states.len() > MOST_COMPARED {
            return None;
        }
    }
    Some(automaton)
}

/// The index of an item, which is added if it is new.
fn number<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|other| *other == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

/// Moore's algorithm. It leaves out what leads to no match, and numbers the states in the order in which
/// they are reached, so equal languages give equal automata.
fn minimal(automaton: &Automaton) -> Automaton {
    // The state after the last stands for a missing target.
    let dead = automaton.len();
    let row = |state: usize, blocks: &[usize]| -> Vec<usize> {
        let targets = automaton.get(state).map_or(&[][..], |it| &it.1);
        (0..automaton[0].1.len())
            .map(|set| blocks[targets.get(set).copied().flatten().unwrap_or(dead)])
            .collect()
    };
    let accepts = |state: usize| automaton.get(state).is_some_and(|it| it.0);
    let mut blocks = vec![0; dead + 1];
    loop {
        let mut rows = BTreeMap::new();
        let block_of = |state: usize| {
            let count = rows.len();
            *rows.entry((accepts(state), row(state, &blocks))).or_insert(count)
        };
        let finer: Vec<usize> = (0..=dead).map(block_of).collect();
        if std::mem::replace(&mut blocks, finer) == blocks {
            break;
        }
    }
    let (mut reached, mut minimal) = (vec![blocks[0]], Automaton::new());
    while let Some(state) =
        reached.get(minimal.len()).and_then(|it| blocks.iter().position(|block| block == it))
    {
        let target = |block: usize| (block != blocks[dead]).then(|| number(&mut reached, block));
        minimal.push((accepts(state), row(state, &blocks).into_iter().map(target).collect()));
    }
    minimal
}

fn are_equal(first: &Automaton, second: &Automaton) -> bool {
    minimal(first) == minimal(second)
}

fn eliminate(automaton: &Automaton, alphabet: &[ClassUnicode]) -> Option<Hir> {
    if automaton.len() > MOST_ELIMINATED {
        return None;
    }
    let (start, end) = (automaton.len(), automaton.len() + 1);
    let mut edges = BTreeMap::from([((start, 0), Hir::empty())]);
    let add = |edges: &mut BTreeMap<(usize, usize), Hir>, ends: (usize, usize), hir: Hir| {
        let choices = edges.remove(&ends).into_iter().chain([hir]).collect();
        edges.insert(ends, Hir::alternation(choices));
    };
    for (state, (accepts, targets)) in automaton.iter().enumerate() {
        for (set, &target) in alphabet.iter().zip(targets) {
            if let Some(target) = target {
                add(&mut edges, (state, target), Hir::class(Class::Unicode(set.clone())));
            }
        }
        if *accepts {
            add(&mut edges, (state, end), Hir::empty());
        }
    }
    for state in (0..automaton.len()).rev() {
        let looped = edges.remove(&(state, state)).map_or(Hir::empty(), |sub| {
            Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: Box::new(sub) })
        });
        let (touching, others): (BTreeMap<_, _>, _) =
            edges.into_iter().partition(|((from, to), _)| *from == state || *to == state);
        edges = others;
        for (&(from, _), before) in touching.iter().filter(|((_, to), _)| *to == state) {
            for (&(_, to), after) in touching.iter().filter(|((from, _), _)| *from == state) {
                add(
                    &mut edges,
                    (from, to),
                    Hir::concat(vec![before.clone(), looped.clone(), after.clone()]),
                );
            }
        }
        if edges.values().map(|hir| hir.to_string().len()).sum::<usize>() > 10 * MOST_COMPARED {
            return None;
        }
    }
    edges.remove(&(start, end))
}

#[cfg(test)]
mod tests {
    use regex_automata::nfa::thompson::pikevm::PikeVM;

    use super::*;

    #[test]
    fn the_longest_match_of_the_new_pattern_is_the_preferred_one() {
        for pattern in ["a|ab", "a(bb|ba|[^a])*a", "a.*?b+", "(a|ab)(b|bba)?", "a?(ab)?"] {
            let old = PikeVM::new(pattern).unwrap();
            let regex = Regex::new(pattern).unwrap();
            let matches = match of(&regex) {
                Preference::Rewritten(new) => {
                    Regex::new(new.spelling().trim_matches('/')).unwrap().matcher()
                }
                _ => panic!("{pattern} is not rewritten"),
            };
            for number in 2..1024_u32 {
                let text = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
                let found =
                    old.find(&mut old.create_cache(), Input::new(&text).anchored(Anchored::Yes));
                let longest = (0..=text.len()).rfind(|&end| matches(&text[..end]));
                assert_eq!(longest, found.map(|it| it.end()), "{pattern} on {text}");
            }
        }
    }

    #[test]
    fn the_usual_patterns_stay() {
        for pattern in [r#""(\\.|[^"\\])*""#, r"\w+", r"(?s)/\*.*?\*/", "ab|a", "(?m)//.*?$"] {
            assert!(matches!(of(&Regex::new(pattern).unwrap()), Preference::Same), "{pattern}");
        }
    }
}
