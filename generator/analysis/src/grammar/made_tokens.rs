//! Reads and checks `%layout` and `%wildcard`.

use super::ids::SymbolId;
use super::lexicon::{Layout, MadeTokens};
use super::symbols::SymbolTable;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::Spanned;
use crate::syntax::ast::{self, Declaration, File};

impl MadeTokens {
    pub(super) fn collect(file: &File, table: &SymbolTable, diagnostics: &mut Diagnostics) -> Self {
        let (mut made, mut named) = (Self::default(), Vec::new());
        let (mut first_layout, mut first_wildcard) = (None, None);
        for &Spanned { ref value, span } in &file.declarations {
            let (directive, first) = match value {
                Declaration::Layout(tokens) => {
                    let tokens = resolve(tokens, table, &mut named, diagnostics);
                    if let Some([line, indent, dedent, brackets @ ..]) = tokens.as_deref() {
                        let (line, indent, dedent) = (*line, *indent, *dedent);
                        made.layout = Some(Layout {
                            line,
                            indent,
                            dedent,
                            brackets: brackets.to_vec(),
                            span,
                        });
                    }
                    ("%layout", first_layout.replace(span))
                }
                Declaration::Wildcard(token) => {
                    let tokens =
                        resolve(std::slice::from_ref(token), table, &mut named, diagnostics);
                    made.wildcard = tokens.map(|tokens| tokens[0]);
                    ("%wildcard", first_wildcard.replace(span))
                }
                _ => continue,
            };
            if let Some(first) = first {
                let error = Diagnostic::error(format!("a grammar can have only one `{directive}`"));
                diagnostics.push(error.at(span).label(first, "the first"));
            }
        }
        for (token, symbol) in table.symbols.entries() {
            let sides = symbol.fallback.into_iter().flat_map(|target| [token, target]);
            for side in sides.filter(|&side| made.contains(side)) {
                let side = &table.symbols[side];
                let message = format!(
                    "`{}` has no text of its own, so it cannot be in a `%fallback`",
                    side.name
                );
                diagnostics.push(Diagnostic::error(message).at(side.span));
            }
        }
        made
    }
}

/// `named` has the tokens that have a part already.
fn resolve(
    names: &[ast::Symbol],
    table: &SymbolTable,
    named: &mut Vec<SymbolId>,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<SymbolId>> {
    let mut tokens = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let token = table.terminal(name, diagnostics)?;
        // Brackets may share a closer, as `(` and `$(` do, but nothing both opens and closes.
        let mut alike = tokens.iter().skip(3).skip((index + 1) % 2).step_by(2);
        let is_shared = index >= 3 && alike.any(|&other| other == token);
        let fault = match token.is_predefined() {
            true => "is predefined, so it cannot stand here",
            false if named.contains(&token) && !is_shared => "already has another part",
            false => {
                named.push(token);
                tokens.push(token);
                continue;
            }
        };
        diagnostics.push(Diagnostic::error(format!("`{}` {fault}", name.value)).at(name.span));
        return None;
    }
    Some(tokens)
}
