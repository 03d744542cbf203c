//! Groups conflicts by the rules that meet in them, so that each group is explained once.

use std::collections::BTreeMap;

use crate::automaton::{Automaton, StateId};
use crate::collections::sort_by;
use crate::grammar::{RuleId, SymbolId};
use crate::syntax::ast::ConflictKind;

/// The conflicts in which one rule meets a shift, or one other rule.
#[derive(Clone, Debug)]
pub struct Cause {
    pub rule: RuleId,
    /// A later rule. `None` is a shift.
    pub rival: Option<RuleId>,
    pub places: Vec<(StateId, SymbolId)>,
}

impl Cause {
    pub fn kind(&self) -> ConflictKind {
        if self.rival.is_some() { ConflictKind::ReduceReduce } else { ConflictKind::ShiftReduce }
    }

    pub fn tokens(&self) -> Vec<SymbolId> {
        let mut tokens: Vec<SymbolId> = self.places.iter().map(|&(_, token)| token).collect();
        sort_by(&mut tokens, Ord::cmp);
        tokens.dedup();
        tokens
    }
}

/// In the order of their rules. Each conflict that Bison counts is one place of one cause.
pub fn causes(automaton: &Automaton) -> Vec<Cause> {
    let mut places: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for conflict in &automaton.conflicts {
        let (rule, place) = (conflict.reductions[0], (conflict.state, conflict.token));
        for &rival in &conflict.reductions[1..] {
            places.entry((rule, Some(rival))).or_default().push(place);
        }
        if conflict.can_shift {
            places.entry((rule, None)).or_default().push(place);
        }
    }
    places.into_iter().map(|((rule, rival), places)| Cause { rule, rival, places }).collect()
}
