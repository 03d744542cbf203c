//! Finds the cheapest insertions and deletions that let parsing go on.
//!
//! The search is breadth-first by the number of edits, on probes of the real stack. A repair
//! succeeds once three tokens parse after it, and of those that do, the one wins that then parses
//! furthest.
//!
//! This is CPCT+ from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers" (2020). It departs from the paper in three ways, so that results are repeatable and
//! safe: the budget counts steps and not time, one best repair is chosen and not all listed, and
//! only tokens that need no value are inserted.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

use crate::index::{State, Terminal};
use crate::tables::probe::{Move, Probe, Verdict, View};
use crate::tables::{Action, Tables};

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
/// A cycle of conflicts is as endless as any other, and must not use up the budget. So on one token
/// only so many choices may wait, and only so many conflicts are followed.
const MOST_WAITING_CHOICES: usize = 16;
const MOST_CONFLICTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(Terminal),
    Delete,
    Keep,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Parser {
    Accepted,
    Reading(Probe),
}

/// A parser, some way into a repair.
#[derive(Clone)]
struct Configuration {
    parser: Parser,
    /// How many tokens it has kept or deleted.
    position: usize,
    edits: Vec<Edit>,
}

impl Configuration {
    fn trailing_shifts(&self) -> usize {
        self.edits.iter().rev().take_while(|&&edit| edit == Edit::Keep).count()
    }

    fn has_just_deleted(&self) -> bool {
        self.edits.last() == Some(&Edit::Delete)
    }

    fn after(&self, edit: Edit, parser: Parser) -> Self {
        let position = self.position + usize::from(!matches!(edit, Edit::Insert(_)));
        Self { parser, position, edits: self.edits.iter().copied().chain([edit]).collect() }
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

/// Tries tokens on probes of one stack, within a budget.
struct Explorer<'a> {
    tables: &'a Tables,
    real: &'a [State],
    budget: usize,
}

impl Explorer<'_> {
    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
    }

    /// The parsers after a token of the input, which may fall back.
    fn read(&mut self, probe: &Probe, terminal: Terminal) -> Vec<Parser> {
        let found = self.successors(probe, terminal);
        match self.tables.fallback(terminal) {
            Some(other) if found.is_empty() => self.successors(probe, other),
            _ => found,
        }
    }

    /// The parsers after `terminal`: none, one, or after a conflict several.
    fn successors(&mut self, probe: &Probe, terminal: Terminal) -> Vec<Parser> {
        let Self { tables, real, .. } = *self;
        let (mut found, mut waiting, mut conflicts) = (Vec::new(), Vec::new(), 0);
        let mut next = Some((probe.clone(), tables.action(probe.top(), terminal)));
        while self.budget > 0
            && let Some((mut probe, action)) = next
        {
            self.spend(probe.size());
            let verdict = probe.feed(tables, real, terminal, action, |next| match next {
                Move::Shift(_) => true,
                Move::Reduce(_) => {
                    self.spend(1);
                    self.budget > 0
                }
            });
            match verdict {
                Verdict::Shifted => found.push(Parser::Reading(probe)),
                Verdict::Accepted => return Vec::from([Parser::Accepted]),
                Verdict::Conflict(conflict)
                    if waiting.len() <= MOST_WAITING_CHOICES && conflicts < MOST_CONFLICTS =>
                {
                    conflicts += 1;
                    waiting.splice(..0, tables.choices(conflict).map(|it| (probe.clone(), it)));
                }
                Verdict::Conflict(_) | Verdict::Rejected => {}
            }
            next = waiting.pop();
        }
        found
    }
}

/// The best repair, if one is found in time. It takes its steps from `total_budget`.
///
/// `terminal_at` gives the terminal so many tokens after the error, and is asked no further ahead
/// than is needed.
pub(super) fn search(
    tables: &Tables,
    stack: View<'_>,
    terminal_at: &mut dyn FnMut(usize) -> Terminal,
    insertable: &[Terminal],
    total_budget: &mut usize,
) -> Option<Vec<Edit>> {
    let allowed = STEPS_PER_ERROR.min(*total_budget);
    let mut explorer = Explorer { tables, real: stack.beneath, budget: allowed };
    let successes = cheapest(&mut explorer, Probe::new(stack), terminal_at, insertable);
    *total_budget -= allowed - explorer.budget;
    explorer.budget = STEPS_PER_ERROR;
    let mut edits = longest_lasting(&mut explorer, successes, terminal_at)?.edits;
    edits.truncate(edits.iter().rposition(|&edit| edit != Edit::Keep)? + 1);
    Some(edits)
}

fn cheapest(
    explorer: &mut Explorer<'_>,
    start: Probe,
    terminal_at: &mut dyn FnMut(usize) -> Terminal,
    insertable: &[Terminal],
) -> Vec<Configuration> {
    let start = Configuration { parser: Parser::Reading(start), position: 0, edits: Vec::new() };
    let (mut level, mut seen) = (VecDeque::from([start]), BTreeSet::new());
    while !level.is_empty() && explorer.budget > 0 {
        // Keeping a token is free. So all of one cost are tried before any edit is added.
        let (mut successes, mut failures) = (Vec::new(), Vec::new());
        while let Some(configuration) = level.pop_front() {
            let shifts = configuration.trailing_shifts();
            let probe = match &configuration.parser {
                Parser::Reading(probe) if shifts < SHIFTS_FOR_SUCCESS => probe,
                _ => {
                    successes.push(configuration);
                    continue;
                }
            };
            let position = configuration.position;
            if seen.insert((position, shifts, configuration.has_just_deleted(), probe.clone())) {
                let terminal = terminal_at(position);
                for parser in explorer.read(probe, terminal) {
                    level.push_back(configuration.after(Edit::Keep, parser));
                }
                failures.push((configuration, terminal));
            }
        }
        if !successes.is_empty() {
            return successes;
        }
        for (configuration, terminal) in failures {
            if explorer.budget == 0 {
                break;
            }
            add_edits(explorer, &configuration, terminal, insertable, &mut level);
        }
    }
    Vec::new()
}

