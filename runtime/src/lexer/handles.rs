//! What an action can do to the lexer.

use alloc::vec::Vec;

use super::lexing::Lexed;
use crate::index::Terminal;
use crate::span::Span;
use crate::text::Input;

/// The lexer's modes: `$modes` in an action.
///
/// A change takes effect with the next token that is read.
#[derive(Clone, Debug)]
pub struct Modes<Mode> {
    current: Mode,
    pushed_over: Vec<Mode>,
}

impl<Mode: Copy> Modes<Mode> {
    #[inline]
    pub(crate) fn starting_in(initial: Mode) -> Self {
        Self { current: initial, pushed_over: Vec::new() }
    }

    /// The mode in which the next token will be read.
    #[inline]
    pub fn current(&self) -> Mode {
        self.current
    }

    /// How many pushes have not been popped.
    #[inline]
    pub fn depth(&self) -> usize {
        self.pushed_over.len()
    }

    /// Enters a mode, and remembers the current one.
    #[inline]
    pub fn push(&mut self, mode: Mode) {
        self.pushed_over.push(core::mem::replace(&mut self.current, mode));
    }

    /// Goes back to the mode before the last push. Returns `false` if there was none.
    #[inline]
    pub fn pop(&mut self) -> bool {
        let Some(mode) = self.pushed_over.pop() else { return false };
        self.current = mode;
        true
    }

    /// Replaces the current mode.
    #[inline]
    pub fn begin(&mut self, mode: Mode) {
        self.current = mode;
    }
}

/// The lexer, just after it has matched a token: `$lexer` in a token's action.
#[derive(Debug)]
pub struct Lexer<'input, I: ?Sized, Token> {
    input: &'input I,
    span: Span,
    /// The offset of `input` in a stream.
    origin: usize,
    replacement: Option<Replacement<Token>>,
}

#[derive(Debug)]
enum Replacement<Token> {
    Token(Token),
    Nothing,
}

impl<'input, I: ?Sized + Input, Token> Lexer<'input, I, Token> {
    #[inline]
    pub(crate) fn after(input: &'input I, span: Span) -> Self {
        Self { input, span, origin: 0, replacement: None }
    }

    #[inline]
    pub(crate) fn with_origin(self, origin: usize) -> Self {
        Self { origin, ..self }
    }

    /// Sets the token's span, and gives what the action has put in its place, if anything.
    #[inline]
    pub(crate) fn conclude<Value>(
        self,
        span: &mut Span,
        classify: impl FnOnce(Token) -> (Terminal, Value),
    ) -> Option<Lexed<Value>> {
        *span = self.span;
        Some(match self.replacement? {
            Replacement::Token(token) => {
                let (terminal, value) = classify(token);
                Lexed::Token(terminal, value)
            }
            Replacement::Nothing => Lexed::Skip,
        })
    }

    /// The token's span, with what has been consumed.
    pub fn span(&self) -> Span {
        self.span.shifted(self.origin)
    }

    /// The input after the token.
    pub fn rest(&self) -> &'input I {
        self.input.slice(Span::new(self.span.end, self.input.bytes().len()))
    }

    /// Makes the next `length` bytes part of the token, and returns them.
    ///
    /// It returns `None`, and consumes nothing, if the input is shorter or if that would split a
    /// character.
    pub fn consume(&mut self, length: usize) -> Option<&'input I> {
        let end = self.span.end.checked_add(length).filter(|&end| self.input.is_boundary(end))?;
        Some(self.input.slice(Span::new(core::mem::replace(&mut self.span.end, end), end)))
    }

    /// Makes the token only its first `length` bytes. The rest is read again.
    ///
    /// A length inside a character keeps all of that, and one beyond the token changes nothing.
    pub fn keep(&mut self, length: usize) {
        let mut shorter = self.span.start.saturating_add(length)..self.span.end;
        self.span.end = shorter.find(|&end| self.input.is_boundary(end)).unwrap_or(self.span.end);
    }

    /// Gives the parser `token`, of any kind, in place of the one that was matched.
    pub fn replace(&mut self, token: Token) {
        self.replacement = Some(Replacement::Token(token));
    }

    /// Drops the token, as `%skip` would.
    pub fn skip(&mut self) {
        self.replacement = Some(Replacement::Nothing);
    }
}
