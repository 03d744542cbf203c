//! Symbols, rules and items, spelled as in the grammar.

use zubr::internals::automaton::Item;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

/// Symbols with spaces between them, or `%empty`.
pub fn spell(grammar: &Grammar, symbols: impl IntoIterator<Item = SymbolId>) -> String {
    let words: Vec<&str> = symbols.into_iter().map(|symbol| grammar.spelling(symbol)).collect();
    if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
}

/// `e: e '+' t`
pub fn show_rule(grammar: &Grammar, rule: RuleId) -> String {
    grammar.show_rule_with(rule, None, Grammar::spelling)
}

/// `3 (e: e '+' t)`
pub fn numbered_rule(grammar: &Grammar, rule: RuleId) -> String {
    format!("{rule} ({})", show_rule(grammar, rule))
}

/// `e: e • '+' t`
pub fn show_item(grammar: &Grammar, item: Item) -> String {
    grammar.show_rule_with(item.rule, Some(item.dot()), Grammar::spelling)
}
