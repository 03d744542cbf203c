//! All that direct code leaves open in a lexer with extensions, or in a stream.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::error::{Details, ErrorKind};
use crate::index::{Code, Mode, Terminal};
use crate::scanner::{Chooser, FURTHEST_MENDING, Layout, LexerTables, Match, Waiting, unmatched};
use crate::span::Span;
use crate::text::is_line_end;

/// So many matches in a row may take no text, and one more for each byte before them, up to the
/// second number. Each could close a mode that such a byte has opened.
const EMPTY_MATCHES: [usize; 2] = [100, 1_000_000];

/// Why a stream has no next token yet.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wait {
    Scan(Waiting),
    /// The text is no token, and the error depends on the rest of the line from this offset.
    Line(usize),
}

/// How far direct code has got.
pub(super) struct Request {
    /// After the text that it has skipped.
    pub start: usize,
    /// The longest match there, if it has found one that the parser can take.
    pub longest: Option<Match>,
    /// Whether that is so near the end of a stream's text that more could change it.
    pub may_grow: bool,
    pub mode: Mode,
    pub is_pushed: bool,
}

/// Why there is no match.
pub(super) enum Miss {
    /// The input is over, and this token without text comes next.
    Token(Terminal),
    Starved,
    Failed(Box<Details>),
}

/// The state of a reader that outlasts a stream's chunks. Offsets are in the text at hand, unless
/// they say otherwise.
#[derive(Debug, Default)]
pub(crate) struct Cursor {
    /// The reader keeps its own while it runs.
    pub position: usize,
    /// Where the text starts that `%more` has kept.
    pub kept: Option<usize>,
    /// In the whole input, where the token starts that left the last mode that was not pushed.
    pub outermost_push: usize,
    pub layout: Layout,
    /// The offset of the text at hand in the whole input.
    pub origin: usize,
    /// Whether more text may follow.
    pub is_open: bool,
    /// `lex.max-token`, in a stream.
    pub longest_token: Option<usize>,
    /// Why the last read has starved, if that says how long to wait.
    pub wait: Option<Wait>,
    chooser: Chooser,
    /// Direct code has passed skipped text up to the end of an open input, where that may go on.
    has_skipped_to_end: bool,
    /// The input has ended too early, and that has been reported.
    has_failed_at_end: bool,
    /// The rules that have matched at the end of the input.
    matched_at_end: Vec<Code>,
    /// In the whole input, where the last match was that took no text, and how many there were.
    stall: (usize, usize),
}

impl Cursor {
    /// The text at hand has grown, and has lost so many bytes at its start.
    pub fn slide(&mut self, lost: usize) {
        (self.position, self.origin) = (self.position - lost, self.origin + lost);
        self.kept = self.kept.map(|kept| kept - lost);
        (self.chooser, self.wait, self.has_skipped_to_end) = (Chooser::default(), None, false);
    }

    /// Whether direct code could repeat much work from the position on.
    pub(super) fn needs_tables(&self) -> bool {
        self.has_skipped_to_end || self.chooser.is_needed_at(self.position)
    }

