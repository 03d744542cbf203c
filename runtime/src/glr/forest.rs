//! All the trees of an input, shared and packed.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::count::{TreeCount, add_product};
use super::graph::{Graph, NONE, Pack, TOKEN, TooCostly};
use super::{Fork, plan};
use crate::error::Details;
use crate::probe::{self, View};
use crate::semantics::{Semantics, Token};
use crate::source::{Pause, Source};
use crate::tables::Tables;
use crate::tree::{RawTree, TreeBuilder};
use crate::{Error, Span};

/// A picture shows so many readings of one symbol.
const DRAWN_READINGS: usize = 64;

/// A forest without its text or the type of its kinds.
#[derive(Clone, Debug)]
pub struct RawForest {
    graph: Graph,
    /// The edge of the start symbol.
    root: u32,
    tokens: Vec<Token<()>>,
}

impl RawForest {
    /// Parses with GLR from the first token to the last. Of the semantics only the lexer runs.
    pub fn parse<S: Semantics>(
        semantics: &mut S,
        source: &mut impl Source<S>,
        start: usize,
    ) -> Result<Self, Error<S::Failure>> {
        let tables = semantics.tables();
        let (mut graph, mut tokens) = (Graph::default(), Vec::new());
        graph.reset(View { beneath: &[], top: tables.starts.get(start) });
        let expected = |graph: &mut Graph| {
            probe::expected(&tables, &mut |terminal| {
                graph.undo();
                graph.reduce(&tables, &[], terminal, &mut |_| true).unwrap_or(true)
            })
        };
        let mut error = loop {
            let Token { mut terminal, span, .. } = match source.next(semantics) {
                Ok(token) => token,
                Err(Pause::Failed(error)) => break error,
                Err(Pause::Starved) => Token::default(),
            };
            let (found, mut allows) = (terminal, |rule: usize| semantics.allows(rule));
            let mut is_taken = graph.reduce(&tables, &[], terminal, &mut allows);
            if let (Ok(false), Some(target)) = (is_taken, tables.fallback(terminal)) {
                graph.undo();
                (terminal, is_taken) = (target, graph.reduce(&tables, &[], target, &mut allows));
            }
            match (is_taken, graph.accepting) {
                (Err(TooCostly), _) => break Error::new(Fork::limit_error(&tables, span)),
                (Ok(false), _) => {
                    break Error::new(Details::unexpected(
                        &tables,
                        found,
                        span,
                        expected(&mut graph),
                    ));
                }
                (Ok(true), Some(node)) => {
                    return Ok(Self { root: graph.nodes[node as usize].first_edge, graph, tokens });
                }
                (Ok(true), None) => graph.shift(),
            }
            tokens.push(Token { terminal, span, value: () });
        };
        error.details().line_and_column = source.locate(error.span().start);
        Err(error)
    }

    /// Counts without listing: a list of packs has the sum, over its packs, of a product.
    pub fn count(&self) -> TreeCount {
        let Graph { packs, edges, .. } = &self.graph;
        let one = [1];
        // By the first pack of each list. A list that is being counted is empty.
        let mut counts: Vec<Option<Vec<u32>>> = alloc::vec![None; packs.len()];
        let root = edges[self.root as usize].derivations;
        // A list, whether it is one of suffixes, and whether its parts have been counted.
        let mut pending = Vec::from([(root, false, false)]);
        while let Some((list, is_suffixes, is_ready)) = pending.pop() {
            let first = |pack: Pack| {
                if is_suffixes { edges[pack.label as usize].derivations } else { NONE }
            };
            if is_ready {
                let count = |list: u32| {
                    counts.get(list as usize).and_then(Option::as_deref).unwrap_or(&one)
                };
                let mut sum = Vec::new();
                self.graph
                    .list(list)
                    .for_each(|pack| add_product(&mut sum, count(first(pack)), count(pack.rest)));
                counts[list as usize] = Some(sum);
                continue;
            }
            match counts.get_mut(list as usize) {
                Some(Some(count)) if count.is_empty() => return TreeCount::INFINITE,
                Some(count @ None) => *count = Some(Vec::new()),
                _ => continue,
            }
            pending.push((list, is_suffixes, true));
            pending.extend(
                self.graph
                    .list(list)
                    .flat_map(|pack| [(first(pack), false, false), (pack.rest, true, false)]),
            );
        }
        TreeCount::new(counts.swap_remove(root as usize).unwrap_or_default())
    }

    /// The edges that some tree uses, each once.
    fn live_edges(&self) -> Vec<u32> {
        let graph = &self.graph;
        let (mut is_edge_seen, mut is_list_seen) =
            (alloc::vec![false; graph.edges.len()], alloc::vec![false; graph.packs.len()]);
        let (mut live, mut pending) = (Vec::new(), Vec::from([self.root]));
        while let Some(edge) = pending.pop() {
            if core::mem::replace(&mut is_edge_seen[edge as usize], true) {
                continue;
            }
            live.push(edge);
            let mut lists: Vec<u32> =
                graph.list(graph.edges[edge as usize].derivations).map(|it| it.rest).collect();
            while let Some(list) = lists.pop() {
                if list != NONE && !core::mem::replace(&mut is_list_seen[list as usize], true) {
                    pending.extend(graph.list(list).map(|pack| pack.label));
                    lists.extend(graph.list(list).map(|pack| pack.rest));
                }
            }
        }
        live
    }

