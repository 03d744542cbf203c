//! A forest with its text and its kinds.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::syntax::{Language, kind_of};
use super::tree::Tree;
use crate::forest::{RawForest, TreeCount};
use crate::span::Span;
use crate::tree::{Kind, TreeBuilder};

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
    kinds: PhantomData<K>,
}

impl<K: Language> Forest<K> {
    pub(crate) fn new(text: &str, (raw, trivia): (RawForest, TreeBuilder)) -> Self {
        Self { raw, trivia, text: text.into(), kinds: PhantomData }
    }

    /// The exact number of trees. It does not list them.
    pub fn count(&self) -> TreeCount {
        self.raw.count()
    }

    /// The trees, each built when it is asked for. With an infinite count it never ends.
    pub fn trees(&self) -> impl Iterator<Item = Tree<K>> {
        self.raw
            .trees(K::SYNTAX.tables, &self.trivia)
            .map(|raw| Tree::new(&self.text, (raw, Vec::new())))
    }

    /// Each nonterminal that has several readings, with its span, in the order of the spans.
    pub fn ambiguities(&self) -> impl Iterator<Item = (K, Span)> {
        let found = self.raw.ambiguities(K::SYNTAX.tables).into_iter();
        found.map(|(span, symbol)| (kind_of(Kind::Nonterminal(symbol)), span))
    }

    /// A picture of the forest, in the language of Graphviz.
    pub fn to_dot(&self) -> String {
        self.raw.to_dot(K::SYNTAX.tables, |span| {
            String::from_utf8_lossy(&self.text.as_bytes()[span.range()]).into()
        })
    }
}
