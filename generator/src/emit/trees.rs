//! The `Kind` enum, and the functions that give trees.

use zubr_templates::internals::Fields;

use super::Emitter;
use super::text::{code_span, lines};
use crate::grammar::SymbolId;

impl Emitter<'_> {
    pub(super) fn fill_trees(&self, fields: &mut Fields) {
        let grammar = self.grammar;
        fields.flag("has_trees", grammar.settings.trees);
        if !grammar.settings.trees {
            return;
        }
        let can_occur = |symbol: SymbolId| {
            !self.identifiers[symbol].is_empty()
                && (grammar.is_terminal(symbol) || !grammar.rules_of[symbol].is_empty())
        };
        let variant = |symbol: SymbolId| {
            format!("/// {}\n{},", code_span(grammar.spelling(symbol)), self.identifiers[symbol])
        };
        let kind = |symbol: SymbolId| match symbol {
            SymbolId::END => "Self::Trivia,".to_owned(),
            SymbolId::ERROR => "Self::Error,".to_owned(),
            _ if can_occur(symbol) => format!("Self::{},", self.identifiers[symbol]),
            _ => "Self::Invalid,".to_owned(),
        };
        fields.text(
            "kind_variants",
            lines(grammar.symbols.ids().filter(|&symbol| can_occur(symbol)).map(variant)),
        );
        fields.text("kinds", lines(grammar.symbols.ids().map(kind)));
    }
}
