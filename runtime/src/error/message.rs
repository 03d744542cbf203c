//! The wording of errors.

use alloc::string::String;
use core::fmt::Write;

/// A longer list is cut short in a message. `Error::expected` has all of it.
pub(super) const LONGEST_LIST: usize = 10;

pub(super) fn append_expected(message: &mut String, names: &[&str]) {
    let shown = if names.len() > LONGEST_LIST { LONGEST_LIST - 2 } else { names.len() };
    for (index, name) in names[..shown].iter().enumerate() {
        message.push_str(match index {
            0 => ", expected ",
            _ if index + 1 == names.len() => " or ",
            _ => ", ",
        });
        message.push_str(name);
    }
    if shown < names.len() {
        _ = write!(message, " or {} more", names.len() - shown);
    }
}
