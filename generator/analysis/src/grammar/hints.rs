//! Resolves the symbols in the directives that advise editors.

use super::ids::SymbolId;
use super::symbols::SymbolTable;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::syntax::ast::{Declaration, File, Hint, Symbol};

pub(super) fn resolve(
    file: &File,
    table: &SymbolTable,
    diagnostics: &mut Diagnostics,
) -> Vec<(Hint, Vec<SymbolId>)> {
    let mut hints = Vec::new();
    for declaration in &file.declarations {
        let Declaration::Hint(hint, names) = &declaration.value else { continue };
        let symbols = names.iter().filter_map(|name| match hint {
            Hint::Pair => table.terminal(name, diagnostics),
            _ => look_up(name, table, diagnostics),
        });
        hints.push((*hint, symbols.collect()));
    }
    hints
}

fn look_up(name: &Symbol, table: &SymbolTable, diagnostics: &mut Diagnostics) -> Option<SymbolId> {
    let symbol = table.get(&name.value);
    match symbol {
        None if table.is_removed(&name.value) => {}
        None => diagnostics.push(table.undefined(&name.value, name.span)),
        Some(symbol) if table.symbols[symbol].is_inline => {
            let message = format!("`{}` is `%inline`, so no tree has a node for it", name.value);
            diagnostics.push(Diagnostic::warning(Lint::IgnoredDeclaration, message).at(name.span));
        }
        Some(_) => {}
    }
    symbol
}
