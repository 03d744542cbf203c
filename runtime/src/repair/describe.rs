//! Puts a repair into words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::search::Edit;
use crate::explain::phrase_for;
use crate::index::Terminal;
use crate::tables::probe::View;
use crate::tables::{Role, Tables};

/// More tokens than these are counted, and not named.
const MOST_REMOVED_NAMES: usize = 3;

/// "missing ')' before ';'", "remove ','", "remove ':' and insert ','". `ahead` are the terminals
/// from the error on.
pub(crate) fn describe(
    tables: &Tables,
    stack: View<'_>,
    edits: &[Edit],
    mut ahead: &[Terminal],
) -> String {
    let mut message = String::new();
    for run in edits.chunk_by(|first, second| (*first == Edit::Keep) == (*second == Edit::Keep)) {
        let (mut inserted, mut removed) = (Vec::new(), Vec::new());
        for &edit in run {
            match edit {
                Edit::Insert(terminal) => {
                    // One value is as good as another, so what they have in common says more.
                    let is_value = tables.guide.role(terminal).is_some_and(Role::is_value);
                    let is_first = message.is_empty() && inserted.is_empty();
                    let phrase = if is_value && is_first {
                        phrase_for(tables, stack, terminal)
                    } else {
                        None
                    };
                    inserted.push(phrase.unwrap_or(tables.name(terminal)));
                }
                Edit::Delete => {
                    removed.push(tables.name(ahead[0]));
                    ahead = &ahead[1..];
                }
                Edit::InsertEarlier(closer, _) => {
                    return format!("missing {}", tables.name(closer));
                }
                Edit::Keep => ahead = &ahead[1..],
            }
        }
        if run[0] == Edit::Keep {
            continue;
        }
        if !message.is_empty() {
            message += ", then ";
        }
        let (inserted, removed) = (insertion(&inserted), removal(&removed));
        message += &match ahead.first() {
            _ if inserted.is_empty() => format!("remove {removed}"),
            _ if !removed.is_empty() => format!("remove {removed} and insert {inserted}"),
            Some(&next) if next != Terminal::END => {
                format!("missing {inserted} before {}", tables.name(next))
            }
            _ => format!("missing {inserted}"),
        };
    }
    message
}

fn insertion(names: &[&str]) -> String {
    let runs = names.chunk_by(|first, second| first == second).map(|run| match run.len() {
        1 => run[0].into(),
        2 => format!("{} twice", run[0]),
        count => format!("{} {count} times", run[0]),
    });
    runs.collect::<Vec<String>>().join(" ")
}

fn removal(names: &[&str]) -> String {
    let repeats = names.windows(2).any(|pair| pair[0] == pair[1]);
    match names {
        [first, _] if repeats => format!("{first} twice"),
        [first, rest @ ..] if repeats || names.len() > MOST_REMOVED_NAMES => {
            format!("{first} and the {} tokens after it", rest.len())
        }
        _ => names.join(" "),
    }
}
