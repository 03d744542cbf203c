//! The tokens and the steps of a parse.

use alloc::vec::Vec;

use crate::glr::Event;
use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Shift(Terminal),
    /// Of `error`, of the end, or of a token that a repair has inserted.
    ShiftMadeUp(Terminal),
    Reduce(Rule),
    /// The rule's action has taken its symbols, and given no value.
    Stop(Rule),
    Pop,
    Skip(Terminal),
    Fork(Event),
    /// `%merge` takes a symbol off the stack, and puts one back.
    Save,
    Restore(Symbol),
}

#[derive(Debug, Default)]
pub(super) struct Recording {
    /// `None` is text that gave no token.
    pub tokens: Vec<(Option<Terminal>, Span)>,
    pub has_ended: bool,
    /// The index of the next token.
    pub position: usize,
    /// Each with the position before it.
    pub steps: Vec<(Step, usize)>,
}

impl Recording {
    pub fn add(&mut self, step: Step) {
        self.steps.push((step, self.position));
    }

    /// How far ahead the token with this span is, if the input has one.
    fn distance_to(&self, span: Span) -> Option<usize> {
        self.tokens[self.position..].iter().position(|it| it.0.is_some() && it.1 == span)
    }

    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        match self.distance_to(span) {
            Some(distance) if terminal != Terminal::ERROR && terminal != Terminal::END => {
                self.add(Step::Shift(terminal));
                self.position += distance + 1;
            }
            _ => self.add(Step::ShiftMadeUp(terminal)),
        }
    }

    pub fn skip(&mut self, terminal: Terminal, span: Span) {
        self.add(Step::Skip(terminal));
        // A repair also deletes tokens that the parser has not come to.
        self.position += usize::from(self.distance_to(span) == Some(0));
    }
}
