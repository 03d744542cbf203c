//! Makes start symbols of start tokens.
//!
//! Bison long had only one start symbol. So grammars begin its alternatives with tokens that stand
//! for no text, and the lexer gives one of them first.

use std::collections::HashSet;

use zubr::internals::grammar::SymbolId;

use super::c;
use super::effect::{Effect, Outcome};
use super::original::Original;
use super::plan::Plan;

#[derive(Default)]
pub struct Starts {
    pub tokens: Vec<SymbolId>,
    /// The one that the lexer is likeliest to give.
    pub usual: Option<SymbolId>,
}

pub fn find(original: &Original<'_>, plan: &Plan<'_>, presumed: &HashSet<SymbolId>) -> Starts {
    let grammar = original.grammar;
    let (&[start], rules) = (&grammar.starts[..], grammar.own_rules()) else {
        return Starts::default();
    };
    // A token that seems to be missing may come from a rule that was not understood.
    let is_understood =
        plan.rules.iter().all(|rule| rule.pattern.is_ok() && !rule.may_give(Outcome::Unknown));
    if rules.iter().any(|rule| rule.right.contains(&start))
        || !is_understood && plan.outside.entry_outcomes.is_empty()
    {
        return Starts::default();
    }
    let mut tokens = Vec::new();
    for rule in rules.iter().filter(|rule| rule.left == start) {
        let Some(&first) = rule.right.first() else { continue };
        if !grammar.is_terminal(first)
            || first.is_predefined()
            || tokens.contains(&first)
            || presumed.contains(&first)
        {
            continue;
        }
        let is_elsewhere = rules
            .iter()
            .any(|it| it.right.iter().skip(usize::from(it.left == start)).any(|it| *it == first));
        let gives = |effect: &Effect| effect.outcome == Outcome::Token(first);
        let is_made = plan.rules.iter().any(|rule| {
            let is_reached =
                rule.variants.iter().any(|(modes, _)| !modes.is_disjoint(&plan.entered));
            // Code elsewhere may enter a start condition whose only use is to give such a token.
            let is_marker = !is_reached && rule.effects().all(|it| it.given_back.is_some());
            !is_marker
                && (rule.effects().any(gives) || rule.alternatives.iter().any(|it| gives(&it.0)))
        });
        if !is_elsewhere && !is_made && c::is_word(&grammar.symbols[first].name) {
            tokens.push(first);
        }
    }
    let mut returned = plan.outside.entry_outcomes.iter();
    let usual = returned
        .find_map(|outcome| tokens.iter().copied().find(|&it| *outcome == Outcome::Token(it)));
    Starts { tokens, usual }
}
