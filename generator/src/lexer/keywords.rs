//! Finds the literals that a pattern matches anyway, as an identifier does a keyword.
//!
//! Such a literal changes no token's length. So it can be looked up after the pattern has matched,
//! and the DFA is spared a state for each of its letters.

use std::collections::HashMap;

use super::dfa::Dfa;
use super::look_ahead::Patterns;
use super::pattern;
use crate::collections::SortedSet;
use crate::grammar::{Grammar, LexicalRule, Matches, ModeId};

/// The runtime's table keeps lengths, modes, codes and offsets in 16 bits.
const CAPACITY: usize = u16::MAX as usize;

#[derive(Default)]
pub(super) struct Found {
    pub keywords: Vec<(usize, ModeId)>,
    /// For each rule, whether it matches a keyword.
    pub hosts: Vec<bool>,
    /// The candidates that must be in the DFA after all.
    pub left_over: SortedSet<(usize, ModeId)>,
    /// A rule that only repeats the text of an earlier one, and that one.
    pub repeated: Vec<(usize, usize)>,
}

pub(super) fn is_candidate(grammar: &Grammar, rule: &LexicalRule) -> bool {
    let Matches::Literal(units) = &rule.matches else { return false };
    units.iter().any(|unit| unit.character.is_alphabetic())
        && (!grammar.settings.case_insensitive
            || units.iter().all(|unit| unit.character.is_ascii()))
}

/// The bytes of a candidate, as the runtime's table wants them.
pub(super) fn text(grammar: &Grammar, rule: &LexicalRule) -> Vec<u8> {
    let Matches::Literal(units) = &rule.matches else { return Vec::new() };
    let bytes = pattern::literal_bytes(grammar, units);
    if grammar.settings.case_insensitive { bytes.to_ascii_lowercase() } else { bytes }
}

/// `dfa` has every rule but the candidates.
pub(super) fn find(grammar: &Grammar, patterns: &Patterns, dfa: &Dfa) -> Found {
    let rules = &grammar.lexicon.rules;
    let mut found = Found { hosts: vec![false; rules.len()], ..Found::default() };
    let (mut first_with_text, mut size) = (HashMap::new(), 0);
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| is_candidate(grammar, rule)) {
        let text = text(grammar, rule);
        for &mode in &rule.modes {
            let first = *first_with_text.entry((text.clone(), mode)).or_insert(index);
            size += text.len();
            if first != index {
                found.repeated.push((index, first));
                continue;
            }
            let fits = size.max(grammar.terminal_count + index).max(mode.0 as usize) <= CAPACITY;
            // A pattern that matches only a few texts may be hidden by the literal, which the DFA would show.
            let is_fit = |&host: &usize| {
                patterns.wholes[host].properties().maximum_len().is_none()
                    && !patterns.is_conditional(host)
            };
            match hosts(grammar, dfa, &text, mode) {
                Some(hosts) if fits && hosts.iter().all(is_fit) => {
                    for host in hosts {
                        found.hosts[host] = true;
                    }
                    found.keywords.push((index, mode));
                }
                _ => {
                    found.left_over.insert((index, mode));
                }
            }
        }
    }
    found
}

/// The rules that match `text`, if one does in every context and however its case is written.
fn hosts(grammar: &Grammar, dfa: &Dfa, text: &[u8], mode: ModeId) -> Option<Vec<usize>> {
    let states = states_after(grammar, dfa, text, mode);
    states.iter().flat_map(|&state| &dfa.states[state].matches).copied().collect()
}

/// The states that `text` leads to, in any context and however its case is written.
pub(super) fn states_after(grammar: &Grammar, dfa: &Dfa, text: &[u8], mode: ModeId) -> Vec<usize> {
    let characters: Vec<char> = match dfa.alphabet.is_text {
        true => String::from_utf8_lossy(text).chars().collect(),
        false => text.iter().map(|&byte| byte.into()).collect(),
    };
    let mut states = dfa.starts[mode].clone();
    for character in characters {
        let other_case = if grammar.settings.case_insensitive {
            character.to_ascii_uppercase()
        } else {
            character
        };
        let classes =
            [character, other_case].map(|character| dfa.alphabet.class_of(character.into()));
        states = states
            .iter()
            .flat_map(|&state| classes.map(|class| dfa.states[state].next[class]))
            .collect();
        states.sort_unstable();
        states.dedup();
    }
    states
}
