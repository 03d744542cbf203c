//! The graph-structured stack, whose edges are also the nodes of the shared packed forest.
//!
//! A node is a state at a position, and an edge is the symbol between two nodes. The edge of a
//! nonterminal has a list of derivations. The children of those are shared from the right, as lists
//! of suffixes, so that the forest stays cubic however long the rules are:
//!
//! ```text
//! edge of e ── derivation by `e: e '+' e` ── suffix: edge of e ── suffix: edge of '+' ── …
//!                   │ next                       │ next
//!              another rule                 another place to end the first `e`
//! ```
//!
//! The first element of every list was found first. So following first elements never leads in a
//! circle, even where the grammar has a cycle.

use core::iter::successors;
use core::ops::Range;

use super::event::StackNumber;
use crate::arena::{Arena, Id};
use crate::index::{Rule, State, Symbol};
use crate::tables::Tables;

pub(crate) type NodeId = Id<Node>;
pub(crate) type EdgeId = Id<Edge>;
pub(crate) type DerivationId = Id<Derivation>;
pub(crate) type SuffixId = Id<Suffix>;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub state: State,
    /// The depth for a state of the real stack. From its top on, each token adds one.
    pub position: u32,
    pub first_edge: Option<EdgeId>,
    /// It stands for a state of the real stack, from before the fork.
    pub is_real: bool,
    /// It is known to have more than one path to the real stack.
    pub has_several_paths: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub upper: NodeId,
    pub lower: NodeId,
    /// The next edge of `upper`.
    pub next: Option<EdgeId>,
    /// `None` for a token, and for a symbol of the real stack.
    pub derivations: Option<DerivationId>,
    pub stack: StackNumber,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Derivation {
    pub rule: Rule,
    /// `None` for an empty rule.
    pub children: Option<SuffixId>,
    pub next: Option<DerivationId>,
}

/// One way to read the last symbols of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suffix {
    pub edge: EdgeId,
    /// The ways to read what follows `edge`.
    pub rest: Option<SuffixId>,
    pub next: Option<SuffixId>,
}

/// Where an edge comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    BeforeFork,
    Shifted,
    Derived(DerivationId),
}

/// A graph's size, to which it can go back.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    nodes: usize,
    edges: usize,
    derivations: usize,
    suffixes: usize,
}

impl Mark {
    #[inline]
    pub fn is_before(self, node: NodeId) -> bool {
        self.nodes <= node.index()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Arena<Node>,
    pub edges: Arena<Edge>,
    pub derivations: Arena<Derivation>,
    pub suffixes: Arena<Suffix>,
}

impl Graph {
    /// The work that it stands for, in the unit of `parse.max-fork-steps`.
    #[inline]
    pub fn steps(&self) -> usize {
        self.nodes.len() + self.derivations.len() + self.suffixes.len()
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            edges: self.edges.len(),
            derivations: self.derivations.len(),
            suffixes: self.suffixes.len(),
        }
    }

    /// Removes all that came after `mark`. The caller must cut the links to it.
    #[inline]
    pub(super) fn truncate(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.edges.truncate(mark.edges);
        self.derivations.truncate(mark.derivations);
        self.suffixes.truncate(mark.suffixes);
    }

    #[inline]
    pub(super) fn add_node(&mut self, state: State, position: u32, is_real: bool) -> NodeId {
        let node = Node { state, position, first_edge: None, is_real, has_several_paths: false };
        self.nodes.push(node)
    }

    /// What is added to a list goes second, so that the first stays the oldest.
    #[inline]
    pub(super) fn add_edge(
        &mut self,
        upper: NodeId,
        lower: NodeId,
        derivations: Option<DerivationId>,
        stack: StackNumber,
    ) -> EdgeId {
        let new = self.edges.next_id();
        let link = match self.nodes[upper].first_edge {
            None => &mut self.nodes[upper].first_edge,
            Some(first) => &mut self.edges[first].next,
        };
        let next = link.replace(new);
        self.edges.push(Edge { upper, lower, next, derivations, stack })
    }

    /// Adds to a list, or starts one.
    #[inline]
    pub(super) fn add_derivation(
        &mut self,
        list: Option<DerivationId>,
        rule: Rule,
        children: Option<SuffixId>,
    ) -> DerivationId {
        let new = self.derivations.next_id();
        let next = list.and_then(|first| self.derivations[first].next.replace(new));
        self.derivations.push(Derivation { rule, children, next })
    }

    /// Adds to a list, or starts one.
    #[inline]
    pub(super) fn add_suffix(
        &mut self,
        list: Option<SuffixId>,
        edge: EdgeId,
        rest: Option<SuffixId>,
    ) -> SuffixId {
        let new = self.suffixes.next_id();
        let next = list.and_then(|first| self.suffixes[first].next.replace(new));
        self.suffixes.push(Suffix { edge, rest, next })
    }

    #[inline]
    pub fn origin(&self, edge: EdgeId) -> Origin {
        let Edge { upper, derivations, .. } = self.edges[edge];
        match derivations {
            Some(first) => Origin::Derived(first),
            None if self.nodes[upper].is_real => Origin::BeforeFork,
            None => Origin::Shifted,
        }
    }

    pub fn derivations_of(&self, edge: EdgeId) -> impl Iterator<Item = Derivation> + Clone {
        self.derivation_list(self.edges[edge].derivations)
    }

    pub fn derivation_list(
        &self,
        first: Option<DerivationId>,
    ) -> impl Iterator<Item = Derivation> + Clone {
        let get = |id: Option<DerivationId>| id.map(|id| self.derivations[id]);
        successors(get(first), move |previous| get(previous.next))
    }

    pub fn suffix_list(&self, first: SuffixId) -> impl Iterator<Item = Suffix> + Clone {
        successors(Some(self.suffixes[first]), |previous| Some(self.suffixes[previous.next?]))
    }

    /// The positions at which an edge starts and ends.
    pub fn extent(&self, edge: EdgeId) -> Range<usize> {
        let Edge { lower, upper, .. } = self.edges[edge];
        self.nodes[lower].position as usize..self.nodes[upper].position as usize
    }

    /// The state that an edge leads to.
    #[inline]
    pub fn state_after(&self, edge: EdgeId) -> State {
        self.nodes[self.edges[edge].upper].state
    }

    pub fn symbol(&self, tables: &Tables, edge: EdgeId) -> Symbol {
        tables.accessing_symbol(self.state_after(edge))
    }
}
