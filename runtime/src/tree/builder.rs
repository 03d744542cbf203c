//! Builds a lossless tree from the parser's shifts and reductions.
//!
//! A parser finishes a node after its children, so the items are first collected in post-order.
//! Then they are written out in pre-order, with the text between the tokens put in.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::raw::{Kind, Link, RawNode, RawTree};
use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::Tables;
use crate::text::BYTE_ORDER_MARK;

#[derive(Clone, Copy, Debug)]
struct Item {
    kind: Kind,
    rule: Link,
    /// The number of items in its subtree, itself included.
    size: u32,
    span: Span,
}

/// Recovery loses nothing: what it pops or skips stays where it was, inside an error node.
#[derive(Clone, Debug)]
pub struct TreeBuilder {
    length: usize,
    /// The spans of skipped text, in order.
    pub(super) trivia: Vec<Span>,
    items: Vec<Item>,
    /// For each symbol on the parser's stack, the first item of its subtree.
    stack: Vec<usize>,
    /// The first item that recovery has left out and that is not in an error node yet.
    left_out: Option<usize>,
    /// A repair deletes tokens before the parser has come to them.
    skipped: VecDeque<(Terminal, Span)>,
}

impl TreeBuilder {
    pub fn new(input: &[u8]) -> Self {
        let mut trivia = Vec::new();
        if input.starts_with(BYTE_ORDER_MARK) {
            trivia.push(Span::new(0, BYTE_ORDER_MARK.len()));
        }
        let (items, stack, skipped) = (Vec::new(), Vec::new(), VecDeque::new());
        Self { length: input.len(), trivia, items, stack, left_out: None, skipped }
    }

    #[inline]
    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        if terminal == Terminal::ERROR {
            self.flush_skipped(usize::MAX);
            let first = self.left_out.take().unwrap_or(self.items.len());
            self.stack.push(first);
            return self.add_node(Kind::Error, None, first);
        }
        self.flush_skipped(span.start);
        self.wrap_left_out();
        self.stack.push(self.items.len());
        self.add_leaf(terminal, span);
    }

    #[inline]
    pub fn reduce(&mut self, tables: &Tables, rule: Rule) {
        self.wrap_left_out();
        let kept = self.stack.len() - tables.length(rule);
        let first = self.stack.get(kept).copied().unwrap_or(self.items.len());
        self.stack.truncate(kept);
        self.stack.push(first);
        self.add_node(Kind::Nonterminal(tables.left_symbol(rule)), Some(rule), first);
    }

    pub fn discard(&mut self) {
        self.left_out = self.stack.pop().or(self.left_out);
    }

    pub fn skip(&mut self, terminal: Terminal, span: Span) {
        self.skipped.push_back((terminal, span));
    }

    #[inline]
    fn flush_skipped(&mut self, before: usize) {
        while let Some(&(terminal, span)) = self.skipped.front()
            && span.start < before
        {
            self.skipped.pop_front();
            self.left_out.get_or_insert(self.items.len());
            self.add_leaf(terminal, span);
        }
    }

    #[inline]
    fn wrap_left_out(&mut self) {
        if let Some(first) = self.left_out.take() {
            self.add_node(Kind::Error, None, first);
        }
    }

    #[inline]
    fn add_leaf(&mut self, terminal: Terminal, span: Span) {
        self.items.push(Item { kind: Kind::of_token(terminal), rule: Link::NONE, size: 1, span });
    }

    #[inline]
    fn add_node(&mut self, kind: Kind, rule: Option<Rule>, first: usize) {
        let spans = self.children(first, self.items.len()).map(|child| self.items[child].span);
        let span = spans.filter(|span| !span.is_empty()).reduce(Span::cover).unwrap_or_default();
        let rule = rule.map_or(Link::NONE, |rule| Link::to(rule.index()));
        self.items.push(Item { kind, rule, size: (self.items.len() - first + 1) as u32, span });
    }

    /// The roots of the subtrees from `first` up to `end`, last first.
    #[inline]
    fn children(&self, first: usize, mut end: usize) -> impl Iterator<Item = usize> {
        core::iter::from_fn(move || {
            if end <= first {
                return None;
            }
            let root = end - 1;
            end -= self.items[root].size as usize;
            Some(root)
        })
    }

    /// The tree under a node for `root`. It covers the whole input, however little was parsed.
    pub fn finish(mut self, tables: &Tables, root: Symbol, is_accepted: bool) -> RawTree {
        // The start symbol's own item, whose place the root takes.
        let mut parsed = None;
        if !is_accepted {
            self.left_out = Some(0);
        } else if let Some(&first) = self.stack.first() {
            parsed = self.children(first, self.items.len()).last();
        }
        self.flush_skipped(usize::MAX);
        self.wrap_left_out();

        let mut writer = Writer {
            nodes: Vec::with_capacity(self.items.len() + self.trivia.len() + 1),
            open: Vec::new(),
            trivia: &self.trivia,
            offset: 0,
        };
        writer.open(Kind::Nonterminal(root), parsed.map_or(Link::NONE, |it| self.items[it].rule));
        let mut tasks: Vec<Task> = self.children(0, self.items.len()).map(Task::Write).collect();
        while let Some(task) = tasks.pop() {
            let Task::Write(index) = task else {
                writer.close();
                continue;
            };
            let Item { kind, rule, size, span } = self.items[index];
            match kind {
                Kind::Token(Terminal::END) => continue,
                Kind::Nonterminal(symbol) if tables.is_hidden(symbol) => continue,
                _ => writer.fill(span.start),
            }
            if kind.is_leaf() {
                writer.leaf(kind, span.end);
                continue;
            }
            let is_nested_error = kind == Kind::Error && writer.is_in_error();
            if Some(index) != parsed && !is_nested_error {
                writer.open(kind, rule);
                tasks.push(Task::Close);
            }
            tasks.extend(self.children(index + 1 - size as usize, index).map(Task::Write));
        }
        writer.fill(self.length);
        writer.close();
        RawTree { nodes: writer.nodes }
    }
}

