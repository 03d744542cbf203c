//! The one parser that generated code of every format, and the command, all run.
//!
//! At the bottom is a plain LR loop, which *halts* at anything rare. Each layer above it deals
//! with some kinds of halt, and passes the others up:
//!
//! ```text
//! push, partial      one token at a time
//! recovery           what comes after an error
//! outcome            the first error
//! driver, replay     conflicts, `%fallback` and `%wildcard`, and the end of the input
//! machine            the loop
//! viability          whether a token can come next
//! stack, symbols     the states; the values and spans, with `shift` and `reduce`
//! first_tokens       where symbols start, if no action wants their spans
//! actions            what all this asks of a grammar's code
//! ```

mod actions;
mod context;
mod driver;
mod first_tokens;
mod halt;
mod machine;
mod outcome;
mod partial;
mod push;
mod recovery;
mod replay;
mod slot;
mod stack;
mod symbols;
mod viability;

pub use actions::{Actions, Merge, Observe, Recover, Stop};
pub use context::Context;
pub use driver::Engine;
pub(crate) use outcome::parse;
pub(crate) use partial::parse_partial;
pub use push::PushParser;
pub(crate) use recovery::parse_recovering;
pub use slot::{ForkSlot, Forks, NoForks};
