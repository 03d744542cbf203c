//! The trait that a file of format 1 implements for its lexer, and the types in it.

use alloc::vec::Vec;

use super::semantics::Semantics;
use super::table_types::LexerTables;
use crate::hint::rarely;
use crate::index::Terminal;
use crate::lexer::{self, Lexer, Modes};
use crate::scanner;
use crate::span::Span;
use crate::text;

pub trait Input: text::Input {
    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        text::Input::slice(self, span)
    }
}

impl Input for str {}

impl Input for [u8] {}

pub struct Match {
    pub code: usize,
    pub start: usize,
    pub end: usize,
}

impl Match {
    pub(super) const UNDECIDED: usize = usize::MAX;

    #[inline(always)]
    pub const fn undecided(start: usize) -> Self {
        rarely();
        Self { code: Self::UNDECIDED, start, end: start }
    }
}

pub struct ByteSet<const RANGES: usize> {
    pub ranges: [(u8, u8); RANGES],
    pub is_negated: bool,
}

impl<const RANGES: usize> ByteSet<RANGES> {
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], position: usize) -> usize {
        scanner::ByteSet { ranges: self.ranges, is_negated: self.is_negated }.skip(bytes, position)
    }
}

pub enum Lexed<Value> {
    Token(usize, Value),
    Skip,
    More,
}

pub enum Fault<Failure> {
    Failed(Failure),
    NothingToPop,
}

impl<Failure> From<Failure> for Fault<Failure> {
    #[cold]
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

pub trait Lexing<'input> {
    type Input: ?Sized + Input + 'input;
    type Value: Default;
    type Failure;
    type Tables: Into<&'static LexerTables>;

    const HAS_MORE: bool;

    fn tables(&self) -> Self::Tables;

    fn begin(&mut self) -> Result<(), Self::Failure>;

    fn allows(&mut self, _rule: usize) -> bool {
        true
    }

    #[inline(always)]
    fn mode(&self) -> (usize, bool) {
        (0, false)
    }

    fn scan(&self, bytes: &[u8], position: usize) -> Match;

    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: usize,
        input: &'input Self::Input,
        span: &mut Span,
    ) -> Result<Lexed<Self::Value>, Fault<Self::Failure>>;
}

pub trait HasLexer<'input>: Semantics {
    type Lexer: Lexing<'input, Value = Self::Value, Failure = Self::Failure>;

    /// The files give `None`.
    fn lexer(&mut self) -> (&mut Self::Lexer, Option<&mut Vec<Span>>);
}

impl<Mode: Copy> Modes<Mode> {
    #[doc(hidden)]
    #[inline]
    pub fn new(initial: Mode) -> Self {
        Self::starting_in(initial)
    }
}

impl<'input, I: ?Sized + Input, Token> Lexer<'input, I, Token> {
    #[doc(hidden)]
    #[inline]
    pub fn new(input: &'input I, span: Span) -> Self {
        Self::after(input, span)
    }

    #[doc(hidden)]
    #[inline]
    pub fn finish<Value>(
        self,
        span: &mut Span,
        split: impl FnOnce(Token) -> (usize, Value),
    ) -> Option<Lexed<Value>> {
        let classify = |token| {
            let (terminal, value) = split(token);
            (Terminal::new(terminal), value)
        };
        Some(match self.conclude(span, classify)? {
            lexer::Lexed::Token(terminal, value) => Lexed::Token(terminal.index(), value),
            lexer::Lexed::Skip => Lexed::Skip,
            lexer::Lexed::More => Lexed::More,
        })
    }
}
