//! The nodes of a tree, and the ways from one to another.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::record::{self, Label, Record};
use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::{Numbers, Tables};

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
    fn of_token(terminal: Terminal) -> Self {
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

/// A node is the index of its record. So leaves are numbered in the order of the text, no walk
/// needs a stack, and a drop does not recurse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawTree {
    records: Vec<Record>,
    terminal_count: usize,
    rule_lefts: Numbers,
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
    pub(super) fn new(records: Vec<Record>, tables: &Tables) -> Self {
        Self {
            records,
            terminal_count: tables.terminal_count,
            rule_lefts: tables.node_lefts().clone(),
        }
    }

    /// It has the highest number.
    #[inline]
    pub fn root(&self) -> usize {
        self.records.len() - 1
    }

    #[inline]
    pub fn kind(&self, node: usize) -> Kind {
        match self.records[node].tag.label() {
            Label::Trivia => Kind::Trivia,
            Label::Lost => Kind::Invalid,
            Label::Symbol(symbol) if symbol.index() < self.terminal_count => {
                Kind::of_token(Terminal::new(symbol.index()))
            }
            Label::Symbol(symbol) => Kind::Nonterminal(symbol),
            Label::Rule(rule) => {
                let left = self.rule_lefts.get(rule.index());
                Kind::Nonterminal(Symbol::new(self.terminal_count + left))
            }
        }
    }

    /// The rule that made the node.
    #[inline]
    pub fn rule(&self, node: usize) -> Option<Rule> {
        if let Label::Rule(rule) = self.records[node].tag.label() { Some(rule) } else { None }
    }

    #[inline]
    pub fn span(&self, node: usize) -> Span {
        let start = record::start_of(&self.records, *self.subtree(node).start());
        Span::new(start, self.records[node].end)
    }

    /// The node and all beneath it, children before parents.
    #[inline]
    pub fn subtree(&self, node: usize) -> RangeInclusive<usize> {
        node + 1 - self.records[node].size as usize..=node
    }

    /// Whether the node is an error node, invalid text, or a token that a repair made up.
    pub fn is_error(&self, node: usize) -> bool {
        match self.kind(node) {
            Kind::Error | Kind::Invalid => true,
            Kind::Token(_) | Kind::Trivia => {
                self.span(node).is_empty() && !self.records[node].tag.is_textless()
            }
            Kind::Nonterminal(_) => false,
        }
    }

    /// Moves each edge out of the character that it splits, as a lexer of bytes can make it do.
    pub fn align_with(&mut self, text: &str) {
        if text.is_ascii() {
            return;
        }
        for Record { end, .. } in &mut self.records {
            while *end < text.len() && !text.is_char_boundary(*end) {
                *end += 1;
            }
        }
    }

    /// The children that stand for the symbols of the node's rule: no trivia, and no errors.
    pub fn parts(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let is_part = |&it: &usize| matches!(self.kind(it), Kind::Token(_) | Kind::Nonterminal(_));
        self.children(node).filter(is_part)
    }

    #[inline]
    pub fn parent(&self, node: usize) -> Option<usize> {
        let distance = self.records[node].parent as usize;
        (distance > 0).then_some(node + distance)
    }

    #[inline]
    pub fn previous_sibling(&self, node: usize) -> Option<usize> {
        let first = *self.subtree(node).start();
        (first > *self.subtree(self.parent(node)?).start()).then(|| first - 1)
    }

    #[inline]
    pub fn next_sibling(&self, node: usize) -> Option<usize> {
        let Record { parent, next, .. } = self.records[node];
        (parent > 1).then_some(node + next as usize)
    }

    #[inline]
    pub fn first_child(&self, node: usize) -> Option<usize> {
        let last = self.last_child(node)?;
        Some(last - self.records[last].next as usize)
    }

    #[inline]
    fn last_child(&self, node: usize) -> Option<usize> {
        (self.records[node].size > 1).then(|| node - 1)
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::successors(self.first_child(node), |&child| self.next_sibling(child))
    }

    /// The node, and then each of those above it.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// The node and all beneath it, in pre-order.
    pub fn descendants(&self, node: usize) -> Descendants<'_> {
        let remaining = self.records[node].size as usize;
        Descendants { tree: self, root: node, front: None, back: None, remaining }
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
        let leaf = self.records.partition_point(|record| record.end <= offset);
        (leaf < self.records.len()).then_some(leaf)
    }

    /// The lowest node that covers `span`.
    pub fn covering(&self, span: Span) -> usize {
        let covers = |&node: &usize| span.end <= self.span(node).end;
        self.leaf_at(span.start)
            .and_then(|leaf| self.ancestors(leaf).find(covers))
            .unwrap_or(self.root())
    }
}

#[derive(Clone, Debug)]
pub struct Descendants<'a> {
    tree: &'a RawTree,
    root: usize,
    /// The node that each end has given last.
    front: Option<usize>,
    back: Option<usize>,
    remaining: usize,
}

impl Iterator for Descendants<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.remaining = self.remaining.checked_sub(1)?;
        let tree = self.tree;
        self.front = match self.front {
            None => Some(self.root),
            Some(node) => (tree.first_child(node))
                .or_else(|| tree.ancestors(node).find_map(|above| tree.next_sibling(above))),
        };
        self.front
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl DoubleEndedIterator for Descendants<'_> {
    fn next_back(&mut self) -> Option<usize> {
        self.remaining = self.remaining.checked_sub(1)?;
        let tree = self.tree;
        let last_under =
            |node| core::iter::successors(Some(node), |&it| tree.last_child(it)).last();
        self.back = match self.back {
            None => last_under(self.root),
            Some(node) => tree.previous_sibling(node).map_or(tree.parent(node), last_under),
        };
        self.back
    }
}
