//! Finds how far back on the stack the actions and predicates of each symbol look.
//!
//! This runs before the rules are settled, so it goes by the text, and errs towards too far.

use super::references::{Scanned, Target};
use crate::collections::IndexVec;
use crate::grammar::{Action, Grammar, SymbolId};
use crate::limits;
use crate::source::Source;

/// For each symbol, how many symbols before it are read in place, or counted past.
pub fn reach(source: &Source, grammar: &Grammar) -> IndexVec<SymbolId, usize> {
    let mut reach = IndexVec::filled(0, grammar.symbols.len());
    for (id, production) in grammar.productions.entries() {
        let code = match (production.action, production.predicate) {
            (Action::Code(code), _) | (_, Some(code)) => code,
            _ => continue,
        };
        let before = production.mid_rule.map_or(0, |mid_rule| mid_rule.position);
        let mut lowest = before as isize + 1;
        for reference in Scanned::new(source, code).references {
            if let Target::Position(position) = reference.target {
                lowest = lowest.min(position.max(-(limits::NESTING as isize)));
            }
        }
        let host = &grammar.productions[grammar.scope_of(id).0];
        for (part, position) in host.right[..before].iter().zip(1..) {
            if part.name.as_ref().is_some_and(|name| source.slice(code.span).contains(name)) {
                lowest = lowest.min(position);
            }
        }
        let known = &mut reach[production.left.symbol];
        *known = ((before as isize + 1 - lowest) as usize).max(*known);
    }

    // What reaches past the start of its rule does so for the rule's own symbol.
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for rule in grammar.rules.iter() {
            for (index, &symbol) in rule.right.iter().enumerate() {
                if reach[symbol] > index + reach[rule.left] {
                    reach[rule.left] = reach[symbol] - index;
                    has_changed = true;
                }
            }
        }
    }
    reach
}
