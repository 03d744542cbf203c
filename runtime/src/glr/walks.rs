//! The reductions of one round that are under way, by the node that they have come to.
//!
//! Each node has two linked lists, in arenas that are emptied with every round.

use alloc::vec::Vec;

use super::event::StackNumber;
use super::graph::{DerivationId, NodeId, SuffixId};
use crate::arena::{Arena, Id};
use crate::index::{Nonterminal, Rule};

/// A reduction on its way down the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walk {
    pub rule: Rule,
    /// How many edges it has still to cross.
    pub remaining: u32,
    /// The edges that it has crossed.
    pub crossed: Option<SuffixId>,
    pub stack: StackNumber,
    /// It does not reduce yet, but finds each path that the rule's predicate has to be asked about.
    pub asks: bool,
}

/// What has arrived at a node in this round. What arrives again is joined with it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Arrival {
    Walk { rule: Rule, remaining: u32, crossed: SuffixId },
    Nonterminal { left: Nonterminal, derivations: DerivationId },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Listed<T> {
    pub value: T,
    pub next: Option<Id<Listed<T>>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Lists {
    /// The round in which `arrivals` holds.
    round: u32,
    arrivals: Option<Id<Listed<Arrival>>>,
    /// It is only read in the round that has made the node.
    waiting: Option<Id<Listed<Walk>>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Walks {
    round: u32,
    /// By node.
    lists: Vec<Lists>,
    arrivals: Arena<Listed<Arrival>>,
    waiting: Arena<Listed<Walk>>,
}

impl Walks {
    #[inline]
    pub fn reset(&mut self) {
        self.round = 0;
        self.lists.clear();
    }

    #[inline]
    pub fn begin_round(&mut self) {
        self.round += 1;
        self.arrivals.clear();
        self.waiting.clear();
    }

    #[inline(always)]
    pub fn add_node(&mut self, node: NodeId) {
        debug_assert_eq!(node.index(), self.lists.len());
        self.lists.push(Lists::default());
    }

    #[inline]
    pub fn truncate(&mut self, node_count: usize) {
        self.lists.truncate(node_count);
    }

    #[inline(always)]
    pub fn add_arrival(&mut self, node: NodeId, arrival: Arrival) {
        let lists = &mut self.lists[node.index()];
        let next = if lists.round == self.round { lists.arrivals } else { None };
        lists.round = self.round;
        lists.arrivals = Some(self.arrivals.push(Listed { value: arrival, next }));
    }

    #[inline(always)]
    pub fn find_arrival<T>(
        &self,
        node: NodeId,
        select: impl Fn(Arrival) -> Option<T>,
    ) -> Option<T> {
        let lists = &self.lists[node.index()];
        if lists.round != self.round {
            return None;
        }
        let mut next = lists.arrivals;
        while let Some(id) = next {
            let listed = &self.arrivals[id];
            if let Some(found) = select(listed.value) {
                return Some(found);
            }
            next = listed.next;
        }
        None
    }

    /// Keeps a walk at a node of this round, for the edges that the node may yet get.
    #[inline(always)]
    pub fn wait(&mut self, node: NodeId, walk: Walk) {
        let first = &mut self.lists[node.index()].waiting;
        *first = Some(self.waiting.push(Listed { value: walk, next: *first }));
    }

    #[inline(always)]
    pub fn first_waiting(&self, node: NodeId) -> Option<Id<Listed<Walk>>> {
        self.lists[node.index()].waiting
    }

    #[inline(always)]
    pub fn waiting(&self, id: Id<Listed<Walk>>) -> Listed<Walk> {
        self.waiting[id]
    }
}