enum Task {
    Write(usize),
    Close,
}

struct OpenNode {
    index: usize,
    last_child: Link,
}

/// Writes nodes in pre-order, with the text between tokens as high in the tree as it can go.
struct Writer<'a> {
    nodes: Vec<RawNode>,
    open: Vec<OpenNode>,
    trivia: &'a [Span],
    offset: usize,
}

impl Writer<'_> {
    fn is_in_error(&self) -> bool {
        self.open.last().is_some_and(|open| self.nodes[open.index].kind == Kind::Error)
    }

    #[inline]
    fn add(&mut self, kind: Kind, rule: Link, end: usize) -> usize {
        let index = self.nodes.len();
        let (mut parent, mut previous) = (Link::NONE, Link::NONE);
        if let Some(open) = self.open.last_mut() {
            (parent, previous) = (Link::to(open.index), open.last_child);
            open.last_child = Link::to(index);
        }
        let (after, span) = (index as u32 + 1, Span::new(self.offset, end));
        self.nodes.push(RawNode { kind, rule, parent, previous, after, span });
        index
    }

    fn open(&mut self, kind: Kind, rule: Link) {
        let index = self.add(kind, rule, self.offset);
        self.open.push(OpenNode { index, last_child: Link::NONE });
    }

    fn close(&mut self) {
        let after = self.nodes.len() as u32;
        if let Some(OpenNode { index, .. }) = self.open.pop() {
            self.nodes[index].after = after;
            self.nodes[index].span.end = self.offset;
        }
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, end: usize) {
        let end = end.max(self.offset);
        self.add(kind, Link::NONE, end);
        self.offset = end;
    }

    /// Covers the text up to `end`. What is not trivia was lost to a lexing error.
    #[inline]
    fn fill(&mut self, end: usize) {
        while self.offset < end {
            match self.trivia {
                [next, rest @ ..] if next.start <= self.offset => {
                    self.trivia = rest;
                    self.leaf(Kind::Trivia, next.end);
                }
                [next, ..] => self.leaf(Kind::Invalid, next.start.min(end)),
                [] => self.leaf(Kind::Invalid, end),
            }
        }
    }
}
