//! The lexer: its DFA as nested code, and what follows a match.

use zubr_runtime::__private::LexerTables;

use super::code::Call;
use crate::grammar::{ModeId, Outcome};
use crate::syntax::ast::ModeChange;

#[derive(Clone, Debug)]
pub struct Lexer {
    pub tables: LexerTables,
    /// The start of each mode, unless the mode is left to the tables.
    pub scanners: Vec<Option<ScanState>>,
    /// The rules that have more to do than to name a token.
    pub rules: Vec<LexicalArm>,
    pub has_more: bool,
}

#[derive(Clone, Debug)]
pub struct LexicalArm {
    pub code: usize,
    pub mode_change: Option<ModeChange<ModeId>>,
    pub action: Option<Call>,
    pub outcome: Outcome,
}

/// A state, with all the states that can only be reached through it.
#[derive(Clone, Debug)]
pub struct ScanState {
    pub number: usize,
    /// Whether a state inside it jumps back to it.
    pub is_loop_head: bool,
    /// The bytes on which it loops.
    pub run: Vec<u8>,
    pub branches: Vec<Branch>,
    /// What to do on any other byte, and at the end.
    pub stop: Stop,
    /// The states inside it to which several jumps lead. Each comes after all that jump to it.
    pub joins: Vec<ScanState>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub bytes: Vec<u8>,
    /// `None` leaves the token to the tables.
    pub step: Option<(Width, Jump)>,
}

/// How much a step takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Byte,
    /// The byte starts a character beyond ASCII, and all of those lead the same way.
    Character,
}

#[derive(Clone, Debug)]
pub enum Jump {
    BackTo(usize),
    ToJoin(usize),
    Into(Box<ScanState>),
}

#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// The tables must decide.
    Undecided,
    /// The text is dropped, and the next token starts.
    Skip,
    Match {
        code: usize,
    },
    /// It is this, unless it is a keyword of the mode.
    MatchOrKeyword {
        code: usize,
        mode: ModeId,
    },
}
