//! The off-side rule of `%layout`, as the Python reference has it under "Lexical analysis".
//!
//! A line end is matched like any token, and this says whether it counts. The blanks that follow
//! are measured at once, but are only compared with the open levels when a token comes:
//!
//! ```text
//! if a:           IF NAME ':' LINE
//!     # note      nothing
//!     b           INDENT NAME LINE
//! c               DEDENT NAME LINE
//! ```

use alloc::vec::Vec;

use super::extensions::Extensions;
use crate::index::Terminal;

const TAB_STOP: usize = 8;
const FORM_FEED: u8 = 0x0c;

/// The places in the table `layout`.
const LINE: usize = 0;
const INDENT: usize = 1;
const DEDENT: usize = 2;
const BRACKETS: usize = 3;

/// An indentation. Two are only compared if the width of a tab makes no difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Width {
    columns: usize,
    characters: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Level {
    width: Width,
    closing: Closing,
}

/// When a level gives its `DEDENT`. A repair changes that, so that one mistake is one error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Closing {
    #[default]
    FurtherOut,
    /// Its `INDENT` has been left out, or a `DEDENT` has been made up for it.
    Never,
    /// Its `INDENT` has been made up, so it is as wide as the level around it.
    NotFurtherIn,
}

/// What a repair has done with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Revision {
    MadeUp,
    LeftOut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Line {
    /// Only blanks so far.
    Measuring,
    /// Skipped text has come, but no token.
    Blank,
    Started,
    /// The input is over, and so is its last line.
    Ended,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The open levels, but for the margin. None is narrower than the one before it.
    levels: Vec<Level>,
    line: Line,
    /// That of the current line.
    width: Width,
    open_brackets: usize,
    /// Whether the last bracket has closed one.
    has_just_closed: bool,
    /// The last width that was an error, and the level that it was taken for.
    excused: Option<(Width, Width)>,
}

impl Default for Layout {
    fn default() -> Self {
        Self::START
    }
}

impl Layout {
    pub const START: Self = Self {
        levels: Vec::new(),
        line: Line::Measuring,
        width: Width { columns: 0, characters: 0 },
        open_brackets: 0,
        has_just_closed: false,
        excused: None,
    };

    /// Reads the blanks at `position` if they start a line, and returns where they end.
    #[inline(always)]
    pub(crate) fn measure(&mut self, bytes: &[u8], mut position: usize) -> usize {
        while self.line == Line::Measuring {
            let Width { columns, characters } = self.width;
            self.width = match bytes.get(position) {
                Some(b' ') => Width { columns: columns + 1, characters: characters + 1 },
                Some(b'\t') => Width {
                    columns: (columns + 1).next_multiple_of(TAB_STOP),
                    characters: characters + 1,
                },
                Some(&FORM_FEED) => Width::default(),
                Some(_) => {
                    self.line = Line::Blank;
                    break;
                }
                None => break,
            };
            position += 1;
        }
        position
    }

    /// A line end has matched. Returns whether it is a token.
    fn end_line(&mut self) -> bool {
        if self.open_brackets > 0 {
            return false;
        }
        let has_tokens = self.line == Line::Started;
        (self.line, self.width) = (Line::Measuring, Width::default());
        has_tokens
    }

    #[inline(always)]
    pub(crate) fn awaits_token(&self) -> bool {
        matches!(self.line, Line::Measuring | Line::Blank)
    }

