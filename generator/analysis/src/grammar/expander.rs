//! The state in which written rules become productions.

use std::collections::{HashMap, VecDeque};

use super::ids::SymbolId;
use super::model::{Action, Occurrence, Production};
use super::symbols::SymbolTable;
use crate::diagnostic::Diagnostics;
use crate::source::Span;
use crate::syntax::ast::Template;

/// The argument for each parameter of the `%rule` that is being expanded.
pub(super) type Arguments = [(String, SymbolId)];

pub(super) struct Expander<'a> {
    pub table: &'a mut SymbolTable,
    pub diagnostics: &'a mut Diagnostics,
    pub templates: HashMap<&'a str, &'a Template>,
    /// Equal shorthands share a nonterminal. Two would be in conflict wherever both could start.
    pub shorthands: HashMap<(String, Vec<SymbolId>), SymbolId>,
    pub derived: Vec<Production>,
    /// Calls whose rules are still to be made.
    pub pending: VecDeque<(SymbolId, &'a Template, Box<Arguments>)>,
    pub mid_rule_count: usize,
    pub occurrences: usize,
}

pub(super) fn production(
    left: SymbolId,
    right: &[SymbolId],
    action: Action,
    span: Span,
) -> Production {
    let occurrence = |symbol: SymbolId| Occurrence { symbol, name: None, is_labelled: false, span };
    Production {
        left: occurrence(left),
        right: right.iter().copied().map(occurrence).collect(),
        action,
        predicate: None,
        precedence: None,
        dynamic_precedence: None,
        merge: None,
        expectations: Vec::new(),
        mid_rule: None,
        picks: Vec::new(),
        span,
    }
}
