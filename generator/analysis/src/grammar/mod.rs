//! Syntax tree to grammar: resolves names, expands shorthands, and drops useless rules.
//!
//! Afterwards every symbol is a number and every rule is plain BNF. Code and types are still
//! text that nothing has looked at, so all this works on a grammar for any language.

pub mod analysis;
mod expander;
mod hints;
mod ids;
mod inline;
mod lexical_rules;
mod lexicon;
pub mod lists;
mod made_tokens;
mod model;
pub mod pairs;
mod productions;
mod settings;
mod shorthands;
mod symbols;
mod unlike_bison;
mod useless;

pub use ids::{ProductionId, RuleId, SymbolId};
pub use lexicon::{Layout, LexicalRule, Lexicon, MadeTokens, Matches, ModeId, Outcome};
pub use model::*;
pub use settings::{ConflictMode, DefaultReduction, Define, Settings, TableKind};

use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostics, Reported};
use crate::syntax::ast;

/// `overrides` take the place of the file's own `%define`s.
pub fn lower(
    file: &ast::File,
    overrides: &[Define],
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Reported> {
    let (settings, mut table, written, made_tokens, lexicon) =
        diagnostics.checked(|diagnostics| {
            let settings = Settings::read(file, overrides, diagnostics);
            let mut table = symbols::SymbolTable::declare(file, diagnostics);
            let written = productions::expand(file, &mut table, diagnostics);
            let made_tokens = MadeTokens::collect(file, &table, diagnostics);
            let lexicon =
                Lexicon::collect(file, &table, &made_tokens, &written.productions, diagnostics);
            unlike_bison::check_token_numbers(file, &table, diagnostics);
            unlike_bison::check_ambiguity_directives(&settings, &written.productions, diagnostics);
            (settings, table, written, made_tokens, lexicon)
        })?;
    let hints = diagnostics.checked(|diagnostics| hints::resolve(file, &table, diagnostics))?;
    let symbols = std::mem::take(&mut table.symbols);
    let messages = file.declarations.iter().filter_map(|declaration| match &declaration.value {
        ast::Declaration::Message(message) => Some(message.clone()),
        _ => None,
    });
    let mut grammar = Grammar {
        rules_of: IndexVec::filled(Vec::new(), symbols.len()),
        nullable: IndexVec::default(),
        terminal_count: table.terminal_count,
        symbols,
        starts: written.starts,
        productions: written.productions,
        rules: IndexVec::default(),
        settings,
        overrides: overrides.to_vec(),
        lexicon,
        made_tokens,
        hints,
        messages: messages.collect(),
        separator: file.separator.unwrap_or_default(),
        unfolding: None,
    };
    mark_inferred(&mut grammar);
    if grammar.settings.inlines_shorthands {
        mark_inline(&mut grammar);
    }
    let rules = inline::expand(&grammar, diagnostics)?;
    grammar.rules = useless::remove(&grammar, rules, diagnostics)?;
    for (id, rule) in grammar.rules.entries() {
        grammar.rules_of[rule.left].push(id);
    }
    grammar.nullable = analysis::deriving(grammar.symbols.len(), &grammar.rules, |_| false);
    useless::warn_of_cycles(&grammar, diagnostics);
    Ok(grammar)
}

/// An alternative of an inferred symbol that has no action gets its value as that of a group does.
fn mark_inferred(grammar: &mut Grammar) {
    for (index, symbol) in grammar.symbols.iter_mut().enumerate() {
        let has_rules = index >= grammar.terminal_count
            && matches!(symbol.origin, Origin::Named | Origin::Instance(_));
        symbol.is_inferred = match &symbol.tag {
            Some(tag) => tag.value == settings::INFERRED,
            None => has_rules && grammar.settings.infers_types,
        };
    }
    for production in grammar.productions.iter_mut() {
        if production.action == Action::Default
            && grammar.symbols[production.left.symbol].is_inferred
        {
            production.action = Action::Tuple;
        }
    }
}

/// All shorthands but the lists that have an element, which are recursive.
fn mark_inline(grammar: &mut Grammar) {
    for production in grammar.productions.iter() {
        let left = &mut grammar.symbols[production.left.symbol];
        left.is_inline |= left.origin == Origin::Group
            || matches!(production.action, Action::Absent | Action::EmptyList);
    }
}
