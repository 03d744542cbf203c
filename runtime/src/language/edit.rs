//! The edits that a node offers.

use alloc::vec::Vec;

use super::syntax::{Language, Syntax, kind_of};
use super::tree::{Contents, Node, Tree};
use crate::tree::{Edit, Edited, Editor, Kind, Refusal, Rules, TextEdit};

impl<K: Language> Node<'_, K> {
    /// The right sides of the rules for its kind, in the order of the grammar.
    pub fn alternatives(self) -> impl Iterator<Item = Vec<K>> {
        let Syntax { tables, rules } = K::SYNTAX;
        Rules::of(tables, self.raw_kind()).map(|rule| {
            let right = rules.right(tables, rule).into_iter();
            right.map(|symbol| kind_of(Kind::of(tables, symbol))).collect()
        })
    }

    /// Which of its [`alternatives`](Self::alternatives) it is.
    pub fn alternative(self) -> Option<usize> {
        let rule = self.tree.raw.rule(self.index)?;
        Rules::of(K::SYNTAX.tables, self.raw_kind()).position(|other| other == rule)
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
    pub fn edit<E>(
        self,
        edit: Edit<'_>,
        mut parse: impl FnMut(&str) -> Tree<K, E>,
    ) -> Result<Edited<Tree<K, E>>, Refusal> {
        let Contents { raw, text, error_count, .. } = self.tree;
        let Syntax { tables, rules } = K::SYNTAX;
        let editor = Editor { tables, rules, tree: raw, text, error_count: *error_count };
        let Edited { tree, text_edits } =
            editor.edit(self.index, edit, &mut |text| parse(text).into_parts())?;
        Ok(Edited { tree: Tree::new(&TextEdit::apply(&text_edits, text), tree), text_edits })
    }
}
