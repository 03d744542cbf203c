//! The numbers of symbols, productions and rules.

use crate::collections::index_type;

index_type! {
    /// Terminals come first, so a terminal's index is also its place in a set of terminals.
    SymbolId
}
index_type!(ProductionId);
index_type! {
    /// Numbered as in Bison. Rule `n` accepts the `n`th start symbol.
    RuleId
}

impl SymbolId {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
    /// A token that the grammar does not know.
    pub const UNDEFINED: Self = Self(2);

    pub fn is_predefined(self) -> bool {
        self <= Self::UNDEFINED
    }
}
