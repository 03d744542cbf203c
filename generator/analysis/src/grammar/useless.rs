//! Drops the rules that no sentence can use, and says which they were.

use std::collections::HashSet;

use super::analysis;
use super::ids::{RuleId, SymbolId};
use super::model::{Grammar, Origin, Rule, Step};
use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Reported};

pub(super) fn remove(
    grammar: &Grammar,
    mut rules: Vec<Rule>,
    diagnostics: &mut Diagnostics,
) -> Result<IndexVec<RuleId, Rule>, Reported> {
    const NO_WAY_OUT: &str = "each of its rules needs itself, or another such symbol";
    let symbol_count = grammar.symbols.len();
    let productive = analysis::deriving(symbol_count, &rules, |symbol| grammar.is_terminal(symbol));
    if let Some(&start) = grammar.starts.iter().find(|&&start| !productive[start]) {
        let start = &grammar.symbols[start];
        let error =
            Diagnostic::error(format!("the start symbol `{}` derives no sentence", start.name))
                .label(start.span, NO_WAY_OUT)
                .help("add an alternative that ends the recursion");
        return Err(diagnostics.fail(error));
    }
    let mentioned = analysis::reachable(symbol_count, &rules, &[grammar.accept()]);
    let conditional: Vec<SymbolId> =
        grammar.symbols.ids().filter(|&id| grammar.symbols[id].is_conditional).collect();
    let is_excused = analysis::reachable(symbol_count, &rules, &conditional);
    let mut barren = Vec::new();
    rules.retain(|rule| {
        let culprit = rule.right.iter().find(|&&symbol| !productive[symbol]);
        barren.extend(culprit.map(|&culprit| (rule.production, culprit)));
        culprit.is_none()
    });
    let mut used = analysis::reachable(symbol_count, &rules, &[grammar.accept()]);
    rules.retain(|rule| used[rule.left]);

    for (production, culprit) in barren {
        let production = &grammar.productions[production];
        if used[production.left.symbol] {
            let reason = format!("`{}` derives no sentence", grammar.describe(culprit));
            let warning = Diagnostic::warning(Lint::UselessRule, "useless rule");
            diagnostics.push(warning.label(production.span, reason));
        }
    }
    for step in rules.iter().flat_map(|rule| &rule.recipe) {
        if let Step::Apply(production, _) = *step {
            used[grammar.productions[production].left.symbol] = true;
        }
    }
    for id in grammar.nonterminal_range().filter(|&id| !used[id] && !is_excused[id]) {
        let symbol = &grammar.symbols[id];
        let reason = if !productive[id] && !symbol.is_inline {
            format!("it derives no sentence: {NO_WAY_OUT}")
        } else if mentioned[id] {
            "only useless rules use it".to_owned()
        } else {
            "the start symbol never leads to it".to_owned()
        };
        if symbol.origin == Origin::Named {
            let message = format!("useless nonterminal `{}`", symbol.name);
            diagnostics
                .push(Diagnostic::warning(Lint::UselessSymbol, message).label(symbol.span, reason));
        }
    }
    warn_of_unused_tokens(grammar, diagnostics);
    Ok(rules.into_iter().collect())
}

fn warn_of_unused_tokens(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut used: IndexVec<SymbolId, bool> =
        grammar.symbols.ids().map(SymbolId::is_predefined).collect();
    for production in grammar.productions.iter() {
        let symbols = production.right.iter().map(|part| part.symbol).chain(production.precedence);
        for symbol in symbols {
            used[symbol] = true;
        }
    }
    // A literal may be given to a `%rule` only for an `%if` to look at.
    for symbol in grammar.symbols.iter() {
        let Origin::Instance(arguments) = &symbol.origin else { continue };
        for &(_, argument) in arguments {
            used[argument] |= matches!(grammar.symbols[argument].origin, Origin::Literal(_));
        }
    }
    let patterns = grammar.lexicon.rules.iter().filter(|rule| rule.is_pattern());
    let has_pattern: HashSet<SymbolId> = patterns.filter_map(|rule| rule.token()).collect();
    // A wildcard takes them all.
    if grammar.made_tokens.wildcard.is_some_and(|wildcard| used[wildcard]) {
        return;
    }
    for (id, token) in grammar.symbols.entries().take(grammar.terminal_count) {
        if used[id] || token.fallback.is_some() || token.is_conditional {
            continue;
        }
        let warning =
            Diagnostic::warning(Lint::UnusedToken, format!("unused token `{}`", token.name))
                .label(token.span, "no rule has it");
        diagnostics.push(match has_pattern.contains(&id) {
            true => warning.help(
                "its text is a syntax error wherever it stands; `%skip /pattern/` would drop it",
            ),
            false => warning,
        });
    }
}

pub(super) fn warn_of_cycles(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for symbol in analysis::cyclic(grammar, &grammar.nullable) {
        let message = format!("`{}` derives itself", grammar.describe(symbol));
        let warning = Diagnostic::warning(Lint::Cycle, message)
            .label(grammar.symbols[symbol].span, "whatever it matches has endlessly many trees");
        diagnostics.push(match grammar.symbols[symbol].origin {
            Origin::List(element) => {
                warning.note(format!("`{}` can be empty", grammar.describe(element)))
            }
            _ => warning,
        });
    }
}
