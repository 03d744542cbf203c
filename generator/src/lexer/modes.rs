//! Finds the literals that the rules want only where the lexer has left the mode that has them.
//!
//! A literal that is declared nowhere is in `initial`, which is easy to forget with several modes.

use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::grammar::{Grammar, LexicalRule, ModeId, Origin, SymbolId};
use crate::source::Source;
use crate::syntax::ast::ModeChange;

/// Real grammars settle in a few. Beyond that there is no warning.
const ROUNDS: usize = 50;

pub(super) fn warn_of_stranded_literals(
    source: &Source,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    let rules = &grammar.lexicon.rules;
    let steers = |text: &str| text.contains("$modes") || text.contains("$lexer");
    if !grammar.lexicon.has_modes() || source.files().iter().any(|file| steers(file.text())) {
        return;
    }
    let Some(is_wanted) = wanted_in_initial(grammar) else { return };
    let mut is_elsewhere = IndexVec::filled(false, grammar.symbols.len());
    for rule in rules.iter().filter(|rule| rule.modes != [ModeId::INITIAL]) {
        rule.token().into_iter().for_each(|token| is_elsewhere[token] = true);
    }
    let mut is_used = IndexVec::filled(false, grammar.symbols.len());
    grammar.rules.iter().flat_map(|rule| &rule.right).for_each(|&symbol| is_used[symbol] = true);
    for rule in rules {
        if let Some(token) = rule.token()
            && matches!(grammar.symbols[token].origin, Origin::Literal(_))
            && is_used[token]
            && !is_wanted[token]
            && !is_elsewhere[token]
        {
            let name = grammar.describe(token);
            let warning =
                Diagnostic::warning(Lint::UnmatchableToken, format!("`{name}` can never match"))
                    .label(rule.span, "it is only in `initial`, and the lexer is in another mode");
            diagnostics.push(warning.help(format!("add `%token {name}` to that `%mode`")));
        }
    }
}

fn may_end_in_initial(rule: &LexicalRule) -> bool {
    match rule.mode_change {
        Some(ModeChange::Push(mode) | ModeChange::Begin(mode)) => mode == ModeId::INITIAL,
        Some(ModeChange::Pop) => true,
        None => rule.modes.contains(&ModeId::INITIAL),
    }
}

/// For each symbol, whether the lexer may be in `initial` where the rules have it.
fn wanted_in_initial(grammar: &Grammar) -> Option<IndexVec<SymbolId, bool>> {
    let rules = &grammar.lexicon.rules;
    // Skipped text can lead there at any point, unless it only comes back from a comment's mode.
    let mut is_comment = IndexVec::filled(true, grammar.lexicon.modes.len());
    for rule in rules {
        rule.modes.iter().for_each(|&mode| is_comment[mode] &= rule.token().is_none());
        if let Some(ModeChange::Push(mode) | ModeChange::Begin(mode)) = rule.mode_change {
            is_comment[mode] &=
                rule.token().is_none() && rule.mode_change == Some(ModeChange::Push(mode));
        }
    }
    let comes_back = |rule: &LexicalRule| {
        rule.mode_change == Some(ModeChange::Pop) && rule.modes.iter().all(|&mode| is_comment[mode])
    };
    let mut skipped =
        rules.iter().filter(|rule| rule.token().is_none() && rule.mode_change.is_some());
    if skipped.any(|rule| may_end_in_initial(rule) && !comes_back(rule)) {
        return None;
    }
    // Of `error`, and of a token without a pattern, nothing is known.
    let mut ends: IndexVec<SymbolId, bool> =
        grammar.symbols.ids().map(|symbol| grammar.is_terminal(symbol)).collect();
    rules.iter().flat_map(LexicalRule::token).for_each(|token| ends[token] = false);
    for rule in rules.iter().filter(|rule| may_end_in_initial(rule)) {
        if let Some(token) = rule.token() {
            ends[token] = true;
            grammar.symbols[token].fallback.into_iter().for_each(|it| ends[it] = true);
        }
    }
    let mut starts = IndexVec::filled(false, grammar.symbols.len());
    grammar.starts.iter().for_each(|&start| starts[start] = true);
    for _ in 0..ROUNDS {
        let mut is_changed = false;
        let mut set = |flag: &mut bool, holds: bool| {
            is_changed |= holds && !*flag;
            *flag |= holds;
        };
        for rule in grammar.rules.iter() {
            let (mut from_start, mut from_within) = (starts[rule.left], false);
            for &symbol in &rule.right {
                set(&mut starts[symbol], from_start || from_within);
                let is_nullable = grammar.nullable[symbol];
                from_start &= is_nullable;
                from_within = ends[symbol] || from_within && is_nullable;
            }
            set(&mut ends[rule.left], from_within);
        }
        if !is_changed {
            return Some(starts);
        }
    }
    None
}
