//! A tree without its text or the type of its kinds. The command works on this form.

use alloc::vec::Vec;

use crate::Span;
use crate::tables::{END, ERROR, Tables, UNDEFINED};

pub(super) const NONE: u32 = u32::MAX;
/// The symbol of a leaf of skipped text. The end of the input, whose number it has, is never a leaf.
pub const TRIVIA: usize = END;
/// The symbol of a leaf of text that no token matches.
pub const INVALID: usize = UNDEFINED;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RawNode {
    pub symbol: u32,
    pub rule: u32,
    pub parent: u32,
    pub previous: u32,
    /// The first node that is not in its subtree.
    pub after: u32,
    pub span: Span,
}

/// The nodes in pre-order, so that no walk needs a stack, and a drop does not recurse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawTree {
    pub(super) nodes: Vec<RawNode>,
}

/// A step of a walk over a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<Node> {
    /// Before the node's children.
    Enter(Node),
    /// After the node's children.
    Leave(Node),
}

fn link(index: u32) -> Option<usize> {
    (index != NONE).then_some(index as usize)
}

impl RawTree {
    pub const ROOT: usize = 0;

    pub fn symbol(&self, node: usize) -> usize {
        self.nodes[node].symbol as usize
    }

    /// The rule that made the node.
    pub fn rule(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].rule)
    }

    pub fn span(&self, node: usize) -> Span {
        self.nodes[node].span
    }

    /// Whether the node is a token, trivia or invalid text.
    pub fn is_leaf(&self, tables: &Tables, node: usize) -> bool {
        self.symbol(node) < tables.terminal_count && self.symbol(node) != ERROR
    }

    /// Whether the node is an error node, invalid text, or a token that a repair made up.
    pub fn is_error(&self, tables: &Tables, node: usize) -> bool {
        matches!(self.symbol(node), ERROR | INVALID)
            || self.is_leaf(tables, node) && self.span(node).is_empty()
    }

    /// Moves each edge out of the character that it splits, as a lexer of bytes can make it do.
    pub fn align_with(&mut self, text: &str) {
        if text.is_ascii() {
            return;
        }
        for edge in self.nodes.iter_mut().flat_map(|it| [&mut it.span.start, &mut it.span.end]) {
            while *edge < text.len() && !text.is_char_boundary(*edge) {
                *edge += 1;
            }
        }
    }

    /// The children that stand for the symbols of the node's rule: no trivia, and no debris.
    pub fn parts(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        self.children(node).filter(|&child| !matches!(self.symbol(child), TRIVIA | INVALID | ERROR))
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].parent)
    }

    pub fn previous_sibling(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].previous)
    }

    pub fn next_sibling(&self, node: usize) -> Option<usize> {
        let after = self.nodes[node].after;
        (after < self.nodes[self.parent(node)?].after).then_some(after as usize)
    }

    pub fn first_child(&self, node: usize) -> Option<usize> {
        (node + 1 < self.nodes[node].after as usize).then_some(node + 1)
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::successors(self.first_child(node), |&child| self.next_sibling(child))
    }

    /// The node, and then each of those above it.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// The node and all beneath it, in pre-order.
    pub fn descendants(&self, node: usize) -> core::ops::Range<usize> {
        node..self.nodes[node].after as usize
    }

    pub fn walk(&self, root: usize) -> impl Iterator<Item = WalkEvent<usize>> + Clone {
        core::iter::successors(Some(WalkEvent::Enter(root)), move |&event| match event {
            WalkEvent::Enter(node) => {
                Some(self.first_child(node).map_or(WalkEvent::Leave(node), WalkEvent::Enter))
            }
            WalkEvent::Leave(node) if node == root => None,
            WalkEvent::Leave(node) => self
                .next_sibling(node)
                .map(WalkEvent::Enter)
                .or(self.parent(node).map(WalkEvent::Leave)),
        })
    }

    /// The leaf that holds the byte at `offset`.
    pub fn leaf_at(&self, offset: usize) -> Option<usize> {
        // Starts never fall in pre-order, and only empty nodes follow a leaf with its start.
        let after = self.nodes.partition_point(|node| node.span.start <= offset);
        Some(after.checked_sub(1)?).filter(|&node| offset < self.span(node).end)
    }

    /// The lowest node that covers `span`.
    pub fn covering(&self, span: Span) -> usize {
        let covers = |&node: &usize| span.end <= self.span(node).end;
        self.leaf_at(span.start)
            .and_then(|leaf| self.ancestors(leaf).find(covers))
            .unwrap_or(Self::ROOT)
    }
}
