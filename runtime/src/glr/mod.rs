//! Generalised LR: parses with all actions of a conflict until one stack is left.
//!
//! Nothing here touches a value. A fork only recognises, and then gives the engine a plan of
//! shifts and reductions, so actions run once and only for the parse that survives. Returning to
//! the deterministic loop is from McPeak and Necula, "Elkhound" (2004).

#[deny(missing_docs)]
mod count;
mod forest;
mod graph;
mod memo;
mod plan;
mod slot;

use alloc::vec::Vec;

pub use count::TreeCount;
pub use forest::RawForest;
pub(crate) use plan::{Ambiguity, Step};
pub use slot::{ForkSlot, Forks};

use crate::Span;
use crate::error::Details;
use crate::probe::{self, Probe, Verdict, View};
use crate::tables::Tables;
use graph::{Graph, NONE, TooCostly};
use memo::{LONGEST_FORK, Memo};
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
pub struct Fork {
    is_open: bool,
    graph: Graph,
    /// The terminals that have been taken. A resting graph has not seen the last of them.
    terminals: Vec<u32>,
    is_yacc_alive: bool,
    yacc: Probe,
    steps: Vec<Step>,
    planner: Planner,
    memo: Memo,
    /// Where the fork is in the memo, if it is there.
    entry: Option<u32>,
    /// The memo has known every terminal so far, so neither the graph nor yacc's stack has begun.
    is_recalled: bool,
}

impl Fork {
    pub(crate) fn new(observes: bool) -> Self {
        let mut fork = Self::default();
        fork.graph.events = observes.then(Vec::new);
        fork
    }

    #[inline]
    pub(crate) fn open(&mut self, tables: &Tables, stack: View<'_>) {
        (self.is_open, self.is_recalled) = (true, true);
        self.terminals.clear();
        // A predicate may answer otherwise next time, and a trace wants every step.
        let is_repeatable = !tables.features.predicates && self.graph.events.is_none();
        self.entry = is_repeatable.then(|| self.memo.root(stack.top));
    }

    /// Begins the real work, with the terminals that the memo has known.
    fn wake(&mut self, tables: &Tables, stack: View<'_>) {
        if !core::mem::take(&mut self.is_recalled) {
            return;
        }
        self.graph.reset(stack);
        self.is_yacc_alive = !tables.features.strict_ambiguity;
        self.yacc.reset(stack);
        self.steps.clear();
        let mut known = [0; LONGEST_FORK];
        let known = &mut known[..self.terminals.len()];
        known.copy_from_slice(&self.terminals);
        self.terminals.clear();
        known
            .iter()
            .for_each(|&terminal| _ = self.parse(tables, stack, terminal as usize, &mut |_| true));
    }

    /// Adds the last terminal to the memo.
    fn remember(&mut self, stack: View<'_>, plan: &[Step]) {
        let reached = &stack.beneath[stack.beneath.len() - self.graph.reach..];
        let is_worth_it = self.terminals.len() <= LONGEST_FORK
            && self.graph.token_count() == self.terminals.len();
        let last = self.entry.zip(self.terminals.last()).filter(|_| is_worth_it);
        self.entry =
            last.and_then(|(parent, &terminal)| self.memo.add(parent, terminal, reached, plan));
    }

    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.is_open
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.is_open = false;
    }

    #[inline]
    pub(crate) fn token_count(&self) -> usize {
        self.terminals.len()
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        self.graph.events.as_mut().map(core::mem::take).unwrap_or_default()
    }

    pub(crate) fn limit_error(tables: &Tables, span: Span) -> Details {
        Details::limit(
            span,
            "the input has too many readings",
            "parse.max-fork-steps",
            tables.max_fork_steps,
        )
    }

    #[inline]
    pub(crate) fn feed(
        &mut self,
        tables: &Tables,
        stack: View<'_>,
        terminal: usize,
        allows: &mut dyn FnMut(usize) -> bool,
    ) -> Progress {
        if let Some(parent) = self.entry.filter(|_| self.is_recalled)
            && let Some((entry, is_last)) = self.memo.child(parent, terminal, stack.beneath)
        {
            self.entry = Some(entry);
            self.terminals.push(terminal as u32);
            return if is_last { Progress::Resolved } else { Progress::Open };
        }
        self.wake(tables, stack);
        let progress = self.parse(tables, stack, terminal, allows);
        if progress == Progress::Open {
            self.remember(stack, &[]);
        }
        progress
    }

    fn parse(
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
    pub(crate) fn can_take(&mut self, tables: &Tables, stack: View<'_>, terminal: usize) -> bool {
        self.wake(tables, stack);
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

    pub(crate) fn expected(&mut self, tables: &Tables, stack: View<'_>) -> Vec<usize> {
        probe::expected(tables, &mut |terminal| self.can_take(tables, stack, terminal))
    }

    /// Closes the fork, and gives the steps of its surviving stack. For a dead fork it picks one.
    /// The error is an ambiguity, or else the limit.
    #[inline]
    pub(crate) fn plan(
        &mut self,
        tables: &Tables,
        stack: View<'_>,
        progress: Progress,
        merges: bool,
    ) -> Result<Vec<Step>, Option<Ambiguity>> {
        self.close();
        let Some(entry) = self.entry.filter(|_| self.is_recalled) else {
            let steps = self.make_plan(tables, progress, merges)?;
            if progress == Progress::Resolved {
                self.remember(stack, &steps);
            }
            return Ok(steps);
        };
        let mut steps = core::mem::take(&mut self.steps);
        steps.clear();
        steps.extend_from_slice(self.memo.plan(entry));
        Ok(steps)
    }

    fn make_plan(
        &mut self,
        tables: &Tables,
        progress: Progress,
        merges: bool,
    ) -> Result<Vec<Step>, Option<Ambiguity>> {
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
    #[inline]
    pub(crate) fn recycle(&mut self, steps: Vec<Step>) {
        self.steps = steps;
    }
}

/// Whether a stack can take `terminal` by some choice in each conflict.
pub(crate) fn can_take(tables: &Tables, stack: View<'_>, terminal: usize) -> bool {
    let mut graph = Graph::default();
    graph.reset(stack);
    graph.reduce(tables, stack.beneath, terminal, &mut |_| true).unwrap_or(true)
}
