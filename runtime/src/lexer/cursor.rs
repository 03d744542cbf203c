//! Reads the tokens of a lexer with [extensions](crate::scanner::Extensions), and those of a stream.
//!
//! Direct code still finds most tokens. A match only goes to the [`Chooser`] if its pattern looks
//! ahead, or if the parser cannot take it and some other token matches there too.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::lexing::{LONGEST_BACKUP, Lexed, Lexing, Scanned};
use crate::error::{Details, Error, ErrorKind};
use crate::hint::rarely;
use crate::index::{Code, Mode, Terminal};
use crate::scanner::{Chooser, FURTHEST_MENDING, Layout, LexerTables, Match, Waiting, unmatched};
use crate::span::Span;
use crate::text::{Input, is_line_end};
use crate::token::{Pause, Token};

/// Direct code has seen no further than so many bytes past its match.
const MARGIN: usize = LONGEST_BACKUP + 8;

/// So many matches in a row may take no text, and one more for each byte before them, up to the
/// second number. Each could close a mode that such a byte has opened.
const EMPTY_MATCHES: [usize; 2] = [100, 1_000_000];

/// The part of the input that is at hand.
pub(crate) struct Window<'input, I: ?Sized> {
    pub input: &'input I,
    /// Its offset in the whole.
    pub origin: usize,
    /// Whether more may follow.
    pub is_open: bool,
}

/// Why an open window has no next token.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wait {
    Scan(Waiting),
    /// The text is no token, and the error depends on the rest of the line from this offset.
    Line(usize),
}

/// Why there is no match.
enum Miss {
    End,
    Starved,
    Failed(Box<Details>),
}

/// A place in an input. Its offsets are in the window, unless they say otherwise.
#[derive(Debug, Default)]
pub(crate) struct Cursor {
    pub position: usize,
    /// Where the text starts that `%more` has kept.
    pub kept: Option<usize>,
    /// In the whole input, where the token starts that left the last mode that was not pushed.
    pub outermost_push: usize,
    pub layout: Layout,
    /// Why the last read has starved, if that says how long to wait.
    pub wait: Option<Wait>,
    chooser: Chooser,
    /// Direct code has passed skipped text up to the end of the window, where that may go on.
    is_near_end: bool,
    /// The input has ended too early, and that has been reported.
    has_failed_at_end: bool,
    /// The rules that have matched at the end of the input.
    matched_at_end: Vec<Code>,
    /// In the whole input, where the last match was that took no text, and how many there were.
    stall: (usize, usize),
}

impl Cursor {
    /// The window has grown, and has lost so many bytes at its start.
    pub fn slide(&mut self, lost: usize) {
        self.position -= lost;
        self.kept = self.kept.map(|kept| kept - lost);
        (self.chooser, self.is_near_end, self.wait) = (Chooser::default(), false, None);
    }

