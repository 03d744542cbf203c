//! Turns a Bison grammar and its flex lexer into one zubr grammar that recognises the same texts.
//!
//! | Module | Job |
//! |---|---|
//! | `bison` | Rewrites the grammar in place, so that its layout and comments stay. |
//! | `flex` | Cuts a flex file into definitions, rules and code. |
//! | `pattern` | Reads flex's patterns. |
//! | `expression` | Reasons about a pattern, and spells it for zubr. |
//! | `matcher` | Tries a pattern on a text. |
//! | `c` | Cuts C into tokens, and finds its macros and functions. |
//! | `action` | Works out what a flex action does. |
//! | `plan` | Decides where each rule applies, what it matches and what it does. |
//! | `lexer` | Writes the declarations of the lexer. |
//! | `comment` | Keeps foreign text as comments. |

mod action;
mod bison;
mod c;
mod comment;
mod expression;
mod flex;
mod lexer;
mod matcher;
mod pattern;
mod plan;

use zubr::internals::diagnostic::{Diagnostic, Diagnostics, Severity};
use zubr::internals::grammar::Define;
use zubr::internals::pipeline;
use zubr::internals::source::Source;

#[derive(Clone, Debug)]
pub struct Imported {
    /// The new grammar.
    pub text: String,
    /// All that was not carried over exactly: of the grammar and then of the lexer, by line.
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Note {
    fn new(source: &Source, offset: usize, message: impl Into<String>) -> Self {
        let (file, line) = (source.name().to_owned(), source.grammar().line_of(offset) + 1);
        Self { file, line, message: message.into() }
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}:{}: {}", self.file, self.line, self.message)
    }
}

/// Imports two texts, which the notes call `grammar.y` and `lexer.l`.
pub fn import(grammar: &str, lexer: Option<&str>) -> Result<Imported, Vec<Diagnostic>> {
    let lexer = lexer.map(|lexer| Source::new("lexer.l", lexer));
    import_sources(&Source::new("grammar.y", grammar), lexer.as_ref(), &[])
}

/// Only a fault in the grammar is an error. What is amiss in the lexer becomes a note.
pub fn import_sources(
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
    let original = bison::Original { source, file: &file, grammar: &grammar };
    let mut notes = Vec::new();
    let declarations = lexer.map(|lexer| lexer::translate(lexer, &original, &mut notes));
    let text = original.rewrite(defines, declarations.as_deref(), &mut notes);
    notes.sort_by_key(|note| (note.file != source.name(), note.line));
    notes.dedup();
    Ok(Imported { text, notes })
}
