//! The errors whose words come from the tables.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::parser::Tables;
use crate::error::{Details, ErrorKind};
use crate::index::Terminal;
use crate::span::Span;

/// A longer list is cut short in a message. `Error::expected` has all of it.
const LONGEST_LIST: usize = 10;

#[cold]
pub(crate) fn unexpected(
    tables: &Tables,
    found: Terminal,
    span: Span,
    mut expected: Vec<Terminal>,
) -> Details {
    let name = tables.name(found);
    let mut details = Details::new(ErrorKind::Syntax, span, ["unexpected ", name].concat());
    details.found = Some(name.into());
    details.is_incomplete = found == Terminal::END;
    // The tables take it, but a predicate did not.
    expected.retain(|&other| other != found);
    add_expected(tables, &expected, &mut details);
    details
}

#[cold]
pub(crate) fn too_many_readings(tables: &Tables, span: Span) -> Details {
    let message = "the input has too many readings";
    Details::limit(span, message, "parse.max-fork-steps", tables.max_fork_steps)
}

pub(crate) fn add_expected(tables: &Tables, expected: &[Terminal], details: &mut Details) {
    let mut shown = expected.to_vec();
    if shown.len() > LONGEST_LIST {
        // Where a name can come, so can hundreds of keywords that fall back to it.
        shown.retain(|&it| tables.fallback(it).is_none_or(|name| !expected.contains(&name)));
    }
    append_list(&mut details.message, &sorted_names(tables, &shown));
    details.expected = sorted_names(tables, expected).into_iter().map(String::from).collect();
}

/// Words, then quoted literals, then the end: the same list whatever the grammar's order.
pub(crate) fn sorted_names<'t>(tables: &'t Tables, terminals: &[Terminal]) -> Vec<&'t str> {
    // An insertion sort, since the standard one would be the largest function of a small parser.
    let mut sorted: Vec<(bool, bool, &str)> = Vec::new();
    for &terminal in terminals {
        let name = tables.name(terminal);
        let key = (terminal == Terminal::END, name.starts_with('\''), name);
        if let Err(place) = sorted.binary_search(&key) {
            sorted.insert(place, key);
        }
    }
    sorted.into_iter().map(|(.., name)| name).collect()
}

fn append_list(message: &mut String, names: &[&str]) {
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
