//! Turns text into tokens: longest match, then skipping, `%more`, modes and token actions.

mod automaton;
#[deny(missing_docs)]
mod handles;
mod keywords;
mod runs;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

pub use automaton::{LexerTables, Match};
pub use handles::{Lexer, Modes};
pub use keywords::{Keyword, Keywords};
pub use runs::ByteSet;

use crate::error::{Details, Locator, lexing_error};
use crate::lazy::Lazy;
use crate::semantics::{Semantics, Token};
use crate::source::{IntoSource, Pause, Source};
use crate::tables::END;
use crate::{Error, ErrorKind, Span};
use automaton::TableScanner;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// `str`, or `[u8]` under `%define lex.input bytes`.
pub trait Input {
    fn bytes(&self) -> &[u8];
    fn slice(&self, span: Span) -> &Self;
    fn is_boundary(&self, offset: usize) -> bool;
}

impl Input for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        &self[span]
    }

    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }
}

impl Input for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        &self[span.range()]
    }

    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }
}

/// What becomes of matched text.
#[derive(Debug)]
pub enum Lexed<Value> {
    Token(usize, Value),
    Skip,
    More,
}

#[derive(Debug)]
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

/// A grammar's lexer, with the state that its actions share.
pub trait Lexing<'input> {
    type Input: ?Sized + Input + 'input;
    type Value: Default;
    type Failure;
    type Tables: Deref<Target = LexerTables> + Copy;

    /// Whether a rule has `%more`.
    const HAS_MORE: bool;

    fn tables(&self) -> Self::Tables;

    /// The current mode, and whether it was pushed.
    #[inline(always)]
    fn mode(&self) -> (usize, bool) {
        (0, false)
    }

    /// The DFA as direct code. It may pass over skipped text, and may leave a token undecided.
    #[inline(always)]
    fn scan(&self, _bytes: &[u8], position: usize) -> Match {
        Match::undecided(position)
    }

    /// Runs the action and the mode change for a code. The action may extend `span`. Without
    /// `ALL_VALUES`, a value that no rule reads is left out.
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: usize,
        input: &'input Self::Input,
        span: &mut Span,
    ) -> Result<Lexed<Self::Value>, Fault<Self::Failure>>;

    /// `%initial-action`
    fn begin(&mut self) -> Result<(), Self::Failure> {
        Ok(())
    }

    /// Whether the rule's `%?{ … }` holds.
    fn allows(&mut self, _rule: usize) -> bool {
        true
    }
}

/// A semantics that reads text.
pub trait HasLexer<'input>: Semantics {
    type Lexer: Lexing<'input, Value = Self::Value, Failure = Self::Failure>;

    /// The lexer, and the list for the spans of skipped text if they are wanted.
    fn lexer(&mut self) -> (&mut Self::Lexer, Option<&mut Vec<Span>>);
}

type Read<Value, Failure> = Result<Token<Value>, Error<Failure>>;

/// A position in an input.
#[derive(Debug)]
pub struct Reader<'input, I: ?Sized> {
    input: &'input I,
    /// What direct code may scan: the input, or nothing while the table scanner is needed.
    direct_bytes: &'input [u8],
    position: usize,
    /// Where the token starts that left the last mode that was not pushed.
    outermost_push: usize,
    /// The input has ended too early, and that has been reported.
    has_failed_at_end: bool,
    table_scanner: Lazy<TableScanner>,
    is_text: bool,
    /// It is made at the first error.
    locator: Option<Locator<'input>>,
}

impl<'input, I: ?Sized + Input> Reader<'input, I> {
    #[inline]
    pub fn new(input: &'input I, tables: &LexerTables) -> Self {
        let mut position = 0;
        if tables.is_text && input.bytes().starts_with(BYTE_ORDER_MARK) {
            crate::rarely();
            position = BYTE_ORDER_MARK.len();
        }
        Self {
            input,
            direct_bytes: input.bytes(),
            position,
            outermost_push: 0,
            has_failed_at_end: false,
            table_scanner: Lazy::new(),
            is_text: tables.is_text,
            locator: None,
        }
    }

