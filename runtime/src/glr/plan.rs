//! Chooses among the readings in the graph, and lists the steps that evaluate the chosen ones.
//!
//! Without `%merge`, a plan is what an LR parser would have done had it known the way: shifts and
//! reductions. With it, the readings of one text are evaluated one after the other, and slots beside
//! the stack hold what must wait or is needed twice:
//!
//! ```text
//! Shift  Keep(1)  Reduce(a)  Save(0)  Share(1)  Reduce(b)  Merge(0)
//! └──── first reading ────┘           └─ second reading ─┘
//! ```

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

use super::ambiguity::Ambiguity;
use super::graph::{Derivation, DerivationId, EdgeId, Graph, NodeId, Origin};
use super::readings::{self, Reading};
use crate::index::{Rule, State};
use crate::tables::Tables;

/// A place beside the stack, for one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Shift the next token, and go to this state.
    Shift(State),
    Reduce(Rule),
    /// Move the top symbol into this slot.
    Save(Slot),
    /// Copy the top symbol into this slot.
    Keep(Slot),
    /// Move the symbol in this slot onto the stack.
    Restore(Slot),
    /// Copy the symbol in a slot onto the stack. In this reading it leads to this state.
    Share(Slot, State),
    /// Merge the value in a slot with that of the top symbol, by this rule's function.
    Merge(Slot, Rule),
}

#[derive(Clone, Debug)]
pub(crate) enum PlanError {
    Ambiguous(Ambiguity),
    TooCostly,
}

/// What becomes of a symbol with several readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Policy {
    /// One is preferred.
    Prefer,
    /// It is an error unless `%dprec` or `%merge` settles it. Of merged readings the first is taken.
    Settle,
    /// The same, but merged readings are all evaluated.
    Merge,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Evaluate(EdgeId),
    Emit(Step),
    /// The value of this edge is now on top of the stack.
    Finish(EdgeId),
}

/// What has one value. A token has an edge in each stack that shifts it, and a predicate copies edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Identity {
    Token { position: usize },
    Derived(DerivationId),
    BeforeFork(EdgeId),
}

#[derive(Clone, Copy, Debug)]
enum Status {
    Evaluating,
    /// Its value is on top after so many steps.
    Evaluated(usize),
    /// It was needed again, so it is copied to this slot.
    Kept(Slot),
}

/// The planner's memory, which is kept from one fork to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    tasks: Vec<Task>,
    /// Only what `%merge` could share, or a cycle reach again.
    statuses: BTreeMap<Identity, Status>,
    /// The `Keep` steps, each after so many other steps.
    keeps: Vec<(usize, Slot)>,
}

/// Appends the steps for the stack that ends in `top`.
pub(super) fn make(
    graph: &Graph,
    tables: &Tables,
    top: NodeId,
    policy: Policy,
    scratch: &mut Scratch,
    steps: &mut Vec<Step>,
) -> Result<(), PlanError> {
    scratch.tasks.clear();
    scratch.statuses.clear();
    scratch.keeps.clear();
    let mut node = &graph.nodes[top];
    while !node.is_real
        && let Some(edge) = node.first_edge
    {
        scratch.tasks.push(Task::Evaluate(edge));
        node = &graph.nodes[graph.edges[edge].lower];
    }
    // The symbols that reductions take from the real stack get the first slots, top first.
    let real_depth = graph.nodes[NodeId::new(0)].position;
    let slot_count = real_depth - node.position;
    if policy == Policy::Merge {
        steps.extend((0..slot_count).map(Slot).map(Step::Save));
    }
    Planner { graph, tables, policy, scratch, steps, real_depth, slot_count, open_merges: 0 }.run()
}

struct Planner<'a> {
    graph: &'a Graph,
    tables: &'a Tables,
    policy: Policy,
    scratch: &'a mut Scratch,
    steps: &'a mut Vec<Step>,
    real_depth: u32,
    slot_count: u32,
    /// How many merges are being evaluated.
    open_merges: usize,
}

