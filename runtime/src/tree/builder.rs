//! Builds a lossless tree from the parser's shifts and reductions.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::raw::{INVALID, NONE, RawNode, RawTree, TRIVIA};
use crate::Span;
use crate::lexer::BYTE_ORDER_MARK;
use crate::tables::{END, ERROR, Tables};

/// A node in post-order.
#[derive(Clone, Copy, Debug)]
struct Item {
    symbol: u32,
    rule: u32,
    /// The number of items in its subtree, itself included.
    size: u32,
    span: Span,
}

/// Recovery loses nothing: what it pops or skips stays where it was, inside an error node.
#[derive(Clone, Debug)]
pub struct TreeBuilder {
    length: usize,
    /// The spans of skipped text, in order.
    pub trivia: Vec<Span>,
    items: Vec<Item>,
    /// For each symbol on the parser's stack, the first item of its subtree.
    stack: Vec<usize>,
    /// The first item that has been popped and is not in an error node yet.
    debris: Option<usize>,
    /// A repair deletes tokens before the parser has come to them.
    skipped: VecDeque<(usize, Span)>,
}

impl TreeBuilder {
    pub fn new(input: &[u8]) -> Self {
        let mark =
            input.starts_with(BYTE_ORDER_MARK).then_some(Span::new(0, BYTE_ORDER_MARK.len()));
        let (items, stack, skipped) = (Vec::new(), Vec::new(), VecDeque::new());
        Self {
            length: input.len(),
            trivia: mark.into_iter().collect(),
            items,
            stack,
            debris: None,
            skipped,
        }
    }

    #[inline]
    pub fn shift(&mut self, terminal: usize, span: Span) {
        if terminal == ERROR {
            self.flush_skipped(usize::MAX);
            let first = self.debris.take().unwrap_or(self.items.len());
            self.stack.push(first);
            return self.add_node(ERROR, NONE, first);
        }
        self.flush_skipped(span.start);
        self.wrap_debris();
        self.stack.push(self.items.len());
        self.add_leaf(terminal, span);
    }

    #[inline]
    pub fn reduce(&mut self, tables: &Tables, rule: usize) {
        self.wrap_debris();
        let kept = self.stack.len() - tables.rule_lengths.get(rule);
        let first = self.stack.get(kept).copied().unwrap_or(self.items.len());
        self.stack.truncate(kept);
        self.stack.push(first);
        self.add_node(tables.left(rule), rule as u32, first);
    }

    pub fn discard(&mut self) {
        self.debris = self.stack.pop().or(self.debris);
    }

    pub fn skip(&mut self, terminal: usize, span: Span) {
        self.skipped.push_back((terminal, span));
    }

    #[inline]
    fn flush_skipped(&mut self, before: usize) {
        while let Some(&(terminal, span)) =
            self.skipped.front().filter(|(_, span)| span.start < before)
        {
            self.skipped.pop_front();
            self.debris.get_or_insert(self.items.len());
            self.add_leaf(terminal, span);
        }
    }

    #[inline]
    fn wrap_debris(&mut self) {
        if let Some(first) = self.debris.take() {
            self.add_node(ERROR, NONE, first);
        }
    }

    #[inline]
    fn add_leaf(&mut self, terminal: usize, span: Span) {
        self.items.push(Item { symbol: terminal as u32, rule: NONE, size: 1, span });
    }

    #[inline]
    fn add_node(&mut self, symbol: usize, rule: u32, first: usize) {
        let spans = self.children(first, self.items.len()).map(|child| self.items[child].span);
        let span = spans.filter(|span| !span.is_empty()).reduce(Span::cover).unwrap_or_default();
        self.items.push(Item {
            symbol: symbol as u32,
            rule,
            size: (self.items.len() - first + 1) as u32,
            span,
        });
    }

    /// The roots of the subtrees from `first` up to `end`, last first.
    #[inline]
    fn children(&self, first: usize, mut end: usize) -> impl Iterator<Item = usize> {
        core::iter::from_fn(move || {
            let root = end.checked_sub(1).filter(|&root| root >= first)?;
            end -= self.items[root].size as usize;
            Some(root)
        })
    }

