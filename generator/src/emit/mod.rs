//! Writes the Rust module. The fixed text is in `zubr-templates`, and these fill it in.
//!
//! | Module | Writes |
//! |---|---|
//! | `mirror`, `actions` | The user's code, each piece on the line that it has in the grammar. |
//! | `names`, `signatures` | What the generated items are called, and their lifetimes. |
//! | `entry_points`, `tokens`, `trees` | The public items. |
//! | `semantics`, `reduce`, `statements` | The value stacks, and the arm for each rule. |
//! | `lexer`, `scanner` | What each lexical rule does, and the DFA as direct code. |
//! | `tables` | The tables as constants. |

mod actions;
mod entry_points;
mod lexer;
mod mirror;
mod names;
mod reduce;
mod scanner;
mod semantics;
mod signatures;
mod statements;
mod tables;
mod text;
mod tokens;
mod trees;

use zubr_runtime::__private::{FORMAT, Tables};
use zubr_templates::internals::{Fields, module};

pub use names::symbol_identifiers;
pub use trees::tree_rules;

use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, RuleId, SymbolId};
use crate::lexer::Lexer;
use crate::source::Source;
use crate::tables::Built;
use crate::values::Values;

/// All of the runtime that a module may name, beside its public items.
const RUNTIME: &str = "::zubr_runtime::__private::format_1";

struct Emitter<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    values: &'a Values,
    tables: &'a Tables,
    sequels: &'a [Vec<RuleId>],
    /// The name of each symbol's variant, in `Token` and in `Kind`.
    identifiers: IndexVec<SymbolId, String>,
}

pub fn module(
    source: &Source,
    grammar: &Grammar,
    values: &Values,
    lexer: Option<&Lexer>,
    Built { tables, sequels, .. }: &Built,
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let emitter = Emitter {
        source,
        grammar,
        values,
        tables,
        sequels,
        identifiers: symbol_identifiers(grammar),
    };
    let exports = emitter.exports().map_err(|error| diagnostics.fail(error))?;

    let mut fields = Fields::default();
    emitter.fill_signatures(&mut fields);
    emitter.fill_tokens(&mut fields);
    emitter.fill_trees(lexer, &mut fields);
    emitter.fill_semantics(&mut fields);
    let lexer_tables = lexer.map(|lexer| emitter.fill_lexer(lexer, &mut fields));

    let mut frame = Fields::default();
    frame.text("format", FORMAT).text("runtime", RUNTIME).text("exports", exports.join(", "));
    frame.text("imports", emitter.imports().join(", ")).text("outer_items", emitter.outer_items());
    frame.text("tables", tables::write(tables, lexer_tables.as_ref()));
    for (name, template) in [
        ("tokens", module::TOKENS),
        ("trees", module::TREES),
        ("semantics", module::SEMANTICS),
        ("lexer", module::LEXER),
    ] {
        frame.text(name, fields.fill(template));
    }
    frame.text("entry_points", emitter.entry_points(&mut fields).trim_start());
    Ok(mirror::write(source, emitter.pieces()) + &frame.fill(module::FRAME))
}

impl Emitter<'_> {
    fn forks(&self) -> bool {
        !self.tables.conflicts.is_empty()
    }

    fn merges(&self) -> bool {
        self.forks() && self.tables.features.merges
    }

    fn has_modes(&self) -> bool {
        self.grammar.lexicon.has_modes()
    }
}
