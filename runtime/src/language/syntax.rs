//! What a tree knows of its grammar.

use core::fmt;

use crate::format_1;
use crate::tables::Tables;
use crate::tree::{Kind, Rules};

/// The `Kind` of a generated module. Only generated code implements it.
pub trait Language: Copy + Eq + fmt::Debug + 'static {
    /// The grammar's `api.error.type`, unless that borrows or is generic.
    type ActionError;

    /// `Trivia`, `Error` and `Invalid` in place of the three predefined terminals, and then by symbol.
    #[doc(hidden)]
    const KINDS: &'static [Self];

    #[doc(hidden)]
    const SYNTAX: &'static Syntax =
        &Syntax { tables: Self::TABLES.adapted(), rules: Self::RULES.adapted() };

    // A file of format 1 gives these two in place of `SYNTAX`.
    #[doc(hidden)]
    const TABLES: &'static format_1::Tables = panic!("only format 1 has this");
    #[doc(hidden)]
    const RULES: &'static format_1::Rules = panic!("only format 1 has this");
}

#[doc(hidden)]
#[derive(Debug)]
pub struct Syntax {
    pub(crate) tables: &'static Tables,
    pub(crate) rules: Rules,
}

pub(super) fn kind_of<K: Language>(kind: Kind) -> K {
    K::KINDS[match kind {
        Kind::Trivia => 0,
        Kind::Error => 1,
        Kind::Invalid => 2,
        Kind::Token(terminal) => terminal.index(),
        Kind::Nonterminal(symbol) => symbol.index(),
    }]
}
