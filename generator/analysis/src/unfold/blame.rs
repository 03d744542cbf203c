//! Finds the shorthands that are reduced in each conflict, and the rules that they stand in.

use super::rules::Draft;
use crate::automaton::{Automaton, Item, StateId, closure};
use crate::collections::{BitSet, FastSet, Id, IndexVec};
use crate::grammar::{RuleId, SymbolId};

/// A symbol of a written rule. It stays the same while the rule is copied.
pub(super) type Place = Item;

/// One reduction in a conflict, or in one that precedence has settled.
pub(super) struct Clash {
    token: SymbolId,
    can_shift: bool,
    pub is_settled: bool,
    /// The written rule that it stems from.
    rule: RuleId,
    /// If it is a shorthand's and can be written out: the item that waits for that shorthand.
    pub item: Option<Item>,
    pub place: Option<Place>,
}

pub(super) type Signatures = FastSet<Vec<u32>>;

impl Clash {
    /// What a clash has in common with its copies in a later automaton.
    pub fn signature(&self) -> Vec<u32> {
        let kind = u32::from(self.can_shift) + u32::from(self.is_settled);
        let mut signature = vec![self.token.0, kind, self.rule.0];
        if let Some(place) = self.place {
            signature.extend([place.rule.0, place.dot() as u32]);
        }
        signature
    }
}

/// The clashes of each conflict.
pub(super) fn clashes(draft: &Draft<'_>, automaton: &Automaton) -> Vec<Vec<Clash>> {
    let mut finder =
        Finder { draft, automaton, predecessors: automaton.predecessors(), last: None };
    let mut all = Vec::new();
    for conflict in &automaton.conflicts {
        let mut clashes = Vec::new();
        for &rule in &conflict.reductions {
            let (token, can_shift) = (conflict.token, conflict.can_shift);
            let clash =
                Clash { token, can_shift, is_settled: false, rule, item: None, place: None };
            finder.add(conflict.state, clash, &mut clashes);
        }
        all.push(clashes);
    }
    for (id, state) in automaton.states.entries() {
        for settlement in &state.settlements {
            let (token, rule, mut clashes) = (settlement.token, settlement.rule, Vec::new());
            let clash =
                Clash { token, can_shift: true, is_settled: true, rule, item: None, place: None };
            finder.add(id, clash, &mut clashes);
            all.push(clashes);
        }
    }
    all
}

struct Finder<'a> {
    draft: &'a Draft<'a>,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The same is asked for one token after another.
    last: Option<(StateId, RuleId, Vec<Item>)>,
}

impl Finder<'_> {
    /// Adds `clash` once for each item that is to blame, or else once.
    fn add(&mut self, state: StateId, clash: Clash, clashes: &mut Vec<Clash>) {
        let (draft, count) = (self.draft, clashes.len());
        let rule = draft.written_rule(clash.rule);
        for &item in self.waiting_items(state, clash.rule) {
            if draft.can_unfold(item) && draft.can_be_followed_by(item, clash.token) {
                let (item, place) = (Some(item), Some(draft.place(item)));
                clashes.push(Clash { rule, item, place, ..clash });
            }
        }
        if clashes.len() == count {
            clashes.push(Clash { rule, ..clash });
        }
    }

    /// The items whose next symbol is the shorthand that `state` reduces by `rule`, if it is one.
    fn waiting_items(&mut self, state: StateId, rule: RuleId) -> &[Item] {
        let grammar = &self.draft.grammar;
        let (left, length) = (grammar.rules[rule].left, grammar.rules[rule].right.len());
        if !self.draft.is_plain_shorthand(left) {
            return &[];
        }
        if self.last.as_ref().is_none_or(|last| (last.0, last.1) != (state, rule)) {
            let mut states = vec![state];
            for _ in 0..length {
                let mut earlier = BitSet::new(self.automaton.states.len());
                for &from in states.iter().flat_map(|&it| &self.predecessors[it]) {
                    earlier.insert(from.index());
                }
                states = earlier.iter().map(StateId::new).collect();
            }
            let mut items = Vec::new();
            for state in states {
                for item in closure(grammar, &self.automaton.states[state].kernel) {
                    if item.next_symbol(grammar) == Some(left) && !items.contains(&item) {
                        items.push(item);
                    }
                }
            }
            self.last = Some((state, rule, items));
        }
        self.last.as_ref().map_or(&[], |last| &last.2)
    }
}
