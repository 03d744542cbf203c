//! What an action does, as far as a recogniser cares.

use std::collections::BTreeMap;

use zubr::internals::grammar::SymbolId;

use super::c::Token;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    #[default]
    Skip,
    More,
    Token(SymbolId),
    /// It reports an error, or returns a number that the grammar does not know.
    Invalid,
    /// `REJECT`: the text goes to the next best rule.
    Reject,
    /// It returns something that cannot be worked out.
    Unknown,
}

impl Outcome {
    pub const END: Self = Self::Token(SymbolId::END);
}

/// With the number of a start condition, or later of a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Change {
    Begin(usize),
    Push(usize),
    Pop,
}

impl Change {
    pub fn target(self) -> Option<usize> {
        match self {
            Self::Begin(target) | Self::Push(target) => Some(target),
            Self::Pop => None,
        }
    }

    /// Adds it to those before it, and leaves the shortest list that does the same.
    pub fn append_to(self, changes: &mut Vec<Self>) {
        let last = changes.pop();
        match (last, self) {
            (Some(Self::Push(_)), Self::Pop) => {}
            (Some(Self::Push(_)), Self::Begin(target)) => changes.push(Self::Push(target)),
            (Some(Self::Begin(_)), Self::Begin(_) | Self::Pop) => self.append_to(changes),
            (Some(Self::Pop), Self::Push(target)) => Self::Begin(target).append_to(changes),
            _ => changes.extend(last.into_iter().chain([self])),
        }
    }
}

/// A place in the matched text: so many bytes after its start, or before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Offset {
    Start(usize),
    End(usize),
}

/// The values of some variables.
pub type Memory = BTreeMap<Token, i64>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Effect {
    pub outcome: Outcome,
    pub changes: Vec<Change>,
    /// The text from here on is read again.
    pub given_back: Option<Offset>,
    /// The action has read on to the end of the input.
    pub is_at_end: bool,
    /// The new values of the variables that are followed.
    pub assigned: Memory,
}
