//! Puts errors into words, from the tables, the stack of states and the text.

mod declared;
mod expected;
mod indentation;
mod pairs;

pub(crate) use declared::{apply_message, phrase_for};
pub(crate) use expected::{add_expected, sorted_names, too_many_readings, unexpected};
pub(crate) use indentation::{is_opener, note_lost_closer};
pub(crate) use pairs::Pairs;
