//! Turns a Bison grammar and its flex lexer into one zubr grammar that recognises the same texts.
//!
//! | Module | Job |
//! |---|---|
//! | `original` | Holds the grammar as it was read. |
//! | `grammar` | Rewrites the grammar in place, so that its layout and comments stay. |
//! | `flex` | Cuts a flex file into definitions, rules and code. |
//! | `pattern` | Reads flex's patterns. |
//! | `expression` | Reasons about a pattern, and spells it for zubr. |
//! | `matcher` | Tries a pattern on a text. |
//! | `language` | Computes with sets of texts. |
//! | `c` | Preprocesses and parses C. |
//! | `vocabulary` | Knows the tokens and start conditions by their names in C. |
//! | `eval` | Works out an action's `effect` for each text, within a `budget`. |
//! | `plan` | Decides where each rule applies, what it matches and what it does. |
//! | `starts` | Finds the tokens that choose a start symbol. |
//! | `lexer` | Writes the declarations of the lexer. |

mod budget;
mod c;
mod effect;
mod eval;
mod expression;
mod flex;
mod grammar;
mod language;
mod lexer;
mod matcher;
mod original;
mod pattern;
mod plan;
mod starts;
mod vocabulary;

use zubr::internals::diagnostic::{Diagnostic, Diagnostics, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

use super::result::Imported;

/// Only a fault in the grammar is an error. What is amiss in the lexer becomes a note.
pub fn import(
    source: &Source,
    lexer: Option<&Source>,
    defines: &[Define],
) -> Result<Imported, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    let Ok((file, grammar)) = pipeline::read(source, defines, &mut diagnostics) else {
        let mut errors = diagnostics.into_sorted();
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        return Err(errors);
    };
    if file.is_assembled {
        let message = "this is no grammar of Bison's: it has an `%include` or a `#[cfg]`";
        return Err(vec![Diagnostic::error(message)]);
    }
    let original = original::Original { source, file: &file, grammar: &grammar };
    let mut notes = Vec::new();
    let lexer = lexer.map(|lexer| lexer::translate(lexer, &original, &mut notes));
    let text = original.rewrite(defines, lexer.as_ref(), &mut notes);
    Ok(Imported { text, notes, steps: String::new() })
}
