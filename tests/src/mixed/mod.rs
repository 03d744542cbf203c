//! Random typed grammars with the features mixed, and the checks of their compiled parsers.
//!
//! ```text
//! seed → generate → model ─┬→ print, calls ──→ build script, rustc → outcomes ─┬→ judge, push, trees
//!                          └→ inputs → oracle (chart, readings, evaluate) ─────┘
//! ```
//!
//! Each action records its rule and its parts, so a value is a tree that the oracle can predict.
//! The oracle knows only the model and the manual. `tests/mixed` compiles this folder as a crate of
//! its own, beside the parsers, so it may use only `chart`, `random`, `fastrand` and the runtime.
//!
//! A new feature gets a place in `model`, is chosen in `generate` and spelled in `print`. If it
//! changes values it needs a case in `evaluate` and `kept`. Its line in `coverage` makes the test
//! insist on it. One that only changes the text is chosen in `spelling`. A new entry point gets a line
//! in `calls`.

/// Fails the check that is running, with a message.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

pub mod adapter;
pub mod calls;
pub mod coverage;
mod evaluate;
mod generate;
mod inputs;
mod judge;
mod kept;
pub mod model;
mod oracle;
mod print;
mod push;
mod readings;
pub mod run;
mod spelling;
mod trees;
pub mod values;

/// The error says what is wrong.
type Check = Result<(), String>;