    #[inline(always)]
    fn read<L: Lexing<'input, Input = I>, const ALL_VALUES: bool>(
        &mut self,
        lexer: &mut L,
        mut trivia: Option<&mut Vec<Span>>,
    ) -> Read<L::Value, L::Failure> {
        // Where the text starts that `%more` has kept.
        let mut kept: Option<usize> = None;
        loop {
            let (mode, is_pushed) = lexer.mode();
            let mut found = match trivia.is_some() {
                false => lexer.scan(self.direct_bytes, self.position),
                true => Match::undecided(self.position),
            };
            kept = kept.filter(|_| L::HAS_MORE && found.start == self.position);
            if !found.is_decided() {
                self.position = found.start;
                let end = self.input.bytes().len();
                if found.start >= end {
                    let unfinished = if is_pushed { Some(self.outermost_push) } else { kept };
                    return match unfinished.filter(|_| !self.has_failed_at_end) {
                        Some(start) => Err(Error::new(self.unfinished(start))),
                        None => Ok(Token {
                            terminal: END,
                            span: Span::new(end, end),
                            value: L::Value::default(),
                        }),
                    };
                }
                found = self
                    .scan_by_table(&lexer.tables(), mode)
                    .map_err(|details| Error::new(*details))?;
            }
            let mut span = Span::new(kept.unwrap_or(found.start), found.end);
            let lexed = lexer.act::<ALL_VALUES>(found.code, self.input, &mut span);
            self.position = span.end;
            if !is_pushed && lexer.mode().1 {
                self.outermost_push = span.start;
            }
            match lexed {
                Ok(Lexed::Token(terminal, value)) => return Ok(Token { terminal, span, value }),
                Ok(Lexed::More) => kept = Some(span.start),
                Ok(Lexed::Skip) => {
                    kept = None;
                    trivia.iter_mut().for_each(|spans| spans.push(span));
                }
                Err(fault) => return Err(fault_error(fault, span)),
            }
        }
    }

    #[inline(never)]
    fn scan_by_table(&mut self, tables: &LexerTables, mode: usize) -> Result<Match, Box<Details>> {
        let (bytes, start) = (self.input.bytes(), self.position);
        let scanner = self.table_scanner.force();
        let found = scanner.scan(tables, bytes, start, mode);
        self.direct_bytes = if scanner.is_needed() { &[] } else { bytes };
        found.map_err(|viable_end| {
            let details = unmatched(tables, bytes, Span::new(start, viable_end));
            (self.position, self.has_failed_at_end) = (details.span.end, details.is_incomplete);
            details.into()
        })
    }

    #[cold]
    fn unfinished(&mut self, start: usize) -> Details {
        self.has_failed_at_end = true;
        let message = "the input ends before what starts here is closed";
        Details {
            is_incomplete: true,
            ..Details::new(ErrorKind::Lexing, Span::new(start, self.position), message.into())
        }
    }

    fn line_and_column(&mut self, offset: usize) -> Option<(usize, usize)> {
        let bytes = self.input.bytes();
        self.is_text.then(|| self.locator.get_or_insert_with(|| Locator::new(bytes)).locate(offset))
    }

    /// The next token for `lex`, with its value whether or not a rule reads it.
    fn next_token<L: Lexing<'input, Input = I>>(
        &mut self,
        lexer: &mut L,
    ) -> Option<Read<L::Value, L::Failure>> {
        match self.read::<L, true>(lexer, None) {
            Ok(token) => (token.terminal != END).then_some(Ok(token)),
            Err(mut error) => {
                error.details().line_and_column = self.line_and_column(error.span().start);
                Some(Err(error))
            }
        }
    }
}

impl<'input, S: HasLexer<'input>> IntoSource<S> for &'input <S::Lexer as Lexing<'input>>::Input {
    type Source = Reader<'input, <S::Lexer as Lexing<'input>>::Input>;

    #[inline(always)]
    fn into_source(self, semantics: &mut S) -> Self::Source {
        Reader::new(self, &semantics.lexer().0.tables())
    }
}

impl<'input, S: HasLexer<'input>> Source<S>
    for Reader<'input, <S::Lexer as Lexing<'input>>::Input>
{
    #[inline(always)]
    fn next(&mut self, semantics: &mut S) -> Result<Token<S::Value>, Pause<S::Failure>> {
        let (lexer, trivia) = semantics.lexer();
        self.read::<S::Lexer, false>(lexer, trivia).map_err(Pause::Failed)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.line_and_column(offset)
    }
}

/// The tokens of an input, for the generated `lex`.
pub fn tokens<'input, L: Lexing<'input>>(
    mut lexer: L,
    input: &'input L::Input,
) -> impl Iterator<Item = Read<L::Value, L::Failure>> + use<'input, L> {
    let mut reader = Reader::new(input, &lexer.tables());
    let mut failure = lexer.begin().err();
    core::iter::from_fn(move || match failure.take() {
        Some(failure) => Some(Err(Error::failure(ErrorKind::Action, Span::default(), failure))),
        None => reader.next_token(&mut lexer),
    })
}

#[cold]
fn fault_error<Failure>(fault: Fault<Failure>, span: Span) -> Error<Failure> {
    match fault {
        Fault::Failed(failure) => Error::failure(ErrorKind::Lexing, span, failure),
        Fault::NothingToPop => lexing_error(span, "there is nothing for this to close".into()),
    }
}

/// The error for text that no token matches. `viable` is the part of it that one could start with.
#[cold]
fn unmatched(tables: &LexerTables, bytes: &[u8], viable: Span) -> Details {
    if viable.end == bytes.len() {
        let message = "the input ends in the middle of this token";
        return Details {
            is_incomplete: true,
            ..Details::new(ErrorKind::Lexing, viable, message.into())
        };
    }
    let culprit = Span::new(viable.end, viable.end + tables.classify(bytes, viable.end).1);
    // `{:?}` would link the tables of printable characters into every parser.
    let found: String =
        match (&bytes[culprit.range()], core::str::from_utf8(&bytes[culprit.range()])) {
            ([byte], _) if !tables.is_text => format!("byte {byte:#04x}"),
            ([b'\n' | b'\r'], _) => "line end".into(),
            ([byte @ (..=0x1f | 0x7f)] | [0xc2, byte @ ..=0xa0], _) => {
                format!("character U+{byte:04X}")
            }
            (_, text) => ["character '", text.unwrap_or("?"), "'"].concat(),
        };
    if !viable.is_empty() {
        return Details::new(
            ErrorKind::Lexing,
            viable,
            ["unfinished token: unexpected ", &found].concat(),
        );
    }
    Details {
        found: Some(found.clone()),
        ..Details::new(ErrorKind::Lexing, culprit, ["unexpected ", &found].concat())
    }
}