    /// The next match, without its look-ahead.
    pub(super) fn choose(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        request: &Request,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Result<Match, Miss> {
        if self.is_open && request.start >= bytes.len() {
            self.has_skipped_to_end = true;
        } else if request.start != self.position {
            (self.position, self.kept) = (request.start, None);
        }
        let (start, mode) = (self.position, request.mode);
        if start >= bytes.len() {
            return if self.is_open {
                Err(Miss::Starved)
            } else {
                self.at_end(tables, bytes, request, takes)
            };
        }

        let may_grow = self.is_open && request.may_grow;
        let longest =
            request.longest.filter(|_| !may_grow || tables.stops_early(bytes, start, mode));
        let scanned = match longest.and_then(|it| self.chooser.confirm(tables, bytes, it)) {
            Some(found) => Ok(found),
            None => self.chooser.scan(tables, bytes, start, mode, takes),
        };
        if let Some(waiting) = self.chooser.take_waiting().filter(|_| self.is_open) {
            self.wait = Some(Wait::Scan(waiting));
            return Err(Miss::Starved);
        }
        let found =
            scanned.map_err(|end| self.unmatched(tables, bytes, mode, Span::new(start, end)))?;
        if let Some(details) = self.too_long(found.end) {
            return Err(Miss::Failed(Box::new(details)));
        }
        if found.end == start {
            self.count_stall(tables, bytes, start).map_err(Miss::Failed)?;
        }
        Ok(found)
    }

    /// Nothing matches, though some token could start with `viable`.
    fn unmatched(&mut self, tables: &LexerTables, bytes: &[u8], mode: Mode, viable: Span) -> Miss {
        if self.is_open && !viable.is_empty() && !is_line_known(&bytes[viable.end..]) {
            self.wait = Some(Wait::Line(viable.end));
            return Miss::Starved;
        }
        let mut details = unmatched::error(tables, bytes, mode, viable);
        (self.position, self.kept) = (details.skipped.unwrap_or(details.span).end, None);
        self.has_failed_at_end = details.is_incomplete;
        details.shift(self.origin);
        Miss::Failed(Box::new(details))
    }

    /// What comes at the end of the input: the tokens of `%layout`, a match of `\z`, an error for what
    /// is still open, and at last the end itself.
    fn at_end(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        &Request { mode, is_pushed, .. }: &Request,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Result<Match, Miss> {
        let end = bytes.len();
        let open = if is_pushed {
            Some(self.outermost_push)
        } else {
            self.kept.map(|it| self.origin + it)
        };
        let open = open.filter(|_| !self.has_failed_at_end);
        if open.is_none()
            && tables.extensions.has_layout()
            && let Some(terminal) = self.layout.at_end(&tables.extensions)
        {
            return Err(Miss::Token(terminal));
        }
        if let Some(code) = tables.code_at_end(bytes, mode)
            && !self.matched_at_end.contains(&code)
            && tables.rules.terminal_of(code).is_none_or(takes)
        {
            self.matched_at_end.push(code);
            return Ok(Match { code, start: end, end });
        }
        let Some(start) = open else { return Err(Miss::Token(Terminal::END)) };
        (self.has_failed_at_end, self.kept) = (true, None);
        Err(Miss::Failed(Box::new(unmatched::unclosed(Span::new(start, self.origin + end)))))
    }

    /// An action has kept only the text of `found` before the position.
    pub(super) fn give_back(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        found: Match,
        mode: Mode,
    ) -> Result<(), Box<Details>> {
        self.chooser.give_back(tables, bytes, found, mode, self.position);
        self.chooser.take_waiting();
        if self.position > found.start {
            Ok(())
        } else {
            self.count_stall(tables, bytes, found.start)
        }
    }

    /// A match at `start` has taken no text. After too many, a character is passed over with an error.
    fn count_stall(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        start: usize,
    ) -> Result<(), Box<Details>> {
        let (place, [least, most]) = (self.origin + start, EMPTY_MATCHES);
        self.stall =
            if place > self.stall.0 { (place, 1) } else { (self.stall.0, self.stall.1 + 1) };
        if self.stall.1 <= least + place.min(most) || start == bytes.len() {
            return Ok(());
        }
        self.position = start + tables.classify(bytes, start).1;
        let message = "the lexer finds tokens here without end, and none takes any text";
        let span = Span::new(start, self.position).shifted(self.origin);
        Err(Box::new(Details::new(ErrorKind::Lexing, span, message.into())))
    }

    /// Where the next token starts.
    pub fn token_start(&self) -> usize {
        self.kept.unwrap_or(self.position)
    }

    /// The error for the next token, if that may not reach up to `end`.
    pub fn too_long(&self, end: usize) -> Option<Details> {
        let start = self.token_start();
        let limit = self.longest_token.filter(|&limit| end - start > limit)?;
        let span = Span::new(start, start + limit).shifted(self.origin);
        Some(Details::limit(span, "this token is too long", "lex.max-token", limit))
    }
}

/// Whether the text after a fault is enough to say what was meant.
pub(crate) fn is_line_known(rest: &[u8]) -> bool {
    rest.len() > FURTHEST_MENDING || rest.iter().any(|&byte| is_line_end(byte))
}
