//! All the stacks of a fork, which go on together by one token at a time.
//!
//! A *round* makes every reduction on one lookahead, and collects the shifts. This is Tomita's
//! algorithm with two later ideas. A reduction walks back one edge at a time, and walks that meet
//! are joined, which makes the worst case cubic (Scott, Johnstone and Economopoulos, "BRNGLR",
//! 2007). And a walk that stands on a node of this round waits there for edges that are added later,
//! which is Farshi's correction for empty rules ("GLR Parsing for ε-Grammars", 1991) without its
//! repeated search. Each walk crosses each edge exactly once, so no derivation is found twice, and
//! the tables need no right-nulled reductions.

use alloc::vec::Vec;

use super::copies::Copies;
use super::environment::Environment;
use super::event::{Event, EventKind, StackNumber};
use super::graph::{DerivationId, EdgeId, Graph, Mark, NodeId};
use super::predicates::EdgeSpans;
use super::walks::{Arrival, Walk, Walks};
use crate::index::{Rule, State, Terminal};
use crate::tables::probe::View;
use crate::tables::{Action, Tables};

/// How a round has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Round {
    /// Some stack can shift the token.
    Shifts,
    /// The stack that ends in this node accepts.
    Accepts(NodeId),
    Dies,
}

/// The graph has used up `parse.max-fork-steps`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooCostly;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lookahead {
    Once(Terminal),
    /// The end of the input, as often as any stack takes it. Its shifts stay within the round, like
    /// reductions by an empty rule, so that the round ends even where a stack would shift for ever.
    EndForEver,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Act { node: NodeId, stack: StackNumber },
    Walk { node: NodeId, walk: Walk },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    pub graph: Graph,
    /// It is `None` unless they are wanted.
    pub events: Option<Vec<Event>>,
    /// Whether the graph is to be a forest, and so to hold the needless reductions too.
    pub wants_all_readings: bool,
    /// The nodes that have shifted the last token.
    frontier: Vec<(NodeId, StackNumber)>,
    /// The number of states beneath the top of the real stack.
    real_depth: u32,
    /// How many of them its walks have come to.
    reach: usize,
    position: u32,
    last_stack: StackNumber,

    before_round: Mark,
    /// The nodes that this round has made at the current position.
    new_nodes: Vec<NodeId>,
    shifts: Vec<(StackNumber, NodeId, State)>,
    accepting: Option<NodeId>,
    tasks: Vec<Task>,
    walks: Walks,
    spans: EdgeSpans,
    copies: Copies,
}

impl Stacks {
    /// Starts over from the top of the real stack. Lower states get nodes when a walk needs them.
    pub fn reset(&mut self, real: View<'_>) {
        self.graph.truncate(Mark::default());
        self.walks.reset();
        self.spans.truncate(0);
        self.copies.truncate(0);
        self.frontier.clear();
        self.real_depth = real.beneath.len() as u32;
        self.position = self.real_depth;
        (self.reach, self.last_stack) = (0, StackNumber(0));
        let top = self.add_node(real.top, self.real_depth, true);
        self.frontier.push((top, StackNumber(0)));
    }

    /// How many tokens it has shifted.
    #[inline]
    pub fn token_count(&self) -> usize {
        (self.position - self.real_depth) as usize
    }

    /// How many states of the real stack, beneath its top, all so far has depended on.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// The top of the first stack.
    pub fn first_top(&self) -> NodeId {
        self.frontier[0].0
    }

    /// Parses `terminal`, and shifts it. If no stack can, they stay as they were.
    ///
    /// The end of the input is shifted as often as it takes for a stack to accept.
    pub fn feed(
        &mut self,
        environment: &mut Environment<'_>,
        terminal: Terminal,
    ) -> Result<Round, TooCostly> {
        let event_count = self.events.as_ref().map_or(0, Vec::len);
        let round = self.run_round(environment, Lookahead::Once(terminal))?;
        match round {
            Round::Accepts(_) => {}
            Round::Dies => self.undo_round(),
            Round::Shifts if terminal != Terminal::END => self.shift(),
            Round::Shifts => {
                self.undo_round();
                if let Some(events) = &mut self.events {
                    events.truncate(event_count);
                }
                return self.feed_ends(environment);
            }
        }
        Ok(round)
    }

