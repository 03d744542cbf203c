//! What each lexical rule does once it has matched.

use super::functions::Functions;
use super::scanner;
use crate::emit::model::{self, Expression, LexicalArm, Tokens};
use crate::grammar::{Grammar, Outcome};
use crate::lexer::Lexer;

pub(super) fn lexer(
    grammar: &Grammar,
    lexer: &Lexer,
    tokens: &Tokens<'_>,
    functions: &Functions<'_>,
) -> model::Lexer {
    let (mut codes, mut rules) = (Vec::new(), Vec::new());
    for (index, rule) in grammar.lexicon.rules.iter().enumerate() {
        let payload = rule.token().and_then(|token| tokens.all.get(&token)?.payload);
        let code = lexer.code(grammar, index, rule.action.is_none() && payload.is_none());
        codes.push(code);
        if code >= grammar.terminal_count {
            let action = functions.of_lexical_rule.get(&index);
            let action = action.map(|&it| functions.call_at(it, Expression::TokenSpan));
            let (mode_change, outcome) = (rule.mode_change, rule.outcome);
            rules.push(LexicalArm { code, mode_change, action, outcome });
        }
    }
    let modes = grammar.lexicon.modes.ids();
    model::Lexer {
        tables: lexer.tables(grammar, &codes),
        scanners: modes.map(|mode| scanner::scanner(grammar, lexer, &codes, mode)).collect(),
        has_more: rules.iter().any(|rule| rule.outcome == Outcome::More),
        rules,
    }
}