impl Planner<'_> {
    fn run(mut self) -> Result<(), PlanError> {
        while let Some(task) = self.scratch.tasks.pop() {
            match task {
                Task::Evaluate(edge) => self.evaluate(edge)?,
                Task::Emit(step) => {
                    if let Step::Merge(..) = step {
                        self.open_merges -= 1;
                    }
                    self.steps.push(step);
                }
                Task::Finish(edge) => self.finish(edge),
            }
            if self.steps.len() + self.scratch.tasks.len() > self.tables.max_fork_steps {
                return Err(PlanError::TooCostly);
            }
        }
        debug_assert_eq!(self.open_merges, 0);
        if !self.scratch.keeps.is_empty() {
            self.insert_keeps();
        }
        Ok(())
    }

    fn insert_keeps(&mut self) {
        self.scratch.keeps.sort_unstable();
        let mut keeps = self.scratch.keeps.iter().peekable();
        for (index, step) in mem::take(self.steps).into_iter().enumerate() {
            while let Some(&(_, slot)) = keeps.next_if(|(after, _)| *after == index) {
                self.steps.push(Step::Keep(slot));
            }
            self.steps.push(step);
        }
    }

    fn new_slot(&mut self) -> Slot {
        self.slot_count += 1;
        Slot(self.slot_count - 1)
    }

    fn identity(&self, edge: EdgeId) -> Identity {
        match self.graph.origin(edge) {
            Origin::Shifted => Identity::Token { position: self.graph.extent(edge).start },
            Origin::Derived(first) => Identity::Derived(first),
            Origin::BeforeFork => Identity::BeforeFork(edge),
        }
    }

    fn evaluate(&mut self, edge: EdgeId) -> Result<(), PlanError> {
        let (graph, tables) = (self.graph, self.tables);
        let may_come_again =
            self.open_merges > 0 || self.policy != Policy::Prefer && tables.features.cycles;
        if may_come_again && let Some(slot) = self.earlier_value(edge)? {
            self.steps.push(Step::Share(slot, graph.state_after(edge)));
            return Ok(());
        }
        match graph.origin(edge) {
            Origin::Shifted => self.steps.push(Step::Shift(graph.state_after(edge))),
            Origin::BeforeFork if self.policy == Policy::Merge => {
                let slot = Slot(self.real_depth - graph.extent(edge).end as u32);
                self.steps.push(Step::Restore(slot));
            }
            Origin::BeforeFork => {}
            Origin::Derived(first) if self.policy == Policy::Prefer => {
                self.schedule(readings::preferred(graph, tables, edge, graph.derivations[first]));
            }
            Origin::Derived(_) => return self.settle(edge),
        }
        Ok(())
    }

    /// The slot that has the edge's value, if that has been worked out. If not, it is from now on.
    fn earlier_value(&mut self, edge: EdgeId) -> Result<Option<Slot>, PlanError> {
        let identity = self.identity(edge);
        match self.scratch.statuses.get(&identity) {
            None => {
                self.scratch.statuses.insert(identity, Status::Evaluating);
                self.scratch.tasks.push(Task::Finish(edge));
                Ok(None)
            }
            // It derives itself.
            Some(Status::Evaluating) => Err(self.ambiguous(edge, self.graph.derivations_of(edge))),
            Some(&Status::Evaluated(after)) => {
                let slot = self.new_slot();
                self.scratch.keeps.push((after, slot));
                self.scratch.statuses.insert(identity, Status::Kept(slot));
                Ok(Some(slot))
            }
            Some(&Status::Kept(slot)) => Ok(Some(slot)),
        }
    }

    fn finish(&mut self, edge: EdgeId) {
        let identity = self.identity(edge);
        if self.graph.extent(edge).is_empty() {
            // An empty symbol can occur twice in one tree, so its actions run each time.
            self.scratch.statuses.remove(&identity);
        } else {
            self.scratch.statuses.insert(identity, Status::Evaluated(self.steps.len()));
        }
    }

    fn schedule(&mut self, derivation: Derivation) {
        let tasks = &mut self.scratch.tasks;
        tasks.push(Task::Emit(Step::Reduce(derivation.rule)));
        let start = tasks.len();
        for child in readings::preferred_children(self.graph, self.tables, derivation) {
            tasks.push(Task::Evaluate(child));
        }
        tasks[start..].reverse();
    }

    /// Applies `%dprec`, and then `%merge` to the readings that are left.
    fn settle(&mut self, edge: EdgeId) -> Result<(), PlanError> {
        let (graph, tables) = (self.graph, self.tables);
        let precedence = |it: &Derivation| tables.dynamic_precedences.get_or_zero(it.rule.index());
        let merger = |it: &Derivation| tables.mergers.get_or_zero(it.rule.index());
        let highest = graph.derivations_of(edge).map(|it| precedence(&it)).max().unwrap_or(0);
        // A rule without `%dprec` neither wins nor loses.
        let candidates =
            graph.derivations_of(edge).filter(|it| [0, highest].contains(&precedence(it)));
        let mut others = candidates.clone();
        let Some(first) = others.next() else { unreachable!("the highest is a candidate") };

        if others.clone().next().is_none() && readings::is_unique(graph, first) {
            self.schedule(first);
        } else if merger(&first) == 0 || others.any(|other| merger(&other) != merger(&first)) {
            return Err(self.ambiguous(edge, candidates));
        } else if self.policy == Policy::Settle {
            self.schedule(first);
        } else {
            let most = tables.max_fork_steps / 16 + 2;
            let readings = readings::list(graph, candidates, most);
            if readings.len() == most {
                return Err(PlanError::TooCostly);
            }
            self.schedule_merge(readings);
        }
        Ok(())
    }

    fn schedule_merge(&mut self, mut readings: Vec<Reading>) {
        // Bison merges from the last reading found to the first, which here heads the list.
        readings.rotate_left(1);
        let merged = self.new_slot();
        self.open_merges += readings.len() - 1;
        let tasks = &mut self.scratch.tasks;
        for (index, Reading { rule, children }) in readings.into_iter().enumerate().rev() {
            if index > 0 {
                tasks.push(Task::Emit(Step::Merge(merged, rule)));
            }
            tasks.push(Task::Emit(Step::Reduce(rule)));
            tasks.extend(children.into_iter().rev().map(Task::Evaluate));
            if index > 0 {
                tasks.push(Task::Emit(Step::Save(merged)));
            }
        }
    }

    fn ambiguous(&self, edge: EdgeId, among: impl Iterator<Item = Derivation>) -> PlanError {
        PlanError::Ambiguous(Ambiguity::new(self.graph, self.tables, edge, among))
    }
}
