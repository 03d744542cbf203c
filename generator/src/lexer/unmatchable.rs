//! Warns of the lexical rules and the tokens that no text gives.

use super::model::Lexer;
use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::grammar::{Grammar, LexicalRule, Matches, ModeId};
use crate::source::Source;

pub(super) const CURES: &str = "`%define lex.contextual` lets the parser choose between them; or put each in a `%mode` of its own";

pub(super) fn warn_of_rules(grammar: &Grammar, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let rules = &grammar.lexicon.rules;
    let mut can_match = vec![false; rules.len()];
    for (state, _) in lexer.dfa.states.iter().zip(lexer.dfa.reachable()).filter(|it| it.1) {
        for rule in state.all_matches() {
            can_match[rule] = true;
        }
    }
    for &(rule, _) in &lexer.keywords {
        can_match[rule] = true;
    }
    for (index, rule) in rules.iter().enumerate() {
        if matches!(rule.matches, Matches::LineEnd) {
            warn_of_lost_line_ends(grammar, lexer, index, diagnostics);
            continue;
        }
        if can_match[index] {
            continue;
        }
        let what = rule
            .token()
            .map_or("this pattern".to_owned(), |token| format!("`{}`", grammar.describe(token)));
        let warning =
            Diagnostic::warning(Lint::UnmatchableToken, format!("{what} can never match"))
                .at(rule.span);
        diagnostics.push(match lexer.rivals[index] {
            Some(rival) => {
                let warning =
                    warning.label(rules[rival].span, "this matches the same text, and wins").note(
                        "on a tie a literal beats a pattern, and then the earlier declaration wins",
                    );
                let tokens = rule.token().zip(rules[rival].token());
                let are_two = tokens.is_some_and(|(one, other)| one != other);
                if are_two && !grammar.settings.is_contextual {
                    warning.help(CURES)
                } else {
                    warning
                }
            }
            None => warning.note("no text fits it"),
        });
    }
}

fn warn_of_lost_line_ends(
    grammar: &Grammar,
    lexer: &Lexer,
    line_end: usize,
    diagnostics: &mut Diagnostics,
) {
    let rules = &grammar.lexicon.rules;
    if let Some((taker, _)) = lexer.dfa.longest_match(ModeId::INITIAL, &['\n'.into()])
        && taker != line_end
    {
        let warning =
            Diagnostic::warning(Lint::UnmatchableToken, "`%layout` never sees a line end")
                .label(rules[taker].span, "this takes them")
                .label(
                    rules[line_end].span,
                    "a line end inside a token or a `%skip` does not count",
                );
        diagnostics.push(
            warning.help("`%layout` reads line ends itself; skip only blanks, as in `/[ \\t]+/`"),
        );
    }
}

pub(super) fn warn_of_tokens_without_rules(
    source: &Source,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    let mut is_settled = IndexVec::filled(false, grammar.symbols.len());
    for token in grammar.lexicon.rules.iter().flat_map(LexicalRule::token) {
        is_settled[token] = true;
    }
    for token in grammar.terminals().filter(|&it| grammar.made_tokens.contains(it)) {
        is_settled[token] = true;
    }
    for &token in grammar.rules.iter().flat_map(|rule| &rule.right) {
        if !grammar.is_terminal(token) || token.is_predefined() || is_settled[token] {
            continue;
        }
        is_settled[token] = true;
        let symbol = &grammar.symbols[token];
        // An action, or a filter between `lex` and `parse_tokens`, may make it.
        let variant = format!("Token::{}", symbol.name);
        if !source.files().iter().any(|file| file.text().contains(&variant)) {
            let warning = Diagnostic::warning(
                Lint::UnmatchableToken,
                format!("`{}` can never match", symbol.name),
            );
            diagnostics.push(warning.label(symbol.span, "it has neither a pattern nor an alias"));
        }
    }
}
