//! Runs the parsers that zubr generates.
//!
//! A crate whose build script calls `zubr::generate("src/calc.y")` depends on this one, and
//! includes the result with [`include_parser!`]. The types here are those that the generated
//! module's functions take and return. The crate is `no_std`, and needs `alloc`.
//!
//! The examples use the module `list`, which is generated from this grammar:
//!
//! ```text
#![doc = include_str!("../tests/format_1/list.y")]
//! ```
//!
//! ```
//! # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
//! assert_eq!(list::parse("[1, 2]").unwrap(), [1, 2]);
//! ```

#![no_std]
#![deny(missing_docs)]

extern crate alloc;

// The layers, from the bottom. Each uses only those before it. Most are public only through
// `__private`, and need no comment on every field.
mod arena;
mod hint;
#[allow(missing_docs)]
mod index;
mod lazy;
mod location;
mod span;
mod span_stack;
mod stacks;
#[allow(missing_docs)]
mod text;

mod error;

#[allow(missing_docs)]
mod tables;

#[allow(missing_docs)]
mod scanner;
#[allow(missing_docs)]
mod token;

#[allow(missing_docs)]
mod lexer;

#[allow(missing_docs)]
mod glr;

mod explain;
mod repair;

#[allow(missing_docs)]
mod engine;

#[allow(missing_docs)]
mod stream;
#[allow(missing_docs)]
mod trace;

#[allow(missing_docs)]
mod tree;

#[allow(missing_docs)]
mod forest;

#[allow(missing_docs)]
mod support;

#[allow(missing_docs)]
mod format_1;

mod language;

#[allow(missing_docs)]
mod format_2;

pub use error::{Error, ErrorKind, Recovered};
pub use forest::TreeCount;
pub use language::{Forest, Language, Node, Tree};
pub use lexer::{Lexer, Modes};
pub use location::Location;
pub use span::Span;
pub use text::Lines;
pub use token::TokenItem;
pub use trace::Trace;
pub use tree::{Edit, Edited, Refusal, TextEdit, WalkEvent};

/// Declares the module that the build script has generated from the grammar with this stem.
///
/// ```ignore
/// zubr_runtime::include_parser!(calc);        // from calc.y
/// zubr_runtime::include_parser!(pub sql);     // with any visibility, and attributes before it
/// ```
#[macro_export]
macro_rules! include_parser {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        #[doc = ::core::concat!("The parser for `", ::core::stringify!($name), ".y`.")]
        $(#[$attribute])*
        $visibility mod $name {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", "this crate needs a build.rs that calls `zubr::generate`"),
                "/",
                ::core::stringify!($name),
                ".y.rs"
            ));
        }
    };
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
