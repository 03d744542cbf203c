//! The nodes of a tree, and the ways from one to another.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::Tables;

/// What a node or a leaf is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A leaf of skipped text.
    Trivia,
    /// A leaf of text that no token matches.
    Invalid,
    Token(Terminal),
    /// A node that holds what recovery left out.
    Error,
    Nonterminal(Symbol),
}

impl Kind {
    pub fn of(tables: &Tables, symbol: Symbol) -> Self {
        tables.as_terminal(symbol).map_or(Self::Nonterminal(symbol), Self::of_token)
    }

    #[inline]
    pub(super) fn of_token(terminal: Terminal) -> Self {
        match terminal {
            Terminal::ERROR => Self::Error,
            Terminal::UNDEFINED => Self::Invalid,
            _ => Self::Token(terminal),
        }
    }

    /// The symbol that a rule would have for it.
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Trivia | Self::Invalid => None,
            Self::Token(terminal) => Some(terminal.into()),
            Self::Error => Some(Terminal::ERROR.into()),
            Self::Nonterminal(symbol) => Some(symbol),
        }
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        matches!(self, Self::Trivia | Self::Invalid | Self::Token(_))
    }
}

/// An `Option<usize>` in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link(Option<NonZeroU32>);

impl Link {
    pub const NONE: Self = Self(None);

    #[inline]
    pub fn to(index: usize) -> Self {
        Self(NonZeroU32::new(index as u32 + 1))
    }

    #[inline]
    fn get(self) -> Option<usize> {
        self.0.map(|successor| successor.get() as usize - 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RawNode {
    pub kind: Kind,
    pub rule: Link,
    pub parent: Link,
    pub previous: Link,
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
#[deny(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<Node> {
    /// Before the node's children.
    Enter(Node),
    /// After the node's children.
    Leave(Node),
}

impl RawTree {
    pub const ROOT: usize = 0;

    pub fn kind(&self, node: usize) -> Kind {
        self.nodes[node].kind
    }

    /// The rule that made the node.
    pub fn rule(&self, node: usize) -> Option<Rule> {
        self.nodes[node].rule.get().map(Rule::new)
    }

    pub fn span(&self, node: usize) -> Span {
        self.nodes[node].span
    }

    /// Whether the node is an error node, invalid text, or a token that a repair made up.
    pub fn is_error(&self, node: usize) -> bool {
        match self.kind(node) {
            Kind::Error | Kind::Invalid => true,
            Kind::Token(_) | Kind::Trivia => self.span(node).is_empty(),
            Kind::Nonterminal(_) => false,
        }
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

    /// The children that stand for the symbols of the node's rule: no trivia, and no errors.
    pub fn parts(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let is_part = |&it: &usize| matches!(self.kind(it), Kind::Token(_) | Kind::Nonterminal(_));
        self.children(node).filter(is_part)
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].parent.get()
    }

    pub fn previous_sibling(&self, node: usize) -> Option<usize> {
        self.nodes[node].previous.get()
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
