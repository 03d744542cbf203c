//! The reader's loop for a lexer with [extensions](crate::scanner::Extensions), and for a stream.
//!
//! Direct code still finds most tokens. A match only goes to the [`Cursor`](super::Cursor) if its
//! pattern looks ahead, if the parser cannot take it and some other token matches there too, or if
//! the next chunk of a stream could change it.

use alloc::collections::VecDeque;

use super::cursor::{Miss, Request};
use super::lexing::{LONGEST_BACKUP, Lexed, Lexing, Scanned};
use super::reader::Reader;
use crate::error::{Error, lexing_error};
use crate::hint::rarely;
use crate::index::Terminal;
use crate::scanner::{LexerTables, Match};
use crate::span::Span;
use crate::text::Input;
use crate::token::{Pause, Takes, Token};

/// Direct code has seen no further than so many bytes past its match.
const MARGIN: usize = LONGEST_BACKUP + 8;

/// Where the reader's input lies in a stream.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    origin: usize,
    /// A match that ends before this is final.
    safe_end: usize,
}

impl Window {
    pub fn new(origin: usize, length: usize) -> Self {
        Self { origin, safe_end: length.saturating_sub(MARGIN) }
    }
}

impl<'input, I: ?Sized + Input> Reader<'input, I> {
    /// Like [`read`](Self::read). It only starves in a `window`.
    #[inline(always)]
    pub(crate) fn read_extended<L: Lexing<'input, Input = I>, const ALL_VALUES: bool>(
        &mut self,
        lexer: &mut L,
        window: Option<Window>,
        mut trivia: Option<&mut VecDeque<Span>>,
        takes: &mut impl Takes,
    ) -> Result<Token<L::Value>, Pause<L::Failure>> {
        let (origin, has_layout) =
            (window.map_or(0, |it| it.origin), lexer.tables().extensions.has_layout());
        loop {
            if has_layout {
                let end = self.cursor.force().layout.measure(self.input.bytes(), self.position);
                if let Some(trivia) = trivia.as_mut().filter(|_| end > self.position) {
                    trivia.push_back(Span::new(self.position, end));
                }
                self.position = end;
            }
            let (mode, is_pushed) = lexer.mode();
            let found = match self.find(lexer, window, trivia.is_none(), takes) {
                Ok(found) => found,
                Err(Miss::Token(terminal)) => {
                    return Ok(empty_token(terminal, origin + self.position));
                }
                Err(Miss::Starved) => return Err(Pause::Starved),
                Err(Miss::Failed(details)) => return Err(Pause::Failed(Error::new(*details))),
            };

            let kept = if L::HAS_MORE { self.cursor.force().kept } else { None };
            let mut span = Span::new(kept.unwrap_or(found.start), found.end);
            if has_layout
                && self.cursor.force().layout.awaits_token()
                && lexer.tables().starts_line(found.code)
                && let Some(first) =
                    self.cursor.force().layout.before_token(&lexer.tables().extensions)
            {
                // The match is found again once the parser has taken this.
                self.position = found.start;
                let place = origin + span.start;
                return first.map(|terminal| empty_token(terminal, place)).map_err(|message| {
                    Pause::Failed(lexing_error(Span::new(place, place), message.into()))
                });
            }

            let lexed = lexer.act::<ALL_VALUES>(found.code, self.input, &mut span);
            self.position = span.end;
            if L::HAS_MORE {
                self.cursor.force().kept = matches!(lexed, Ok(Lexed::More)).then_some(span.start);
            }
            if !is_pushed && lexer.mode().1 {
                self.cursor.force().outermost_push = origin + span.start;
            }
            if span.end < found.end {
                self.give_back(lexer.tables(), found, mode)
                    .map_err(|it| Pause::Failed(Error::new(*it)))?;
            }
            match lexed {
                Ok(Lexed::Token(terminal, value))
                    if !has_layout
                        || self
                            .cursor
                            .force()
                            .layout
                            .passes(&lexer.tables().extensions, terminal) =>
                {
                    return Ok(Token { terminal, span: span.shifted(origin), value });
                }
                Ok(Lexed::More) => {}
                Ok(Lexed::Skip | Lexed::Token(..)) => {
                    if let Some(trivia) = trivia.as_mut().filter(|_| !span.is_empty()) {
                        trivia.push_back(span);
                    }
                }
                Err(fault) => {
                    let error = fault.into_error(span.shifted(origin), lexer.tables(), found.code);
                    return Err(Pause::Failed(error));
                }
            }
        }
    }

    /// The next match, without its look-ahead. With `skips`, it may pass over skipped text first.
    #[inline(always)]
    fn find<L: Lexing<'input, Input = I>>(
        &mut self,
        lexer: &L,
        window: Option<Window>,
        skips: bool,
        takes: &mut impl Takes,
    ) -> Result<Match, Miss> {
        let tables = lexer.tables();
        let scanned = match skips {
            true => lexer.scan::<true>(self.direct_bytes, self.position),
            false => lexer.scan::<false>(self.direct_bytes, self.position),
        };
        let is_near_end = |found: Match| window.is_some_and(|it| found.end >= it.safe_end);
        let (start, longest) = match scanned {
            Scanned::Undecided(start) => (start, None),
            Scanned::Match(found) if is_outdone(tables, self.input.bytes(), found, takes) => {
                (found.start, None)
            }
            Scanned::Match(found)
                if is_near_end(found) || tables.look_ahead(found.code).is_some() =>
            {
                (found.start, Some(found))
            }
            Scanned::Match(found) => {
                if L::HAS_MORE && found.start != self.position {
                    self.cursor.force().kept = None;
                }
                return Ok(found);
            }
        };
        rarely();
        let (mode, is_pushed) = lexer.mode();
        let may_grow = longest.is_some_and(is_near_end);
        let request = Request { start, longest, may_grow, mode, is_pushed };
        match tables.extensions.is_contextual {
            true => takes.lend(|takes| self.ask_cursor(tables, &request, takes)),
            false => self.ask_cursor(tables, &request, &mut |_| true),
        }
    }

    #[inline(never)]
    fn ask_cursor(
        &mut self,
        tables: &LexerTables,
        request: &Request,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Result<Match, Miss> {
        self.with_cursor(|cursor, bytes| cursor.choose(tables, bytes, request, takes))
    }
}

/// Whether a contextual lexer may have to take another token in place of the longest match.
#[inline(always)]
fn is_outdone(tables: &LexerTables, bytes: &[u8], found: Match, takes: &mut impl Takes) -> bool {
    if tables.extensions.contested.get_or_zero(found.code.index()) == 0 {
        return false;
    }
    let may_be_word =
        |offset: usize| bytes.get(offset).is_some_and(|&it| MAY_BE_WORD[usize::from(it)]);
    may_be_word(found.end) && may_be_word(found.end - 1)
        || tables.rules.terminal_of(found.code).is_some_and(|terminal| !takes.takes(terminal))
}

/// By byte.
static MAY_BE_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

#[inline(always)]
fn empty_token<Value: Default>(terminal: Terminal, offset: usize) -> Token<Value> {
    Token { terminal, ..Token::end(offset) }
}
