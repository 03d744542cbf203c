//! The readings of a symbol in the graph: listing them, and preferring one.

use alloc::vec::Vec;

use super::graph::{Derivation, EdgeId, Graph, Suffix, SuffixId};
use crate::index::Rule;
use crate::tables::Tables;

/// A rule, with an edge for each of its symbols.
pub(crate) struct Reading {
    pub rule: Rule,
    pub children: Vec<EdgeId>,
}

/// The first `most` readings of some derivations.
pub(crate) fn list(
    graph: &Graph,
    derivations: impl Iterator<Item = Derivation>,
    most: usize,
) -> Vec<Reading> {
    let mut found = Vec::new();
    for Derivation { rule, children, .. } in derivations {
        // The suffixes chosen so far: an odometer whose last wheel turns first.
        let mut chosen: Vec<Suffix> = Vec::new();
        let mut next = children;
        while found.len() < most {
            while let Some(suffix) = next {
                chosen.push(graph.suffixes[suffix]);
                next = graph.suffixes[suffix].rest;
            }
            found.push(Reading { rule, children: chosen.iter().map(|it| it.edge).collect() });
            while next.is_none()
                && let Some(last) = chosen.pop()
            {
                next = last.next;
            }
            if next.is_none() {
                break;
            }
        }
    }
    found
}

/// Whether the text divides among the symbols of the rule in only one way.
pub(crate) fn is_unique(graph: &Graph, derivation: Derivation) -> bool {
    let mut next = derivation.children;
    while let Some(suffix) = next {
        if graph.suffixes[suffix].next.is_some() {
            return false;
        }
        next = graph.suffixes[suffix].rest;
    }
    true
}

/// The derivation whose last symbol is longest, as shifting would have it, and then the earliest
/// rule. Where the grammar has cycles only the first found is sure to end.
pub(super) fn preferred(
    graph: &Graph,
    tables: &Tables,
    edge: EdgeId,
    first: Derivation,
) -> Derivation {
    if first.next.is_none() || tables.features.cycles {
        return first;
    }
    let rank = |derivation: &Derivation| {
        let last = preferred_children(graph, tables, *derivation).last();
        (last.map(|edge| graph.extent(edge).start), derivation.rule)
    };
    graph.derivations_of(edge).min_by_key(rank).unwrap_or(first)
}

/// The reading of a rule in which each symbol, from the left, is as short as it can be.
pub(super) fn preferred_children(
    graph: &Graph,
    tables: &Tables,
    derivation: Derivation,
) -> impl Iterator<Item = EdgeId> {
    let choose = |list: SuffixId| {
        let first = graph.suffixes[list];
        if first.next.is_none() || tables.features.cycles {
            return first;
        }
        graph.suffix_list(list).min_by_key(|it| graph.extent(it.edge).end).unwrap_or(first)
    };
    core::iter::successors(derivation.children.map(choose), move |it| it.rest.map(choose))
        .map(|suffix| suffix.edge)
}