    /// The first token of a line has matched. Gives the next thing that comes before it, if any:
    /// a token, or the message of an error.
    pub(crate) fn before_token(
        &mut self,
        tables: &Extensions,
    ) -> Option<Result<Terminal, &'static str>> {
        if let Some((_, level)) = self.excused.filter(|&(odd, _)| odd == self.width) {
            self.width = level;
        }
        if let Err((level, message)) = self.check() {
            self.excused = Some((self.width, level));
            self.width = level;
            return Some(Err(message));
        }
        let columns = self.width.columns;
        let closes = |level: &mut Level| {
            columns < level.width.columns + usize::from(level.closing == Closing::NotFurtherIn)
        };
        while let Some(Level { width, closing }) = self.levels.pop_if(closes) {
            self.excused.take_if(|(_, level)| *level == width);
            if closing != Closing::Never {
                return Some(Ok(Terminal::new(tables.layout.get(DEDENT))));
            }
        }
        self.line = Line::Started;
        if self.width == self.innermost() {
            return None;
        }
        self.levels.push(Level { width: self.width, closing: Closing::FurtherOut });
        Some(Ok(Terminal::new(tables.layout.get(INDENT))))
    }

    fn innermost(&self) -> Width {
        self.levels.last().map_or(Width::default(), |level| level.width)
    }

    /// The error has the level that the line is to be taken for.
    fn check(&self) -> Result<(), (Width, &'static str)> {
        const AMBIGUOUS: &str =
            "tabs and spaces are mixed so that the indentation depends on the width of a tab";
        let Width { columns, characters } = self.width;
        let count = self.levels.partition_point(|level| level.width.columns <= columns);
        let outer = count.checked_sub(1).map_or(Width::default(), |index| self.levels[index].width);
        match self.levels.get(count) {
            _ if columns == outer.columns && characters != outer.characters => {
                Err((outer, AMBIGUOUS))
            }
            _ if columns == outer.columns => Ok(()),
            None if characters <= outer.characters => Err((outer, AMBIGUOUS)),
            None => Ok(()),
            Some(&Level { width: inner, .. }) => {
                let is_nearer_inner = inner.columns - columns < columns - outer.columns;
                let level = if is_nearer_inner { inner } else { outer };
                Err((level, "this line's indentation matches no enclosing level"))
            }
        }
    }

    /// The lexer has read a token. Returns whether the parser gets it, as it does all but some line ends.
    #[inline(always)]
    pub(crate) fn passes(&mut self, tables: &Extensions, terminal: Terminal) -> bool {
        if tables.is_line_end(terminal) {
            return self.end_line();
        }
        if self.line != Line::Ended {
            self.line = Line::Started;
        }
        self.count_bracket(tables, terminal, Revision::MadeUp);
        true
    }

    #[inline(always)]
    fn count_bracket(&mut self, tables: &Extensions, terminal: Terminal, revision: Revision) {
        let mut brackets = BRACKETS..tables.layout.len();
        let Some(index) = brackets.find(|&index| tables.layout.get(index) == terminal.index())
        else {
            return;
        };
        let before = self.open_brackets;
        self.open_brackets = match ((index - BRACKETS).is_multiple_of(2), revision) {
            (true, Revision::MadeUp) => before + 1,
            (false, Revision::LeftOut) => before + usize::from(self.has_just_closed),
            _ => before.saturating_sub(1),
        };
        self.has_just_closed = self.open_brackets < before;
    }

    /// Follows a repair at the last token that has been read.
    pub(crate) fn revise(&mut self, tables: &Extensions, terminal: Terminal, revision: Revision) {
        let is = |place: usize| tables.layout.get(place) == terminal.index();
        if is(INDENT) && revision == Revision::MadeUp {
            self.levels.push(Level { width: self.innermost(), closing: Closing::NotFurtherIn });
        } else if is(INDENT) || is(DEDENT) && revision == Revision::MadeUp {
            if let Some(level) = self.levels.iter_mut().rfind(|it| it.closing != Closing::Never) {
                level.closing = Closing::Never;
            }
        } else {
            self.count_bracket(tables, terminal, revision);
        }
    }

    /// The next token at the end of the input. Inside brackets there is none, so that the error is for the end.
    pub(crate) fn at_end(&mut self, tables: &Extensions) -> Option<Terminal> {
        if self.open_brackets > 0 {
            return None;
        }
        let had_tokens = core::mem::replace(&mut self.line, Line::Ended) == Line::Started;
        if had_tokens {
            return Some(Terminal::new(tables.layout.get(LINE)));
        }
        core::iter::from_fn(|| self.levels.pop()).find(|level| level.closing != Closing::Never)?;
        Some(Terminal::new(tables.layout.get(DEDENT)))
    }
}
