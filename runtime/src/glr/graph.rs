//! The graph-structured stack, whose edges are also the nodes of the shared packed forest.
//!
//! This is Tomita's algorithm with two later ideas. A reduction walks back one edge at a time, and
//! walks that meet are joined, which makes the worst case cubic (Scott, Johnstone and Economopoulos,
//! "BRNGLR", 2007). And a walk that stands on a node of the current token waits there for edges
//! that are added later, which is Farshi's correction for empty rules ("GLR Parsing for
//! ε-Grammars", 1991) without its repeated search. Each walk crosses each edge exactly once, so no
//! derivation is found twice, and the tables need no right-nulled reductions.

use alloc::vec::Vec;

use super::Event;
use crate::probe::View;
use crate::tables::{Action, Tables};

/// The end of a linked list.
pub(crate) const NONE: u32 = u32::MAX;
/// In place of derivations: the edge is a token.
pub(crate) const TOKEN: u32 = u32::MAX - 1;
/// In place of derivations: the symbol was on the real stack before the fork.
pub(crate) const BEFORE_FORK: u32 = u32::MAX - 2;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub target: u32,
    /// The depth for a state of the real stack. From its top on, each token adds one.
    pub position: u32,
    pub first_edge: u32,
    pub is_real: bool,
    /// It is known to have more than one path to the real stack.
    pub is_tangled: bool,
    /// The round for which `visits` and `waiting` hold.
    round: u32,
    visits: u32,
    waiting: u32,
}

/// A symbol between two nodes.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub upper: u32,
    pub lower: u32,
    /// The next edge of `upper`.
    pub next: u32,
    /// A list of packs whose labels are rules.
    pub derivations: u32,
    lane: u32,
}

/// One way to derive a symbol, or the rest of a rule.
///
/// The first pack of a list was found first. So following first packs never leads in a circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pack {
    /// In a list of derivations the rule, and in a list of suffixes the edge that comes first.
    pub label: u32,
    /// The list of suffixes that follows.
    pub rest: u32,
    pub next: u32,
}

/// A reduction on its way down the graph.
#[derive(Clone, Copy, Debug)]
struct Walk {
    rule: u32,
    /// How many edges it has still to cross.
    remaining: u32,
    /// The list of suffixes for the edges that it has crossed.
    suffixes: u32,
    /// The stack that it belongs to, were the stacks kept apart.
    lane: u32,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Act { node: u32, lane: u32 },
    Walk { node: u32, walk: Walk },
}

/// What has arrived at a node in this round: a walk with its suffixes, or a symbol with its edge.
#[derive(Clone, Copy, Debug)]
struct Visit {
    /// The rule and the walk's `remaining`, or the nonterminal and [`NONE`].
    key: (u32, u32),
    found: u32,
    next: u32,
}

/// The graph has used up `parse.max-fork-steps`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooCostly;

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub packs: Vec<Pack>,
    /// The nodes that have shifted the last token, each with its lane.
    pub frontier: Vec<(u32, u32)>,
    /// The node that accepts in this round.
    pub accepting: Option<u32>,
    pub events: Option<Vec<Event>>,
    /// The number of states beneath the top of the real stack.
    pub real_depth: u32,
    /// How many of them its walks have come to.
    pub reach: usize,
    position: u32,
    lanes: u32,
    /// A round is the reductions on one lookahead.
    round: u32,
    /// The numbers of nodes, edges and packs before this round.
    mark: (usize, usize, usize),
    /// The nodes that reductions have made in this round.
    fresh: Vec<u32>,
    /// The lane, the node and the target of each shift that this round allows.
    shifts: Vec<(u32, u32, u32)>,
    tasks: Vec<Task>,
    visits: Vec<Visit>,
    waiting: Vec<(Walk, u32)>,
}

impl Graph {
    /// Starts over from the top of the real stack. Lower states get nodes when a walk needs them.
    pub fn reset(&mut self, stack: View<'_>) {
        self.nodes.clear();
        self.edges.clear();
        self.packs.clear();
        self.frontier.clear();
        self.real_depth = stack.beneath.len() as u32;
        (self.position, self.reach, self.lanes, self.round) = (self.real_depth, 0, 1, 0);
        let top = self.add_node(stack.top as u32, self.real_depth, true);
        self.frontier.push((top, 0));
    }

    pub fn steps(&self) -> usize {
        self.packs.len() + self.nodes.len()
    }

    /// How many tokens it has shifted.
    pub fn token_count(&self) -> usize {
        (self.position - self.real_depth) as usize
    }

