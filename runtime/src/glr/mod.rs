//! Generalised LR: parses with all actions of a conflict until one stack is left.
//!
//! Nothing here touches a value. A fork only recognises, and then gives the engine a plan of
//! shifts and reductions, so actions run once and only for the parse that survives. Returning to
//! the deterministic loop is from McPeak and Necula, "Elkhound" (2004).

#[deny(missing_docs)]
mod count;
mod forest;
mod graph;
mod plan;

use alloc::vec::Vec;

pub use count::TreeCount;
pub use forest::RawForest;
pub(crate) use plan::{Ambiguity, Step};

use crate::Span;
use crate::error::Details;
use crate::probe::{self, Probe, Verdict, View};
use crate::tables::Tables;
use graph::{Graph, NONE, TooCostly};
use plan::{Planner, Policy};

/// While yacc's stack lives, the graph may take so many steps, and so many more for each token.
const PATIENCE: (usize, usize) = (50_000, 64);

/// What happens in a fork, for `zubr parse --trace`. `token` counts from the start of the fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Fork { token: usize, lane: u32, new_lane: u32 },
    Shift { token: usize, lane: u32 },
    Reduce { token: usize, lane: u32, rule: usize },
    Merge { token: usize, lane: u32, into: Option<u32> },
    Death { token: usize, lane: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Open,
    /// The token has been shifted, and one stack is left.
    Resolved,
    Accepted,
    /// No stack takes the token. The fork is as it was before it.
    Dead,
    TooCostly,
}

/// In `fallback` mode, the one stack that yacc would have followed runs beside the graph, and its
/// steps are the plan for as long as it lives. If the graph gets costly, it rests, and only catches
/// up should that stack die. So whatever yacc accepts gets yacc's value, in linear time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fork {
    is_open: bool,
    graph: Graph,
    /// The terminals that have been taken. A resting graph has not seen the last of them.
    terminals: Vec<u32>,
    is_yacc_alive: bool,
    yacc: Probe,
    steps: Vec<Step>,
    planner: Planner,
}

impl Fork {
    pub fn new(observes: bool) -> Self {
        let mut fork = Self::default();
        fork.graph.events = observes.then(Vec::new);
        fork
    }

