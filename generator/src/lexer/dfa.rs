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
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// By class.
    pub next: Vec<usize>,
    /// The lexical rule that has matched. With assertions: one for each class after, and last for
    /// the end of the input.
    pub matches: Vec<Option<usize>>,
}
