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

use std::ops::RangeInclusive;

use zubr::internals::collections::IndexVec;
use zubr::internals::emit::symbol_identifiers;
use zubr::internals::grammar::{Grammar, SymbolId};
use zubr::internals::lexer::Alphabet;

/// The steps that an analysis may still take. A step stores a few words at most, so this bounds
/// memory as well as time.
pub struct Budget(pub usize);

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the budget of steps ran out; --budget raises it")]
pub struct Exhausted;

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Exhausted)
    }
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

/// The characters of each class, in order.
pub fn ranges_by_class(alphabet: &Alphabet) -> Vec<Vec<RangeInclusive<u32>>> {
    let mut ranges = vec![Vec::new(); alphabet.class_count];
    let limit = if alphabet.is_text { 0x11_0000 } else { 0x100 };
    let ends = alphabet.runs_from(0).skip(1).map(|(start, _)| start).chain([limit]);
    for ((start, class), end) in alphabet.runs_from(0).zip(ends) {
        ranges[class].push(start..=end - 1);
    }
    ranges
}

/// The names of [`symbol_identifiers`], for use as a part of a longer name.
fn plain_identifiers(grammar: &Grammar) -> IndexVec<SymbolId, String> {
    symbol_identifiers(grammar).iter().map(|it| it.trim_start_matches("r#").to_owned()).collect()
}
