//! Writes the Rust module, in three steps.
//!
//! ```text
//! grammar, values,  ─ lower →  model  ─ optimize →  model  ─ print →  text
//! lexer, tables
//! ```
//!
//! The `model` says what the module does: which values a rule pops, what it calls, and what it
//! pushes. Only `lower` knows the grammar, and only `print` knows how Rust is spelled.

mod lower;
mod model;
mod optimize;
mod print;

pub use lower::{symbol_identifiers, tree_rules};

use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::source::Source;
use crate::tables::Built;
use crate::values::Values;

pub fn module(
    source: &Source,
    grammar: &Grammar,
    values: &Values,
    lexer: Option<&Lexer>,
    built: &Built,
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let mut module = lower::module(grammar, values, lexer, &built.tables)
        .map_err(|error| diagnostics.fail(error))?;
    optimize::run(&mut module, &built.forced_rules);
    Ok(print::module(source, &module))
}
