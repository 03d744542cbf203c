//! A forest is the graph of a fork that lasts from the first token to the last.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Deref;

use super::count::{TreeCount, add_product};
use crate::engine::{Actions, ForkSlot};
use crate::error::Error;
use crate::explain;
use crate::glr::graph::{DerivationId, EdgeId, Graph, SuffixId};
use crate::glr::{Environment, Predicates, Round, Stacks, TooCostly, readings};
use crate::index::{Symbol, Terminal};
use crate::lexer::Lexing;
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::probe::{self, View};
use crate::token::{Host, Pause, Source, Token};
use crate::tree::{Building, TreeBuilder};

/// A forest without its text or the type of its kinds.
#[derive(Clone, Debug)]
pub struct RawForest {
    pub(super) graph: Graph,
    /// The edge of the start symbol.
    pub(super) root: EdgeId,
    pub(super) tokens: Vec<(Terminal, Span)>,
}

/// What has a number of trees.
#[derive(Clone, Copy)]
enum List {
    Derivations(DerivationId),
    Suffixes(SuffixId),
}

#[derive(Clone)]
enum Count {
    Unknown,
    Counting,
    /// The digits of a [`TreeCount`].
    Known(Vec<u32>),
}

impl RawForest {
    /// Parses as the start symbol with this index.
    pub fn parse<H: Host>(
        tables: &Tables,
        start_symbol: usize,
        host: &mut H,
        source: &mut impl Source<H>,
    ) -> Result<Self, Error<H::Failure>> {
        let real = View { beneath: &[], top: tables.start(start_symbol) };
        let (mut stacks, mut tokens) = (Stacks::default(), Vec::new());
        stacks.wants_all_readings = true;
        stacks.reset(real);
        let mut error = loop {
            let takes = &mut |terminal| {
                let environment = &mut Environment { tables, real, predicates: None };
                tables.readings(terminal).any(|it| stacks.can_take(environment, it).unwrap_or(true))
            };
            let Token { terminal: found, span, .. } = match source.next(host, takes) {
                Ok(token) => token,
                Err(Pause::Failed(error)) => break error,
                Err(Pause::Starved) => unreachable!("a forest is made of a whole input"),
            };
            let token = &|index: usize| tokens.get(index).copied().unwrap_or((found, span));
            let predicates = Predicates { conditions: host, real_spans: &[], token };
            let predicates = tables.features.predicates.then_some(predicates);
            let environment = &mut Environment { tables, real, predicates };
            let (mut terminal, mut round) = (found, stacks.feed(environment, found));
            for other in tables.stand_ins(found) {
                if let Ok(Round::Dies) = round {
                    (terminal, round) = (other, stacks.feed(environment, other));
                }
            }
            tokens.resize(stacks.token_count(), (terminal, span));
            match round {
                Ok(Round::Shifts) => {}
                Ok(Round::Accepts(top)) => {
                    let root = stacks.graph.nodes[top].first_edge.expect("the start symbol's edge");
                    return Ok(Self { graph: stacks.graph, root, tokens });
                }
                Ok(Round::Dies) => {
                    let environment = &mut Environment { tables, real, predicates: None };
                    let mut can_take = |it| stacks.can_take(environment, it).unwrap_or(true);
                    let expected = probe::expected(tables, &mut can_take);
                    break Error::new(explain::unexpected(tables, None, found, span, &expected));
                }
                Err(TooCostly) => break Error::new(explain::too_many_readings(tables, span)),
            }
        };
        error.details().line_and_column = source.locate(error.span().start);
        Err(error)
    }

