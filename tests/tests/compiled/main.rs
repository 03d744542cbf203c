//! Parsers that went through a real `build.rs`. They must compile without a warning.

#![deny(warnings)]

mod actions;
mod agreement;
mod end_token;
mod error_rules;
mod forks;
mod gaps;
mod hard_lexing;
mod includes;
mod interface;
mod lexer;
mod like_bison;
mod lists;
mod locations;
mod lookahead_recovery;
mod markers;
mod names;
mod partial;
mod predicates;
mod recipes;
mod recovery;
mod scanners;
mod shorthands;
mod steering;
mod streams;
mod textbook;
mod tokens;
mod tracing;
mod trees;
mod types;
mod wording;

/// The grammars in the README and the docs, each named after its page. Most only have to compile.
#[allow(dead_code)]
mod documented {
    include!(concat!(env!("OUT_DIR"), "/documented.rs"));
}

/// The message of the error that a parse must end in.
#[track_caller]
fn message<T, E: std::fmt::Display>(result: Result<T, E>) -> String {
    result.err().expect("an error").to_string()
}

fn messages<E: std::fmt::Display>(errors: &[E]) -> Vec<String> {
    errors.iter().map(E::to_string).collect()
}