    fn span(&self, edge: u32) -> Span {
        let extent = self.graph.extent(edge);
        let end = extent.end.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
        Span::new(if extent.is_empty() { end } else { self.tokens[extent.start].span.start }, end)
    }

    /// The spans and symbols that can be derived in more than one way, sorted.
    pub fn ambiguities(&self, tables: &Tables) -> Vec<(Span, usize)> {
        let is_ambiguous = |&edge: &u32| {
            let first = self.graph.list(self.graph.edges[edge as usize].derivations).next();
            first.is_some_and(|pack| {
                pack.next != NONE || !plan::has_one_reading(&self.graph, pack.rest)
            })
        };
        let ambiguous = self.live_edges().into_iter().filter(is_ambiguous);
        let distinct: BTreeSet<_> =
            ambiguous.map(|edge| (self.span(edge), self.graph.symbol(tables, edge))).collect();
        distinct.into_iter().collect()
    }

    /// Builds each tree only when it is asked for. `skipped` is a builder that has seen the trivia.
    pub fn trees<'a>(
        &'a self,
        tables: &'a Tables,
        skipped: &'a TreeBuilder,
    ) -> impl Iterator<Item = RawTree> + 'a {
        // The packs that were chosen where there was a choice: an odometer, last wheel first.
        let mut odometer: Option<Vec<u32>> = Some(Vec::new());
        core::iter::from_fn(move || {
            let mut chosen = odometer.take()?;
            let tree = self.tree(tables, skipped.clone(), &mut chosen);
            while let Some(pack) = chosen.pop() {
                let next = self.graph.packs[pack as usize].next;
                if next != NONE {
                    chosen.push(next);
                    odometer = Some(chosen);
                    break;
                }
            }
            Some(tree)
        })
    }

    /// Follows `chosen` as far as it goes, and extends it with first packs.
    fn tree(&self, tables: &Tables, mut builder: TreeBuilder, chosen: &mut Vec<u32>) -> RawTree {
        enum Task {
            Edge(u32),
            Suffixes(u32),
            Reduce(u32),
        }
        let mut used = 0;
        let mut choose = |list: u32| {
            if self.graph.packs[list as usize].next == NONE {
                return self.graph.packs[list as usize];
            }
            chosen.extend((used == chosen.len()).then_some(list));
            used += 1;
            self.graph.packs[chosen[used - 1] as usize]
        };
        let mut tasks = Vec::from([Task::Edge(self.root)]);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Edge(edge) if self.graph.edges[edge as usize].derivations == TOKEN => {
                    let token = &self.tokens[self.graph.extent(edge).start];
                    builder.shift(token.terminal, token.span);
                }
                Task::Edge(edge) => {
                    let pack = choose(self.graph.edges[edge as usize].derivations);
                    tasks.extend([Task::Reduce(pack.label), Task::Suffixes(pack.rest)]);
                }
                Task::Suffixes(NONE) => {}
                Task::Suffixes(list) => {
                    let pack = choose(list);
                    tasks.extend([Task::Suffixes(pack.rest), Task::Edge(pack.label)]);
                }
                Task::Reduce(rule) => builder.reduce(tables, rule as usize),
            }
        }
        builder.finish(tables, self.graph.symbol(tables, self.root), true)
    }

    /// Graphviz source. A symbol with several readings has a point for each.
    pub fn to_dot(&self, tables: &Tables, token_label: impl Fn(Span) -> String) -> String {
        let graph = &self.graph;
        // Stacks that differ further down have their own edges for one token.
        let name = |edge: u32| match graph.edges[edge as usize].derivations {
            TOKEN => alloc::format!("t{}", graph.extent(edge).start),
            _ => alloc::format!("n{edge}"),
        };
        let is_shown = |edge: &u32| !tables.is_hidden(graph.symbol(tables, *edge));
        let mut dot = String::from("digraph forest {\n  ordering=out;\n");
        for (index, token) in self.tokens.iter().enumerate() {
            _ = writeln!(
                dot,
                "  t{index} [shape=box, label={}];",
                crate::tree::quote_for_dot(&token_label(token.span))
            );
        }
        for edge in self.live_edges().into_iter().filter(is_shown) {
            let readings = plan::readings(
                graph,
                graph.list(graph.edges[edge as usize].derivations),
                DRAWN_READINGS,
            );
            if readings.is_empty() {
                continue;
            }
            let label =
                alloc::format!("{} {}", tables.name(graph.symbol(tables, edge)), self.span(edge));
            let color = if readings.len() > 1 { ", color=red" } else { "" };
            _ = writeln!(dot, "  n{edge} [label={}{color}];", crate::tree::quote_for_dot(&label));
            for (index, (_, children)) in readings.iter().enumerate() {
                let mut parent = name(edge);
                if readings.len() > 1 {
                    parent = alloc::format!("n{edge}_{index}");
                    _ = writeln!(
                        dot,
                        "  {parent} [shape=point];\n  n{edge} -> {parent} [style=dashed];"
                    );
                }
                for child in children.iter().copied().filter(is_shown) {
                    _ = writeln!(dot, "  {parent} -> {};", name(child));
                }
            }
        }
        dot + "}\n"
    }
}
