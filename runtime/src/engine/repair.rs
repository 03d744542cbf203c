//! Finds the cheapest insertions and deletions that let parsing go on.
//!
//! This is CPCT+ from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers" (2020). It departs from the paper in three ways, so that results are repeatable and
//! safe: the budget counts steps and not time, one best repair is chosen and not all listed, and
//! only tokens that need no value are inserted.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

use crate::probe::{Probe, Verdict, View};
use crate::tables::{END, Tables};

/// A repair succeeds when so many tokens parse after it.
pub(super) const SHIFTS_FOR_SUCCESS: usize = 3;
/// A step is a reduction or the copy of a state, so it bounds memory too.
const STEPS_PER_ERROR: usize = 300_000;
pub(super) const STEPS_IN_TOTAL: usize = 5_000_000;
/// How far equally cheap repairs are followed, to see which lasts longest.
const RANKING_DISTANCE: usize = 250;
/// How far down the stack skipping looks for a state to go on in.
const SKIP_DEPTH: usize = 16;
const STEPS_PER_SKIP: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(usize),
    Delete,
    Keep,
}

pub(super) struct Input<'a> {
    pub tables: &'a Tables,
    pub stack: View<'a>,
    /// The terminal so many tokens after the error. It reads no further than it is asked to.
    pub terminal_at: &'a mut dyn FnMut(usize) -> usize,
}

/// A parser, some way into a repair.
#[derive(Clone)]
struct Configuration {
    /// `None` once it has accepted.
    stack: Option<Probe>,
    /// How many tokens it has kept or deleted.
    position: usize,
    edits: Vec<Edit>,
}

impl Configuration {
    fn trailing_shifts(&self) -> usize {
        self.edits.iter().rev().take_while(|&&edit| edit == Edit::Keep).count()
    }

    fn after(&self, edit: Edit, stack: Option<Probe>) -> Self {
        let position = self.position + usize::from(!matches!(edit, Edit::Insert(_)));
        Self { stack, position, edits: self.edits.iter().copied().chain([edit]).collect() }
    }

    /// Among equals: add punctuation rather than drop text, and drop text rather than add words.
    fn boldness(&self, tables: &Tables) -> usize {
        let weight = |edit: &Edit| match *edit {
            Edit::Keep => 0,
            Edit::Insert(terminal) if !tables.name(terminal).contains(char::is_alphanumeric) => 1,
            Edit::Delete => 2,
            Edit::Insert(_) => 3,
        };
        self.edits.iter().map(weight).sum()
    }
}

/// The stacks after `terminal`: several after a conflict, and `None` for one that accepts.
fn successors(
    tables: &Tables,
    real: &[u32],
    stack: &Probe,
    terminal: usize,
    budget: &mut usize,
) -> Vec<Option<Probe>> {
    let mut found = Vec::new();
    let mut pending = Vec::new();
    let mut next = Some((stack.clone(), tables.action(stack.top(), terminal)));
    while let Some((mut stack, action)) = next.filter(|_| *budget > 0) {
        *budget = budget.saturating_sub(stack.size());
        let spend = |_| {
            *budget = budget.saturating_sub(1);
            *budget > 0
        };
        match stack.take(tables, real, terminal, action, false, spend) {
            Verdict::Shifted => found.push(Some(stack)),
            Verdict::Accepted => found.push(None),
            Verdict::Rejected => {}
            // A cycle of conflicts is as endless as any other, and must not use up the budget.
            Verdict::Conflict(_) if pending.len() > SKIP_DEPTH => {}
            Verdict::Conflict(index) => {
                pending.splice(..0, tables.choices(index).map(|choice| (stack.clone(), choice)));
            }
        }
        next = pending.pop();
    }
    match tables.fallback(terminal) {
        Some(target) if found.is_empty() => successors(tables, real, stack, target, budget),
        _ => found,
    }
}

/// The best repair, if one is found in time. It takes its steps from `total_budget`.
pub(super) fn search(
    input: &mut Input<'_>,
    insertable: &[usize],
    total_budget: &mut usize,
) -> Option<Vec<Edit>> {
    let allowed = STEPS_PER_ERROR.min(*total_budget);
    let mut budget = allowed;
    let successes = cheapest(input, insertable, &mut budget);
    *total_budget -= allowed - budget;
    let mut edits = longest_lasting(input, successes)?.edits;
    edits.truncate(edits.iter().rposition(|&edit| edit != Edit::Keep)? + 1);
    Some(edits)
}

