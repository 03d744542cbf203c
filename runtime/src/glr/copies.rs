//! Takes one path out of the graph, for a predicate that holds on that path and perhaps on no other.
//!
//! ```text
//!            ┌─── term ───┐
//!     0 ─────┤            ├ 4 ── '(' ── 7              the predicate holds on the lower path only
//!            └ 2 ─ term ──┘
//!              └── term ─── 4' ─ '(' ── 7' ─ $@1 ─ 9
//! ```
//!
//! A copy of a node has one edge and takes no action, so only the predicate's reduction builds on it.
//! Paths that begin alike share their copies, and so walks down them still meet as early as they can.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::graph::{Edge, EdgeId, Graph, NodeId};

#[derive(Clone, Debug, Default)]
pub(super) struct Copies {
    /// The upper node of each copied edge, by its new lower node and the original.
    uppers: BTreeMap<(NodeId, EdgeId), NodeId>,
    /// Their keys, from the oldest to the newest.
    keys: Vec<(NodeId, EdgeId)>,
}

impl Copies {
    /// The node that a copy of `edge` leads to from `lower`, and whether it is new.
    pub fn above(&mut self, graph: &mut Graph, lower: NodeId, edge: EdgeId) -> (NodeId, bool) {
        let Edge { upper, derivations, stack, .. } = graph.edges[edge];
        let original = &graph.nodes[upper];
        // The real stack is one path already.
        if original.is_real {
            return (upper, false);
        }
        if let Some(&copy) = self.uppers.get(&(lower, edge)) {
            return (copy, false);
        }
        let copy = graph.add_node(original.state, original.position, false);
        graph.add_edge(copy, lower, derivations, stack);
        self.uppers.insert((lower, edge), copy);
        self.keys.push((lower, edge));
        (copy, true)
    }

    /// Forgets those that the graph has lost.
    #[inline]
    pub fn truncate(&mut self, node_count: usize) {
        while let Some(key) = self.keys.pop_if(|key| self.uppers[key].index() >= node_count) {
            self.uppers.remove(&key);
        }
    }
}
