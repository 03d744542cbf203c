//! Seeded random grammars and inputs, against an independent parser or another kind of table.

mod bison_files;
mod conflicts;
mod contextual;
mod forks;
mod glr;
mod lexer;
mod look_ahead;
mod mutation;
mod predicates;
mod shortcuts;
mod shorthands;
mod tables;

use zubr::internals::collections::Id;
use zubr::internals::grammar::SymbolId;

/// The numbers that a random grammar has for these tokens.
fn terminals(tokens: &[SymbolId]) -> Vec<usize> {
    tokens.iter().map(|token| token.index() - SymbolId::UNDEFINED.index() - 1).collect()
}
