//! The lexer's automaton, which reads classes of characters.

use super::alphabet::Alphabet;
use crate::collections::IndexVec;
use crate::grammar::ModeId;

#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    pub has_assertions: bool,
    /// State 0 is dead.
    pub states: Vec<State>,
    /// With assertions: one for each class before, and last for the start of the input.
    pub starts: IndexVec<ModeId, Vec<usize>>,
    /// Likewise for each part of a pattern that looks ahead. Its matches count as those of its rule.
    pub part_starts: Vec<Vec<usize>>,
}

impl Dfa {
    /// The lexical rule that takes most of a whole input, and how many characters. Keywords are not looked up.
    pub fn longest_match(&self, mode: ModeId, input: &[u32]) -> Option<(usize, usize)> {
        let (mut state, mut longest) = (&self.states[*self.starts[mode].last()?], None);
        for index in 0..=input.len() {
            let class = input.get(index).map(|&character| self.alphabet.class_of(character));
            let matched = class.and_then(|class| state.matches.get(class)).or(state.matches.last());
            longest = matched.copied().flatten().map(|rule| (rule, index)).or(longest);
            state = &self.states[class.map_or(0, |class| state.next[class])];
        }
        longest
    }

    /// For each state, whether a token of some mode can get there.
    pub fn reachable(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.states.len()];
        let mut pending: Vec<usize> = self.starts.iter().flatten().copied().collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state], true) {
                pending.extend(self.states[state].next.iter().filter(|&&next| !is_reached[next]));
            }
        }
        is_reached
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// By class.
    pub next: Vec<usize>,
    /// The lexical rule that has matched. With assertions: one for each class after, and last for
    /// the end of the input.
    pub matches: Vec<Option<usize>>,
    /// For each of those, all the rules that might be the token, the best first. It is empty in a
    /// lexer that always takes the best.
    pub lists: Vec<Vec<usize>>,
}

impl State {
    /// The rules that can be the token here, in some context. One may come several times.
    pub fn all_matches(&self) -> impl Iterator<Item = usize> {
        self.matches.iter().flatten().chain(self.lists.iter().flatten()).copied()
    }
}