    #[cold]
    fn feed_ends(&mut self, environment: &mut Environment<'_>) -> Result<Round, TooCostly> {
        if !self.can_take(environment, Terminal::END)? {
            return Ok(Round::Dies);
        }
        loop {
            let round = self.run_round(environment, Lookahead::Once(Terminal::END))?;
            match round {
                Round::Shifts => self.shift(),
                Round::Accepts(_) => return Ok(round),
                // A predicate has changed its answer.
                Round::Dies => {
                    self.undo_round();
                    return Ok(round);
                }
            }
        }
    }

    /// Whether [`feed`](Self::feed) would leave a stack alive. It changes nothing.
    pub fn can_take(
        &mut self,
        environment: &mut Environment<'_>,
        terminal: Terminal,
    ) -> Result<bool, TooCostly> {
        let lookahead = match terminal {
            Terminal::END => Lookahead::EndForEver,
            _ => Lookahead::Once(terminal),
        };
        let events = self.events.take();
        let round = self.run_round(environment, lookahead);
        self.undo_round();
        self.events = events;
        Ok(round? != Round::Dies)
    }

    /// A node gets no edges after its round. So one with several paths is marked for good, and no
    /// path is followed twice.
    pub fn is_single(&mut self) -> bool {
        let [(top, _)] = self.frontier[..] else { return false };
        let Graph { nodes, edges, .. } = &mut self.graph;
        let mut node = top;
        let branching = loop {
            let Some(edge) = nodes[node].first_edge else { return true };
            if nodes[node].is_real {
                return true;
            }
            if nodes[node].has_several_paths || edges[edge].next.is_some() {
                break node;
            }
            node = edges[edge].lower;
        };
        let mut node = top;
        while node != branching
            && let Some(edge) = nodes[node].first_edge
        {
            nodes[node].has_several_paths = true;
            node = edges[edge].lower;
        }
        false
    }