    /// Counts without listing: a list has the sum, over its elements, of a product.
    pub fn count(&self) -> TreeCount {
        let graph = &self.graph;
        let index = |list: List| match list {
            List::Derivations(first) => first.index(),
            List::Suffixes(first) => graph.derivations.len() + first.index(),
        };
        let mut counts = vec![Count::Unknown; graph.derivations.len() + graph.suffixes.len()];
        let root = List::Derivations(graph.edges[self.root].derivations.expect("a nonterminal"));
        // Each list with whether its factors have been counted.
        let mut pending = Vec::from([(root, false)]);
        while let Some((list, is_ready)) = pending.pop() {
            match counts[index(list)] {
                Count::Known(_) => {}
                Count::Counting if !is_ready => return TreeCount::INFINITE,
                Count::Counting => {
                    let digits = |factor: Option<List>| match factor.map(|it| &counts[index(it)]) {
                        Some(Count::Known(digits)) => &digits[..],
                        _ => &[1],
                    };
                    let mut sum = Vec::new();
                    self.for_each_product(list, |[first, second]| {
                        add_product(&mut sum, digits(first), digits(second));
                    });
                    counts[index(list)] = Count::Known(sum);
                }
                Count::Unknown => {
                    counts[index(list)] = Count::Counting;
                    pending.push((list, true));
                    self.for_each_product(list, |factors| {
                        pending.extend(factors.into_iter().flatten().map(|it| (it, false)));
                    });
                }
            }
        }
        match counts.swap_remove(index(root)) {
            Count::Known(digits) => TreeCount::new(digits),
            _ => unreachable!("the root is counted last"),
        }
    }

    /// Visits the two factors of each element of a list. `None` is 1.
    fn for_each_product(&self, list: List, mut visit: impl FnMut([Option<List>; 2])) {
        let graph = &self.graph;
        match list {
            List::Derivations(first) => {
                for derivation in graph.derivation_list(Some(first)) {
                    visit([None, derivation.children.map(List::Suffixes)]);
                }
            }
            List::Suffixes(first) => {
                for suffix in graph.suffix_list(first) {
                    let head = graph.edges[suffix.edge].derivations.map(List::Derivations);
                    visit([head, suffix.rest.map(List::Suffixes)]);
                }
            }
        }
    }

    /// The edges that some tree uses, each once.
    pub(super) fn live_edges(&self) -> Vec<EdgeId> {
        let graph = &self.graph;
        let mut is_edge_seen = vec![false; graph.edges.len()];
        let mut is_list_seen = vec![false; graph.suffixes.len()];
        let (mut live, mut pending) = (Vec::new(), Vec::from([self.root]));
        while let Some(edge) = pending.pop() {
            if mem::replace(&mut is_edge_seen[edge.index()], true) {
                continue;
            }
            live.push(edge);
            let mut lists: Vec<SuffixId> =
                graph.derivations_of(edge).filter_map(|it| it.children).collect();
            while let Some(list) = lists.pop() {
                if mem::replace(&mut is_list_seen[list.index()], true) {
                    continue;
                }
                for suffix in graph.suffix_list(list) {
                    pending.push(suffix.edge);
                    lists.extend(suffix.rest);
                }
            }
        }
        live
    }

    pub(super) fn span(&self, edge: EdgeId) -> Span {
        let extent = self.graph.extent(edge);
        let end = self.tokens[..extent.end].last().map_or(0, |(_, span)| span.end);
        Span::new(self.tokens[extent].first().map_or(end, |(_, span)| span.start), end)
    }

    /// The spans and symbols that can be derived in more than one way, sorted.
    pub fn ambiguities(&self, tables: &Tables) -> Vec<(Span, Symbol)> {
        let mut found = BTreeSet::new();
        for edge in self.live_edges() {
            let Some(first) = self.graph.derivations_of(edge).next() else { continue };
            if first.next.is_some() || !readings::is_unique(&self.graph, first) {
                found.insert((self.span(edge), self.graph.symbol(tables, edge)));
            }
        }
        found.into_iter().collect()
    }
}

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot> Building<L, T, F> {
    /// The forest, and a builder that has the trivia for its trees.
    pub(crate) fn forest(
        mut self,
        input: &'input L::Input,
        start_symbol: usize,
    ) -> Result<(RawForest, TreeBuilder), Error<L::Failure>> {
        self.begin().map_err(Error::at_beginning)?;
        let (tables, mut reader) = (self.tables(), self.reader(input));
        let forest = RawForest::parse(&tables, start_symbol, &mut self, &mut reader)?;
        Ok((forest, self.builder))
    }
}
