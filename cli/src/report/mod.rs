//! Shows a parser and its lexer.

pub mod dot;
pub mod html;
pub mod lexer;
pub mod parser;
mod table_modes;
pub mod text;
pub mod view;

pub use table_modes::table_modes;

use zubr::internals::automaton::{Item, State};
use zubr::internals::grammar::Grammar;

/// The kernel, and the empty rules that the state reduces by.
fn shown_items(grammar: &Grammar, state: &State) -> Vec<Item> {
    let empty =
        state.reductions.iter().filter(|reduction| grammar.rules[reduction.rule].right.is_empty());
    state
        .kernel
        .iter()
        .copied()
        .chain(empty.map(|reduction| Item::new(reduction.rule, 0)))
        .collect()
}