    fn run_round(
        &mut self,
        environment: &mut Environment<'_>,
        lookahead: Lookahead,
    ) -> Result<Round, TooCostly> {
        self.walks.begin_round();
        self.before_round = self.graph.mark();
        self.accepting = None;
        self.new_nodes.clear();
        self.shifts.clear();
        self.tasks.clear();
        for &(node, stack) in self.frontier.iter().rev() {
            self.tasks.push(Task::Act { node, stack });
        }
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Act { node, stack } => self.act(environment, node, stack, lookahead),
                Task::Walk { node, walk } if walk.remaining > 0 => {
                    self.descend(environment.real, node, walk);
                }
                Task::Walk { node, walk } if walk.asks => self.ask(environment, node, walk),
                Task::Walk { node, walk } => self.complete(environment.tables, node, walk),
            }
            if self.graph.steps() > environment.tables.max_fork_steps {
                return Err(TooCostly);
            }
        }
        Ok(match self.accepting {
            Some(node) => Round::Accepts(node),
            None if self.shifts.is_empty() => Round::Dies,
            None => Round::Shifts,
        })
    }

    fn undo_round(&mut self) {
        self.graph.truncate(self.before_round);
        self.walks.truncate(self.graph.nodes.len());
        self.spans.truncate(self.graph.edges.len());
        self.copies.truncate(self.graph.nodes.len());
        // Of the older nodes only the lowest real one can have got an edge. They are one chain.
        let mut node = NodeId::new(0);
        while let Some(edge) = self.graph.nodes[node].first_edge
            && edge < self.graph.edges.next_id()
        {
            node = self.graph.edges[edge].lower;
        }
        debug_assert!(self.graph.nodes[node].is_real);
        self.graph.nodes[node].first_edge = None;
    }

    /// Makes the shifts that the last round has found.
    fn shift(&mut self) {
        let token = self.token_count();
        self.position += 1;
        self.frontier.clear();
        if !self.shifts.is_sorted() {
            self.shifts.sort_unstable();
        }
        for index in 0..self.shifts.len() {
            let (stack, lower, state) = self.shifts[index];
            let same =
                self.frontier.iter().find(|(node, _)| self.graph.nodes[*node].state == state);
            let upper = if let Some(&(node, other)) = same {
                if let Some(events) = &mut self.events {
                    events.push(Event { token, stack, kind: EventKind::Merge(Some(other)) });
                }
                node
            } else {
                let node = self.add_node(state, self.position, false);
                self.frontier.push((node, stack));
                node
            };
            self.graph.add_edge(upper, lower, None, stack);
        }
    }

    #[inline]
    fn act(
        &mut self,
        environment: &mut Environment<'_>,
        node: NodeId,
        stack: StackNumber,
        lookahead: Lookahead,
    ) {
        let terminal = match lookahead {
            Lookahead::Once(terminal) => terminal,
            Lookahead::EndForEver => Terminal::END,
        };
        let tables = environment.tables;
        let state = self.graph.nodes[node].state;
        let action = tables.action(state, terminal);
        let Action::Conflict(conflict) = action else {
            self.perform(environment, node, stack, action, lookahead);
            if self.wants_all_readings && matches!(action, Action::Shift(_)) {
                for rule in tables.needless_in(state, terminal) {
                    self.last_stack.0 = self.last_stack.0.wrapping_add(1);
                    self.perform(
                        environment,
                        node,
                        self.last_stack,
                        Action::Reduce(rule),
                        lookahead,
                    );
                }
            }
            return;
        };
        // Yacc's choice keeps the number and is taken up last, which gives `%merge` Bison's order.
        for (rank, choice) in tables.choices(conflict).enumerate() {
            let mut chooser = stack;
            if rank > 0 {
                self.last_stack.0 = self.last_stack.0.wrapping_add(1);
                chooser = self.last_stack;
                self.note(stack, EventKind::Fork(chooser));
            }
            self.perform(environment, node, chooser, choice, lookahead);
        }
    }

    #[inline(always)]
    fn perform(
        &mut self,
        environment: &mut Environment<'_>,
        node: NodeId,
        stack: StackNumber,
        action: Action,
        lookahead: Lookahead,
    ) {
        match action {
            Action::Shift(state) if lookahead == Lookahead::EndForEver => {
                self.shift_in_place(node, state, stack);
            }
            Action::Shift(state) => {
                self.note(stack, EventKind::Shift);
                self.shifts.push((stack, node, state));
            }
            Action::Reduce(rule) => {
                if let Some(window) = environment.predicates.as_ref().and_then(|it| it.window(rule))
                {
                    let walk =
                        Walk { rule, remaining: window as u32, crossed: None, stack, asks: true };
                    self.tasks.push(Task::Walk { node, walk });
                } else if environment.allows(rule) {
                    self.reduce(environment.tables, node, rule, stack);
                } else {
                    self.note(stack, EventKind::Death);
                }
            }
            Action::Accept => {
                // A second node only accepts through a cycle, and it is the one that shows that.
                if self.accepting.is_none() || environment.tables.features.strict_ambiguity {
                    self.accepting = Some(node);
                }
            }
            _ => self.note(stack, EventKind::Death),
        }
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, node: NodeId, rule: Rule, stack: StackNumber) {
        self.note(stack, EventKind::Reduce(rule));
        let remaining = tables.length(rule) as u32;
        let walk = Walk { rule, remaining, crossed: None, stack, asks: false };
        self.tasks.push(Task::Walk { node, walk });
    }

    /// The walk has crossed all that its predicate reads. If that holds, it reduces on this path alone.
    #[inline(never)]
    fn ask(&mut self, environment: &mut Environment<'_>, bottom: NodeId, walk: Walk) {
        let (tables, Walk { rule, crossed, stack, .. }) = (environment.tables, walk);
        if let Some(predicates) = &mut environment.predicates
            && !self.spans.allows(tables, predicates, &self.graph, rule, (bottom, crossed))
        {
            return self.note(stack, EventKind::Death);
        }
        let (mut top, mut rest) = (bottom, crossed);
        while let Some(suffix) = rest.map(|it| self.graph.suffixes[it]) {
            let (upper, is_new) = self.copies.above(&mut self.graph, top, suffix.edge);
            if is_new {
                self.walks.add_node(upper);
            }
            (top, rest) = (upper, suffix.rest);
        }
        self.reduce(tables, top, rule, stack);
    }

    #[cold]
    fn shift_in_place(&mut self, lower: NodeId, state: State, stack: StackNumber) {
        self.add_symbol(lower, state, None, stack);
    }

    /// Takes a walk across every edge of a node, present and future.
    #[inline]
    fn descend(&mut self, real: View<'_>, node: NodeId, walk: Walk) {
        let upper = &self.graph.nodes[node];
        if upper.is_real {
            if upper.first_edge.is_none() {
                let position = upper.position - 1;
                let lower = self.add_node(real.beneath[position as usize], position, true);
                self.graph.add_edge(node, lower, None, StackNumber(0));
                self.reach = self.reach.max((self.real_depth - position) as usize);
            }
        } else if self.before_round.is_before(node) {
            self.walks.wait(node, walk);
        }
        let mut next = self.graph.nodes[node].first_edge;
        while let Some(edge) = next {
            self.cross(edge, walk);
            next = self.graph.edges[edge].next;
        }
    }

    #[inline(always)]
    fn cross(&mut self, edge: EdgeId, walk: Walk) {
        let node = self.graph.edges[edge].lower;
        let (rule, remaining) = (walk.rule, walk.remaining - 1);
        // Walks that ask are never joined, since each path has its own answer.
        let earlier = self.walks.find_arrival(node, |arrival| match arrival {
            Arrival::Walk { rule: other, remaining: rest, crossed }
                if (other, rest) == (rule, remaining) && !walk.asks =>
            {
                Some(crossed)
            }
            _ => None,
        });
        let crossed = self.graph.add_suffix(earlier, edge, walk.crossed);
        if earlier.is_none() {
            if !walk.asks {
                self.walks.add_arrival(node, Arrival::Walk { rule, remaining, crossed });
            }
            // Below a merge the stacks are apart again.
            let stack = walk.stack.max(self.graph.edges[edge].stack);
            let walk = Walk { remaining, crossed: Some(crossed), stack, ..walk };
            self.tasks.push(Task::Walk { node, walk });
        }
    }

    /// The walk has crossed its whole rule: adds the derivation to the edge for its left side.
    #[inline]
    fn complete(&mut self, tables: &Tables, lower: NodeId, walk: Walk) {
        let left = tables.left(walk.rule);
        let earlier = self.walks.find_arrival(lower, |arrival| match arrival {
            Arrival::Nonterminal { left: other, derivations } if other == left => Some(derivations),
            _ => None,
        });
        let derivations = self.graph.add_derivation(earlier, walk.rule, walk.crossed);
        if earlier.is_some() {
            return self.note(walk.stack, EventKind::Merge(None));
        }
        self.walks.add_arrival(lower, Arrival::Nonterminal { left, derivations });
        let state = tables.moves.goto(self.graph.nodes[lower].state, left);
        self.add_symbol(lower, state, Some(derivations), walk.stack);
    }

    /// Adds an edge from `lower` to this round's node for `state`.
    #[inline(always)]
    fn add_symbol(
        &mut self,
        lower: NodeId,
        state: State,
        derivations: Option<DerivationId>,
        stack: StackNumber,
    ) {
        let same = self.new_nodes.iter().find(|&&node| self.graph.nodes[node].state == state);
        let Some(&upper) = same else {
            let node = self.add_node(state, self.position, false);
            self.graph.add_edge(node, lower, derivations, stack);
            self.new_nodes.push(node);
            return self.tasks.push(Task::Act { node, stack });
        };
        let edge = self.graph.add_edge(upper, lower, derivations, stack);
        let mut next = self.walks.first_waiting(upper);
        if next.is_none() {
            self.note(stack, EventKind::Merge(None));
        }
        while let Some(waiter) = next {
            let waiting = self.walks.waiting(waiter);
            self.cross(edge, Walk { stack, ..waiting.value });
            next = waiting.next;
        }
    }

    #[inline(always)]
    fn add_node(&mut self, state: State, position: u32, is_real: bool) -> NodeId {
        let node = self.graph.add_node(state, position, is_real);
        self.walks.add_node(node);
        node
    }

    #[inline(always)]
    fn note(&mut self, stack: StackNumber, kind: EventKind) {
        let token = self.token_count();
        if let Some(events) = &mut self.events {
            events.push(Event { token, stack, kind });
        }
    }
}
