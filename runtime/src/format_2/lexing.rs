//! The trait that a file implements for its lexer, and what its scanner and token actions call.

use super::actions::Hooks;
use super::lexer_builders::LexerTables;
use crate::index::{Code, Terminal};
use crate::lexer::{self, LONGEST_BACKUP, Lexer, Modes, Scanned};
use crate::scanner::{self, ByteSet};
use crate::span::Span;
use crate::text::{Input, Lines};

pub trait Lexing<'input>: Hooks {
    /// `str` or `[u8]`.
    type Input: ?Sized + Input + 'input;

    const TABLES: &'static LexerTables;
    /// Whether a rule has `%more`.
    const HAS_MORE: bool = false;

    /// The current mode, and whether it was pushed.
    #[inline(always)]
    fn mode(&self) -> (usize, bool) {
        (0, false)
    }

    /// In a stream, the input that `act` gets starts at this offset.
    fn set_origin(&mut self, _origin: usize) {}

    /// The DFA as direct code. It may leave a token undecided, and with `SKIPS` it may pass over
    /// skipped text.
    fn scan<const SKIPS: bool>(&self, bytes: &[u8], position: usize) -> Match;

    /// Runs the action and the mode change for a code. The action may move the end of `span`. Without
    /// `ALL_VALUES`, a value that no rule reads is left out.
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: usize,
        input: &'input Self::Input,
        span: &mut Span,
    ) -> Result<Lexed<Self::Value>, Fault<Self::Failure>>;
}

/// What the scanner has found.
#[derive(Debug)]
pub struct Match(pub(super) Scanned);

impl Match {
    #[inline(always)]
    pub const fn new(code: usize, start: usize, end: usize) -> Self {
        Self(Scanned::Match(scanner::Match { code: Code::new(code), start, end }))
    }

    /// The tables must say what starts at `start`.
    #[cold]
    #[inline(always)]
    pub const fn undecided(start: usize) -> Self {
        Self(Scanned::Undecided(start))
    }
}

/// The token from `start` has come to nothing at `position`, perhaps after a shorter match.
#[cold]
#[inline(always)]
pub fn back_up(passed: Option<Match>, start: usize, position: usize) -> Match {
    match passed {
        Some(Match(Scanned::Match(found))) if position - found.end <= LONGEST_BACKUP => {
            Match(Scanned::Match(found))
        }
        _ => Match::undecided(start),
    }
}

/// What becomes of matched text.
#[derive(Debug)]
pub struct Lexed<Value>(pub(super) lexer::Lexed<Value>);

impl<Value> Lexed<Value> {
    pub const SKIP: Self = Self(lexer::Lexed::Skip);
    pub const MORE: Self = Self(lexer::Lexed::More);

    #[inline(always)]
    pub const fn token(terminal: usize, value: Value) -> Self {
        Self(lexer::Lexed::Token(Terminal::new(terminal), value))
    }
}

/// Why matched text gives no token.
#[derive(Debug)]
pub struct Fault<Failure>(pub(super) lexer::Fault<Failure>);

impl<Failure> Fault<Failure> {
    pub const NOTHING_TO_POP: Self = Self(lexer::Fault::NothingToPop);
}

impl<Failure> From<Failure> for Fault<Failure> {
    #[cold]
    fn from(failure: Failure) -> Self {
        Self(lexer::Fault::Failed(failure))
    }
}

/// The first position from `position` on whose byte is in none of the ranges, or the end. The
/// ranges are inclusive, apart, and in rising order.
#[inline(always)]
pub fn skip_in<const N: usize>(ranges: [(u8, u8); N], bytes: &[u8], position: usize) -> usize {
    ByteSet { ranges, is_negated: false }.skip(bytes, position)
}

/// Like [`skip_in`], but up to a byte that is in one of the ranges.
#[inline(always)]
pub fn skip_until<const N: usize>(ranges: [(u8, u8); N], bytes: &[u8], position: usize) -> usize {
    ByteSet { ranges, is_negated: true }.skip(bytes, position)
}

/// `$text`
#[inline(always)]
pub fn slice<I: ?Sized + Input>(input: &I, span: Span) -> &I {
    input.slice(span)
}

/// The text of a wildcard. The caller's own tokens can have any span.
pub fn text_at<I: ?Sized + Input>(input: &I, span: Span) -> &I {
    let fits =
        span.start <= span.end && input.is_boundary(span.start) && input.is_boundary(span.end);
    input.slice(if fits { span } else { Span::default() })
}

/// If `text` is the text of the token at `span`, this leaves out what `$lexer.keep` has given back.
#[inline]
pub fn kept_part<'input, I: ?Sized + Input>(
    text: &'input I,
    input: &'input I,
    span: Span,
) -> &'input I {
    let kept = input.slice(span);
    let is_longer =
        text.bytes().as_ptr() == kept.bytes().as_ptr() && text.bytes().len() > span.len();
    if is_longer { kept } else { text }
}

/// `@$` of a token in a stream.
#[inline(always)]
pub fn shifted(span: Span, origin: usize) -> Span {
    span.shifted(origin)
}

/// `$lines`
#[inline]
pub fn lines<I: ?Sized + Input>(input: &I) -> Lines<'_> {
    Lines::new(input.bytes())
}

/// `$modes`
#[inline]
pub fn modes<Mode: Copy>(initial: Mode) -> Modes<Mode> {
    Modes::starting_in(initial)
}

/// `$lexer`, for the token at `span`.
#[inline]
pub fn lexer<I: ?Sized + Input, Token>(input: &I, span: Span) -> Lexer<'_, I, Token> {
    Lexer::after(input, span)
}

/// `$lexer`, in a stream.
#[inline]
pub fn lexer_at<I: ?Sized + Input, Token>(
    input: &I,
    span: Span,
    origin: usize,
) -> Lexer<'_, I, Token> {
    Lexer::after(input, span).with_origin(origin)
}

/// Sets the token's span, and gives what its action has put in its place, if anything.
#[inline]
pub fn conclude<I: ?Sized + Input, Token, Value>(
    lexer: Lexer<'_, I, Token>,
    span: &mut Span,
    classify: impl FnOnce(Token) -> (usize, Value),
) -> Option<Lexed<Value>> {
    let classify = |token| {
        let (terminal, value) = classify(token);
        (Terminal::new(terminal), value)
    };
    lexer.conclude(span, classify).map(Lexed)
}
