//! Writes a lossless tree from shifts and reductions, each of which adds its record.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use super::raw::RawTree;
use super::record::{self, Label, Record, Tag};
use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::Tables;
use crate::text::BYTE_ORDER_MARK;

/// Room for so many records at most is made at the start, on a guess from the input's length.
const MOST_RESERVED: usize = 1 << 16;

/// Recovery loses nothing: what it pops or skips stays where it was, inside an error node.
#[derive(Clone, Debug)]
pub(super) struct Writer {
    length: usize,
    /// The spans of skipped text that the lexer has passed, and that have no record yet.
    pub trivia: VecDeque<Span>,
    records: Vec<Record>,
    /// Where the last record ends.
    offset: usize,
    /// For each symbol on the parser's stack, the first record of its subtree.
    stack: Vec<usize>,
    /// The first record that recovery has left out and that is not in an error node yet.
    left_out: Option<usize>,
    /// A repair deletes tokens before the parser has come to them.
    skipped: VecDeque<(Terminal, Span)>,
    /// The tokens that a repair has made up and that have no record yet, each after its offset.
    missing: Vec<(usize, Terminal)>,
    has_error_nodes: bool,
}

impl Writer {
    pub fn new(input: &[u8]) -> Self {
        let mut trivia = VecDeque::new();
        if input.starts_with(BYTE_ORDER_MARK) {
            trivia.push_back(Span::new(0, BYTE_ORDER_MARK.len()));
        }
        Self {
            length: input.len(),
            trivia,
            records: Vec::with_capacity(MOST_RESERVED.min(input.len() / 2)),
            offset: 0,
            stack: Vec::new(),
            left_out: None,
            skipped: VecDeque::new(),
            missing: Vec::new(),
            has_error_nodes: false,
        }
    }

