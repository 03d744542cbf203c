//! The theory of a grammar: its classes, its sets, and other grammars and parsers for its language.
//!
//! | Module | Job |
//! |---|---|
//! | `lookahead` | FIRST and FOLLOW for k tokens. |
//! | `lr`, `ll`, `precedence` | Canonical LR(k), LL(k) and simple precedence. |
//! | `trees`, `ambiguity` | Shortest derivations, and a sentence that has two. |
//! | `classify` | The classes, with a reason for each "no". |
//! | `methods`, `descent` | Parsers other than the runtime's: interpreted, and written out. |
//! | `transform`, `sample` | Equivalent grammars, and random sentences. |
//!
//! Precedence declarations count only in `sample`.

pub mod ambiguity;
pub mod classify;
pub mod descent;
pub mod ll;
pub mod lookahead;
pub mod lr;
pub mod methods;
pub mod precedence;
pub mod sample;
pub mod transform;
mod trees;

use zubr::internals::collections::IndexVec;
use zubr::internals::emit::symbol_identifiers;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};

/// The steps that an analysis may still take. A step stores a few words at most, so this bounds
/// memory as well as time.
pub struct Budget(pub usize);

#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

impl Budget {
    pub const DEFAULT: usize = 20_000_000;

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Exhausted)
    }
}

impl std::fmt::Display for Exhausted {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("the budget of steps ran out; --budget raises it")
    }
}

impl std::error::Error for Exhausted {}

/// The option that sets a budget.
#[derive(clap::Args)]
pub struct BudgetOption {
    /// The steps that each analysis may take
    #[arg(long = "budget", value_name = "STEPS", default_value_t = Budget::DEFAULT)]
    pub steps: usize,
}

/// Symbols with spaces between them, or `%empty`.
pub fn spell(grammar: &Grammar, symbols: impl IntoIterator<Item = SymbolId>) -> String {
    let words: Vec<&str> = symbols.into_iter().map(|symbol| grammar.spelling(symbol)).collect();
    if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
}

pub fn show_rule(grammar: &Grammar, rule: RuleId) -> String {
    grammar.show_rule_with(rule, None, Grammar::spelling)
}

/// `3 (e: e '+' t)`
fn numbered_rule(grammar: &Grammar, rule: RuleId) -> String {
    format!("{rule} ({})", show_rule(grammar, rule))
}

/// `$end`, and the terminals that the rules have.
pub fn used_terminals(grammar: &Grammar) -> Vec<SymbolId> {
    let mut is_used = IndexVec::filled(false, grammar.symbols.len());
    grammar.rules.iter().flat_map(|rule| &rule.right).for_each(|&symbol| is_used[symbol] = true);
    grammar.terminals().filter(|&terminal| is_used[terminal]).collect()
}

/// The nonterminals that have rules, without `$accept`.
pub fn own_nonterminals(grammar: &Grammar) -> impl Iterator<Item = SymbolId> {
    grammar.nonterminals().skip(1)
}

/// The names of [`symbol_identifiers`], for use as a part of a longer name.
fn plain_identifiers(grammar: &Grammar) -> IndexVec<SymbolId, String> {
    symbol_identifiers(grammar).iter().map(|it| it.trim_start_matches("r#").to_owned()).collect()
}
