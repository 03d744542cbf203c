//! The tokens of a grammar file.

use super::ast::{Marker, Pattern};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    /// A `%` and a name.
    Directive,
    Integer(usize),
    Character(char),
    String,
    Tag,
    /// Code in braces.
    Code,
    /// `%{ … %}`
    Prologue,
    /// All that follows the second `%%`.
    Epilogue,
    Pattern(Pattern),
    /// `%%`
    Separator,
    /// The `%?` before a predicate.
    Predicate,
    Arrow,
    /// `==` or `!=`
    Comparison {
        is_equality: bool,
    },
    /// One of `: ; | = , ( ) [ ] ? * +`, or a brace of a `%mode`.
    Punctuation(u8),
    /// `#[cfg(…)]`
    Condition,
    Marker(Marker),
    Comment,
    /// Text for which an error has been reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}
