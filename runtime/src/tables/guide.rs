//! What the rules say about mistakes. Valid input needs none of it.

use alloc::borrow::Cow;

use super::numbers::Numbers;
use crate::index::{Nonterminal, State, Terminal};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guide {
    /// The [`Role`] of each terminal. It is empty in format 1, as is all the rest.
    pub roles: Numbers,
    /// Sorted pairs of a state and a [`Fact`].
    pub facts: Numbers,
    /// A bit for each terminal that opens a pair, by its number modulo 64.
    pub openers: u64,
    /// The phrases and messages that facts name. Each has a text, and some terminals.
    pub texts: Cow<'static, str>,
    pub text_ends: Numbers,
    pub terminals: Numbers,
    pub terminal_ends: Numbers,
    /// Sorted pairs of a terminal, and one that its action may put in its place.
    pub replacements: Numbers,
}

/// What a token is for. People leave out the first kinds most often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It ends an element of a list, as `;` does.
    Terminator,
    Separator,
    Closer,
    /// A rule needs it between its parts, as with `=` or `then`.
    Link,
    Operator,
    /// Other punctuation, which starts something.
    Opener,
    /// A token with a pattern and a `%placeholder`.
    Placeholder,
    /// Any other token with a pattern.
    Value,
    WordOperator,
    Keyword,
}

/// Something that holds whenever a state is on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// Its token opens a pair that this one closes.
    Opens(Terminal),
    /// Its token is this closer of a pair.
    Closes(Terminal),
    /// Its symbol is this list, which grows at its end.
    List(Nonterminal),
    /// Its last so many symbols are an element of a list that grows at its start.
    Element(usize),
    /// Its symbol separates two elements of a list.
    Separated,
    /// A nonterminal with a `%display` can come next. The terminals of the text start it.
    Phrase(usize),
    /// The text is the `%message` for its terminal. If that is unknown, the next text names a character.
    Message(usize),
}

const FACT_KINDS: usize = 8;

impl Role {
    const ALL: [Self; 10] = [
        Self::Terminator,
        Self::Separator,
        Self::Closer,
        Self::Link,
        Self::Operator,
        Self::Opener,
        Self::Placeholder,
        Self::Value,
        Self::WordOperator,
        Self::Keyword,
    ];

    pub(crate) fn separates(self) -> bool {
        matches!(self, Self::Terminator | Self::Separator)
    }

    pub(crate) fn is_value(self) -> bool {
        matches!(self, Self::Placeholder | Self::Value)
    }
}

impl Fact {
    pub fn encode(self) -> usize {
        let (kind, argument) = match self {
            Self::Opens(closer) => (0, closer.index()),
            Self::Closes(closer) => (1, closer.index()),
            Self::List(list) => (2, list.index()),
            Self::Element(length) => (3, length),
            Self::Phrase(text) => (4, text),
            Self::Message(text) => (5, text),
            Self::Separated => (6, 0),
        };
        argument * FACT_KINDS + kind
    }

    fn decode(number: usize) -> Option<Self> {
        let argument = number / FACT_KINDS;
        Some(match number % FACT_KINDS {
            0 => Self::Opens(Terminal::new(argument)),
            1 => Self::Closes(Terminal::new(argument)),
            2 => Self::List(Nonterminal::new(argument)),
            3 => Self::Element(argument),
            4 => Self::Phrase(argument),
            5 => Self::Message(argument),
            6 => Self::Separated,
            _ => return None,
        })
    }
}

impl Guide {
    pub const NONE: Self = Self {
        roles: Numbers::EMPTY,
        facts: Numbers::EMPTY,
        openers: 0,
        texts: Cow::Borrowed(""),
        text_ends: Numbers::EMPTY,
        terminals: Numbers::EMPTY,
        terminal_ends: Numbers::EMPTY,
        replacements: Numbers::EMPTY,
    };

    pub fn opener_bit(terminal: Terminal) -> u64 {
        1 << (terminal.index() % 64)
    }

    #[inline(always)]
    pub(crate) fn may_open(&self, terminal: Terminal) -> bool {
        self.openers >> (terminal.index() % 64) & 1 != 0
    }

    pub(crate) fn role(&self, terminal: Terminal) -> Option<Role> {
        (!self.roles.is_empty()).then(|| Role::ALL[self.roles.get(terminal.index())])
    }

    pub(crate) fn facts(&self, state: State) -> impl Iterator<Item = Fact> {
        self.facts.paired_with(state.index()).filter_map(Fact::decode)
    }

    pub(crate) fn holds(&self, state: State, fact: Fact) -> bool {
        self.facts(state).any(|it| it == fact)
    }

    pub(crate) fn text(&self, index: usize) -> &str {
        &self.texts[self.text_ends.range(index)]
    }

    pub(crate) fn has_terminal(&self, text: usize, terminal: Terminal) -> bool {
        self.terminal_ends.range(text).any(|index| self.terminals.get(index) == terminal.index())
    }

    pub(crate) fn replacements(&self, terminal: Terminal) -> impl Iterator<Item = Terminal> {
        self.replacements.paired_with(terminal.index()).map(Terminal::new)
    }
}
