//! Finds the few `@L` and `@R` whose value zubr cannot promise to keep.
//!
//! Beside an absent symbol, a marker may have either end of the white space there. In LALRPOP that
//! depends on which of the two is inlined first. zubr knows the usual order, but a marker inside a
//! group changes it for the whole grammar.

use std::collections::{HashMap, HashSet};

use zubr::internals::source::Span;

use super::ast::{Grammar, Kind, Symbol, all_within};
use crate::import::result::Notes;

/// The comment for each alternative that has such a marker.
pub fn marks(grammar: &Grammar, notes: &mut Notes<'_>) -> HashMap<Span, String> {
    let mut marks = HashMap::new();
    if !has_marker_in_group(grammar) {
        return marks;
    }
    let may_be_absent =
        |symbol: &Symbol| matches!(symbol.kind, Kind::Marker(_) | Kind::Repeat(_, '?' | '*'));
    for alternative in grammar.alternatives() {
        let runs: Vec<&[Symbol]> =
            alternative.symbols.split(|symbol| !may_be_absent(symbol)).collect();
        // At either end of a rule there is only one place to have.
        let inner = runs.get(1..runs.len() - 1).unwrap_or(&runs);
        if let Some(marker) = inner
            .iter()
            .filter(|run| run.len() > 1)
            .find_map(|run| run.iter().find(|it| is_marker(it)))
        {
            let message = "where the symbol beside this place is absent, it may be at the other end of the white space";
            marks.insert(alternative.span, notes.add(marker.span, message));
        }
    }
    marks
}

fn is_marker(symbol: &Symbol) -> bool {
    matches!(symbol.kind, Kind::Marker(_))
}

/// Also through `#[inline]` nonterminals, and through the argument of a macro that may put it there.
fn has_marker_in_group(grammar: &Grammar) -> bool {
    let is_group = |symbol: &Symbol| matches!(symbol.kind, Kind::Group(_));
    let macros = grammar.nonterminals.iter().filter(|it| !it.parameters.is_empty());
    let macros_have_groups =
        macros.flat_map(|it| &it.alternatives).flat_map(|it| all_within(&it.symbols)).any(is_group);
    let groups = grammar
        .symbols()
        .filter(|it| is_group(it) || macros_have_groups && matches!(it.kind, Kind::Call(..)));
    let (mut pending, mut reached) = (Vec::from_iter(groups.map(Symbol::parts)), HashSet::new());
    while let Some(symbols) = pending.pop() {
        for symbol in all_within(symbols) {
            match &symbol.kind {
                Kind::Marker(_) => return true,
                Kind::Name(name) | Kind::Call(name, _) if reached.insert(name) => {
                    let inlined = grammar
                        .nonterminals
                        .iter()
                        .filter(|it| it.is_inline && it.name.value == *name);
                    pending
                        .extend(inlined.flat_map(|it| &it.alternatives).map(|it| &it.symbols[..]));
                }
                _ => {}
            }
        }
    }
    false
}
