//! What the reader asks of a grammar's lexer.

use crate::error::{Error, ErrorKind, lexing_error};
use crate::index::{Code, Mode, Terminal};
use crate::scanner::{LexerTables, Match};
use crate::span::Span;
use crate::text::Input;
use crate::token::Host;

/// Direct code backs up by so many bytes at most, which keeps it linear. The tables can back up
/// further, since they remember where a scan has failed.
pub(crate) const LONGEST_BACKUP: usize = 32;

/// How far the direct-coded scanner got.
#[derive(Clone, Copy, Debug)]
pub enum Scanned {
    Match(Match),
    /// The tables must say what starts at this offset.
    Undecided(usize),
}

/// What becomes of matched text.
#[derive(Debug)]
pub enum Lexed<Value> {
    Token(Terminal, Value),
    Skip,
    More,
}

/// Why matched text gives no token.
#[derive(Debug)]
pub enum Fault<Failure> {
    Failed(Failure),
    NothingToPop,
}

impl<Failure> Fault<Failure> {
    #[cold]
    pub(super) fn into_error(self, span: Span, tables: &LexerTables, code: Code) -> Error<Failure> {
        let mut error = match self {
            Self::Failed(failure) => Error::failure(ErrorKind::Lexing, span, failure),
            Self::NothingToPop => {
                return lexing_error(span, "there is nothing for this to close".into());
            }
        };
        error.details().intended = tables.rules.terminal_of(code);
        error
    }
}

/// A grammar's lexer, with the state that its actions share.
pub trait Lexing<'input>: Host {
    type Input: ?Sized + Input + 'input;

    /// Whether a rule has `%more`.
    const HAS_MORE: bool;
    /// If not, no code for them is compiled.
    const MAY_HAVE_EXTENSIONS: bool = false;

    fn tables(&self) -> &LexerTables;

    /// The current mode, and whether it was pushed.
    fn mode(&self) -> (Mode, bool);

    /// The DFA as direct code. With `SKIPS` it may pass over skipped text.
    #[inline(always)]
    fn scan<const SKIPS: bool>(&self, _bytes: &[u8], position: usize) -> Scanned {
        Scanned::Undecided(position)
    }

    /// Runs the action and the mode change for a code. The action may move the end of `span`. Without
    /// `ALL_VALUES`, a value that no rule reads is left out.
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: Code,
        input: &'input Self::Input,
        span: &mut Span,
    ) -> Result<Lexed<Self::Value>, Fault<Self::Failure>>;
}
