//! The tables of a lexer that does more than take the longest match.

use crate::index::{Code, Terminal};
use crate::tables::Numbers;

/// Each table is empty unless the grammar has what it is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extensions {
    /// Whether there is any. A pattern for the end of the input is one, and so is `$lexer.keep`.
    pub are_used: bool,
    /// `%define lex.contextual`
    pub is_contextual: bool,
    /// By code: 1 if a contextual lexer may have to take another match in its place.
    pub contested: Numbers,
    /// For each entry of `matches`, where its list starts in `lists`.
    pub list_starts: Numbers,
    /// All that a state has matched, the best first, as each [`Listed`]. A list ends in 0.
    pub lists: Numbers,
    /// By lexical rule: its [`LookAhead`].
    pub look_aheads: Numbers,
    /// Like `starts`, for the parts of patterns that a [`LookAhead`] matches on their own.
    pub part_starts: Numbers,
    /// By lexical rule: its [`Keep`]. Only a lexer that runs no action needs it.
    pub keeps: Numbers,
    /// The terminals of `%layout`, in its order.
    pub layout: Numbers,
}

/// One of the rules that a state has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    pub code: Code,
    pub is_literal: bool,
    pub may_be_keyword: bool,
}

/// What follows the token in a pattern. In `head(?=tail)` the DFA matches both as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookAhead {
    /// The head has so many characters.
    FixedHead(usize),
    FixedTail(usize),
    /// The head is the part with this number, and the tail is the next.
    Parts {
        head: usize,
        is_lazy: bool,
        has_lazy_head: bool,
    },
    /// `(?!tail)`, with the number of that part.
    Negative(usize),
}

/// A call of `$lexer.keep` that needs no Rust to be understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    First(usize),
    AllBut(usize),
}

impl Listed {
    pub fn encode(self) -> usize {
        4 * (self.code.index() + 1)
            + 2 * usize::from(self.is_literal)
            + usize::from(self.may_be_keyword)
    }

    pub(super) fn decode(number: usize) -> Option<Self> {
        let code = Code::new((number / 4).checked_sub(1)?);
        Some(Self { code, is_literal: number & 2 != 0, may_be_keyword: number & 1 != 0 })
    }
}

impl LookAhead {
    /// No look-ahead is 0.
    pub fn encode(self) -> usize {
        match self {
            Self::FixedHead(length) => 8 * length + 1,
            Self::FixedTail(length) => 8 * length + 2,
            Self::Negative(part) => 8 * part + 3,
            Self::Parts { head, is_lazy, has_lazy_head } => {
                8 * head + 4 + usize::from(is_lazy) + usize::from(has_lazy_head)
            }
        }
    }

    #[inline(always)]
    pub(super) fn decode(number: usize) -> Option<Self> {
        Some(match (number / 8, number % 8) {
            (_, 0) => return None,
            (length, 1) => Self::FixedHead(length),
            (length, 2) => Self::FixedTail(length),
            (part, 3) => Self::Negative(part),
            (head, kind) => Self::Parts { head, is_lazy: kind > 4, has_lazy_head: kind > 5 },
        })
    }
}

impl Keep {
    /// No such call is 0.
    pub fn encode(self) -> usize {
        match self {
            Self::First(length) => 2 * length + 1,
            Self::AllBut(length) => 2 * length + 2,
        }
    }
}

impl Extensions {
    pub const NONE: Self = Self {
        are_used: false,
        is_contextual: false,
        contested: Numbers::EMPTY,
        list_starts: Numbers::EMPTY,
        lists: Numbers::EMPTY,
        look_aheads: Numbers::EMPTY,
        part_starts: Numbers::EMPTY,
        keeps: Numbers::EMPTY,
        layout: Numbers::EMPTY,
    };

    #[inline(always)]
    pub(crate) fn has_layout(&self) -> bool {
        !self.layout.is_empty()
    }

    /// Whether this is the token that a line end matches as.
    #[inline(always)]
    pub(crate) fn is_line_end(&self, terminal: Terminal) -> bool {
        self.has_layout() && self.layout.get(0) == terminal.index()
    }
}
