//! Finds the tokens about which a contextual lexer has to ask the parser.
//!
//! If nothing else matches the text of a token or any start of it, the lexer gives that token whether
//! or not it can come next. So most names, numbers and signs cost no question.

use super::dfa::Dfa;
use super::keywords;
use crate::grammar::{Grammar, LexicalRule, Matches, ModeId};

/// What has matched on the ways to a state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passed {
    Nothing,
    Only { code: usize },
    Several,
}

impl Passed {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// By code, 1 if it is contested. `codes` has that of each lexical rule.
pub(super) fn table(
    grammar: &Grammar,
    dfa: &Dfa,
    keywords: &[(usize, ModeId)],
    codes: &[usize],
) -> Vec<usize> {
    let rules = &grammar.lexicon.rules;
    let mut pending: Vec<(usize, Passed)> =
        dfa.starts.iter().flatten().map(|&start| (start, Passed::Nothing)).collect();
    // A keyword is a rival of a longer match only if it does not end inside a word there.
    let breaks = word_breaks(dfa);
    for &(rule, mode) in keywords {
        let text = keywords::text(grammar, &rules[rule]);
        for state in keywords::states_after(grammar, dfa, &text, mode) {
            let nexts = dfa.states[state].next.iter().zip(&breaks);
            let ends = nexts.filter(|&(_, &is_break)| is_break || !ends_in_ascii_word(&text));
            pending.extend(ends.map(|(&next, _)| (next, Passed::Several)));
        }
    }

    let mut passed: Vec<Option<Passed>> = vec![None; dfa.states.len()];
    while let Some((state, before)) = pending.pop() {
        let here = dfa.states[state].lists.iter().flatten();
        let known = passed[state].unwrap_or(Passed::Nothing).and(before);
        let all = here.fold(known, |all, &rule| all.and(Passed::Only { code: codes[rule] }));
        if state != 0 && passed[state].replace(all) != Some(all) {
            pending.extend(dfa.states[state].next.iter().map(|&next| (next, all)));
        }
    }

    let mut contested = vec![0; grammar.terminal_count + rules.len()];
    let disputed = dfa.states.iter().zip(passed).filter(|(_, it)| *it == Some(Passed::Several));
    let winners = disputed.flat_map(|(state, _)| state.matches.iter().flatten().copied());
    let words = (0..rules.len()).filter(|&rule| may_be_word(&rules[rule]));
    for rule in winners.chain(words).chain(keywords.iter().map(|&(rule, _)| rule)) {
        contested[codes[rule]] = usize::from(rules[rule].token().is_some());
    }
    contested
}

fn is_ascii_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn ends_in_ascii_word(text: &[u8]) -> bool {
    text.last().is_some_and(|&last| is_ascii_word(last))
}

/// Whether it is a literal that could end inside a word.
fn may_be_word(rule: &LexicalRule) -> bool {
    let Matches::Literal(units) = &rule.matches else { return false };
    units.last().is_some_and(|unit| unit.character.is_alphanumeric() || unit.character == '_')
}

/// By class, whether it may have a character that is no part of a word.
fn word_breaks(dfa: &Dfa) -> Vec<bool> {
    let mut breaks = vec![false; dfa.alphabet.class_count];
    for byte in (0..0x80).filter(|&byte| !is_ascii_word(byte)) {
        breaks[dfa.alphabet.class_of(byte.into())] = true;
    }
    for (_, class) in dfa.alphabet.runs_from(0x80) {
        breaks[class] = true;
    }
    breaks
}
