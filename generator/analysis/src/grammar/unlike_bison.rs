//! Warns where a file does not mean what it does to Bison, or where Bison would refuse it.
//!
//! zubr has been released taking these files, so none of this is an error.

use super::model::Production;
use super::settings::{ConflictMode, Settings};
use super::symbols::SymbolTable;
use crate::collections::FastMap;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, refused_by_bison};
use crate::syntax::ast::{Declaration, File, SymbolName};

/// A token has one number, and a number has one token. A character's is its code.
pub(super) fn check_token_numbers(file: &File, table: &SymbolTable, diagnostics: &mut Diagnostics) {
    let (mut by_name, mut by_number) = (FastMap::default(), FastMap::default());
    let declared = file.declarations.iter().flat_map(|declaration| match &declaration.value {
        Declaration::Tokens(tokens) | Declaration::Precedence(_, tokens) => &tokens[..],
        _ => &[],
    });
    for token in declared {
        let Some(number) = token.number else { continue };
        let (name, span) = (&token.symbol.value, token.symbol.span);
        let (first_number, first_span) = *by_name.entry(name).or_insert((number, span));
        let (first_name, other_span) = *by_number.entry(number).or_insert((name, span));
        let character = u8::try_from(number).ok().map(|it| SymbolName::Character(it.into()));
        if first_number != number {
            let warning = refused_by_bison(&format!("`{name}` is given two numbers")).at(span);
            diagnostics.push(warning.label(first_span, format!("here it is {first_number}")));
        } else if first_name != name {
            let message = format!("`{first_name}` and `{name}` both have the number {number}");
            let warning = refused_by_bison(&message).at(span).label(other_span, "the first");
            diagnostics.push(match number {
                0 => warning.note("both are the end of the input"),
                _ => warning,
            });
        } else if let Some(character) = character.filter(|it| it != name && table.get(it).is_some())
        {
            let message = format!("`{name}` has the number of `{character}`");
            diagnostics.push(refused_by_bison(&message).at(span));
        }
    }
}

/// `%dprec` and `%merge` choose among the readings of a `%glr-parser`.
pub(super) fn check_ambiguity_directives(
    settings: &Settings,
    productions: &[Production],
    diagnostics: &mut Diagnostics,
) {
    if settings.conflict_mode == ConflictMode::Glr {
        return;
    }
    let ranked = productions.iter().find_map(|it| Some(it.dynamic_precedence.as_ref()?.span));
    let merged = productions.iter().find_map(|it| Some(it.merge.as_ref()?.span));
    for (directive, span) in [("%dprec", ranked), ("%merge", merged)] {
        let Some(span) = span else { continue };
        let message = format!("`{directive}` is ignored without `%glr-parser`");
        let warning = Diagnostic::warning(Lint::UnlikeBison, message).at(span);
        diagnostics
            .push(warning.note("of two readings, this parser takes the one that yacc would"));
    }
}
