//! Tries edits of the input on probes of the stack. Nothing here changes the parser.

mod describe;
mod earlier;
mod explorer;
mod junk;
mod search;

pub(crate) use describe::describe;
pub(crate) use earlier::{MOST_TAKEN_BACK, last_tokens};
pub(crate) use explorer::{Upcoming, longest_choice, parses, separates};
pub(crate) use junk::end_of_junk;
pub(crate) use search::{
    Edit, Options, Purpose, SHIFTS_FOR_SUCCESS, STEPS_IN_TOTAL, search, states_to_pop,
};
