//! Turns the grammar of another generator into one of zubr's.
//!
//! | Module | Job |
//! |---|---|
//! | `bison`, `lalrpop`, `grmtools` | One importer each. |
//! | `cursor` | Reads a file that is made of Rust's tokens. |
//! | `regex`, `preference` | Spell a pattern of the `regex` crate for zubr, with the same matches. |
//! | `port` | The new grammar, and its printer. |
//! | `manifest` | Finds out what the crate depends on. |
//! | `comment` | Keeps foreign text as comments. |
//! | `result` | What an import gives. |

mod bison;
mod comment;
mod cursor;
mod grmtools;
mod lalrpop;
pub mod manifest;
mod port;
mod preference;
mod regex;
mod result;

pub use lalrpop::Options as LalrpopOptions;
pub use result::{Failure, Imported, Note};
use zubr::internals::grammar::Define;
use zubr::internals::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Bison,
    Lalrpop,
    Grmtools,
}

impl Format {
    pub fn of(grammar: &Source, lexer: Option<&Source>) -> Self {
        if grammar.name().ends_with(".lalrpop") || lalrpop::recognises(grammar) {
            Self::Lalrpop
        } else if grmtools::recognises(grammar, lexer) {
            Self::Grmtools
        } else {
            Self::Bison
        }
    }
}

/// Imports two texts, which the notes call `grammar.y` and `lexer.l`. One of LALRPOP keeps its API.
pub fn import(grammar: &str, lexer: Option<&str>) -> Result<Imported, Failure> {
    let lexer = lexer.map(|lexer| Source::new("lexer.l", lexer));
    let options = LalrpopOptions { keeps_api: true, version: None };
    import_sources(&Source::new("grammar.y", grammar), lexer.as_ref(), &[], options)
}

pub fn import_sources(
    grammar: &Source,
    lexer: Option<&Source>,
    defines: &[Define],
    options: LalrpopOptions,
) -> Result<Imported, Failure> {
    let mut imported = match Format::of(grammar, lexer) {
        Format::Bison => bison::import(grammar, lexer, defines).map_err(Failure::Grammar)?,
        Format::Lalrpop => lalrpop::import(grammar, defines, options).map_err(Failure::Grammar)?,
        Format::Grmtools => grmtools::import(grammar, lexer, defines)?,
    };
    imported.notes.sort_by_key(|note| (note.file != grammar.name(), note.line));
    imported.notes.dedup();
    Ok(imported)
}