    /// The next token. With `trivia`, it adds the span of each piece of skipped text to that.
    #[inline(always)]
    pub fn read<'input, L: Lexing<'input>, const ALL_VALUES: bool>(
        &mut self,
        lexer: &mut L,
        window: &Window<'input, L::Input>,
        mut trivia: Option<&mut VecDeque<Span>>,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Result<Token<L::Value>, Pause<L::Failure>> {
        let (bytes, origin) = (window.input.bytes(), window.origin);
        let has_layout = lexer.tables().extensions.has_layout();
        loop {
            if has_layout {
                let blanks = Span::new(self.position, self.layout.measure(bytes, self.position));
                self.position = blanks.end;
                if let Some(trivia) = trivia.as_mut().filter(|_| !blanks.is_empty()) {
                    trivia.push_back(blanks);
                }
            }
            let (mode, is_pushed) = lexer.mode();
            let found = match self.find(lexer, window, trivia.is_none(), takes) {
                Ok(found) => found,
                Err(Miss::End) => {
                    match self.at_end(lexer.tables(), bytes, origin, (mode, is_pushed), takes) {
                        Ok(found) => found,
                        Err(Ok(terminal)) => {
                            return Ok(empty_token(terminal, origin + bytes.len()));
                        }
                        Err(Err(details)) => return Err(Pause::Failed(Error::new(*details))),
                    }
                }
                Err(Miss::Starved) => return Err(Pause::Starved),
                Err(Miss::Failed(details)) => return Err(failure(*details, origin)),
            };

            let kept = self.kept.filter(|_| L::HAS_MORE);
            let mut span = Span::new(kept.unwrap_or(found.start), found.end);
            if has_layout && self.layout.awaits_token() && starts_line(lexer.tables(), found.code) {
                match self.layout.before_token(&lexer.tables().extensions) {
                    Some(Ok(terminal)) => return Ok(empty_token(terminal, origin + span.start)),
                    Some(Err(message)) => {
                        let place = Span::new(span.start, span.start);
                        return Err(failure(
                            Details::new(ErrorKind::Lexing, place, message.into()),
                            origin,
                        ));
                    }
                    None => {}
                }
            }

            let lexed = lexer.act::<ALL_VALUES>(found.code, window.input, &mut span);
            self.position = span.end;
            if L::HAS_MORE {
                self.kept = None;
            }
            if !is_pushed && lexer.mode().1 {
                self.outermost_push = origin + span.start;
            }
            if span.end < found.end || found.start == found.end {
                rarely();
                let checked = self.check_progress(lexer.tables(), bytes, origin, found, mode);
                checked.map_err(|details| failure(*details, origin))?;
            }
            let extensions = &lexer.tables().extensions;
            match lexed {
                Ok(Lexed::Token(terminal, value))
                    if !extensions.is_line_end(terminal) || self.layout.end_line() =>
                {
                    if has_layout && !extensions.is_line_end(terminal) {
                        self.layout.note_token(extensions, terminal);
                    }
                    return Ok(Token { terminal, span: span.shifted(origin), value });
                }
                Ok(Lexed::More) => self.kept = Some(span.start),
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
    fn find<'input, L: Lexing<'input>>(
        &mut self,
        lexer: &L,
        window: &Window<'input, L::Input>,
        skips: bool,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Result<Match, Miss> {
        let (tables, bytes, is_open) = (lexer.tables(), window.input.bytes(), window.is_open);
        let needs_tables = self.chooser.is_needed_at(self.position) || is_open && self.is_near_end;
        let direct_bytes = if needs_tables { &[] } else { bytes };
        let scanned = match skips {
            true => lexer.scan::<true>(direct_bytes, self.position),
            false => lexer.scan::<false>(direct_bytes, self.position),
        };
        let (Scanned::Match(Match { start, .. }) | Scanned::Undecided(start)) = scanned;
        if is_open && start >= bytes.len() {
            rarely();
            self.is_near_end = true;
        } else {
            if L::HAS_MORE && start != self.position {
                self.kept = None;
            }
            self.position = start;
        }
        if let Scanned::Match(found) = scanned
            && (!is_open || found.end + MARGIN < bytes.len())
            && !is_outdone(tables, bytes, found, takes)
        {
            if tables.look_ahead(found.code).is_none() {
                return Ok(found);
            }
            if let Some(found) = self.chooser.confirm(tables, bytes, found) {
                return self.unless_waiting(found, is_open);
            }
        }
        self.choose(tables, bytes, is_open, lexer.mode().0, takes)
    }

    #[inline(never)]
    fn choose(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        is_open: bool,
        mode: Mode,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Result<Match, Miss> {
        let start = self.position;
        if start >= bytes.len() {
            return Err(if is_open { Miss::Starved } else { Miss::End });
        }
        let scanned = self.chooser.scan(tables, bytes, start, mode, takes);
        let viable_end = match self.unless_waiting(scanned, is_open)? {
            Ok(found) => return Ok(found),
            Err(viable_end) => viable_end,
        };
        if is_open && viable_end > start && !is_line_known(&bytes[viable_end..]) {
            self.wait = Some(Wait::Line(viable_end));
            return Err(Miss::Starved);
        }
        let details = unmatched::error(tables, bytes, mode, Span::new(start, viable_end));
        (self.position, self.kept) = (details.skipped.unwrap_or(details.span).end, None);
        self.has_failed_at_end = details.is_incomplete;
        Err(Miss::Failed(Box::new(details)))
    }

    /// What the chooser has found, unless more text could change that.
    fn unless_waiting<T>(&mut self, found: T, is_open: bool) -> Result<T, Miss> {
        let Some(waiting) = self.chooser.take_waiting().filter(|_| is_open) else {
            return Ok(found);
        };
        self.wait = Some(Wait::Scan(waiting));
        Err(Miss::Starved)
    }

    /// What comes at the end of the input: a match, or else a token without text, or an error for
    /// what is still open.
    #[cold]
    fn at_end(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        origin: usize,
        (mode, is_pushed): (Mode, bool),
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Result<Match, Result<Terminal, Box<Details>>> {
        let end = bytes.len();
        let open =
            if is_pushed { Some(self.outermost_push) } else { self.kept.map(|it| origin + it) };
        let open = open.filter(|_| !self.has_failed_at_end);
        if open.is_none()
            && tables.extensions.has_layout()
            && let Some(terminal) = self.layout.at_end(&tables.extensions)
        {
            return Err(Ok(terminal));
        }
        if let Some(code) = tables.code_at_end(bytes, mode)
            && !self.matched_at_end.contains(&code)
            && (!tables.extensions.is_contextual
                || tables.rules.terminal_of(code).is_none_or(takes))
        {
            self.matched_at_end.push(code);
            return Ok(Match { code, start: end, end });
        }
        let Some(start) = open else { return Err(Ok(Terminal::END)) };
        (self.has_failed_at_end, self.kept) = (true, None);
        Err(Err(Box::new(unmatched::unclosed(Span::new(start, origin + end)))))
    }

    /// A match has given text back, or has taken none.
    #[cold]
    fn check_progress(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        origin: usize,
        found: Match,
        mode: Mode,
    ) -> Result<(), Box<Details>> {
        self.chooser.give_back(tables, bytes, found, mode, self.position.min(found.end));
        self.chooser.take_waiting();
        if self.position > found.start || found.start == bytes.len() {
            return Ok(());
        }
        let (place, [least, most]) = (origin + found.start, EMPTY_MATCHES);
        self.stall =
            if place > self.stall.0 { (place, 1) } else { (self.stall.0, self.stall.1 + 1) };
        if self.stall.1 <= least + place.min(most) {
            return Ok(());
        }
        self.position = found.start + tables.classify(bytes, found.start).1;
        let message = "the lexer finds tokens here without end, and none takes any text";
        let span = Span::new(found.start, self.position);
        Err(Box::new(Details::new(ErrorKind::Lexing, span, message.into())))
    }
}

/// Whether a contextual lexer may have to take another token in place of the longest match.
#[inline(always)]
fn is_outdone(
    tables: &LexerTables,
    bytes: &[u8],
    found: Match,
    takes: &mut impl FnMut(Terminal) -> bool,
) -> bool {
    if tables.extensions.contested.get_or_zero(found.code.index()) == 0 {
        return false;
    }
    let may_be_word = |offset: usize| {
        bytes.get(offset).is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_' || it >= 0x80)
    };
    may_be_word(found.end) && may_be_word(found.end - 1)
        || tables.rules.terminal_of(found.code).is_some_and(|terminal| !takes(terminal))
}

/// Whether a match is a token that `%layout` looks at.
fn starts_line(tables: &LexerTables, code: Code) -> bool {
    tables.rules.terminal_of(code).is_some_and(|it| !tables.extensions.is_line_end(it))
}

/// Whether the text after a fault is enough to say what was meant.
pub(crate) fn is_line_known(rest: &[u8]) -> bool {
    rest.len() > FURTHEST_MENDING || rest.iter().any(|&byte| is_line_end(byte))
}

#[inline(always)]
fn empty_token<Value: Default>(terminal: Terminal, offset: usize) -> Token<Value> {
    Token { terminal, ..Token::end(offset) }
}

#[cold]
fn failure<Failure>(mut details: Details, origin: usize) -> Pause<Failure> {
    details.shift(origin);
    Pause::Failed(Error::new(details))
}
