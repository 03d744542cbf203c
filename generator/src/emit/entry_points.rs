//! The `parse` functions and the push parser.

use zubr_templates::internals::{Fields, module};

use super::Emitter;
use super::text::code_span;
use crate::grammar::SymbolId;

impl Emitter<'_> {
    pub(super) fn entry_points(&self, fields: &mut Fields) -> String {
        let shifts_end =
            self.grammar.own_rules().iter().any(|it| it.right.contains(&SymbolId::END));
        fields.text("fuse", if shifts_end { ".fuse()" } else { "" });
        let for_start = |(suffix, index): (String, usize)| {
            let start = self.grammar.starts[index];
            fields.flag("is_main", suffix.is_empty()).text("suffix", suffix).text("start", index);
            fields.text("start_name", code_span(&self.grammar.symbols[start].name));
            fields.text("start_type", self.symbol_type(start));
            fields.fill(module::ENTRY_POINTS)
        };
        self.start_suffixes().into_iter().map(for_start).collect()
    }
}
