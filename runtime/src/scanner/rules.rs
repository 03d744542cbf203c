//! What the grammar declares for each code that the scanner can match.

use alloc::borrow::Cow;

use crate::index::{Code, Mode, Terminal};
use crate::tables::Numbers;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexicalRules {
    /// The codes from here on are lexical rules. It is 0 in format 1, which has none of this.
    pub terminal_count: usize,
    /// By lexical rule: an [`Outcome`], and then a [`ModeChange`].
    pub effects: Numbers,
    /// The display names of the terminals.
    pub names: Cow<'static, str>,
    pub name_ends: Numbers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Skip,
    More,
    Token(Terminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Stay,
    Pop,
    Push(Mode),
    Begin(Mode),
}

impl Outcome {
    pub fn encode(self) -> usize {
        match self {
            Self::Skip => 0,
            Self::More => 1,
            Self::Token(terminal) => 2 + terminal.index(),
        }
    }
}

impl ModeChange {
    pub fn encode(self) -> usize {
        match self {
            Self::Stay => 0,
            Self::Pop => 1,
            Self::Push(mode) => 2 + 2 * mode.index(),
            Self::Begin(mode) => 3 + 2 * mode.index(),
        }
    }
}

impl LexicalRules {
    pub const UNKNOWN: Self = Self {
        terminal_count: 0,
        effects: Numbers::EMPTY,
        names: Cow::Borrowed(""),
        name_ends: Numbers::EMPTY,
    };

    pub(crate) fn are_known(&self) -> bool {
        self.terminal_count > 0
    }

    #[inline(always)]
    pub(super) fn effects_of(&self, code: Code) -> Option<(Outcome, ModeChange)> {
        let Some(rule) = code.index().checked_sub(self.terminal_count) else {
            return Some((Outcome::Token(Terminal::new(code.index())), ModeChange::Stay));
        };
        if !self.are_known() {
            return None;
        }
        let outcome = match self.effects.get(2 * rule) {
            0 => Outcome::Skip,
            1 => Outcome::More,
            number => Outcome::Token(Terminal::new(number - 2)),
        };
        let change = match self.effects.get(2 * rule + 1) {
            0 => ModeChange::Stay,
            1 => ModeChange::Pop,
            number if number % 2 == 0 => ModeChange::Push(Mode::new(number / 2 - 1)),
            number => ModeChange::Begin(Mode::new(number / 2 - 1)),
        };
        Some((outcome, change))
    }

    #[inline(always)]
    pub(super) fn outcome_of(&self, code: Code) -> Option<Outcome> {
        self.effects_of(code).map(|(outcome, _)| outcome)
    }

    /// The token that a match with this code is, if it is one.
    #[inline(always)]
    pub(crate) fn terminal_of(&self, code: Code) -> Option<Terminal> {
        match self.outcome_of(code)? {
            Outcome::Token(terminal) => Some(terminal),
            Outcome::Skip | Outcome::More => None,
        }
    }

    pub(super) fn name(&self, terminal: Terminal) -> &str {
        &self.names[self.name_ends.range(terminal.index())]
    }
}