    pub fn open(&mut self, tables: &Tables, stack: View<'_>) {
        self.is_open = true;
        self.graph.reset(stack);
        self.terminals.clear();
        self.is_yacc_alive = !tables.features.strict_ambiguity;
        self.yacc.reset(stack);
        self.steps.clear();
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn close(&mut self) {
        self.is_open = false;
    }

    #[inline]
    pub fn token_count(&self) -> usize {
        self.terminals.len()
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.graph.events.as_mut().map(core::mem::take).unwrap_or_default()
    }

    pub fn limit_error(tables: &Tables, span: Span) -> Details {
        Details::limit(
            span,
            "the input has too many readings",
            "parse.max-fork-steps",
            tables.max_fork_steps,
        )
    }

    pub fn feed(
        &mut self,
        tables: &Tables,
        stack: View<'_>,
        terminal: usize,
        allows: &mut dyn FnMut(usize) -> bool,
    ) -> Progress {
        let steps_before = self.steps.len();
        let verdict = if self.is_yacc_alive {
            self.feed_yacc(tables, stack, terminal, allows)
        } else {
            Verdict::Rejected
        };
        let patience = PATIENCE.0 + PATIENCE.1 * self.terminals.len();
        let may_rest =
            self.graph.token_count() < self.terminals.len() || self.graph.steps() > patience;
        let is_taken = match verdict {
            Verdict::Accepted => return Progress::Accepted,
            _ if self.terminals.len() > tables.max_fork_steps => return Progress::TooCostly,
            Verdict::Shifted if may_rest => None,
            _ => Some(
                self.catch_up(tables, stack, allows)
                    .and_then(|()| self.graph.reduce(tables, stack.beneath, terminal, allows)),
            ),
        };
        match is_taken {
            Some(Ok(true)) => {}
            Some(Ok(false)) => {
                self.graph.undo();
                self.steps.truncate(steps_before);
                return Progress::Dead;
            }
            Some(Err(TooCostly)) if verdict != Verdict::Shifted => return Progress::TooCostly,
            Some(Err(TooCostly)) | None => {
                self.terminals.push(terminal as u32);
                return Progress::Open;
            }
        }
        self.is_yacc_alive = verdict == Verdict::Shifted;
        if self.graph.accepting.is_some() {
            return Progress::Accepted;
        }
        self.terminals.push(terminal as u32);
        self.graph.shift();
        if self.has_one_stack() { Progress::Resolved } else { Progress::Open }
    }

    fn feed_yacc(
        &mut self,
        tables: &Tables,
        stack: View<'_>,
        terminal: usize,
        allows: &mut dyn FnMut(usize) -> bool,
    ) -> Verdict {
        let action = tables.action(self.yacc.top(), terminal);
        let verdict = self.yacc.take(tables, stack.beneath, terminal, action, true, |rule| {
            self.steps.push(Step::Reduce(rule as u32));
            !tables.features.predicates || allows(rule)
        });
        if verdict == Verdict::Shifted {
            self.steps.push(Step::Shift(self.yacc.top() as u32));
        }
        verdict
    }

    fn catch_up(
        &mut self,
        tables: &Tables,
        stack: View<'_>,
        allows: &mut dyn FnMut(usize) -> bool,
    ) -> Result<(), TooCostly> {
        while let Some(&terminal) = self.terminals.get(self.graph.token_count()) {
            self.graph.reduce(tables, stack.beneath, terminal as usize, allows)?;
            self.graph.shift();
        }
        Ok(())
    }

    /// A node gets no edges after its round, so a tangle stays one, and none is walked twice.
    fn has_one_stack(&mut self) -> bool {
        let Graph { frontier, nodes, edges, .. } = &mut self.graph;
        let [(top, _)] = frontier[..] else { return false };
        let mut node = top as usize;
        while !nodes[node].is_real {
            let edge = &edges[nodes[node].first_edge as usize];
            if nodes[node].is_tangled || edge.next != NONE {
                let (tangle, mut node) = (node, top as usize);
                while node != tangle {
                    nodes[node].is_tangled = true;
                    node = edges[nodes[node].first_edge as usize].lower as usize;
                }
                return false;
            }
            node = edge.lower as usize;
        }
        true
    }

    /// Whether some stack can take `terminal`. Beyond the limit it says yes, and `feed` will fail.
    pub fn can_take(&mut self, tables: &Tables, stack: View<'_>, terminal: usize) -> bool {
        let events = self.graph.events.take();
        let is_resting = self.graph.token_count() < self.terminals.len();
        let is_taken = is_resting && self.is_yacc_alive && {
            let action = tables.action(self.yacc.top(), terminal);
            self.yacc.clone().take(tables, stack.beneath, terminal, action, true, |_| true)
                != Verdict::Rejected
        } || self.catch_up(tables, stack, &mut |_| true).is_err()
            || {
                let found = self.graph.reduce(tables, stack.beneath, terminal, &mut |_| true);
                self.graph.undo();
                found.unwrap_or(true)
            };
        self.graph.events = events;
        is_taken
    }

    pub fn expected(&mut self, tables: &Tables, stack: View<'_>) -> Vec<usize> {
        probe::expected(tables, &mut |terminal| self.can_take(tables, stack, terminal))
    }

    /// Closes the fork, and gives the steps of its surviving stack. For a dead fork it picks one.
    /// The error is an ambiguity, or else the limit.
    pub fn plan(
        &mut self,
        tables: &Tables,
        progress: Progress,
        merges: bool,
    ) -> Result<Vec<Step>, Option<Ambiguity>> {
        self.close();
        let mut steps = core::mem::take(&mut self.steps);
        if !self.is_yacc_alive {
            let accepting = self.graph.accepting.filter(|_| progress == Progress::Accepted);
            let top = accepting.unwrap_or_else(|| self.graph.frontier[0].0);
            let is_strict = tables.features.strict_ambiguity && progress != Progress::Dead;
            let policy =
                Policy { is_strict, merges: merges && is_strict && tables.features.merges };
            steps.clear();
            self.planner.plan(&self.graph, tables, top, policy, &mut steps)?;
        }
        Ok(steps)
    }

    /// Takes back the allocation of a plan.
    pub fn recycle(&mut self, steps: Vec<Step>) {
        self.steps = steps;
    }
}

/// Whether a stack can take `terminal` by some choice in each conflict.
pub(crate) fn can_take(tables: &Tables, stack: View<'_>, terminal: usize) -> bool {
    let mut graph = Graph::default();
    graph.reset(stack);
    graph.reduce(tables, stack.beneath, terminal, &mut |_| true).unwrap_or(true)
}
