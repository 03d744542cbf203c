//! What the parser lends a fork for one step.

use super::predicates::Predicates;
use crate::index::Rule;
use crate::span_stack::Spans;
use crate::tables::Tables;
use crate::tables::probe::View;

/// What a fork needs of the parser around it.
pub(crate) struct Environment<'a> {
    pub tables: &'a Tables,
    /// The stack from which the fork has started. It does not change until the fork is over.
    pub real: View<'a>,
    /// Without them, all are taken to hold.
    pub predicates: Option<Predicates<'a>>,
}

impl Environment<'_> {
    /// Asks a predicate that reads no span.
    #[inline]
    pub(super) fn allows(&mut self, rule: Rule) -> bool {
        self.predicates.as_mut().is_none_or(|it| it.conditions.allows(rule, Spans::NONE))
    }
}
