//! Builds a tree from what the parser does.

use alloc::collections::VecDeque;

use super::log::{Log, Step};
use super::raw::RawTree;
use super::writer::Writer;
use crate::index::{Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::Tables;

#[derive(Clone, Debug)]
pub struct TreeBuilder {
    writer: Writer,
    /// The steps wait here if the parser's rules are not those of the tree.
    log: Option<Log>,
}

impl TreeBuilder {
    /// For a parser that reduces by the rules of `tables`.
    pub fn new(input: &[u8], tables: &Tables) -> Self {
        Self { writer: Writer::new(input), log: tables.tree_rules.is_some().then(Log::new) }
    }

    /// For a parser that reduces by the rules that the tree is to show.
    pub fn for_tree_rules(input: &[u8]) -> Self {
        Self { writer: Writer::new(input), log: None }
    }

    /// Where the lexer puts the spans of skipped text.
    #[inline(always)]
    pub(super) fn trivia(&mut self) -> &mut VecDeque<Span> {
        &mut self.writer.trivia
    }

    #[inline(always)]
    pub fn shift(&mut self, tables: &Tables, terminal: Terminal, span: Span) {
        match (&tables.tree_rules, &mut self.log) {
            (Some(_), Some(log)) => log.shift(terminal, span),
            _ => self.writer.shift(terminal, span),
        }
    }

    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, rule: Rule) {
        match (&tables.tree_rules, &mut self.log) {
            (Some(tree_rules), Some(log)) => log.reduce(tree_rules, rule, tables.length(rule)),
            _ => self.writer.reduce(tables, rule),
        }
    }

    /// A repair has made up a token, which may be shifted later.
    pub fn make_up(&mut self, terminal: Terminal, span: Span) {
        self.writer.make_up(terminal, span.start);
    }

    pub fn discard(&mut self) {
        match &mut self.log {
            Some(log) => log.discard(),
            None => self.writer.discard(),
        }
    }

    pub fn skip(&mut self, terminal: Terminal, span: Span) {
        match &mut self.log {
            Some(log) => log.skip(terminal, span),
            None => self.writer.skip(terminal, span),
        }
    }

    /// The tree under a node for `root`. It covers the whole input, however little was parsed.
    pub fn finish(self, tables: &Tables, root: Symbol, is_accepted: bool) -> RawTree {
        let mut writer = self.writer;
        for step in self.log.iter().flat_map(Log::steps) {
            match step {
                Step::Shift(terminal, span) => writer.shift(terminal, span),
                Step::Reduce(rule) => writer.reduce(tables, rule),
                Step::Discard => writer.discard(),
                Step::Skip(terminal, span) => writer.skip(terminal, span),
            }
        }
        writer.finish(tables, root, is_accepted)
    }
}
