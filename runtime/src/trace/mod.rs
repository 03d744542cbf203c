//! A row for each step of a parser: the stack, the remaining input and the action.
//!
//! A row shows tokens that the parser has not read by then. So the steps are recorded, and the rows
//! are written after the parse. The command and generated parsers both do it here.

mod legend;
mod recording;
mod rows;
mod traced;

pub use legend::Legend;
pub use rows::Trace;
pub use traced::Tracer;
