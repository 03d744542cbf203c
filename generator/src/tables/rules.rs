//! What trees and traces need to know of the rules, and parsing does not.

use zubr_runtime::__private::{Legend, Numbers, TreeRules};

use crate::automaton::Automaton;
use crate::collections::Id;
use crate::grammar::{Grammar, Step};

/// The symbols of all rules, and where each rule ends among them.
pub fn right_sides(grammar: &Grammar) -> (Numbers, Numbers) {
    let (mut symbols, mut ends) = (Vec::new(), Vec::new());
    for rule in grammar.rules.iter() {
        symbols.extend(rule.right.iter().map(|symbol| symbol.index()));
        ends.push(symbols.len());
    }
    (Numbers::pack(&symbols), Numbers::pack(&ends))
}

pub(super) fn tree_rules(grammar: &Grammar) -> Option<TreeRules> {
    let unfolding = grammar.unfolding.as_ref()?;
    let (mut lengths, mut lefts) = (Vec::new(), Vec::new());
    for rule in unfolding.written.iter() {
        lengths.push(rule.right.len());
        lefts.push(rule.left.index() - grammar.terminal_count);
    }
    let (mut nodes, mut node_ends) = (Vec::new(), Vec::new());
    for steps in unfolding.nodes.iter() {
        for step in steps {
            if let Step::Apply(rule, range) = step {
                nodes.extend([rule.index(), range.end]);
            }
        }
        node_ends.push(nodes.len() / 2);
    }
    Some(TreeRules {
        lengths: Numbers::pack(&lengths),
        lefts: Numbers::pack(&lefts),
        nodes: Numbers::pack(&nodes),
        node_ends: Numbers::pack(&node_ends),
    })
}

pub fn legend(grammar: &Grammar, automaton: &Automaton) -> Legend {
    let (mut spellings, mut spelling_ends) = (String::new(), Vec::new());
    for symbol in grammar.symbols.ids() {
        spellings += grammar.spelling(symbol);
        spelling_ends.push(spellings.len());
    }
    let (mut transitions, mut transition_ends) = (Vec::new(), Vec::new());
    for state in automaton.states.iter() {
        for transition in &state.transitions {
            transitions.extend([transition.symbol.index(), transition.target.index()]);
        }
        transition_ends.push(transitions.len() / 2);
    }
    let (rights, right_ends) = right_sides(grammar);
    Legend {
        spellings: spellings.into(),
        spelling_ends: Numbers::pack(&spelling_ends),
        rights,
        right_ends,
        transitions: Numbers::pack(&transitions),
        transition_ends: Numbers::pack(&transition_ends),
    }
}