fn cheapest(input: &mut Input<'_>, insertable: &[usize], budget: &mut usize) -> Vec<Configuration> {
    let (tables, real) = (input.tables, input.stack.beneath);
    let start =
        Configuration { stack: Some(Probe::new(input.stack)), position: 0, edits: Vec::new() };
    let (mut level, mut seen) = (VecDeque::from([start]), BTreeSet::new());
    while !level.is_empty() && *budget > 0 {
        // Keeping a token is free. So all of one cost are tried before any edit is added.
        let (mut successes, mut failures) = (Vec::new(), Vec::new());
        while let Some(configuration) = level.pop_front() {
            let shifts = configuration.trailing_shifts();
            let Some(stack) = configuration.stack.as_ref().filter(|_| shifts < SHIFTS_FOR_SUCCESS)
            else {
                successes.push(configuration);
                continue;
            };
            let has_deleted = configuration.edits.last() == Some(&Edit::Delete);
            if seen.insert((configuration.position, shifts, has_deleted, stack.clone())) {
                let terminal = (input.terminal_at)(configuration.position);
                let kept = successors(tables, real, stack, terminal, budget);
                level.extend(kept.into_iter().map(|stack| configuration.after(Edit::Keep, stack)));
                failures.push((configuration, terminal, has_deleted));
            }
        }
        if !successes.is_empty() {
            return successes;
        }
        for (configuration, terminal, has_deleted) in failures {
            let Some(stack) = configuration.stack.as_ref().filter(|_| *budget > 0) else { break };
            *budget = budget.saturating_sub(configuration.edits.len());
            // A deletion and then an insertion is the same as the two the other way round.
            for &inserted in insertable.iter().filter(|_| !has_deleted) {
                let stacks = successors(tables, real, stack, inserted, budget);
                *budget = budget.saturating_sub(stacks.len() * configuration.edits.len());
                level.extend(
                    stacks
                        .into_iter()
                        .map(|stack| configuration.after(Edit::Insert(inserted), stack)),
                );
            }
            if terminal != END {
                level.push_back(configuration.after(Edit::Delete, Some(stack.clone())));
            }
        }
    }
    Vec::new()
}

/// Parses on with all the repairs side by side, until they are one or the same.
fn longest_lasting(input: &mut Input<'_>, mut alive: Vec<Configuration>) -> Option<Configuration> {
    let (tables, real) = (input.tables, input.stack.beneath);
    alive.sort_by_key(|configuration| configuration.boldness(tables));
    let first = alive.iter().map(|configuration| configuration.position).min()?;
    let mut budget = STEPS_PER_ERROR;
    for position in first..first + RANKING_DISTANCE {
        if alive.len() == 1 || alive[0].stack.is_none() {
            break;
        }
        let terminal = (input.terminal_at)(position);
        let (mut next, mut seen) = (Vec::new(), BTreeSet::new());
        for configuration in &alive {
            let stacks = match &configuration.stack {
                Some(stack) if configuration.position == position => {
                    successors(tables, real, stack, terminal, &mut budget)
                }
                stack => [stack.clone()].into(),
            };
            let position = configuration.position.max(position + 1);
            let distinct =
                stacks.into_iter().filter(|stack| seen.insert((position, stack.clone())));
            next.extend(distinct.map(|stack| Configuration {
                stack,
                position,
                edits: configuration.edits.clone(),
            }));
        }
        if next.is_empty() {
            break;
        }
        alive = next;
    }
    alive.into_iter().next()
}

/// How many states to pop so that the `ahead` tokens parse, if that is few.
pub(super) fn states_to_pop(tables: &Tables, stack: View<'_>, ahead: &[usize]) -> Option<usize> {
    let depth = stack.beneath.len();
    (0..=depth.min(SKIP_DEPTH)).chain([depth.saturating_sub(1), depth]).find(|&popped| {
        let top = stack.beneath.get(depth - popped).map_or(stack.top, |&state| state as usize);
        if tables.action(top, ahead[0]) == crate::tables::Action::Error
            && tables.fallback(ahead[0]).is_none()
        {
            return false;
        }
        let mut stacks =
            Vec::from([Some(Probe::new(View { beneath: &stack.beneath[..depth - popped], top }))]);
        let mut budget = STEPS_PER_SKIP;
        for &terminal in ahead {
            let step = |probe: Option<Probe>| match probe {
                Some(probe) => successors(tables, stack.beneath, &probe, terminal, &mut budget),
                None => [None].into(),
            };
            stacks = stacks.into_iter().flat_map(step).collect();
        }
        !stacks.is_empty()
    })
}

/// "missing ')' before ';'", "remove ','", "remove ':' and insert ','". `ahead` are the terminals
/// from the error on.
pub(super) fn describe(tables: &Tables, edits: &[Edit], ahead: Vec<usize>) -> String {
    let (mut message, mut position) = (String::new(), 0);
    for run in edits.chunk_by(|first, second| (*first == Edit::Keep) == (*second == Edit::Keep)) {
        let passed = run.iter().filter(|edit| !matches!(edit, Edit::Insert(_))).count();
        let names = |terminals: &[usize]| {
            terminals.iter().map(|&it| tables.name(it)).collect::<Vec<_>>().join(" ")
        };
        let inserted = run
            .iter()
            .filter_map(|edit| if let Edit::Insert(it) = edit { Some(*it) } else { None });
        let (inserted, removed) =
            (names(&inserted.collect::<Vec<_>>()), names(&ahead[position..position + passed]));
        position += passed;
        if run[0] == Edit::Keep {
            continue;
        }
        message.push_str(if message.is_empty() { "" } else { ", then " });
        message += &match (inserted.is_empty(), ahead.get(position)) {
            (true, _) => ["remove ", &removed].concat(),
            _ if passed > 0 => ["remove ", &removed, " and insert ", &inserted].concat(),
            (_, Some(&next)) if next != END => {
                ["missing ", &inserted, " before ", tables.name(next)].concat()
            }
            _ => ["missing ", &inserted].concat(),
        };
    }
    message
}
