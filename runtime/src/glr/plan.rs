//! Chooses among the readings in the forest, and lists the steps that evaluate the chosen ones.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::graph::{BEFORE_FORK, Graph, NONE, Pack, TOKEN};
use crate::tables::{Numbers, Tables};

/// An error shows so many symbols of each reading.
const SHOWN_SYMBOLS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Shift the next token, and go to this target.
    Shift(u32),
    Reduce(u32),
    /// Move the top symbol into this slot.
    Save(u32),
    /// Copy the top symbol into this slot.
    Keep(u32),
    /// Move the symbol in this slot onto the stack.
    Restore(u32),
    /// Copy the symbol in a slot onto the stack. In this reading it leads to `target`.
    Share {
        slot: u32,
        target: u32,
    },
    /// Merge the value in slot `first` with that of the top symbol.
    Merge {
        rule: u32,
        first: u32,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Ambiguity {
    pub positions: Range<usize>,
    pub message: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    /// Ambiguity that `%dprec` and `%merge` do not settle is an error.
    pub is_strict: bool,
    /// Readings that `%merge` covers are all evaluated. If not, the first stands for them.
    pub merges: bool,
}

/// A rule, with an edge for each of its symbols.
type Reading = (u32, Vec<u32>);

#[derive(Clone, Copy, Debug)]
enum Task {
    Evaluate(u32),
    Emit(Step),
    /// The value of this edge is now on top of the stack.
    Finish(u32),
}

/// What has one value. A token has an edge in each stack that shifts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Identity {
    Token { position: usize },
    Edge(u32),
}

impl Identity {
    fn of(graph: &Graph, edge: u32) -> Self {
        match graph.edges[edge as usize].derivations {
            TOKEN => Self::Token { position: graph.extent(edge).start },
            _ => Self::Edge(edge),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Status {
    Evaluating,
    /// Its value is on top after so many steps. The slot keeps it, once it is needed again.
    Evaluated {
        steps: usize,
        slot: Option<u32>,
    },
}

/// It holds only scratch space, which is kept from one fork to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Planner {
    tasks: Vec<Task>,
    /// Only what `%merge` could share, or a cycle reach again.
    statuses: BTreeMap<Identity, Status>,
    /// How many merges are being evaluated.
    open_merges: usize,
    /// The `Keep` steps, each after so many other steps.
    keeps: Vec<(usize, u32)>,
    slot_count: u32,
}

impl Planner {
    /// Appends the steps for the stack that ends in `top`.
    pub fn plan(
        &mut self,
        graph: &Graph,
        tables: &Tables,
        top: u32,
        policy: Policy,
        steps: &mut Vec<Step>,
    ) -> Result<(), Option<Ambiguity>> {
        self.tasks.clear();
        self.statuses.clear();
        self.keeps.clear();
        let mut node = &graph.nodes[top as usize];
        while !node.is_real {
            self.tasks.push(Task::Evaluate(node.first_edge));
            node = &graph.nodes[graph.edges[node.first_edge as usize].lower as usize];
        }
        // The symbols that reductions take from the real stack get the first slots, top first.
        let real_count = graph.real_depth - node.position;
        (self.slot_count, self.open_merges) = (real_count, 0);
        if policy.merges {
            steps.extend((0..real_count).map(Step::Save));
        }

        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate(edge) => self.evaluate(graph, tables, edge, policy, steps)?,
                Task::Emit(step) => {
                    self.open_merges -= usize::from(matches!(step, Step::Merge { .. }));
                    steps.push(step);
                }
                // An empty symbol can occur twice in one tree, so its actions run each time.
                Task::Finish(edge) if graph.extent(edge).is_empty() => {
                    _ = self.statuses.remove(&Identity::of(graph, edge))
                }
                Task::Finish(edge) => {
                    self.statuses.insert(
                        Identity::of(graph, edge),
                        Status::Evaluated { steps: steps.len(), slot: None },
                    );
                }
            }
            if steps.len() + self.tasks.len() > tables.max_fork_steps {
                return Err(None);
            }
        }
        if !self.keeps.is_empty() {
            self.keeps.sort_unstable();
            let mut keeps = self.keeps.iter().peekable();
            for (index, step) in core::mem::take(steps).into_iter().enumerate() {
                while let Some(&(_, slot)) = keeps.next_if(|(after, _)| *after == index) {
                    steps.push(Step::Keep(slot));
                }
                steps.push(step);
            }
        }
        Ok(())
    }

