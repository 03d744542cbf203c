//! Reads one token after another.
//!
//! There are two scanners for one DFA. Generated code has a direct-coded one, which is inlined
//! into the parser's loop. What that leaves undecided is scanned again by the tables, which can back
//! up any distance and can explain a failure. A lexer that does more than that has [a loop of its own](super::extended).

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use super::cursor::Cursor;
use super::lexing::{Lexed, Lexing, Scanned};
use crate::error::{Details, Error};
use crate::hint::rarely;
use crate::index::{Mode, Terminal};
use crate::lazy::Lazy;
use crate::scanner::{LexerTables, Match, Revision, TableScanner, Text, unmatched};
use crate::span::Span;
use crate::text::{BYTE_ORDER_MARK, Input, Lines};
use crate::token::{Pause, Takes, Token};

type Read<Value, Failure> = Result<Token<Value>, Error<Failure>>;

/// A position in an input.
#[derive(Debug)]
pub struct Reader<'input, I: ?Sized> {
    pub(super) input: &'input I,
    /// What direct code may scan: the input, or nothing while the table scanner is needed.
    pub(super) direct_bytes: &'input [u8],
    pub(super) position: usize,
    /// Where the token starts that left the last mode that was not pushed.
    outermost_push: usize,
    /// The input has ended too early, and that has been reported.
    has_failed_at_end: bool,
    table_scanner: Lazy<TableScanner>,
    /// In the loop for extensions, this takes the place of the three above.
    pub(super) cursor: Lazy<Cursor>,
    is_text: bool,
    /// They are made at the first error.
    lines: Lazy<Option<Lines<'input>>>,
}

impl<'input, I: ?Sized + Input> Reader<'input, I> {
    #[inline]
    pub(crate) fn new(input: &'input I, tables: &LexerTables) -> Self {
        let mut position = 0;
        if tables.is_text && input.bytes().starts_with(BYTE_ORDER_MARK) {
            rarely();
            position = BYTE_ORDER_MARK.len();
        }
        Self::at(input, position, tables.is_text, Lazy::new())
    }

    /// Goes on in a stream, where an earlier reader has been [suspended](Self::suspend).
    pub(crate) fn resume(input: &'input I, mut cursor: Lazy<Cursor>) -> Self {
        Self::at(input, cursor.force().position, false, cursor)
    }

    pub(crate) fn suspend(mut self) -> Lazy<Cursor> {
        self.cursor.force().position = self.position;
        self.cursor
    }

    #[inline(always)]
    fn at(input: &'input I, position: usize, is_text: bool, cursor: Lazy<Cursor>) -> Self {
        Self {
            input,
            cursor,
            direct_bytes: input.bytes(),
            position,
            outermost_push: 0,
            has_failed_at_end: false,
            table_scanner: Lazy::new(),
            is_text,
            lines: Lazy::new(),
        }
    }

