//! Says what has come, and what could have.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::declared::phrase_for;
use crate::error::{Details, ErrorKind};
use crate::index::Terminal;
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::probe::View;

/// A longer list is cut short in a message. `Error::expected` has all of it.
const LONGEST_LIST: usize = 10;

/// `stack` is how it was before the token, unless there are several.
#[cold]
pub(crate) fn unexpected(
    tables: &Tables,
    stack: Option<View<'_>>,
    found: Terminal,
    span: Span,
    expected: &[Terminal],
) -> Details {
    let name = tables.name(found);
    let mut details = Details::new(ErrorKind::Syntax, span, ["unexpected ", name].concat());
    details.found = Some(name.into());
    details.is_incomplete = found == Terminal::END;
    // The tables take it, but a predicate did not.
    let others: Vec<Terminal> = expected.iter().copied().filter(|&it| it != found).collect();
    add_expected(tables, stack, &others, &mut details);
    details
}

#[cold]
pub(crate) fn too_many_readings(tables: &Tables, span: Span) -> Details {
    let message = "the input has too many readings";
    Details::limit(span, message, "parse.max-fork-steps", tables.max_fork_steps)
}

pub(crate) fn add_expected(
    tables: &Tables,
    stack: Option<View<'_>>,
    expected: &[Terminal],
    details: &mut Details,
) {
    let (mut names, mut tokens) = (Vec::new(), Vec::new());
    let phrase = |terminal| stack.and_then(|stack| phrase_for(tables, stack, terminal));
    for &terminal in expected {
        // Where a name can come, so can hundreds of keywords that fall back to it.
        let name = tables.fallback(terminal).filter(|name| expected.contains(name));
        match phrase(terminal).or_else(|| phrase(name?)) {
            Some(phrase) if names.contains(&phrase) => {}
            Some(phrase) => names.push(phrase),
            None if name.is_some() && expected.len() > LONGEST_LIST => {}
            None => tokens.push(terminal),
        }
    }
    for name in sorted_names(tables, &tokens) {
        if !names[..names.len().min(LONGEST_LIST)].contains(&name) {
            names.push(name);
        }
    }
    let expectation = expectation(&names);
    if !names.is_empty() {
        _ = write!(details.message, ", {expectation}");
    }
    details.expectation = Some(expectation);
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

fn expectation(names: &[&str]) -> String {
    let mut text = String::new();
    let shown = if names.len() > LONGEST_LIST { LONGEST_LIST - 2 } else { names.len() };
    for (index, name) in names[..shown].iter().enumerate() {
        text.push_str(match index {
            0 => "expected ",
            _ if index + 1 == names.len() => " or ",
            _ => ", ",
        });
        text.push_str(name);
    }
    if shown < names.len() {
        _ = write!(text, " or {} more", names.len() - shown);
    }
    text
}
