//! Reads tokens without running their actions, and without moving the lexer.
//!
//! Such a *sketch* is exact unless an action steers the lexer. Errors use it to look ahead, where a
//! token's action must not run yet, and to look back, where it has run already.

use alloc::string::String;
use alloc::vec::Vec;

use super::automaton::{LexerTables, Match, TableScanner};
use super::chooser::{Chooser, Filter};
use super::layout::Layout;
use super::rules::{ModeChange, Outcome};
use super::unmatched;
use crate::index::{Code, Mode, Terminal};
use crate::span::Span;
use crate::text::{BYTE_ORDER_MARK, is_line_end};

/// A sketch ends after so many matches in a row that take no text.
const MOST_EMPTY_MATCHES: usize = 100;

static NO_LINE_YET: Layout = Layout::START;

/// A longer stretch of text counts as several lines, so that no question costs its length.
const LONGEST_LINE: usize = 1000;

/// An input, with the place that its lexer has come to.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub tables: &'a LexerTables,
    pub position: usize,
    pub mode: Mode,
    /// `None` if the open levels are not known. A sketch then has no line ends.
    pub(crate) layout: Option<&'a Layout>,
}

/// Text that is no token.
#[derive(Clone, Debug)]
pub struct BadText {
    pub span: Span,
    /// How an error names it, if it is a character that starts no token.
    pub found: Option<String>,
    pub intended: Option<Terminal>,
}

type Sketched = Result<(Terminal, Span), BadText>;

/// The tokens from a position on, without the end of the input.
pub struct Sketch<'a> {
    text: Text<'a>,
    scanner: TableScanner,
    chooser: Chooser,
    layout: Option<Layout>,
    pushed_over: Vec<Mode>,
    /// Where the text starts that `%more` has kept.
    kept: Option<usize>,
    empty_matches: usize,
    has_ended: bool,
}

impl Iterator for Sketch<'_> {
    type Item = Sketched;

    /// For a contextual lexer this is only a guess.
    fn next(&mut self) -> Option<Sketched> {
        self.next_among(&mut |_| true)
    }
}

impl Sketch<'_> {
    pub fn next_among(&mut self, takes: Filter<'_>) -> Option<Sketched> {
        let Text { bytes, tables, .. } = self.text;
        while self.empty_matches < MOST_EMPTY_MATCHES {
            if let Some(layout) = &mut self.layout {
                self.text.position = layout.measure(bytes, self.text.position);
            }
            let (position, start) = (self.text.position, self.kept.unwrap_or(self.text.position));
            if position >= bytes.len() {
                return self
                    .at_end(takes)
                    .map(|terminal| Ok((terminal, Span::new(start, position))));
            }
            let Match { code, end, .. } = match self.scan(takes) {
                Ok(found) => found,
                Err(bad) => return Some(Err(bad)),
            };
            if let Some(layout) = self.layout.as_mut().filter(|it| it.awaits_token())
                && tables.starts_line(code)
            {
                match layout.before_token(&tables.extensions) {
                    Some(Ok(terminal)) => return Some(Ok((terminal, Span::new(start, start)))),
                    Some(Err(_)) => continue,
                    None => {}
                }
            }

            let span = Span::new(start, tables.kept_end(code, bytes, Span::new(start, end)));
            if span.end < end {
                let found = Match { code, start: position, end };
                self.chooser.give_back(tables, bytes, found, self.text.mode, span.end);
            }
            self.empty_matches = if span.end > position { 0 } else { self.empty_matches + 1 };
            (self.text.position, self.kept) = (span.end, None);
            match self.apply(code)? {
                Outcome::Token(terminal) => {
                    let (layout, is_line_end) =
                        (self.layout.as_mut(), tables.extensions.is_line_end(terminal));
                    if layout.map_or(!is_line_end, |it| it.passes(&tables.extensions, terminal)) {
                        return Some(Ok((terminal, span)));
                    }
                }
                Outcome::Skip => {}
                Outcome::More => self.kept = Some(start),
            }
        }
        None
    }

    fn scan(&mut self, takes: Filter<'_>) -> Result<Match, BadText> {
        let Text { bytes, tables, position, mode, .. } = self.text;
        let found = match tables.extensions.are_used {
            true => self.chooser.scan(tables, bytes, position, mode, takes),
            false => self.scanner.scan(tables, bytes, position, mode),
        };
        found.map_err(|end| {
            let error = unmatched::error(tables, bytes, mode, Span::new(position, end));
            let span = error.skipped.unwrap_or(error.span);
            (self.text.position, self.kept) = (span.end, None);
            BadText { span, found: error.found, intended: error.intended }
        })
    }

    /// Changes the mode as the rule with this code says.
    fn apply(&mut self, code: Code) -> Option<Outcome> {
        let (outcome, change) = self.text.tables.rules.effects_of(code)?;
        let mode = &mut self.text.mode;
        match change {
            ModeChange::Stay => {}
            // What was pushed before the sketch began is not known.
            ModeChange::Pop => *mode = self.pushed_over.pop().unwrap_or_default(),
            ModeChange::Push(next) => self.pushed_over.push(core::mem::replace(mode, next)),
            ModeChange::Begin(next) => *mode = next,
        }
        Some(outcome)
    }

    fn at_end(&mut self, takes: Filter<'_>) -> Option<Terminal> {
        let Text { bytes, tables, mode, .. } = self.text;
        if let Some(terminal) = self.layout.as_mut().and_then(|it| it.at_end(&tables.extensions)) {
            return Some(terminal);
        }
        if core::mem::replace(&mut self.has_ended, true) {
            return None;
        }
        let terminal = tables.rules.terminal_of(tables.code_at_end(bytes, mode)?)?;
        (!tables.extensions.is_contextual || takes(terminal)).then_some(terminal)
    }
}