/// Adds to `level` what one more edit, before `next` or of it, makes of a configuration.
fn add_edits(
    explorer: &mut Explorer<'_>,
    configuration: &Configuration,
    next: Terminal,
    insertable: &[Terminal],
    level: &mut VecDeque<Configuration>,
) {
    let Parser::Reading(probe) = &configuration.parser else { return };
    explorer.spend(configuration.edits.len());
    // A deletion and then an insertion is the same as the two the other way round.
    if !configuration.has_just_deleted() {
        for &inserted in insertable {
            for parser in explorer.successors(probe, inserted) {
                explorer.spend(configuration.edits.len());
                level.push_back(configuration.after(Edit::Insert(inserted), parser));
            }
        }
    }
    if next != Terminal::END {
        level.push_back(configuration.after(Edit::Delete, configuration.parser.clone()));
    }
}

/// Parses on with all the repairs side by side, until they are one or the same.
fn longest_lasting(
    explorer: &mut Explorer<'_>,
    mut alive: Vec<Configuration>,
    terminal_at: &mut dyn FnMut(usize) -> Terminal,
) -> Option<Configuration> {
    alive.sort_by_key(|configuration| configuration.boldness(explorer.tables));
    let first = alive.iter().map(|configuration| configuration.position).min()?;
    for position in first..first + RANKING_DISTANCE {
        if alive.len() == 1 || alive[0].parser == Parser::Accepted {
            break;
        }
        let terminal = terminal_at(position);
        let (mut next, mut seen) = (Vec::new(), BTreeSet::new());
        for configuration in &alive {
            let parsers = match &configuration.parser {
                Parser::Reading(probe) if configuration.position == position => {
                    explorer.read(probe, terminal)
                }
                parser => Vec::from([parser.clone()]),
            };
            let position = configuration.position.max(position + 1);
            for parser in parsers {
                if seen.insert((position, parser.clone())) {
                    let edits = configuration.edits.clone();
                    next.push(Configuration { parser, position, edits });
                }
            }
        }
        if next.is_empty() {
            break;
        }
        alive = next;
    }
    alive.into_iter().next()
}

/// How many states to pop so that the `ahead` tokens parse, if that is few or nearly all.
pub(super) fn states_to_pop(tables: &Tables, stack: View<'_>, ahead: &[Terminal]) -> Option<usize> {
    let depth = stack.beneath.len();
    let mut counts = (0..=depth.min(SKIP_DEPTH)).chain([depth.saturating_sub(1), depth]);
    counts.find(|&count| parses(tables, stack.without(count), ahead))
}

fn parses(tables: &Tables, stack: View<'_>, ahead: &[Terminal]) -> bool {
    // Most states are ruled out without an allocation.
    if tables.action(stack.top, ahead[0]) == Action::Error && tables.fallback(ahead[0]).is_none() {
        return false;
    }
    let mut explorer = Explorer { tables, real: stack.beneath, budget: STEPS_PER_SKIP };
    let mut parsers = Vec::from([Parser::Reading(Probe::new(stack))]);
    for &terminal in ahead {
        let mut next = Vec::new();
        for parser in parsers {
            match parser {
                Parser::Reading(probe) => next.extend(explorer.read(&probe, terminal)),
                Parser::Accepted => return true,
            }
        }
        parsers = next;
    }
    !parsers.is_empty()
}

/// "missing ')' before ';'", "remove ','", "remove ':' and insert ','". `ahead` are the terminals
/// from the error on.
pub(super) fn describe(tables: &Tables, edits: &[Edit], mut ahead: &[Terminal]) -> String {
    let mut message = String::new();
    for run in edits.chunk_by(|first, second| (*first == Edit::Keep) == (*second == Edit::Keep)) {
        let (mut inserted, mut removed) = (Vec::new(), Vec::new());
        for &edit in run {
            match edit {
                Edit::Insert(terminal) => inserted.push(tables.name(terminal)),
                Edit::Delete => {
                    removed.push(tables.name(ahead[0]));
                    ahead = &ahead[1..];
                }
                Edit::Keep => ahead = &ahead[1..],
            }
        }
        if run[0] == Edit::Keep {
            continue;
        }
        if !message.is_empty() {
            message += ", then ";
        }
        let (inserted, removed) = (inserted.join(" "), removed.join(" "));
        message += &match ahead.first() {
            _ if inserted.is_empty() => ["remove ", &removed].concat(),
            _ if !removed.is_empty() => ["remove ", &removed, " and insert ", &inserted].concat(),
            Some(&next) if next != Terminal::END => {
                ["missing ", &inserted, " before ", tables.name(next)].concat()
            }
            _ => ["missing ", &inserted].concat(),
        };
    }
    message
}
