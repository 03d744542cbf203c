//! The trees and forests that generated modules return.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::raw::TRIVIA;
use super::{RawTree, Rules, TreeBuilder, WalkEvent};
use crate::glr::{RawForest, TreeCount};
use crate::tables::Tables;
use crate::{Error, Span};

/// The `Kind` of a generated module. Only generated code implements it.
pub trait Language: Copy + Eq + fmt::Debug + 'static {
    /// The grammar's `api.error.type`.
    type ActionError;

    #[doc(hidden)]
    const TABLES: &'static Tables;
    #[doc(hidden)]
    const RULES: &'static Rules;
    /// By symbol.
    #[doc(hidden)]
    const KINDS: &'static [Self];
}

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
pub struct Tree<K: Language> {
    pub(super) raw: RawTree,
    pub(super) text: String,
    pub(super) errors: Vec<Error<K::ActionError>>,
}

impl<K: Language> Tree<K> {
    #[doc(hidden)]
    pub fn from_parts(
        text: &str,
        (mut raw, errors): (RawTree, Vec<Error<K::ActionError>>),
    ) -> Self {
        raw.align_with(text);
        Self { raw, text: text.into(), errors }
    }

    fn node(&self, index: usize) -> Node<'_, K> {
        Node { tree: self, index }
    }

    /// The node of the start symbol. It covers the whole input.
    pub fn root(&self) -> Node<'_, K> {
        self.node(RawTree::ROOT)
    }

    /// The input.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What was wrong with the input.
    pub fn errors(&self) -> &[Error<K::ActionError>] {
        &self.errors
    }

    /// The leaf that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, K>> {
        self.raw.leaf_at(offset).map(|index| self.node(index))
    }

    /// The lowest node that covers all of `span`.
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, K> {
        self.node(self.raw.covering(span.into()))
    }
}

/// An outline, with a line for each node.
impl<K: Language> fmt::Debug for Tree<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.root().walk() {
            match event {
                WalkEvent::Enter(node) => {
                    (0..depth).try_for_each(|_| formatter.write_str("  "))?;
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
impl<K: Language> fmt::Display for Tree<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// A node or a leaf of a [`Tree`]. It is a cursor too: every move takes constant time.
#[derive(Clone, Copy)]
pub struct Node<'tree, K: Language> {
    pub(super) tree: &'tree Tree<K>,
    pub(super) index: usize,
}

impl<'tree, K: Language> Node<'tree, K> {
    fn symbol(self) -> usize {
        self.tree.raw.symbol(self.index)
    }

    fn at(self, index: usize) -> Self {
        self.tree.node(index)
    }

    /// The token or nonterminal that it is.
    pub fn kind(self) -> K {
        K::KINDS[self.symbol()]
    }

    /// Its place in the input.
    pub fn span(self) -> Span {
        self.tree.raw.span(self.index)
    }

    /// Its text, with the trivia inside it.
    pub fn text(self) -> &'tree str {
        &self.tree.text()[self.span()]
    }

    /// Whether it is a token, trivia or invalid text.
    pub fn is_leaf(self) -> bool {
        self.tree.raw.is_leaf(K::TABLES, self.index)
    }

    /// Whether it is skipped text.
    pub fn is_trivia(self) -> bool {
        self.symbol() == TRIVIA
    }

    /// Whether it is an error node, invalid text, or a token that is missing from the input.
    pub fn is_error(self) -> bool {
        self.tree.raw.is_error(K::TABLES, self.index)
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

/// All the trees of an input that precedence declarations allow, in polynomial space.
///
/// ```
/// # mod list { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format_1/list.y.rs")); }
/// let forest = list::parse_forest("[1, 2]").unwrap();
/// assert_eq!(forest.count().to_u64(), Some(1));
/// assert_eq!(forest.ambiguities().count(), 0);
/// ```
#[derive(Clone, Debug)]
pub struct Forest<K> {
    raw: RawForest,
    trivia: TreeBuilder,
    text: String,
    kinds: core::marker::PhantomData<K>,
}

impl<K: Language> Forest<K> {
    #[doc(hidden)]
    pub fn from_parts(text: &str, (raw, trivia): (RawForest, TreeBuilder)) -> Self {
        Self { raw, trivia, text: text.into(), kinds: core::marker::PhantomData }
    }

    /// The exact number of trees. It does not list them.
    pub fn count(&self) -> TreeCount {
        self.raw.count()
    }

    /// The trees, each built when it is asked for. With an infinite count it never ends.
    pub fn trees(&self) -> impl Iterator<Item = Tree<K>> {
        self.raw
            .trees(K::TABLES, &self.trivia)
            .map(|raw| Tree::from_parts(&self.text, (raw, Vec::new())))
    }

    /// Each nonterminal that has several readings, with its span, in the order of the spans.
    pub fn ambiguities(&self) -> impl Iterator<Item = (K, Span)> {
        self.raw.ambiguities(K::TABLES).into_iter().map(|(span, symbol)| (K::KINDS[symbol], span))
    }

    /// A picture of the forest, in the language of Graphviz.
    pub fn to_dot(&self) -> String {
        self.raw.to_dot(K::TABLES, |span| {
            String::from_utf8_lossy(&self.text.as_bytes()[span.range()]).into()
        })
    }
}
