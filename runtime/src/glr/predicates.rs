//! Asks predicates for the stacks of a fork, which have no spans of their own.

use alloc::vec::Vec;
use core::iter::successors;

use super::graph::{EdgeId, Graph, NodeId, Origin, SuffixId};
use crate::index::{Rule, Terminal};
use crate::span::Span;
use crate::span_stack::{Empty, Spans};
use crate::tables::Tables;
use crate::token::Host;

/// The part of a [`Host`] that is the same for all grammars.
pub(crate) trait Conditions {
    fn windows(&self) -> &[(usize, usize)];

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool;
}

impl<H: Host> Conditions for H {
    fn windows(&self) -> &[(usize, usize)] {
        Host::windows(self)
    }

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        Host::allows(self, rule, spans)
    }
}

/// A grammar's predicates, and all that they can be shown.
pub(crate) struct Predicates<'a> {
    pub conditions: &'a mut dyn Conditions,
    /// Those of the real stack.
    pub real_spans: &'a [Span],
    /// The token with this index in the fork. The last that was read stands for all later ones.
    pub token: &'a dyn Fn(usize) -> (Terminal, Span),
}

impl Predicates<'_> {
    pub(super) fn read_spans(&self) -> bool {
        !self.conditions.windows().is_empty()
    }

    /// How many symbols the rule's predicate looks back on, if it reads a span.
    pub(super) fn window(&self, rule: Rule) -> Option<usize> {
        let windows = self.conditions.windows();
        let index = windows.binary_search_by_key(&rule.index(), |it| it.0).ok()?;
        Some(windows[index].1)
    }

    /// Where an empty symbol lies before the token with this index.
    fn empty(&self, tables: &Tables, token: usize) -> Empty {
        let (terminal, span) = (self.token)(token);
        if tables.features.markers { Empty::ahead(terminal, span) } else { Empty::Behind }
    }
}

/// The spans of yacc's stack. Like a probe, it shares its lower part with the real one.
#[derive(Clone, Debug, Default)]
pub(super) struct ProbeSpans {
    /// How many spans of the real stack lie beneath `own`.
    shared: usize,
    own: Vec<Span>,
}

impl ProbeSpans {
    pub fn reset(&mut self, real_depth: usize) {
        self.shared = real_depth;
        self.own.clear();
    }

    pub fn shift(&mut self, predicates: &Predicates<'_>, token: usize) {
        self.own.push((predicates.token)(token).1);
    }

    /// Reduces before the token with this index, and returns whether the rule's predicate holds.
    pub fn reduce(
        &mut self,
        tables: &Tables,
        predicates: &mut Predicates<'_>,
        rule: Rule,
        token: usize,
    ) -> bool {
        let length = tables.length(rule);
        let needed = 1 + predicates.window(rule).unwrap_or(0).max(length);
        let first = self.shared.saturating_sub(needed.saturating_sub(self.own.len()));
        self.own.splice(..0, predicates.real_spans[first..self.shared].iter().copied());
        self.shared = first;

        let spans = Spans { spans: &self.own, empty: predicates.empty(tables, token) };
        let (holds, joined) = (predicates.conditions.allows(rule, spans), spans.span(length, 0));
        self.own.truncate(self.own.len() - length);
        self.own.push(joined);
        holds
    }
}

/// The spans of the graph's edges, which are only worked out once a predicate wants some.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgeSpans {
    by_edge: Vec<Span>,
    window: Vec<Span>,
}

impl EdgeSpans {
    pub fn truncate(&mut self, edge_count: usize) {
        self.by_edge.truncate(edge_count);
    }

    /// Whether the rule's predicate holds on the path that goes up from `bottom`.
    pub fn allows(
        &mut self,
        tables: &Tables,
        predicates: &mut Predicates<'_>,
        graph: &Graph,
        rule: Rule,
        (bottom, path): (NodeId, Option<SuffixId>),
    ) -> bool {
        // An edge comes after the first edge beneath it, and after those of its first reading.
        for edge in (self.by_edge.len()..graph.edges.len()).map(EdgeId::new) {
            let (lower, start) = (graph.edges[edge].lower, graph.extent(edge).start);
            let span = match graph.origin(edge) {
                Origin::BeforeFork => predicates.real_spans[start],
                Origin::Shifted => (predicates.token)(start - predicates.real_spans.len()).1,
                Origin::Derived(first) => {
                    let children = graph.derivations[first].children;
                    let spans = self.along(tables, predicates, graph, lower, children);
                    spans.span(spans.spans.len() - 1, 0)
                }
            };
            self.by_edge.push(span);
        }
        let spans = self.along(tables, predicates, graph, bottom, path);
        predicates.conditions.allows(rule, spans)
    }

    /// The span of a symbol that ends in `bottom`, and then those of the path.
    fn along(
        &mut self,
        tables: &Tables,
        predicates: &Predicates<'_>,
        graph: &Graph,
        bottom: NodeId,
        path: Option<SuffixId>,
    ) -> Spans<'_> {
        let node = &graph.nodes[bottom];
        let mut end = node.position as usize;
        let before = match node.first_edge {
            Some(edge) if !node.is_real => Some(&self.by_edge[edge.index()]),
            _ => predicates.real_spans[..end].last(),
        };
        self.window.clear();
        self.window.push(before.copied().unwrap_or_default());
        for suffix in successors(path, |&it| graph.suffixes[it].rest) {
            let edge = graph.suffixes[suffix].edge;
            self.window.push(self.by_edge[edge.index()]);
            end = graph.extent(edge).end;
        }
        let empty = predicates.empty(tables, end - predicates.real_spans.len());
        Spans { spans: &self.window, empty }
    }
}
