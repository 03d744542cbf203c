//! Lossless syntax trees. A parser that does not ask for them links none of this.

#[allow(missing_docs)]
mod builder;
mod edit;
#[allow(missing_docs)]
mod editor;
#[allow(missing_docs)]
mod parse;
#[allow(missing_docs)]
mod raw;
#[allow(missing_docs)]
mod rules;
mod typed;
mod verify;

use alloc::string::String;

pub use builder::TreeBuilder;
pub use edit::{Edit, Edited, Refusal, TextEdit};
pub use editor::Editor;
pub use parse::Building;
pub use raw::{INVALID, RawTree, TRIVIA, WalkEvent};
pub use rules::Rules;
pub use typed::{Forest, Language, Node, Tree};

/// A Graphviz string that shows `text` as it is. A line end in it ends a line on the left.
pub fn quote_for_dot(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        // Graphviz cannot read a very long string, but joins strings with `+`.
        if index % 1000 == 999 {
            quoted.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            '\n' => quoted.push_str("\\l"),
            _ if character.is_control() => {
                quoted.extend(['\\'].into_iter().chain(character.escape_default()))
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
