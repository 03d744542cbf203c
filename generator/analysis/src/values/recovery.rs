//! What a grammar's code means for recovery.

use super::body::{Body, Variable};
use super::control::Control;
use super::model::Values;
use crate::collections::{IndexVec, SortedSet};
use crate::grammar::{Grammar, Rule, SymbolId};
use crate::rust;
use crate::source::Source;

#[derive(Clone, Debug)]
pub struct RecoveryNeeds {
    /// Some action reads `$error`.
    pub error_values: bool,
    /// Another error can come between the shift of an `error` and that action.
    pub nested_errors: bool,
    /// A repair may want a token whose value is read, and that has no `%placeholder`.
    pub gaps: bool,
    /// What the lexer does can depend on the actions of rules.
    pub feedback: bool,
    /// Some action may change which tokens the parser gets.
    pub steers_input: bool,
    /// Each token with one that its action may put in its place. They are sorted.
    pub replacements: Vec<(SymbolId, SymbolId)>,
}

impl RecoveryNeeds {
    /// For a parser that runs no code.
    pub const NONE: Self = Self {
        error_values: false,
        nested_errors: false,
        gaps: false,
        feedback: false,
        steers_input: false,
        replacements: Vec::new(),
    };

    pub fn new(source: &Source, grammar: &Grammar, values: &Values) -> Self {
        let error_values = values.rule_actions().any(|(_, body)| body.error_count() > 0);
        let can_nest = |rule: &Rule| {
            let mut later = rule.right.iter().skip_while(|&&it| it != SymbolId::ERROR).skip(1);
            later.any(|&it| it == SymbolId::ERROR || !grammar.is_terminal(it))
        };
        let lacks_value = |token: SymbolId| {
            values.stack_of(token).is_some() && !values.placeholders.contains_key(&token)
        };
        let repairs = !grammar.has_error_rules() && !grammar.settings.recovers_by_lookahead;
        let feedback = has_feedback(source, values);
        Self {
            error_values,
            nested_errors: error_values && grammar.rules.iter().any(can_nest),
            gaps: repairs && grammar.terminals().any(lacks_value),
            feedback,
            steers_input: values.reads(Variable::Lexer)
                || values.reads(Variable::Modes)
                || values.uses(Control::DiscardLookahead),
            replacements: if repairs { replacements(source, grammar, values) } else { Vec::new() },
        }
    }
}

fn has_feedback(source: &Source, values: &Values) -> bool {
    let mut shared = SortedSet::new();
    for &parameter in values.rule_actions().flat_map(|(_, body)| &body.parameters) {
        shared.insert(parameter);
    }
    // An action that chooses a token without a parameter may ask a static.
    let depends = |body: &Body| {
        body.parameters.iter().any(|it| shared.contains(it))
            || body.parameters.is_empty() && replaces(source, body)
    };
    values.rule_actions().any(|(_, body)| body.uses(Variable::Modes))
        || values.token_actions.values().any(depends)
}

fn replaces(source: &Source, body: &Body) -> bool {
    body.uses(Variable::Lexer) && mentions(source, body, "replace")
}

fn mentions(source: &Source, body: &Body, word: &str) -> bool {
    rust::significant_tokens(source.slice(body.code.span)).any(|token| token.text == word)
}

/// The tokens that the action names. A function that it calls may make any that has no pattern.
fn replacements(source: &Source, grammar: &Grammar, values: &Values) -> Vec<(SymbolId, SymbolId)> {
    let mut is_matched = IndexVec::filled(false, grammar.symbols.len());
    for token in grammar.lexicon.rules.iter().filter_map(|rule| rule.token()) {
        is_matched[token] = true;
    }
    let mut pairs = SortedSet::new();
    for (&rule, body) in &values.token_actions {
        let Some(token) =
            grammar.lexicon.rules[rule].token().filter(|_| body.uses(Variable::Lexer))
        else {
            continue;
        };
        for other in grammar.terminals().filter(|&it| it != token && !it.is_predefined()) {
            if !is_matched[other] || mentions(source, body, &grammar.symbols[other].name) {
                pairs.insert((token, other));
            }
        }
    }
    pairs.into_iter().collect()
}
