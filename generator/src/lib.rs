//! Bison for Rust: turns a `.y` grammar with Rust actions into a fast LR or GLR parser.
//!
//! Call [`generate`] or a [`Builder`] from `build.rs`, and include the result with
//! `zubr_runtime::include_parser!`. The manual is in the repository's `docs` folder.

use zubr_analysis::{
    advice, automaton, collections, conflicts, diagnostic, grammar, limits, machine, rust, source,
    syntax, values,
};

// The passes that follow those, in their order.
mod lexer;
mod messages;
mod tables;

mod emit;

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

    pub use zubr_analysis::*;

    pub use crate::build::{files, map};
    expose!(lexer, messages, tables, emit, pipeline);
}