    /// Makes all reductions on `terminal`. Returns whether a stack can then shift or accept.
    pub fn reduce(
        &mut self,
        tables: &Tables,
        real: &[u32],
        terminal: usize,
        allows: &mut dyn FnMut(usize) -> bool,
    ) -> Result<bool, TooCostly> {
        self.round += 1;
        self.mark = (self.nodes.len(), self.edges.len(), self.packs.len());
        self.accepting = None;
        self.fresh.clear();
        self.shifts.clear();
        self.visits.clear();
        self.waiting.clear();
        self.tasks.clear();
        self.tasks.extend(self.frontier.iter().rev().map(|&(node, lane)| Task::Act { node, lane }));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Act { node, lane } => self.act(tables, node, lane, terminal, allows),
                Task::Walk { node, walk } if walk.remaining == 0 => {
                    self.complete(tables, node, walk)
                }
                Task::Walk { node, walk } => self.descend(real, node, walk),
            }
            if self.steps() > tables.max_fork_steps {
                return Err(TooCostly);
            }
        }
        Ok(!self.shifts.is_empty() || self.accepting.is_some())
    }

    /// Takes the last round back.
    pub fn undo(&mut self) {
        let (nodes, edges, packs) = self.mark;
        self.nodes.truncate(nodes);
        self.edges.truncate(edges);
        self.packs.truncate(packs);
        // Only the lowest real node can have got an edge, and real nodes are one chain.
        let mut node = 0;
        while let Some(edge) = self.edges.get(self.nodes[node].first_edge as usize) {
            node = edge.lower as usize;
        }
        self.nodes[node].first_edge = NONE;
    }

    /// Makes the shifts that the last round has found.
    pub fn shift(&mut self) {
        self.position += 1;
        self.frontier.clear();
        if !self.shifts.is_sorted() {
            self.shifts.sort_unstable();
        }
        for index in 0..self.shifts.len() {
            let (lane, lower, target) = self.shifts[index];
            let found =
                self.frontier.iter().find(|&&(node, _)| self.nodes[node as usize].target == target);
            let upper = match found {
                Some(&(node, into)) => {
                    self.note(|token| Event::Merge { token: token - 1, lane, into: Some(into) });
                    node
                }
                None => {
                    let node = self.add_node(target, self.position, false);
                    self.frontier.push((node, lane));
                    node
                }
            };
            self.add_edge(upper, lower, TOKEN, lane);
        }
    }

    fn act(
        &mut self,
        tables: &Tables,
        node: u32,
        lane: u32,
        terminal: usize,
        allows: &mut dyn FnMut(usize) -> bool,
    ) {
        let action = tables.action(self.nodes[node as usize].target as usize, terminal);
        let Action::Conflict(index) = action else {
            return self.perform(tables, node, lane, action, allows);
        };
        // Yacc's choice keeps the lane and comes last, which gives `%merge` Bison's order.
        for (rank, choice) in tables.choices(index).enumerate() {
            let new_lane = if rank == 0 { lane } else { self.lanes };
            if rank > 0 {
                self.lanes = self.lanes.wrapping_add(1);
                self.note(|token| Event::Fork { token, lane, new_lane });
            }
            self.perform(tables, node, new_lane, choice, allows);
        }
    }

    #[inline]
    fn perform(
        &mut self,
        tables: &Tables,
        node: u32,
        lane: u32,
        action: Action,
        allows: &mut dyn FnMut(usize) -> bool,
    ) {
        match action {
            Action::Shift(target) => {
                self.note(|token| Event::Shift { token, lane });
                self.shifts.push((lane, node, target as u32));
            }
            Action::Reduce(rule) if !tables.features.predicates || allows(rule) => {
                self.note(|token| Event::Reduce { token, lane, rule });
                let remaining = tables.rule_lengths.get(rule) as u32;
                self.tasks.push(Task::Walk {
                    node,
                    walk: Walk { rule: rule as u32, remaining, suffixes: NONE, lane },
                });
            }
            // A second node only accepts through a cycle, and it is the one that shows the ambiguity.
            Action::Accept if tables.features.strict_ambiguity => self.accepting = Some(node),
            Action::Accept => self.accepting = self.accepting.or(Some(node)),
            _ => self.note(|token| Event::Death { token, lane }),
        }
    }

    /// Takes a walk across every edge of a node, present and future.
    #[inline]
    fn descend(&mut self, real: &[u32], node: u32, walk: Walk) {
        let Node { position, first_edge, is_real, .. } = self.nodes[node as usize];
        if is_real && first_edge == NONE {
            let lower = self.add_node(real[position as usize - 1], position - 1, true);
            self.add_edge(node, lower, BEFORE_FORK, 0);
            self.reach = self.reach.max((self.real_depth - position) as usize + 1);
        } else if !is_real && node as usize >= self.mark.0 {
            let next = core::mem::replace(
                &mut self.nodes[node as usize].waiting,
                self.waiting.len() as u32,
            );
            self.waiting.push((walk, next));
        }
        let mut edge = self.nodes[node as usize].first_edge;
        while edge != NONE {
            self.cross(edge, walk);
            edge = self.edges[edge as usize].next;
        }
    }

    #[inline]
    fn cross(&mut self, edge: u32, walk: Walk) {
        let Edge { lower: node, lane, .. } = self.edges[edge as usize];
        // Below a merge the stacks are apart again.
        let (remaining, lane) = (walk.remaining - 1, walk.lane.max(lane));
        let suffixes = self.packs.len() as u32;
        match self.visit(node, (walk.rule, remaining), suffixes) {
            Some(list) => self.add_pack(list, edge, walk.suffixes),
            None => {
                self.packs.push(Pack { label: edge, rest: walk.suffixes, next: NONE });
                self.tasks
                    .push(Task::Walk { node, walk: Walk { remaining, suffixes, lane, ..walk } });
            }
        }
    }

    /// The walk has crossed its whole rule: adds the derivation to the edge for its left side.
    #[inline]
    fn complete(&mut self, tables: &Tables, lower: u32, walk: Walk) {
        let left = tables.rule_lefts.get(walk.rule as usize);
        let lane = walk.lane;
        if let Some(edge) = self.visit(lower, (left as u32, NONE), self.edges.len() as u32) {
            self.note(|token| Event::Merge { token, lane, into: None });
            return self.add_pack(self.edges[edge as usize].derivations, walk.rule, walk.suffixes);
        }
        let target =
            tables.moves.gotos.get(left, self.nodes[lower as usize].target as usize) as u32;
        let found =
            self.fresh.iter().copied().find(|&node| self.nodes[node as usize].target == target);
        let upper = found.unwrap_or_else(|| {
            let node = self.add_node(target, self.position, false);
            self.fresh.push(node);
            self.tasks.push(Task::Act { node, lane });
            node
        });
        let edge = self.add_edge(upper, lower, self.packs.len() as u32, lane);
        self.packs.push(Pack { label: walk.rule, rest: walk.suffixes, next: NONE });
        let mut waiting = self.nodes[upper as usize].waiting;
        if found.is_some() && waiting == NONE {
            self.note(|token| Event::Merge { token, lane, into: None });
        }
        while waiting != NONE {
            let (waiter, next) = self.waiting[waiting as usize];
            self.cross(edge, Walk { lane, ..waiter });
            waiting = next;
        }
    }

    /// What was found under `key` at the node in this round. If nothing, it is `new` from now on.
    #[inline]
    fn visit(&mut self, node: u32, key: (u32, u32), new: u32) -> Option<u32> {
        let node = &mut self.nodes[node as usize];
        if node.round != self.round {
            (node.round, node.visits) = (self.round, NONE);
        }
        let mut index = node.visits;
        while let Some(visit) = self.visits.get(index as usize) {
            if visit.key == key {
                return Some(visit.found);
            }
            index = visit.next;
        }
        self.visits.push(Visit { key, found: new, next: node.visits });
        node.visits = self.visits.len() as u32 - 1;
        None
    }

    #[inline]
    fn add_node(&mut self, target: u32, position: u32, is_real: bool) -> u32 {
        let (first_edge, visits, waiting) = (NONE, NONE, NONE);
        self.nodes.push(Node {
            target,
            position,
            first_edge,
            is_real,
            is_tangled: false,
            round: 0,
            visits,
            waiting,
        });
        self.nodes.len() as u32 - 1
    }

    /// Like a pack, a new edge goes second in its list, so that the first stays the oldest.
    #[inline]
    fn add_edge(&mut self, upper: u32, lower: u32, derivations: u32, lane: u32) -> u32 {
        let new = self.edges.len() as u32;
        let link = match self.nodes[upper as usize].first_edge {
            NONE => &mut self.nodes[upper as usize].first_edge,
            first => &mut self.edges[first as usize].next,
        };
        let next = core::mem::replace(link, new);
        self.edges.push(Edge { upper, lower, next, derivations, lane });
        new
    }

    fn add_pack(&mut self, list: u32, label: u32, rest: u32) {
        let new = self.packs.len() as u32;
        let next = core::mem::replace(&mut self.packs[list as usize].next, new);
        self.packs.push(Pack { label, rest, next });
    }

    #[inline]
    fn note(&mut self, event: impl FnOnce(usize) -> Event) {
        let token = self.token_count();
        if let Some(events) = &mut self.events {
            events.push(event(token));
        }
    }

    /// The packs of a list.
    pub fn list(&self, first: u32) -> impl Iterator<Item = Pack> + Clone {
        let pack = |index: u32| self.packs.get(index as usize).copied();
        core::iter::successors(pack(first), move |previous| pack(previous.next))
    }

    /// The positions at which an edge starts and ends.
    pub fn extent(&self, edge: u32) -> core::ops::Range<usize> {
        let Edge { lower, upper, .. } = self.edges[edge as usize];
        self.nodes[lower as usize].position as usize..self.nodes[upper as usize].position as usize
    }

    /// The target that an edge leads to.
    pub fn target(&self, edge: u32) -> u32 {
        self.nodes[self.edges[edge as usize].upper as usize].target
    }

    pub fn symbol(&self, tables: &Tables, edge: u32) -> usize {
        tables.accessing_symbols.get(self.target(edge) as usize)
    }
}
