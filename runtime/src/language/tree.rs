//! A tree with its text and its kinds, and the cursor on it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::syntax::{Language, kind_of};
use crate::error::Error;
use crate::span::Span;
use crate::tree::{Kind, RawTree, WalkEvent};

/// A lossless syntax tree: the text of its leaves, in order, is the input.
///
/// Skipped text is in leaves of kind `Trivia`, as high in the tree as it can go. What recovery
/// left out is under nodes of kind `Error`, text that no token matches is in leaves of kind
/// `Invalid`, and a token that a repair inserted is a leaf without text.
///
/// ```
/// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
/// let tree = list::parse_tree("[1, 22]");
/// let numbers = tree.root().descendants().filter(|node| node.kind() == list::Kind::NUMBER);
/// assert!(numbers.map(|node| node.text()).eq(["1", "22"]));
/// assert!(tree.errors().is_empty());
/// ```
pub struct Tree<K: Language, E = <K as Language>::ActionError> {
    pub(super) contents: Contents<K>,
    errors: Vec<Error<E>>,
}

/// All that a node needs of its tree.
pub(super) struct Contents<K> {
    pub raw: RawTree,
    pub text: String,
    pub error_count: usize,
    kinds: PhantomData<fn() -> K>,
}

impl<K: Language, E> Tree<K, E> {
    pub(crate) fn new(text: &str, (mut raw, errors): (RawTree, Vec<Error<E>>)) -> Self {
        raw.align_with(text);
        let (text, error_count) = (text.into(), errors.len());
        Self { contents: Contents { raw, text, error_count, kinds: PhantomData }, errors }
    }

    pub(super) fn into_parts(self) -> (RawTree, Vec<Error<E>>) {
        (self.contents.raw, self.errors)
    }

    fn node(&self, index: usize) -> Node<'_, K> {
        Node { tree: &self.contents, index }
    }

    /// The node of the start symbol. It covers the whole input.
    pub fn root(&self) -> Node<'_, K> {
        self.node(self.contents.raw.root())
    }

    /// The input.
    pub fn text(&self) -> &str {
        &self.contents.text
    }

    /// What was wrong with the input.
    pub fn errors(&self) -> &[Error<E>] {
        &self.errors
    }

    /// The same tree, with what its actions failed with converted. If that borrowed from the input,
    /// the tree can so outlive the input, as [`Node::edit`] needs it to.
    pub fn map_action_errors<F>(self, mut convert: impl FnMut(E) -> F) -> Tree<K, F> {
        let errors = self.errors.into_iter().map(|error| error.map(&mut convert)).collect();
        Tree { contents: self.contents, errors }
    }

    /// The leaf that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, K>> {
        self.contents.raw.leaf_at(offset).map(|index| self.node(index))
    }

    /// The lowest node that covers all of `span`.
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, K> {
        self.node(self.contents.raw.covering(span.into()))
    }
}

/// An outline, with a line for each node.
impl<K: Language, E> fmt::Debug for Tree<K, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.root().walk() {
            match event {
                WalkEvent::Enter(node) => {
                    for _ in 0..depth {
                        formatter.write_str("  ")?;
                    }
                    writeln!(formatter, "{node:?}")?;
                    depth += 1;
                }
                WalkEvent::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}

/// The text.
impl<K: Language, E> fmt::Display for Tree<K, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

/// A node or a leaf of a [`Tree`]. It is a cursor too: every move takes constant time.
#[derive(Clone, Copy)]
pub struct Node<'tree, K: Language> {
    pub(super) tree: &'tree Contents<K>,
    pub(super) index: usize,
}

impl<'tree, K: Language> Node<'tree, K> {
    pub(super) fn raw_kind(self) -> Kind {
        self.tree.raw.kind(self.index)
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// The token or nonterminal that it is.
    pub fn kind(self) -> K {
        kind_of(self.raw_kind())
    }

    /// Its place in the input.
    pub fn span(self) -> Span {
        self.tree.raw.span(self.index)
    }

    /// Its text, with the trivia inside it.
    pub fn text(self) -> &'tree str {
        &self.tree.text[self.span().range()]
    }

    /// Whether it is a token, trivia or invalid text.
    pub fn is_leaf(self) -> bool {
        self.raw_kind().is_leaf()
    }

    /// Whether it is skipped text.
    pub fn is_trivia(self) -> bool {
        self.raw_kind() == Kind::Trivia
    }

    /// Whether it is an error node, invalid text, or a token that is missing from the input.
    pub fn is_error(self) -> bool {
        self.tree.raw.is_error(self.index)
    }

    /// The node above it.
    pub fn parent(self) -> Option<Self> {
        self.tree.raw.parent(self.index).map(|index| self.at(index))
    }

    /// Its first child.
    pub fn first_child(self) -> Option<Self> {
        self.tree.raw.first_child(self.index).map(|index| self.at(index))
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.tree.raw.next_sibling(self.index).map(|index| self.at(index))
    }

    /// The previous child of its parent.
    pub fn previous_sibling(self) -> Option<Self> {
        self.tree.raw.previous_sibling(self.index).map(|index| self.at(index))
    }

    /// Its children, trivia included.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.tree.raw.children(self.index).map(move |index| self.at(index))
    }

    /// Itself, and then each node above it.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        self.tree.raw.ancestors(self.index).map(move |index| self.at(index))
    }

    /// Itself and all beneath it, parents before children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.tree.raw.descendants(self.index).map(move |index| self.at(index))
    }

    /// Enters and leaves itself and all beneath it, without recursion.
    pub fn walk(self) -> impl Iterator<Item = WalkEvent<Self>> + Clone {
        self.tree.raw.walk(self.index).map(move |event| match event {
            WalkEvent::Enter(index) => WalkEvent::Enter(self.at(index)),
            WalkEvent::Leave(index) => WalkEvent::Leave(self.at(index)),
        })
    }
}

/// The same node of the same tree.
impl<K: Language> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<K: Language> Eq for Node<'_, K> {}

impl<K: Language> fmt::Debug for Node<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} {}", self.kind(), self.span())?;
        if self.is_leaf() { write!(formatter, " {:?}", self.text()) } else { Ok(()) }
    }
}
