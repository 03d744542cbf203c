//! One fork, from its conflict until one stack is left.
//!
//! Three things can follow the tokens, the cheapest first:
//!
//! 1. The memo, for as long as it has seen the same fork before.
//! 2. In `fallback` mode, the one stack that yacc would have had. Its steps are the plan for as
//!    long as it lives.
//! 3. The graph of all stacks. If that gets costly while yacc's stack lives, it falls behind, and
//!    only catches up should that stack die. So what yacc accepts gets yacc's value, in linear time.

use alloc::vec::Vec;

use super::event::Event;
use super::graph::NodeId;
use super::memo::{EntryId, LONGEST_FORK, Memo};
use super::plan::{self, PlanError, Policy, Step};
use super::stacks::{Environment, Round, Stacks, TooCostly};
use crate::index::Terminal;
use crate::tables::Tables;
use crate::tables::probe::{Move, Probe, Verdict, View};

/// While yacc's stack lives, the graph may take so many steps, and so many more for each token.
const STEPS_BESIDE_YACC: usize = 50_000;
const STEPS_BESIDE_YACC_PER_TOKEN: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// The token has been shifted, and several stacks are left.
    Open,
    /// The token has been shifted, and one stack is left.
    Resolved,
    Accepted,
    /// No stack takes the token. The fork is as it was before it.
    Dead,
    TooCostly,
}

#[derive(Clone, Copy, Debug, Default)]
enum Phase {
    #[default]
    Closed,
    /// The memo has known every terminal so far, up to this entry. Nothing else has begun.
    Recalling(EntryId),
    /// The stacks are running, and are being added to the memo after this entry, if there is one.
    Parsing(Option<EntryId>),
}

/// Whose steps the plan will be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Leader {
    #[default]
    Yacc,
    Graph,
    /// The stack of the graph that ends here has accepted.
    Accepting(NodeId),
}

/// One serves all the forks of a parse, for its allocations and its memo.
#[derive(Clone, Debug, Default)]
pub struct Fork {
    phase: Phase,
    leader: Leader,
    /// Those that have been shifted. A graph that is behind has not seen the last of them.
    terminals: Vec<Terminal>,
    stacks: Stacks,
    yacc: Probe,
    /// Those of yacc's stack, and in the end the plan.
    steps: Vec<Step>,
    planner: plan::Scratch,
    memo: Memo,
}

