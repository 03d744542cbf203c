//! Bison for Rust: turns a `.y` grammar with Rust actions into a fast LR or GLR parser.
//!
//! Call [`generate`] or a [`Builder`] from `build.rs`, and include the result with
//! `zubr_runtime::include_parser!`. The manual is in the repository's `docs` folder.

// The passes, in their order. Each uses only those before it.
mod syntax;

mod grammar;

mod automaton;
mod lexer;
mod values;

mod conflicts;
mod tables;
mod unfold;

mod emit;

// What they all use.
mod collections;
mod diagnostic;
mod limits;
mod rust;
mod source;

// What runs them.
#[deny(missing_docs)]
mod build;
mod pipeline;

pub use build::{Builder, Error, generate};

/// For the `zubr` command, which needs exactly this version. None of it is a promise.
#[doc(hidden)]
pub mod internals {
    macro_rules! expose {
        ($($module:ident),*) => {
            $(pub mod $module {
                pub use crate::$module::*;
            })*
        };
    }

    pub use crate::build::{files, map};
    expose!(syntax, grammar, automaton, lexer, values, conflicts, tables, emit);
    expose!(collections, diagnostic, limits, rust, source, pipeline);
}
