//! Generalised LR: parses with all actions of a conflict until one stack is left.
//!
//! Nothing here touches a value. A fork only recognises, and then gives the engine a plan of
//! shifts and reductions, so actions run once and only for the parse that survives. Returning to
//! the deterministic loop is from McPeak and Necula, "Elkhound" (2004).
//!
//! | Module | Job |
//! |---|---|
//! | `graph` | The graph-structured stack, which is also the forest. |
//! | `walks` | Keeps the reductions that are under way. |
//! | `predicates` | Works out the spans that predicates read. |
//! | `environment` | Holds what the parser lends a fork. |
//! | `copies` | Sets the paths apart on which such a predicate holds. |
//! | `stacks` | Grows the graph by a token. |
//! | `readings` | Lists the readings of a symbol, and prefers one. |
//! | `plan` | Turns the chosen readings into steps. |
//! | `branches` | Runs a few plain stacks, for as long as that is enough. |
//! | `memo` | Remembers short forks. |
//! | `fork` | Runs one fork with all of these. |

mod ambiguity;
mod branches;
mod copies;
mod environment;
mod event;
mod fork;
pub(crate) mod graph;
mod memo;
mod plan;
mod predicates;
pub(crate) mod readings;
mod stacks;
mod walks;

pub(crate) use ambiguity::Ambiguity;
pub(crate) use environment::Environment;
pub use event::{Event, EventKind, StackNumber};
pub use fork::Fork;
pub(crate) use fork::Progress;
pub(crate) use plan::{PlanError, Step};
pub(crate) use predicates::Predicates;
pub(crate) use stacks::{Round, Stacks, TooCostly};
