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

pub use lower::{Passes, symbol_identifiers, tree_rules};
pub use print::{Compiled, Mark};

use crate::diagnostic::{Diagnostics, Reported};
use crate::source::Source;

pub fn module(
    source: &Source,
    passes: Passes<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let mut module = lower::module(source, passes).map_err(|error| diagnostics.fail(error))?;
    optimize::run(&mut module, &passes.tables.forced_rules);
    Ok(print::module(source, &module))
}
