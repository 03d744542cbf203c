//! A parser for all of Lua 5.4's syntax.

pub mod ast;
mod literal;

zubr_runtime::include_parser!(lua);

pub use lua::{Error, parse, parse_recovering};