    fn new_slot(&mut self) -> u32 {
        self.slot_count += 1;
        self.slot_count - 1
    }

    fn evaluate(
        &mut self,
        graph: &Graph,
        tables: &Tables,
        edge: u32,
        policy: Policy,
        steps: &mut Vec<Step>,
    ) -> Result<(), Option<Ambiguity>> {
        if self.open_merges > 0 || policy.is_strict && tables.features.cycles {
            match self.statuses.insert(Identity::of(graph, edge), Status::Evaluating) {
                None => self.tasks.push(Task::Finish(edge)),
                Some(Status::Evaluating) => {
                    let readings =
                        readings(graph, graph.list(graph.edges[edge as usize].derivations), 2);
                    return Err(Some(ambiguity(graph, tables, edge, &readings)));
                }
                Some(Status::Evaluated { steps: after, slot }) => {
                    let slot = slot.unwrap_or_else(|| {
                        self.keeps.push((after, self.slot_count));
                        self.new_slot()
                    });
                    self.statuses.insert(
                        Identity::of(graph, edge),
                        Status::Evaluated { steps: after, slot: Some(slot) },
                    );
                    steps.push(Step::Share { slot, target: graph.target(edge) });
                    return Ok(());
                }
            }
        }
        match graph.edges[edge as usize].derivations {
            TOKEN => steps.push(Step::Shift(graph.target(edge))),
            BEFORE_FORK if policy.merges => {
                steps.push(Step::Restore(graph.real_depth - graph.extent(edge).end as u32));
            }
            BEFORE_FORK => {}
            _ if policy.is_strict => return self.settle(graph, tables, edge, policy),
            derivations => {
                self.schedule_preferred(graph, tables, preferred(graph, tables, derivations))
            }
        }
        Ok(())
    }

    fn schedule_preferred(&mut self, graph: &Graph, tables: &Tables, derivation: Pack) {
        self.tasks.push(Task::Emit(Step::Reduce(derivation.label)));
        let start = self.tasks.len();
        self.tasks.extend(preferred_edges(graph, tables, derivation.rest).map(Task::Evaluate));
        self.tasks[start..].reverse();
    }

    /// Applies `%dprec`, and then `%merge` to the readings that are left.
    fn settle(
        &mut self,
        graph: &Graph,
        tables: &Tables,
        edge: u32,
        policy: Policy,
    ) -> Result<(), Option<Ambiguity>> {
        let derivations = graph.edges[edge as usize].derivations;
        let of_rule = |numbers: &Numbers, rule: u32| {
            if numbers.is_empty() { 0 } else { numbers.get(rule as usize) }
        };
        let precedence = |pack: &Pack| of_rule(&tables.dynamic_precedences, pack.label);
        let highest = graph.list(derivations).map(|pack| precedence(&pack)).max().unwrap_or(0);
        let candidates =
            graph.list(derivations).filter(|pack| [0, highest].contains(&precedence(pack)));
        if let (Some(only), 1) = (candidates.clone().next(), candidates.clone().count())
            && has_one_reading(graph, only.rest)
        {
            self.schedule_preferred(graph, tables, only);
            return Ok(());
        }

        let mut mergers = candidates.clone().map(|pack| of_rule(&tables.mergers, pack.label));
        if !mergers.next().is_some_and(|first| first != 0 && mergers.all(|other| other == first)) {
            return Err(Some(ambiguity(graph, tables, edge, &readings(graph, candidates, 2))));
        }
        if !policy.merges {
            candidates.take(1).for_each(|first| self.schedule_preferred(graph, tables, first));
            return Ok(());
        }
        let most = tables.max_fork_steps / 16 + 2;
        let mut readings = readings(graph, candidates, most);
        if readings.len() == most {
            return Err(None);
        }
        // Bison merges from the last reading found to the first, which here heads the list.
        readings.rotate_left(1);
        let first = self.new_slot();
        self.open_merges += readings.len() - 1;
        for (index, (rule, edges)) in readings.into_iter().enumerate().rev() {
            self.tasks.extend((index > 0).then_some(Task::Emit(Step::Merge { rule, first })));
            self.tasks.push(Task::Emit(Step::Reduce(rule)));
            self.tasks.extend(edges.into_iter().rev().map(Task::Evaluate));
            self.tasks.extend((index > 0).then_some(Task::Emit(Step::Save(first))));
        }
        Ok(())
    }
}

