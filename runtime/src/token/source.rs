//! What the engine asks of whatever gives it tokens.

use crate::error::Error;
use crate::index::{Rule, Terminal};
use crate::scanner::{Revision, Text};
use crate::span::Span;
use crate::span_stack::Spans;

#[derive(Clone, Debug)]
pub struct Token<Value> {
    pub terminal: Terminal,
    pub span: Span,
    pub value: Value,
}

impl<Value: Default> Token<Value> {
    /// The end of an input of this length.
    #[inline(always)]
    pub fn end(length: usize) -> Self {
        Self { terminal: Terminal::END, span: Span::new(length, length), value: Value::default() }
    }
}

/// The part of a grammar's code that decides what is parsed. It runs whether the parser builds
/// values, a tree or a forest.
pub trait Host {
    /// The value of a token. The default is that of a token without one.
    type Value: Default;
    /// What an action can fail with.
    type Failure;

    /// `%initial-action`
    fn begin(&mut self) -> Result<(), Self::Failure> {
        Ok(())
    }

    /// Whether the rule's `%?{ … }` holds.
    fn allows(&mut self, _rule: Rule, _spans: Spans<'_>) -> bool {
        true
    }

    /// The rules whose predicates read spans, in their order, each with the number of symbols that
    /// it looks back on.
    fn windows(&self) -> &[(usize, usize)] {
        &[]
    }
}

/// Why there is no next token.
#[derive(Debug)]
pub enum Pause<Failure> {
    /// It has not been pushed yet.
    Starved,
    /// Asking again gives what follows the faulty text.
    Failed(Error<Failure>),
}

/// Whether the parser can go on with a token.
pub trait Takes {
    fn takes(&mut self, terminal: Terminal) -> bool;

    /// The same question, for code that is not inlined. The loop makes what that needs only here.
    #[inline(always)]
    fn lend<T>(&mut self, ask: impl FnOnce(&mut dyn FnMut(Terminal) -> bool) -> T) -> T {
        ask(&mut |terminal| self.takes(terminal))
    }
}

impl<F: FnMut(Terminal) -> bool> Takes for F {
    #[inline(always)]
    fn takes(&mut self, terminal: Terminal) -> bool {
        self(terminal)
    }
}

pub trait Source<H: Host> {
    /// Whether [`text`](Self::text) is sure to give one, whose sketch has a token wherever this has.
    const HAS_TEXT: bool = false;

    /// After the last token, this gives [`Terminal::END`] again and again. A contextual lexer asks
    /// `takes` whether the parser can go on with a token.
    fn next(
        &mut self,
        host: &mut H,
        takes: &mut impl Takes,
    ) -> Result<Token<H::Value>, Pause<H::Failure>>;

    /// The line and column of an offset, if there is a text.
    fn locate(&mut self, _offset: usize) -> Option<(usize, usize)> {
        None
    }

    /// A repair has made up a token or left one out, which `%layout` has to know.
    fn revise(&mut self, _host: &mut H, _terminal: Terminal, _revision: Revision) {}

    /// What the tokens are made of, if that is a text.
    fn text<'a>(&'a self, _host: &'a mut H) -> Option<Text<'a>> {
        None
    }
}

/// One pushed token.
impl<H: Host> Source<H> for Option<Token<H::Value>> {
    #[inline]
    fn next(
        &mut self,
        _: &mut H,
        _: &mut impl Takes,
    ) -> Result<Token<H::Value>, Pause<H::Failure>> {
        match self {
            Some(token) if token.terminal == Terminal::END => {
                Ok(Token { span: token.span, ..Token::end(0) })
            }
            _ => self.take().ok_or(Pause::Starved),
        }
    }
}
