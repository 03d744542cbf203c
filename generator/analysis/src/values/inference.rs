//! Puts the symbols in an order in which each type can be made of earlier ones.
//!
//! A symbol may have several ways to its type: an inferred one has one for each alternative without
//! an action. The first whose parts are all known is taken, so recursion through another does no
//! harm. This is unit propagation, as in Dowling and Gallier (1984), and takes linear time.

use std::collections::VecDeque;

use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Action, Grammar, Origin, Production, SymbolId};
use crate::rust;

type ProductionsOf<'a> = IndexVec<SymbolId, Vec<&'a Production>>;

pub(super) struct Schedule<'a> {
    /// Each symbol that has a way to its type, with the alternative that is that way.
    pub order: Vec<(SymbolId, Option<&'a Production>)>,
    is_known: IndexVec<SymbolId, bool>,
}

struct Way<'a> {
    symbol: SymbolId,
    model: Option<&'a Production>,
    unknown_parts: usize,
}

impl<'a> Schedule<'a> {
    pub fn new(grammar: &Grammar, productions_of: &ProductionsOf<'a>) -> Self {
        let count = grammar.symbols.len();
        let mut schedule = Self { order: Vec::new(), is_known: IndexVec::filled(false, count) };
        let mut waiting: IndexVec<SymbolId, Vec<usize>> = IndexVec::filled(Vec::new(), count);
        let (mut ways, mut ready) = (Vec::new(), VecDeque::new());
        for symbol in grammar.symbols.ids() {
            for (model, mut parts) in ways_of(grammar, symbol, &productions_of[symbol]) {
                parts.retain(|&part| !schedule.is_known[part]);
                for &part in &parts {
                    waiting[part].push(ways.len());
                }
                if parts.is_empty() {
                    ready.push_back(ways.len());
                }
                ways.push(Way { symbol, model, unknown_parts: parts.len() });
            }
            while let Some(way) = ready.pop_front() {
                let Way { symbol, model, .. } = ways[way];
                if std::mem::replace(&mut schedule.is_known[symbol], true) {
                    continue;
                }
                schedule.order.push((symbol, model));
                for &other in &waiting[symbol] {
                    ways[other].unknown_parts -= 1;
                    if ways[other].unknown_parts == 0 {
                        ready.push_back(other);
                    }
                }
            }
        }
        schedule
    }
}

/// Each with the symbols that it needs.
fn ways_of<'a>(
    grammar: &Grammar,
    id: SymbolId,
    productions: &[&'a Production],
) -> Vec<(Option<&'a Production>, Vec<SymbolId>)> {
    let (symbol, mut ways) = (&grammar.symbols[id], Vec::new());
    if symbol.is_inferred || symbol.origin == Origin::Group && symbol.tag.is_none() {
        let is_model = |it: &&&Production| it.action == Action::Tuple || !it.picks.is_empty();
        for &production in productions.iter().filter(is_model) {
            ways.push((Some(production), production.right.iter().map(|it| it.symbol).collect()));
        }
    }
    if ways.is_empty() && !symbol.is_inferred {
        ways.push(match &symbol.origin {
            &Origin::Optional(inner) | &Origin::List(inner) => (None, vec![inner]),
            // An argument that the type does not name may well depend on it.
            Origin::Instance(arguments) => {
                let tag = symbol.tag.as_ref().map_or("", |tag| &tag.value);
                let named = arguments.iter().filter(|(name, _)| {
                    tag.is_empty() || rust::path_starts(tag).any(|it| rust::unraw(it.text) == name)
                });
                (None, named.map(|&(_, argument)| argument).collect())
            }
            _ => (None, Vec::new()),
        });
    }
    ways
}

/// Reports the symbols that have no way to a type, and failing those one that needs itself.
pub(super) fn check(
    grammar: &Grammar,
    schedule: &Schedule<'_>,
    productions_of: &ProductionsOf<'_>,
    diagnostics: &mut Diagnostics,
) {
    let is_open = |&id: &SymbolId| grammar.symbols[id].is_inferred && !schedule.is_known[id];
    let has_no_way = |id: SymbolId| productions_of[id].iter().all(|it| it.action != Action::Tuple);
    let is_circle = !grammar.symbols.ids().filter(is_open).any(has_no_way);
    let mut blamed: Vec<SymbolId> = grammar.symbols.ids().filter(is_open).collect();
    if is_circle {
        // Each needs another that is open, so any walk comes round.
        let needed = |id: SymbolId| {
            let ways = productions_of[id].iter().filter(|it| it.action == Action::Tuple);
            ways.flat_map(|it| &it.right).map(|part| part.symbol).find(is_open)
        };
        let walk = std::iter::successors(blamed.first().copied(), |&id| needed(id));
        let circle = walk.skip(blamed.len()).take(blamed.len());
        let written = circle.min_by_key(|&id| (grammar.symbols[id].origin != Origin::Named, id));
        blamed = Vec::from_iter(written.or(blamed.first().copied()));
    } else {
        blamed.retain(|&id| has_no_way(id));
    }
    for id in blamed {
        let (symbol, name) = (&grammar.symbols[id], grammar.describe(id));
        let error = Diagnostic::error(format!("the type of `{name}` cannot be inferred"));
        let reason = match symbol.origin {
            _ if grammar.is_terminal(id) => "a token has no alternatives to infer it from",
            Origin::MidRule => "zubr does not know what an action gives",
            _ if is_circle => "its alternatives without an action lead back to it",
            _ => "all its alternatives have actions",
        };
        let error = match &symbol.tag {
            Some(tag) => error.label(tag.span, reason).help("write the type in place of the `_`"),
            None => error.label(symbol.span, reason).help("declare its type, which may be `<()>`"),
        };
        diagnostics.push(with_call(grammar, id, error));
    }
}

/// A `%rule` may be at fault for some arguments only, so an error also shows where it is called.
pub(super) fn with_call(grammar: &Grammar, id: SymbolId, error: Diagnostic) -> Diagnostic {
    match grammar.symbols[id].origin {
        Origin::Instance(_) => error.label(grammar.symbols[id].span, "in this call"),
        _ => error,
    }
}