/// The derivation whose last symbol is longest, as shifting would have it, and then the earliest
/// rule. Where the grammar has cycles only the first found is sure to end.
fn preferred(graph: &Graph, tables: &Tables, derivations: u32) -> Pack {
    let first = graph.packs[derivations as usize];
    if first.next == NONE || tables.features.cycles {
        return first;
    }
    let last_start = |pack: &Pack| {
        preferred_edges(graph, tables, pack.rest).last().map(|edge| graph.extent(edge).start)
    };
    graph.list(derivations).min_by_key(|pack| (last_start(pack), pack.label)).unwrap_or(first)
}

/// The reading of a rule in which each symbol, from the left, is as short as it can be.
fn preferred_edges(graph: &Graph, tables: &Tables, suffixes: u32) -> impl Iterator<Item = u32> {
    let choose = |suffixes: u32| match *graph.packs.get(suffixes as usize)? {
        first if first.next == NONE || tables.features.cycles => Some(first),
        _ => graph.list(suffixes).min_by_key(|pack| graph.extent(pack.label).end),
    };
    core::iter::successors(choose(suffixes), move |pack| choose(pack.rest)).map(|pack| pack.label)
}

pub(super) fn has_one_reading(graph: &Graph, mut suffixes: u32) -> bool {
    while let Some(pack) = graph.packs.get(suffixes as usize) {
        if pack.next != NONE {
            return false;
        }
        suffixes = pack.rest;
    }
    true
}

/// The first `most` readings of some derivations.
pub(super) fn readings(
    graph: &Graph,
    derivations: impl Iterator<Item = Pack>,
    most: usize,
) -> Vec<Reading> {
    let mut found = Vec::new();
    for derivation in derivations {
        // The packs chosen so far: an odometer whose last wheel turns first.
        let mut chosen = Vec::from([Pack { next: NONE, ..derivation }]);
        while let Some(&last) = chosen.last().filter(|_| found.len() < most) {
            if let Some(&pack) = graph.packs.get(last.rest as usize) {
                chosen.push(pack);
                continue;
            }
            found.push((derivation.label, chosen[1..].iter().map(|pack| pack.label).collect()));
            while let Some(pack) = chosen.pop() {
                if let Some(&next) = graph.packs.get(pack.next as usize) {
                    chosen.push(next);
                    break;
                }
            }
        }
    }
    found
}

fn ambiguity(graph: &Graph, tables: &Tables, edge: u32, readings: &[Reading]) -> Ambiguity {
    let mut message =
        ["ambiguous ", tables.name(graph.symbol(tables, edge)), ": it reads"].concat();
    for (index, reading) in readings.iter().enumerate() {
        message += if index == 0 { " as " } else { " and as " };
        draw(graph, tables, reading, &mut message);
    }
    Ambiguity { positions: graph.extent(edge), message }
}

/// Writes a reading as `(left symbol …)`. What was parsed before the fork is only named.
fn draw(graph: &Graph, tables: &Tables, (rule, edges): &Reading, text: &mut String) {
    *text += &["(", tables.name(tables.left(*rule as usize))].concat();
    let mut pending: Vec<Option<u32>> =
        [None].into_iter().chain(edges.iter().rev().copied().map(Some)).collect();
    let mut shown = 0;
    while let Some(next) = pending.pop() {
        let Some(edge) = next else {
            text.push(')');
            continue;
        };
        let symbol = graph.symbol(tables, edge);
        if tables.is_hidden(symbol) {
            continue;
        }
        shown += 1;
        let derivation = graph.list(graph.edges[edge as usize].derivations).take(1);
        match readings(graph, derivation, 1).pop().filter(|_| shown < SHOWN_SYMBOLS) {
            Some((_, edges)) => {
                *text += &[" (", tables.name(symbol)].concat();
                pending.push(None);
                pending.extend(edges.into_iter().rev().map(Some));
            }
            None => *text += &[" ", tables.name(symbol)].concat(),
        }
    }
}