    /// The tree under a node for `start`. It covers the whole input, however little was parsed.
    pub fn finish(mut self, tables: &Tables, start: usize, is_accepted: bool) -> RawTree {
        let parsed = self
            .stack
            .first()
            .filter(|_| is_accepted)
            .and_then(|&first| self.children(first, self.items.len()).last());
        if !is_accepted {
            self.debris = Some(0);
        }
        self.flush_skipped(usize::MAX);
        self.wrap_debris();

        let mut writer = Writer {
            nodes: Vec::with_capacity(self.items.len() + self.trivia.len() + 1),
            open: Vec::new(),
            trivia: &self.trivia,
            offset: 0,
        };
        writer.open(start as u32, parsed.map_or(NONE, |root| self.items[root].rule));
        // `None` closes a node.
        let mut pending: Vec<Option<usize>> =
            self.children(0, self.items.len()).map(Some).collect();
        while let Some(next) = pending.pop() {
            let Some(index) = next else {
                writer.close();
                continue;
            };
            let Item { symbol, rule, size, span } = self.items[index];
            if symbol as usize == END || tables.is_hidden(symbol as usize) {
                continue;
            }
            writer.fill(span.start);
            if (symbol as usize) < tables.terminal_count && symbol as usize != ERROR {
                writer.leaf(symbol, span.end);
                continue;
            }
            let is_nested_error = symbol as usize == ERROR && writer.innermost_symbol() == symbol;
            if Some(index) != parsed && !is_nested_error {
                writer.open(symbol, rule);
                pending.push(None);
            }
            pending.extend(self.children(index + 1 - size as usize, index).map(Some));
        }
        writer.fill(self.length);
        writer.close();
        RawTree { nodes: writer.nodes }
    }
}

/// Writes nodes in pre-order, with the text between tokens as high in the tree as it can go.
struct Writer<'a> {
    nodes: Vec<RawNode>,
    /// Each open node, with its last child so far.
    open: Vec<(u32, u32)>,
    trivia: &'a [Span],
    offset: usize,
}

impl Writer<'_> {
    fn innermost_symbol(&self) -> u32 {
        self.open.last().map_or(NONE, |&(node, _)| self.nodes[node as usize].symbol)
    }

    #[inline]
    fn add(&mut self, symbol: u32, rule: u32, end: usize) -> u32 {
        let index = self.nodes.len() as u32;
        let (parent, previous) = match self.open.last_mut() {
            Some((parent, last_child)) => (*parent, core::mem::replace(last_child, index)),
            None => (NONE, NONE),
        };
        self.nodes.push(RawNode {
            symbol,
            rule,
            parent,
            previous,
            after: index + 1,
            span: Span::new(self.offset, end),
        });
        index
    }

    fn open(&mut self, symbol: u32, rule: u32) {
        let index = self.add(symbol, rule, self.offset);
        self.open.push((index, NONE));
    }

    fn close(&mut self) {
        let after = self.nodes.len() as u32;
        if let Some((index, _)) = self.open.pop() {
            let node = &mut self.nodes[index as usize];
            (node.after, node.span.end) = (after, self.offset);
        }
    }

    #[inline]
    fn leaf(&mut self, symbol: u32, end: usize) {
        let end = end.max(self.offset);
        self.add(symbol, NONE, end);
        self.offset = end;
    }

    /// Covers the text up to `end`. What is not trivia was lost to a lexing error.
    #[inline]
    fn fill(&mut self, end: usize) {
        while self.offset < end {
            match self.trivia {
                [first, rest @ ..] if first.start <= self.offset => {
                    self.trivia = rest;
                    self.leaf(TRIVIA as u32, first.end);
                }
                _ => self.leaf(
                    INVALID as u32,
                    self.trivia.first().map_or(end, |next| next.start.min(end)),
                ),
            }
        }
    }
}
