//! How a tree lies in memory: one array, in the order in which the parser finishes the nodes.
//!
//! ```text
//! text       1      ␣      +      ␣      2
//! records    NUM e  Trivia '+'    Trivia NUM e  e
//! size       1   2  1      1      1      1   2  8
//! parent     1   6  5      4      3      1   1  0
//! next       0   1  1      1      2      0   5  0
//! ```
//!
//! A node starts where the record before its subtree ends. All links are distances, so a subtree is
//! a slice that means the same wherever it is put, once its ends are moved by one amount. That is
//! what reusing it after an edit takes.

use crate::index::{Rule, Symbol, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Record {
    /// It never falls from one record to the next.
    pub end: usize,
    pub tag: Tag,
    /// The number of records in its subtree, of which it is the last.
    pub size: u32,
    /// How far ahead its parent is. That is 1 for a last child, and 0 if it has none.
    pub parent: u32,
    /// How far ahead its next sibling is. A last child has how far back the first is.
    pub next: u32,
}

/// A [`Label`] in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Trivia,
    /// Text that was lost to a lexing error.
    Lost,
    /// A token, an error node, or a root that no rule has made.
    Symbol(Symbol),
    Rule(Rule),
}

impl Tag {
    pub const TRIVIA: Self = Self(0);
    pub const LOST: Self = Self(1);
    /// This bit marks a token of the input that has no text.
    const TEXTLESS: u32 = 1 << 31;
    pub const ERROR: Self = Self::symbol(Symbol::new(Terminal::ERROR.index()));

    #[inline(always)]
    pub const fn symbol(symbol: Symbol) -> Self {
        Self(2 * symbol.index() as u32 + 2)
    }

    #[inline(always)]
    pub const fn rule(rule: Rule) -> Self {
        Self(2 * rule.index() as u32 + 3)
    }

    #[inline(always)]
    pub fn label(self) -> Label {
        match Self(self.0 & !Self::TEXTLESS) {
            Self::TRIVIA => Label::Trivia,
            Self::LOST => Label::Lost,
            Self(number) if number % 2 == 0 => Label::Symbol(Symbol::new(number as usize / 2 - 1)),
            Self(number) => Label::Rule(Rule::new(number as usize / 2 - 1)),
        }
    }

    /// For a token such as an indent, which is empty though nothing is missing.
    pub fn textless(self) -> Self {
        Self(self.0 | Self::TEXTLESS)
    }

    pub fn is_textless(self) -> bool {
        self.0 & Self::TEXTLESS != 0
    }

    /// Whether it is text between tokens.
    #[inline(always)]
    pub fn is_gap(self) -> bool {
        self == Self::TRIVIA || self == Self::LOST
    }
}

/// Where the text of the records from `first` on starts.
#[inline(always)]
pub(super) fn start_of(records: &[Record], first: usize) -> usize {
    records.get(first.wrapping_sub(1)).map_or(0, |before| before.end)
}

/// Makes the subtrees from `first` on the children of the record that comes next.
#[inline(always)]
pub(super) fn adopt(records: &mut [Record], first: usize) {
    let records = &mut records[first..];
    let Some(last) = records.len().checked_sub(1) else { return };
    let (mut child, mut following) = (last, last);
    loop {
        let record = &mut records[child];
        record.parent = (last + 1 - child) as u32;
        record.next = (following - child) as u32;
        let Some(previous) = child.checked_sub(record.size as usize) else { break };
        (child, following) = (previous, child);
    }
    records[last].next = (last - child) as u32;
}