impl<'a> Text<'a> {
    /// The text as the lexer has it at first.
    pub fn new(bytes: &'a [u8], tables: &'a LexerTables) -> Self {
        let has_mark = tables.is_text && bytes.starts_with(BYTE_ORDER_MARK);
        let position = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self { bytes, tables, position, mode: Mode::default(), layout: Some(&NO_LINE_YET) }
    }

    pub fn sketch(self) -> Sketch<'a> {
        Sketch {
            text: self,
            scanner: TableScanner::default(),
            chooser: Chooser::default(),
            layout: self.layout.filter(|_| self.tables.extensions.has_layout()).cloned(),
            pushed_over: Vec::new(),
            kept: None,
            empty_matches: 0,
            has_ended: false,
        }
    }

    /// Where the token or the skipped text at the position ends.
    pub fn end_of_match(self, takes: Filter<'_>) -> Option<usize> {
        let Self { bytes, tables, position, mode, .. } = self;
        let found = Chooser::default().scan(tables, bytes, position, mode, takes).ok()?;
        Some(tables.kept_end(found.code, bytes, Span::new(position, found.end)))
    }

    pub(crate) fn at_start(self) -> Self {
        Self::new(self.bytes, self.tables)
    }

    /// The text at a token that has been read, in the first mode that finds that token there.
    pub(crate) fn back_at(self, terminal: Terminal, span: Span) -> Option<Self> {
        let at = |mode| Self { position: span.start, mode: Mode::new(mode), layout: None, ..self };
        let mut candidates = (0..self.tables.mode_count()).map(at);
        candidates.find(|text| text.sketch().next().and_then(Result::ok) == Some((terminal, span)))
    }

    /// Where the line of `offset` ends, unless that is far.
    pub(crate) fn end_of_line(self, offset: usize) -> Option<usize> {
        let rest = &self.bytes[offset..];
        match rest.iter().take(LONGEST_LINE).position(|&byte| is_line_end(byte)) {
            Some(length) => Some(offset + length),
            None => (rest.len() <= LONGEST_LINE).then_some(self.bytes.len()),
        }
    }

    /// The white space that starts the line of `offset`, unless that is far.
    pub(crate) fn indentation(self, offset: usize) -> Option<Span> {
        let before = &self.bytes[..offset];
        let start = match before.iter().rev().take(LONGEST_LINE).position(|&it| is_line_end(it)) {
            Some(length) => offset - length,
            None if offset <= LONGEST_LINE => 0,
            None => return None,
        };
        let blanks = before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        Some(Span::new(start, start + blanks.count()))
    }

    pub(crate) fn starts_line(self, offset: usize) -> bool {
        let before = self.bytes[..offset].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        before.is_none_or(|&byte| is_line_end(byte))
    }
}
