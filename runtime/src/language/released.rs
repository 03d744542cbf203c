//! The two functions of format 1 that lie on the types of this layer. They are frozen with it.

use super::forest::Forest;
use super::syntax::Language;
use super::tree::Tree;
use crate::format_1::{ForestParts, TreeParts};

impl<K: Language> Tree<K> {
    #[doc(hidden)]
    pub fn from_parts(text: &str, parts: TreeParts<K::ActionError>) -> Self {
        Self::new(text, parts.0)
    }
}

impl<K: Language> Forest<K> {
    #[doc(hidden)]
    pub fn from_parts(text: &str, parts: ForestParts) -> Self {
        Self::new(text, parts.0)
    }
}
