//! Edits of a tree, as users ask for them.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::span::Span;

/// A change to one node, for [`Node::edit`](crate::Node::edit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<'text> {
    /// Removes the node, with the separator beside it if it needs to.
    Delete,
    /// Adds an element to a list, before this one, with a separator if the list has them. The new
    /// element has the given text, or else is the shortest there is.
    InsertBefore(Option<&'text str>),
    /// The same, after this element.
    InsertAfter(Option<&'text str>),
    /// Replaces the node by the shortest sentence of one of its
    /// [alternatives](crate::Node::alternatives).
    Replace(usize),
    /// Changes the text of a token, which must stay a token of its kind.
    SetText(&'text str),
}

/// Why an edit was not made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The node is not what the edit needs: a token, a list's element, or one with that alternative.
    NotApplicable,
    /// No text is known for what would be written.
    NoSentence,
    /// The new text would have an error, or would be read as another tree than the edit means.
    NotAllowed,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NotApplicable => "the edit does not apply to this node",
            Self::NoSentence => "no text is known for what the edit would write",
            Self::NotAllowed => "the grammar does not allow the edit",
        })
    }
}

impl core::error::Error for Refusal {}

/// A replacement in the text from before an edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// What is replaced.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl TextEdit {
    /// `text` after `edits`, which must be in order and must not overlap.
    pub fn apply(edits: &[Self], text: &str) -> String {
        let (mut edited, mut end) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            edited.extend([&text[end..edit.span.start], &edit.text]);
            end = edit.span.end;
        }
        edited + &text[end..]
    }
}

/// The result of an edit.
#[derive(Debug)]
#[non_exhaustive]
pub struct Edited<T> {
    /// The new tree.
    pub tree: T,
    /// What turns the old text into the new, in order.
    pub text_edits: Vec<TextEdit>,
}