    /// The next token. With `trivia`, it adds the span of each piece of skipped text to that.
    /// `takes` says whether the parser can go on with a token.
    #[inline(always)]
    pub(crate) fn read<L: Lexing<'input, Input = I>, const ALL_VALUES: bool>(
        &mut self,
        lexer: &mut L,
        mut trivia: Option<&mut VecDeque<Span>>,
        takes: &mut impl Takes,
    ) -> Read<L::Value, L::Failure> {
        if L::MAY_HAVE_EXTENSIONS && lexer.tables().extensions.are_used {
            return match self.read_extended::<L, ALL_VALUES>(lexer, None, trivia, takes) {
                Ok(token) => Ok(token),
                Err(Pause::Failed(error)) => Err(error),
                Err(Pause::Starved) => unreachable!("it has the whole input"),
            };
        }
        // Where the text starts that `%more` has kept.
        let mut kept: Option<usize> = None;
        loop {
            let (mode, is_pushed) = lexer.mode();
            let scanned = match trivia {
                None => lexer.scan::<true>(self.direct_bytes, self.position),
                Some(_) => lexer.scan::<false>(self.direct_bytes, self.position),
            };
            let (Scanned::Match(Match { start, .. }) | Scanned::Undecided(start)) = scanned;
            if !L::HAS_MORE || start != self.position {
                kept = None;
            }
            let found = match scanned {
                Scanned::Match(found) => found,
                Scanned::Undecided(_) => {
                    self.position = start;
                    if start >= self.input.bytes().len() {
                        return self.end(if is_pushed { Some(self.outermost_push) } else { kept });
                    }
                    self.scan_by_table(lexer.tables(), mode).map_err(|it| Error::new(*it))?
                }
            };

            let mut span = Span::new(kept.unwrap_or(found.start), found.end);
            let lexed = lexer.act::<ALL_VALUES>(found.code, self.input, &mut span);
            self.position = span.end;
            if !is_pushed && lexer.mode().1 {
                self.outermost_push = span.start;
            }
            if span.end < found.end {
                self.give_back(lexer.tables(), found, mode).map_err(|it| Error::new(*it))?;
            }
            match lexed {
                Ok(Lexed::Token(terminal, value)) => return Ok(Token { terminal, span, value }),
                Ok(Lexed::More) => kept = Some(span.start),
                Ok(Lexed::Skip) => {
                    kept = None;
                    if let Some(trivia) = &mut trivia {
                        trivia.push_back(span);
                    }
                }
                Err(fault) => return Err(fault.into_error(span, lexer.tables(), found.code)),
            }
        }
    }

    /// The end of the input. If something is still `open`, an error for that comes first.
    #[inline(always)]
    fn end<Value: Default, Failure>(&mut self, open: Option<usize>) -> Read<Value, Failure> {
        match open {
            Some(start) if !self.has_failed_at_end => {
                self.has_failed_at_end = true;
                Err(Error::new(unmatched::unclosed(Span::new(start, self.position))))
            }
            _ => Ok(Token::end(self.input.bytes().len())),
        }
    }

    /// An action has called `$lexer.keep`. Without extensions that was in code outside the grammar,
    /// which the generator could not see.
    #[cold]
    pub(super) fn give_back(
        &mut self,
        tables: &LexerTables,
        found: Match,
        mode: Mode,
    ) -> Result<(), Box<Details>> {
        self.table_scanner = Lazy::new();
        self.with_cursor(|cursor, bytes| cursor.give_back(tables, bytes, found, mode))
    }

    pub(super) fn with_cursor<T>(&mut self, run: impl FnOnce(&mut Cursor, &[u8]) -> T) -> T {
        let (cursor, bytes) = (self.cursor.force(), self.input.bytes());
        cursor.position = self.position;
        let outcome = run(cursor, bytes);
        self.position = cursor.position;
        self.direct_bytes = if cursor.needs_tables() { &[] } else { bytes };
        outcome
    }

    #[inline(never)]
    fn scan_by_table(&mut self, tables: &LexerTables, mode: Mode) -> Result<Match, Box<Details>> {
        let (bytes, start) = (self.input.bytes(), self.position);
        let scanner = self.table_scanner.force();
        let found = scanner.scan(tables, bytes, start, mode);
        self.direct_bytes = if scanner.is_needed() { &[] } else { bytes };
        match found {
            Ok(found) => Ok(found),
            Err(viable_end) => {
                let details = unmatched::error(tables, bytes, mode, Span::new(start, viable_end));
                self.position = details.skipped.unwrap_or(details.span).end;
                self.has_failed_at_end = details.is_incomplete;
                Err(Box::new(details))
            }
        }
    }

    pub(crate) fn revise(&mut self, tables: &LexerTables, terminal: Terminal, revision: Revision) {
        if tables.extensions.has_layout() {
            self.cursor.force().layout.revise(&tables.extensions, terminal, revision);
        }
    }

    pub(crate) fn line_and_column(&mut self, offset: usize) -> Option<(usize, usize)> {
        if !self.is_text {
            return None;
        }
        let bytes = self.input.bytes();
        Some(self.lines.force().get_or_insert_with(|| Lines::new(bytes)).locate(offset))
    }

    /// `None` if the tables do not say enough for a sketch.
    pub(crate) fn text<'a>(&'a self, tables: &'a LexerTables, mode: Mode) -> Option<Text<'a>> {
        let start = Text::new(self.input.bytes(), tables);
        let layout = self.cursor.get().map(|cursor| &cursor.layout).or(start.layout);
        let text = Text { position: self.position, mode, layout, ..start };
        tables.rules.are_known().then_some(text)
    }
}

/// The tokens of an input, each with its value whether or not a rule reads it.
pub struct Tokens<'input, L: Lexing<'input>> {
    lexer: L,
    reader: Reader<'input, L::Input>,
    /// What `%initial-action` has failed with, until that is reported.
    failure: Option<L::Failure>,
}

pub fn tokens<'input, L: Lexing<'input>>(
    mut lexer: L,
    input: &'input L::Input,
) -> Tokens<'input, L> {
    Tokens { reader: Reader::new(input, lexer.tables()), failure: lexer.begin().err(), lexer }
}

impl<'input, L: Lexing<'input>> Tokens<'input, L> {
    pub fn text(&self) -> Option<Text<'_>> {
        self.reader.text(self.lexer.tables(), self.lexer.mode().0)
    }

    pub fn revise(&mut self, terminal: Terminal, revision: Revision) {
        self.reader.revise(self.lexer.tables(), terminal, revision);
    }

    /// The next token, for a parser that can go on with those that `takes` agrees to.
    #[inline]
    pub fn next_among(&mut self, takes: &mut impl Takes) -> Option<Read<L::Value, L::Failure>> {
        if let Some(failure) = self.failure.take() {
            return Some(Err(Error::at_beginning(failure)));
        }
        match self.reader.read::<L, true>(&mut self.lexer, None, takes) {
            Ok(token) if token.terminal == Terminal::END => None,
            Ok(token) => Some(Ok(token)),
            Err(mut error) => {
                error.details().locate(&mut |offset| self.reader.line_and_column(offset));
                Some(Err(error))
            }
        }
    }
}

impl<'input, L: Lexing<'input>> Iterator for Tokens<'input, L> {
    type Item = Read<L::Value, L::Failure>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_among(&mut |_| true)
    }
}
