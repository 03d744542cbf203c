//! The lexer: its DFA as nested code, and what follows a match.

use zubr_runtime::__private::LexerTables;

use super::code::Call;
use crate::grammar::{ModeId, Outcome};
use crate::lexer::flow::{Test, Width};
use crate::syntax::ast::ModeChange;

#[derive(Clone, Debug)]
pub struct Lexer {
    pub tables: LexerTables,
    /// By mode.
    pub scanners: Vec<Scanner>,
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

#[derive(Clone, Debug)]
pub struct Scanner {
    /// The first is the start.
    pub regions: Vec<ScanState>,
    /// A run of these bytes is passed over before the jump on a token's first byte, which is
    /// harder to predict than a branch.
    pub blanks: Vec<usize>,
    /// Whether it ever passes a match.
    pub backs_up: bool,
}

/// A state, with all the states that can only be reached through it.
#[derive(Clone, Debug)]
pub struct ScanState {
    pub number: usize,
    /// Whether a state inside it jumps back to it.
    pub is_loop_head: bool,
    /// The bytes that it passes over before its test.
    pub run: Vec<usize>,
    pub test: Test,
    pub branches: Vec<Branch>,
    pub otherwise: Turn,
    /// The states inside it to which several jumps lead. Each comes after all that jump to it.
    pub joins: Vec<ScanState>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub keys: Vec<usize>,
    pub turn: Turn,
}

#[derive(Clone, Debug)]
pub enum Turn {
    Step {
        passed: Option<Found>,
        width: Width,
        jump: Jump,
    },
    Match(Found),
    /// A match that only trees want. Other parsers start the next token at once.
    Skip(Found),
    /// The match that was passed last is the token.
    BackUp,
    /// The tables must decide.
    Undecided,
}

#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub code: usize,
    /// The mode, if the text may be one of its keywords.
    pub keywords_of: Option<ModeId>,
}

#[derive(Clone, Debug)]
pub enum Jump {
    BackTo(usize),
    ToJoin(usize),
    ToRegion(usize),
    Into(Box<ScanState>),
}
