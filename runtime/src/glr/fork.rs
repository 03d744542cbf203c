//! One fork, from its conflict until one stack is left.
//!
//! Four things can follow the tokens, the cheapest first:
//!
//! 1. The memo, for as long as it has seen the same fork before.
//! 2. A few plain stacks, until they give up.
//! 3. In `fallback` mode, the one stack that yacc would have had. Its steps are the plan for as
//!    long as it lives.
//! 4. The graph of all stacks. If that gets costly while yacc's stack lives, it falls behind, and
//!    only catches up should that stack die. So what yacc accepts gets yacc's value, in linear time.

use alloc::vec::Vec;
use core::mem;

use super::branches::{Branches, Survivors};
use super::environment::Environment;
use super::event::Event;
use super::graph::NodeId;
use super::memo::{EntryId, LONGEST_FORK, Memo};
use super::plan::{self, PlanError, Policy, Step};
use super::predicates::ProbeSpans;
use super::stacks::{Round, Stacks, TooCostly};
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
    /// The plain stacks are running.
    Branching,
    /// The graph is running, and in `fallback` mode yacc's stack.
    Parsing,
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
    /// Those that the graph has to catch up with, when it begins.
    earlier: Vec<Terminal>,
    branches: Branches,
    /// How many terminals the plain stacks have seen.
    branched: usize,
    stacks: Stacks,
    yacc: Probe,
    /// They are only kept if a predicate reads spans.
    yacc_spans: ProbeSpans,
    /// Those of yacc's stack, and in the end the plan.
    steps: Vec<Step>,
    planner: plan::Scratch,
    memo: Memo,
    /// The last entry that the memo has had for this fork, and the number of its terminals.
    known: Option<(EntryId, usize)>,
    /// For each terminal, how far down the real stack the fork had come, while it is still short.
    reaches: Vec<usize>,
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
            self.known = None;
            self.start_parsing(tables, real);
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

    /// Takes the terminal if the memo knows it. If not, it must be given to [`feed`](Self::feed).
    #[inline(always)]
    pub(crate) fn recall(&mut self, real: View<'_>, terminal: Terminal) -> Option<Progress> {
        let Phase::Recalling(parent) = self.phase else { return None };
        let (entry, is_last) = self.memo.child(parent, terminal, real.beneath)?;
        self.phase = Phase::Recalling(entry);
        self.terminals.push(terminal);
        Some(if is_last { Progress::Resolved } else { Progress::Open })
    }

    /// After the end of the input, which it may shift several times, the fork is never open.
    #[inline(always)]
    pub(crate) fn feed(
        &mut self,
        environment: &mut Environment<'_>,
        terminal: Terminal,
    ) -> Progress {
        let Environment { tables, real, .. } = *environment;
        if let Phase::Recalling(entry) = self.phase
            && Branches::suit(tables)
        {
            (self.phase, self.known) = (Phase::Branching, Some((entry, self.terminals.len())));
            self.branches.reset(real);
            self.reaches.clear();
            self.branched = 0;
        }
        if let Phase::Branching = self.phase
            && let Some(progress) = self.branch(tables, real, terminal)
        {
            return progress;
        }
        self.start_graph(environment);
        self.parse(environment, terminal)
    }

    /// Gives the plain stacks the terminals that the memo has known, and then this one.
    #[inline(always)]
    fn branch(&mut self, tables: &Tables, real: View<'_>, terminal: Terminal) -> Option<Progress> {
        self.terminals.push(terminal);
        loop {
            let survivors = self.branches.feed(tables, real.beneath, self.terminals[self.branched]);
            self.branched += 1;
            self.note_reach(self.branches.reach(real));
            match survivors {
                Survivors::Several if self.branched < self.terminals.len() => {}
                Survivors::Several => return Some(Progress::Open),
                Survivors::One => {
                    debug_assert_eq!(self.branched, self.terminals.len(), "the memo was open");
                    return Some(Progress::Resolved);
                }
                Survivors::OneAccepts => return Some(Progress::Accepted),
                Survivors::Unknown => break,
            }
        }
        self.terminals.pop();
        None
    }

    /// Whether some stack can take `terminal`. Beyond the limit it says yes, and `feed` will fail.
    /// It asks predicates only about the earlier tokens, if the graph has to catch up with those.
    pub(crate) fn can_take(
        &mut self,
        environment: &mut Environment<'_>,
        terminal: Terminal,
    ) -> bool {
        let Environment { tables, real, .. } = *environment;
        self.start_graph(environment);
        if self.leader == Leader::Yacc && self.is_graph_behind() {
            let verdict = self.yacc.clone().feed_as_yacc(tables, real.beneath, terminal, |_| true);
            if verdict != Verdict::Rejected {
                return true;
            }
        }
        let caught_up = self.catch_up_unobserved(environment);
        let environment = &mut Environment { tables, real, predicates: None };
        match caught_up {
            Ok(true) => self.stacks.can_take(environment, terminal).unwrap_or(true),
            Ok(false) => false,
            Err(TooCostly) => true,
        }
    }

    /// After this, [`can_take`](Self::can_take) needs no predicate.
    pub(crate) fn bring_up_to_date(&mut self, environment: &mut Environment<'_>) {
        self.start_graph(environment);
        _ = self.catch_up_unobserved(environment);
    }

    fn catch_up_unobserved(
        &mut self,
        environment: &mut Environment<'_>,
    ) -> Result<bool, TooCostly> {
        let events = self.stacks.events.take();
        let caught_up = self.catch_up(environment);
        self.stacks.events = events;
        caught_up
    }

    /// Closes the fork, and gives the steps of its surviving stack. For a dead fork it picks one.
    /// Without `merges`, one reading stands for those that `%merge` would combine.
    #[inline(always)]
    pub(crate) fn plan(
        &mut self,
        tables: &Tables,
        real: View<'_>,
        progress: Progress,
        merges: bool,
    ) -> Result<&[Step], PlanError> {
        match mem::take(&mut self.phase) {
            Phase::Recalling(entry) => return Ok(self.memo.plan(entry)),
            Phase::Branching => {
                self.steps.clear();
                self.branches.plan(tables, real, &self.terminals, &mut self.steps);
            }
            Phase::Parsing | Phase::Closed => self.plan_from_graph(tables, progress, merges)?,
        }
        if progress == Progress::Resolved && self.reaches.len() == self.terminals.len() {
            self.remember(real);
        }
        Ok(&self.steps)
    }

    fn plan_from_graph(
        &mut self,
        tables: &Tables,
        progress: Progress,
        merges: bool,
    ) -> Result<(), PlanError> {
        let top = match self.leader {
            Leader::Yacc => return Ok(()),
            Leader::Graph => self.stacks.first_top(),
            Leader::Accepting(top) => top,
        };
        let policy = if !tables.features.strict_ambiguity || progress == Progress::Dead {
            Policy::Prefer
        } else if merges && tables.features.merges {
            Policy::Merge
        } else {
            Policy::Settle
        };
        self.steps.clear();
        plan::make(&self.stacks.graph, tables, top, policy, &mut self.planner, &mut self.steps)
    }

    fn start_parsing(&mut self, tables: &Tables, real: View<'_>) {
        self.phase = Phase::Parsing;
        self.leader = if tables.features.strict_ambiguity { Leader::Graph } else { Leader::Yacc };
        self.stacks.reset(real);
        self.yacc.reset(real);
        self.yacc_spans.reset(real.beneath.len());
        self.steps.clear();
        self.reaches.clear();
    }

    /// Begins the graph, with the terminals that the memo or the plain stacks have taken.
    fn start_graph(&mut self, environment: &mut Environment<'_>) {
        match self.phase {
            Phase::Parsing | Phase::Closed => return,
            Phase::Recalling(entry) => self.known = Some((entry, self.terminals.len())),
            Phase::Branching => {}
        }
        self.start_parsing(environment.tables, environment.real);
        self.earlier.clear();
        mem::swap(&mut self.earlier, &mut self.terminals);
        for index in 0..self.earlier.len() {
            if self.parse(environment, self.earlier[index]) == Progress::TooCostly {
                // Yacc's stack has died, and the graph's next round is too costly again.
                self.leader = Leader::Graph;
                return self.terminals.extend(&self.earlier[self.terminals.len()..]);
            }
        }
    }

    #[inline(always)]
    fn note_reach(&mut self, reach: usize) {
        if self.reaches.len() < LONGEST_FORK {
            self.reaches.push(reach);
        }
    }

    /// Adds to the memo what it has not known of this fork.
    fn remember(&mut self, real: View<'_>) {
        let Some((mut parent, known_count)) = self.known else { return };
        for index in known_count..self.terminals.len() {
            let reached = &real.beneath[real.beneath.len() - self.reaches[index]..];
            let plan = if index + 1 == self.terminals.len() { &self.steps[..] } else { &[] };
            match self.memo.add(parent, self.terminals[index], reached, plan) {
                Some(entry) => parent = entry,
                None => return,
            }
        }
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
        if let Ok(Round::Shifts) = round
            && self.reaches.len() + 1 == self.terminals.len()
        {
            self.note_reach(self.stacks.reach());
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
        let token = self.terminals.len();
        self.yacc.feed_as_yacc(tables, real.beneath, terminal, |next| {
            let reading = environment.predicates.as_mut().filter(|it| it.read_spans());
            match next {
                Move::Shift(state) => {
                    self.steps.push(Step::Shift(state));
                    if let Some(predicates) = reading {
                        self.yacc_spans.shift(predicates, token);
                    }
                    true
                }
                Move::Reduce(rule) => {
                    self.steps.push(Step::Reduce(rule));
                    match reading {
                        Some(predicates) => self.yacc_spans.reduce(tables, predicates, rule, token),
                        None => environment.allows(rule),
                    }
                }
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
