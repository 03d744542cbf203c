//! What the reader asks of a grammar's lexer.

use crate::index::{Code, Mode, Terminal};
use crate::scanner::{LexerTables, Match};
use crate::span::Span;
use crate::text::Input;
use crate::token::Host;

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

/// A grammar's lexer, with the state that its actions share.
pub trait Lexing<'input>: Host {
    type Input: ?Sized + Input + 'input;

    /// Whether a rule has `%more`.
    const HAS_MORE: bool;

    fn tables(&self) -> &LexerTables;

    /// The current mode, and whether it was pushed.
    fn mode(&self) -> (Mode, bool);

    /// The DFA as direct code. With `SKIPS` it may pass over skipped text.
    #[inline(always)]
    fn scan<const SKIPS: bool>(&self, _bytes: &[u8], position: usize) -> Scanned {
        Scanned::Undecided(position)
    }

    /// Runs the action and the mode change for a code. The action may extend `span`. Without
    /// `ALL_VALUES`, a value that no rule reads is left out.
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: Code,
        input: &'input Self::Input,
        span: &mut Span,
    ) -> Result<Lexed<Self::Value>, Fault<Self::Failure>>;
}
