//! Writes shorthands out in place, where that removes a conflict.
//!
//! A shorthand is a nonterminal, so the parser must reduce it before it knows which rule it is in.
//! Here it has to choose between `"pub"?` and `tag*`, both empty, on seeing a `NAME`:
//!
//! ```text
//! item: "pub"? NAME '='        item: NAME '=' | "pub" NAME '='
//!     | tag* NAME ':'     →        | NAME ':' | tag+ NAME ':'
//! ```
//!
//! To write all of them out would double a rule for each. So only those are that a conflict blames,
//! one round after another, until the automaton has no conflict that the written one lacked. If it
//! comes to a conflict that no shorthand is to blame for, the grammar itself has it. The shorthands
//! that led there then stay as they are, and so does the choice among readings.

mod blame;
mod rules;

use crate::automaton::Automaton;
use crate::collections::IndexVec;
use crate::grammar::{Grammar, SymbolId};
use crate::limits;
use blame::{Clash, Place};
use rules::Draft;

/// For each symbol, how many symbols before it are read by actions. Those must stay on the stack.
pub type Reach = IndexVec<SymbolId, usize>;

/// A grammar with fewer conflicts and its automaton, if there is one.
///
/// With `may_settle`, precedence can decide between the new rules, as it would if the user had
/// written them. Without it, no sentence is lost and none is read in another way.
pub fn run(
    grammar: &Grammar,
    automaton: &Automaton,
    reach: &Reach,
    may_settle: bool,
) -> Option<(Grammar, Automaton)> {
    let written = Draft::new(grammar, reach);
    let clashes = blame::clashes(&written, automaton);
    let mut places: Vec<Place> = Vec::new();
    for clash in clashes.iter().flatten().filter(|clash| !clash.is_settled) {
        places.extend(clash.place.filter(|place| !places.contains(place)));
    }
    let states = automaton.states.len();
    let mut search = Search {
        known: clashes.iter().flatten().map(Clash::signature).collect(),
        best: None,
        written,
        automaton,
        may_settle,
        budget: limits::UNFOLDING_STATES + limits::UNFOLDING_STATES_PER_STATE * states,
    };
    search.unfold_some(&places);
    search.best.map(|(draft, automaton)| (draft.into_grammar(grammar), automaton))
}

struct Search<'a> {
    written: Draft<'a>,
    automaton: &'a Automaton,
    /// The clashes of the written grammar.
    known: blame::Signatures,
    best: Option<(Draft<'a>, Automaton)>,
    may_settle: bool,
    /// The states that may still be built.
    budget: usize,
}

impl<'a> Search<'a> {
    /// Nearly always all can be unfolded together. Halving finds those that cannot.
    fn unfold_some(&mut self, places: &[Place]) {
        if let Some(better) = self.unfold_all(places) {
            self.best = Some(better);
        } else if places.len() > 1 && self.budget > 0 {
            let (first, second) = places.split_at(places.len() / 2);
            self.unfold_some(first);
            self.unfold_some(second);
        }
    }

    /// Goes on from the best so far, until no conflict is new or blames one of `places`.
    fn unfold_all(&mut self, places: &[Place]) -> Option<(Draft<'a>, Automaton)> {
        let mut latest: Option<(Draft<'a>, Automaton)> = None;
        loop {
            let (draft, automaton) = match latest.as_ref().or(self.best.as_ref()) {
                Some((draft, automaton)) => (draft, automaton),
                None => (&self.written, self.automaton),
            };
            let mut culprits = Vec::new();
            for conflict in blame::clashes(draft, automaton) {
                if conflict.iter().any(|clash| self.must_go(clash, places)) {
                    let count = culprits.len();
                    culprits.extend(conflict.iter().filter_map(|clash| clash.item));
                    if culprits.len() == count {
                        return None;
                    }
                }
            }
            if culprits.is_empty() {
                return latest;
            }
            let mut next = draft.unfolded(&culprits)?;
            next.grammar.settings.max_states = next.grammar.settings.max_states.min(self.budget);
            let built = Automaton::new(&next.grammar, next.grammar.settings.table_kind);
            let cost = built.as_ref().map_or(self.budget, |it| it.states.len());
            self.budget = self.budget.saturating_sub(cost.max(next.grammar.rules.len()));
            latest = Some((next, built.ok()?));
        }
    }

    fn must_go(&self, clash: &Clash, places: &[Place]) -> bool {
        let is_new = !self.known.contains(&clash.signature());
        if clash.is_settled {
            is_new && (clash.item.is_some() || !self.may_settle)
        } else {
            is_new || clash.place.is_some_and(|place| places.contains(&place))
        }
    }
}
