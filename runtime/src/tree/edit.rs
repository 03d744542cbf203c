//! Edits of a tree, as users ask for them.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Editor, Language, Node, Rules, Tree};
use crate::Span;

/// A change to one node, for [`Node::edit`].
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
    /// Replaces the node by the shortest sentence of one of its [`Node::alternatives`].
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

impl<K: Language> Node<'_, K> {
    /// The right sides of the rules for its kind, in the order of the grammar.
    pub fn alternatives(self) -> impl Iterator<Item = Vec<K>> {
        Rules::of(K::TABLES, self.tree.raw.symbol(self.index)).map(|rule| {
            K::RULES.right(K::TABLES, rule).into_iter().map(|symbol| K::KINDS[symbol]).collect()
        })
    }

    /// Which of its [`alternatives`](Self::alternatives) it is.
    pub fn alternative(self) -> Option<usize> {
        let rule = self.tree.raw.rule(self.index)?;
        Rules::of(K::TABLES, K::TABLES.left(rule)).position(|other| other == rule)
    }

    /// A new tree with this node edited. `parse` is the module's `parse_tree`, or a closure that
    /// gives it its parameters: an edit is only accepted once the new text has been parsed.
    ///
    /// ```
    /// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
    /// # use zubr_runtime::Edit;
    /// let tree = list::parse_tree("[1, 2]");
    /// let edited = tree.token_at(1).unwrap().edit(Edit::Delete, list::parse_tree)?;
    /// assert_eq!(edited.tree.text(), "[2]");
    /// # Ok::<(), zubr_runtime::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar does not allow the edit.
    pub fn edit(
        self,
        edit: Edit<'_>,
        mut parse: impl FnMut(&str) -> Tree<K>,
    ) -> Result<Edited<Tree<K>>, Refusal> {
        let Tree { raw, text, errors } = self.tree;
        let editor = Editor {
            tables: K::TABLES,
            rules: K::RULES,
            tree: raw,
            text,
            error_count: errors.len(),
        };
        let Edited { tree, text_edits } = editor.edit(self.index, edit, &mut |text| {
            let tree = parse(text);
            (tree.raw, tree.errors)
        })?;
        Ok(Edited { tree: Tree::from_parts(&TextEdit::apply(&text_edits, text), tree), text_edits })
    }
}
