//! A grammar as the advice sees it, and an edit of its text.

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::source::{Source, Span};
use crate::syntax::ast::File;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    /// The one whose rules the automaton has.
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
}

pub(super) type Edit = (Span, String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It chooses among readings.
    Precedence,
    /// The rules still derive what they did.
    Rewriting,
}

pub(super) struct Change {
    pub kind: Kind,
    /// What the author is to do, as in "add `%inline x`".
    pub step: String,
    pub edits: Vec<Edit>,
    /// Whether it takes no guess at what the author means.
    pub is_sure: bool,
}

impl Subject<'_> {
    /// Adds lines at the end of the declarations, before any empty line that sets the `%%` apart.
    pub(super) fn new_declarations(self, lines: &[String]) -> Edit {
        let separator = self.grammar.separator;
        let before = self.source.slice(separator.with_range(0..separator.start));
        let last = before.trim_end().len();
        let start =
            before[last..].find('\n').filter(|_| last > 0).map_or(before.len(), |it| last + it + 1);
        (separator.with_range(start..start), lines.join("\n") + "\n")
    }
}