    #[inline(always)]
    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        if terminal == Terminal::ERROR {
            return self.shift_error();
        }
        if !self.skipped.is_empty() || self.left_out.is_some() {
            self.end_error(span.start);
        }
        let first = self.add_token(terminal, span);
        self.stack.push(first);
    }

    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, rule: Rule) {
        if self.left_out.is_some() {
            self.end_error(0);
        }
        let length = tables.node_length(rule);
        if length == 0 {
            self.stack.push(self.records.len());
            if tables.is_hidden(tables.node_symbol(rule)) {
                return;
            }
        }
        let top = self.stack.len() - length.max(1);
        self.stack.truncate(top + 1);
        self.stack[top] = self.add_node(Tag::rule(rule), self.stack[top]);
    }

    pub fn discard(&mut self) {
        self.left_out = self.stack.pop().or(self.left_out);
    }

    pub fn skip(&mut self, terminal: Terminal, span: Span) {
        self.skipped.push_back((terminal, span));
    }

    /// A repair has made up a token, which may be shifted later.
    pub fn make_up(&mut self, terminal: Terminal, offset: usize) {
        let index = self.missing.partition_point(|&(other, _)| other <= offset);
        self.missing.insert(index, (offset, terminal));
    }

    #[cold]
    fn shift_error(&mut self) {
        self.add_skipped(usize::MAX);
        let first = self.left_out.take().unwrap_or(self.records.len());
        let first = self.add_error(first);
        self.stack.push(first);
    }

    /// Puts what has been left out before `offset` into an error node.
    #[cold]
    fn end_error(&mut self, offset: usize) {
        self.add_skipped(offset);
        if let Some(first) = self.left_out.take() {
            self.add_error(first);
        }
    }

    fn add_skipped(&mut self, before: usize) {
        while let Some(&(terminal, span)) = self.skipped.front()
            && span.start < before
        {
            self.skipped.pop_front();
            let first = self.add_token(terminal, span);
            self.left_out.get_or_insert(first);
        }
    }

    fn add_error(&mut self, first: usize) -> usize {
        self.has_error_nodes = true;
        self.add_node(Tag::ERROR, first)
    }

    /// Returns the index of its record. The end of the input has none.
    #[inline(always)]
    fn add_token(&mut self, terminal: Terminal, span: Span) -> usize {
        if span.is_empty() {
            return self.add_empty_token(terminal, span.start);
        }
        self.fill(span.start);
        self.offset = self.offset.max(span.end);
        let index = self.records.len();
        if terminal != Terminal::END {
            self.add(Tag::symbol(terminal.into()), index);
        }
        index
    }

    #[inline(never)]
    fn add_empty_token(&mut self, terminal: Terminal, offset: usize) -> usize {
        if terminal == Terminal::END {
            return self.records.len();
        }
        let mut tag = Tag::symbol(terminal.into());
        let first = self.missing.partition_point(|&(other, _)| other < offset);
        let mut here = self.missing[first..].iter().take_while(|&&(other, _)| other == offset);
        match here.position(|&(_, other)| other == terminal) {
            Some(index) => _ = self.missing.remove(first + index),
            None => {
                self.fill(offset);
                tag = tag.textless();
            }
        }
        let index = self.records.len();
        self.add(tag, index);
        index
    }

    /// Covers the text up to `end`. What is not trivia was lost to a lexing error.
    #[inline(always)]
    fn fill(&mut self, end: usize) {
        while self.offset < end {
            let tag;
            (tag, self.offset) = match self.trivia.front() {
                Some(&next) if next.start <= self.offset => {
                    self.trivia.pop_front();
                    // A lexer of bytes may have read the byte-order mark itself.
                    if next.end <= self.offset {
                        continue;
                    }
                    (Tag::TRIVIA, next.end)
                }
                Some(next) => (Tag::LOST, next.start.min(end)),
                None => (Tag::LOST, end),
            };
            self.add(tag, self.records.len());
        }
    }

    /// Adds a node over the records from `first` on. Returns the first that is in it after all.
    #[inline(always)]
    fn add_node(&mut self, tag: Tag, mut first: usize) -> usize {
        if let Some(record) = self.records.get(first)
            && (record.tag.is_gap() || record.end == record::start_of(&self.records, first))
        {
            first = self.move_gap_out(first);
        }
        record::adopt(&mut self.records, first);
        self.add(tag, first);
        first
    }

    /// Text between tokens lies as high in the tree as it can, so a node starts with its first token.
    /// Empty nodes are finished before the text after them is known to be in their way.
    fn move_gap_out(&mut self, first: usize) -> usize {
        let start = record::start_of(&self.records, first);
        let records = &mut self.records[first..];
        let empty = records.iter().take_while(|record| record.end == start).count();
        let gap = records[empty..].iter().take_while(|record| record.tag.is_gap()).count();
        if empty > 0 && gap > 0 {
            let end = records[empty + gap - 1].end;
            for record in &mut records[..empty] {
                record.end = end;
            }
            records[..empty + gap].rotate_left(empty);
        }
        first + gap
    }

    #[inline(always)]
    fn add(&mut self, tag: Tag, first: usize) {
        let size = (self.records.len() - first + 1) as u32;
        self.records.push(Record { end: self.offset, tag, size, parent: 0, next: 0 });
    }

    /// The tree under a node for `root`. It covers the whole input, however little was parsed.
    pub fn finish(mut self, tables: &Tables, root: Symbol, is_accepted: bool) -> RawTree {
        let mut tag = Tag::symbol(root);
        if !is_accepted {
            self.left_out = Some(0);
        }
        self.end_error(usize::MAX);
        if self.has_error_nodes {
            self.flatten_errors();
        }
        if is_accepted && let Some(parsed) = self.start_symbol() {
            tag = self.records.remove(parsed).tag;
        }
        self.fill(self.length);
        record::adopt(&mut self.records, 0);
        self.add(tag, 0);
        self.records.shrink_to_fit();
        RawTree::new(self.records, tables)
    }

    /// The start symbol's own record, whose place the root takes. Beside it lie only errors and gaps.
    fn start_symbol(&self) -> Option<usize> {
        let mut node = self.records.len().checked_sub(1)?;
        while !matches!(self.records[node].tag.label(), Label::Rule(_)) {
            node = node.checked_sub(self.records[node].size as usize)?;
        }
        Some(node)
    }

    /// Puts the children of an error node in its place, if it is in another. Yacc's recovery wraps
    /// its error anew for each token that it skips, so doing this at once would be quadratic.
    fn flatten_errors(&mut self) {
        let old = mem::take(&mut self.records);
        let mut new_indices = Vec::with_capacity(old.len());
        for (index, &record) in old.iter().enumerate() {
            new_indices.push(self.records.len() as u32);
            let parent = old[index + record.parent as usize];
            if record.parent > 0 && record.tag == Tag::ERROR && parent.tag == Tag::ERROR {
                continue;
            }
            let first = new_indices[index + 1 - record.size as usize] as usize;
            record::adopt(&mut self.records, first);
            self.offset = record.end;
            self.add(record.tag, first);
        }
    }
}