impl Fork {
    pub(crate) fn new(is_observed: bool) -> Self {
        let mut fork = Self::default();
        fork.stacks.events = is_observed.then(Vec::new);
        fork
    }

    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        !matches!(self.phase, Phase::Closed)
    }

    #[inline]
    pub(crate) fn open(&mut self, tables: &Tables, real: View<'_>) {
        debug_assert!(!self.is_open());
        self.terminals.clear();
        // A predicate may answer otherwise next time, and a trace wants every step.
        if tables.features.predicates || self.stacks.events.is_some() {
            self.start_parsing(tables, real, None);
        } else {
            self.phase = Phase::Recalling(self.memo.root(real.top));
        }
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.phase = Phase::Closed;
    }

    /// How many tokens it has shifted.
    #[inline]
    pub(crate) fn token_count(&self) -> usize {
        self.terminals.len()
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        self.stacks.events.as_mut().map(core::mem::take).unwrap_or_default()
    }

    /// After the end of the input, which it may shift several times, the fork is never open.
    #[inline]
    pub(crate) fn feed(
        &mut self,
        environment: &mut Environment<'_>,
        terminal: Terminal,
    ) -> Progress {
        if let Phase::Recalling(parent) = self.phase
            && let Some((entry, is_last)) =
                self.memo.child(parent, terminal, environment.real.beneath)
        {
            self.phase = Phase::Recalling(entry);
            self.terminals.push(terminal);
            return if is_last { Progress::Resolved } else { Progress::Open };
        }
        self.stop_recalling(environment);
        let progress = self.parse(environment, terminal);
        if progress == Progress::Open {
            self.remember(environment.real, progress);
        }
        progress
    }

    /// Whether some stack can take `terminal`. Beyond the limit it says yes, and `feed` will fail.
    pub(crate) fn can_take(&mut self, tables: &Tables, real: View<'_>, terminal: Terminal) -> bool {
        let environment = &mut Environment { tables, real, predicates: None };
        self.stop_recalling(environment);
        if self.leader == Leader::Yacc && self.is_graph_behind() {
            let verdict = self.yacc.clone().feed_as_yacc(tables, real.beneath, terminal, |_| true);
            if verdict != Verdict::Rejected {
                return true;
            }
        }
        let events = self.stacks.events.take();
        let caught_up = self.catch_up(environment);
        self.stacks.events = events;
        match caught_up {
            Ok(true) => self.stacks.can_take(environment, terminal).unwrap_or(true),
            Ok(false) => false,
            Err(TooCostly) => true,
        }
    }

    /// Closes the fork, and gives the steps of its surviving stack. For a dead fork it picks one.
    /// Without `merges`, one reading stands for those that `%merge` would combine.
    #[inline]
    pub(crate) fn plan(
        &mut self,
        tables: &Tables,
        real: View<'_>,
        progress: Progress,
        merges: bool,
    ) -> Result<&[Step], PlanError> {
        if let Phase::Recalling(entry) = self.phase {
            self.close();
            return Ok(self.memo.plan(entry));
        }
        let policy = if !tables.features.strict_ambiguity || progress == Progress::Dead {
            Policy::Prefer
        } else if merges && tables.features.merges {
            Policy::Merge
        } else {
            Policy::Settle
        };
        let planned = self.make_plan(tables, policy);
        if planned.is_ok() && progress == Progress::Resolved {
            self.remember(real, progress);
        }
        self.close();
        planned.map(|()| &self.steps[..])
    }

    fn make_plan(&mut self, tables: &Tables, policy: Policy) -> Result<(), PlanError> {
        let top = match self.leader {
            Leader::Yacc => return Ok(()),
            Leader::Graph => self.stacks.first_top(),
            Leader::Accepting(top) => top,
        };
        self.steps.clear();
        plan::make(&self.stacks.graph, tables, top, policy, &mut self.planner, &mut self.steps)
    }

    fn start_parsing(&mut self, tables: &Tables, real: View<'_>, entry: Option<EntryId>) {
        self.phase = Phase::Parsing(entry);
        self.leader = if tables.features.strict_ambiguity { Leader::Graph } else { Leader::Yacc };
        self.stacks.reset(real);
        self.yacc.reset(real);
        self.steps.clear();
    }

    /// Begins the real work, with the terminals that the memo has known.
    fn stop_recalling(&mut self, environment: &mut Environment<'_>) {
        let Phase::Recalling(entry) = self.phase else { return };
        self.start_parsing(environment.tables, environment.real, Some(entry));
        let mut known = [Terminal::END; LONGEST_FORK];
        let known = &mut known[..self.terminals.len()];
        known.copy_from_slice(&self.terminals);
        self.terminals.clear();
        for &terminal in &*known {
            let progress = self.parse(environment, terminal);
            debug_assert_eq!(progress, Progress::Open);
        }
    }

    /// Adds the last terminal to the memo.
    fn remember(&mut self, real: View<'_>, progress: Progress) {
        let Phase::Parsing(Some(parent)) = self.phase else { return };
        let mut entry = None;
        if self.terminals.len() <= LONGEST_FORK
            && !self.is_graph_behind()
            && let Some(&terminal) = self.terminals.last()
        {
            let plan = if progress == Progress::Resolved { &self.steps[..] } else { &[] };
            entry = self.memo.add(parent, terminal, self.stacks.reached(real), plan);
        }
        self.phase = Phase::Parsing(entry);
    }

    fn is_graph_behind(&self) -> bool {
        self.stacks.token_count() < self.terminals.len()
    }

    fn parse(&mut self, environment: &mut Environment<'_>, terminal: Terminal) -> Progress {
        let steps_before = self.steps.len();
        let verdict = self.feed_yacc(environment, terminal);
        if verdict == Verdict::Accepted {
            let ends = self.steps[steps_before..].iter().filter(|it| matches!(it, Step::Shift(_)));
            self.terminals.extend(ends.map(|_| Terminal::END));
            return Progress::Accepted;
        }
        if self.terminals.len() > environment.tables.max_fork_steps {
            return Progress::TooCostly;
        }
        let has_yacc_shifted = verdict == Verdict::Shifted;
        let allowance = STEPS_BESIDE_YACC + STEPS_BESIDE_YACC_PER_TOKEN * self.terminals.len();
        if has_yacc_shifted && (self.is_graph_behind() || self.stacks.graph.steps() > allowance) {
            self.terminals.push(terminal);
            return Progress::Open;
        }

        let round = match self.catch_up(environment) {
            Ok(true) => self.stacks.feed(environment, terminal),
            Ok(false) => Ok(Round::Dies),
            Err(TooCostly) => Err(TooCostly),
        };
        if self.stacks.token_count() > self.terminals.len() {
            self.terminals.resize(self.stacks.token_count(), terminal);
            if !has_yacc_shifted {
                self.leader = Leader::Graph;
            }
        }
        match round {
            Ok(Round::Shifts) if self.stacks.is_single() => Progress::Resolved,
            Ok(Round::Shifts) => Progress::Open,
            Ok(Round::Accepts(top)) => {
                self.leader = Leader::Accepting(top);
                Progress::Accepted
            }
            Ok(Round::Dies) => {
                self.steps.truncate(steps_before);
                Progress::Dead
            }
            Err(TooCostly) if has_yacc_shifted => {
                self.terminals.push(terminal);
                Progress::Open
            }
            Err(TooCostly) => Progress::TooCostly,
        }
    }

    fn feed_yacc(&mut self, environment: &mut Environment<'_>, terminal: Terminal) -> Verdict {
        if self.leader != Leader::Yacc {
            return Verdict::Rejected;
        }
        let Environment { tables, real, .. } = *environment;
        self.yacc.feed_as_yacc(tables, real.beneath, terminal, |next| match next {
            Move::Shift(state) => {
                self.steps.push(Step::Shift(state));
                true
            }
            Move::Reduce(rule) => {
                self.steps.push(Step::Reduce(rule));
                environment.allows(rule)
            }
        })
    }

    /// Returns whether a stack is left. Yacc's was, but a predicate may have changed its answer.
    fn catch_up(&mut self, environment: &mut Environment<'_>) -> Result<bool, TooCostly> {
        while let Some(&terminal) = self.terminals.get(self.stacks.token_count()) {
            if self.stacks.feed(environment, terminal)? == Round::Dies {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
