//! Finds the cheapest insertions and deletions that let parsing go on.
//!
//! The search is breadth-first by the number of edits, on probes of the real stack. A repair
//! succeeds once three tokens parse after it, and of those that do, the one wins that then parses
//! furthest.
//!
//! This is CPCT+ from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers" (2020). It departs from the paper so that results are repeatable: the budget counts
//! steps and not time, and of the best repairs it gives the one that people need most often.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::mem;

use super::explorer::{Explorer, Parser, Upcoming, parses};
use crate::index::Terminal;
use crate::tables::probe::{Probe, View};
use crate::tables::{Role, Tables};

/// A repair succeeds when so many tokens parse after it.
pub(crate) const SHIFTS_FOR_SUCCESS: usize = 3;
const STEPS_PER_ERROR: usize = 300_000;
pub(crate) const STEPS_IN_TOTAL: usize = 5_000_000;
/// How far equally cheap repairs are followed, to see which lasts longest.
const RANKING_DISTANCE: usize = 250;
/// A repair that fails again within so many tokens may have been the wrong one.
const SOON: usize = 16;
/// How far down the stack skipping looks for a state to go on in.
const SKIP_DEPTH: usize = 16;
/// It makes a deletion less likely than any insertion.
const JOINING_WEIGHT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    Insert(Terminal),
    Delete,
    Keep,
    /// This closer goes before the last so many tokens that have been shifted. It is the only edit.
    InsertEarlier(Terminal, usize),
}

/// What a repair may do.
#[derive(Clone)]
pub(crate) struct Options {
    pub insertable: Vec<Terminal>,
    /// The last tokens on the stack, which can be taken back.
    pub last_tokens: Vec<Terminal>,
    /// Whether the indentation says that a pair should have been closed by now.
    pub is_dedented: bool,
    /// Whether to delete the lookahead would join two elements of a list.
    pub keeps_apart: bool,
    /// The index of a token that must not be deleted.
    pub kept: Option<usize>,
}

/// Why the search asks for a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A repair may keep or delete it.
    Editing,
    /// It only helps to choose among repairs, so a good guess will do.
    Ranking,
}

/// Gives the token so many places after the error. It is asked no further ahead than is needed.
type Ahead<'a> = &'a mut dyn FnMut(usize, Purpose) -> Upcoming;

impl Edit {
    /// How unlikely it is that this is what the author has to do.
    fn weight(self, tables: &Tables, is_dedented: bool) -> usize {
        let terminal = match self {
            Self::Keep => return 0,
            Self::InsertEarlier(..) => return 15,
            Self::Delete => return 25,
            Self::Insert(terminal) => terminal,
        };
        match tables.guide.role(terminal) {
            Some(Role::Closer) if is_dedented => 9,
            Some(Role::Terminator) => 10,
            Some(Role::Separator) => 11,
            Some(Role::Closer) => 12,
            Some(Role::Link) => 13,
            Some(Role::Operator) => 20,
            Some(Role::Opener) => 21,
            Some(Role::Placeholder) => 30,
            Some(Role::Value) => 31,
            Some(Role::WordOperator) => 32,
            Some(Role::Keyword) => 33,
            // Format 1 has only the names.
            None if tables.name(terminal).contains(char::is_alphanumeric) => 33,
            None => 20,
        }
    }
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
    fn new(stack: View<'_>) -> Self {
        Self { parser: Parser::Reading(Probe::new(stack)), position: 0, edits: Vec::new() }
    }

    fn trailing_shifts(&self) -> usize {
        self.edits.iter().rev().take_while(|&&edit| edit == Edit::Keep).count()
    }

    fn has_just_deleted(&self) -> bool {
        self.edits.last() == Some(&Edit::Delete)
    }

    fn after(&self, edit: Edit, parser: Parser) -> Self {
        let position = self.position + usize::from(matches!(edit, Edit::Keep | Edit::Delete));
        Self { parser, position, edits: self.edits.iter().copied().chain([edit]).collect() }
    }

    fn weight(&self, tables: &Tables, options: &Options) -> usize {
        let joins = options.keeps_apart && self.edits.first() == Some(&Edit::Delete);
        let weights = self.edits.iter().map(|edit| edit.weight(tables, options.is_dedented));
        weights.sum::<usize>() + if joins { JOINING_WEIGHT } else { 0 }
    }
}

/// The best repair, if one is found in time. It takes its steps from `total_budget`.
pub(crate) fn search(
    tables: &Tables,
    stack: View<'_>,
    ahead: Ahead<'_>,
    mut options: Options,
    total_budget: &mut usize,
) -> Option<Vec<Edit>> {
    let is_separator = |terminal| tables.guide.role(terminal) == Some(Role::Separator);
    sort_by_key(&mut options.insertable, |&it| usize::from(!is_separator(it)));
    let allowed = STEPS_PER_ERROR.min(*total_budget);
    let mut explorer = Explorer { tables, real: stack.beneath, budget: allowed };
    let mut successes = cheapest(&mut explorer, stack, ahead, &options);
    sort_by_key(&mut successes, |it| it.weight(tables, &options));
    *total_budget -= allowed - explorer.budget;
    explorer.budget = STEPS_PER_ERROR;
    let Configuration { parser, position, mut edits } =
        longest_lasting(&mut explorer, successes, ahead)?;
    edits.truncate(edits.iter().rposition(|&edit| edit != Edit::Keep)? + 1);

    let rest = &mut |index| ahead(position + index, Purpose::Ranking);
    let reached = position + explorer.passed([parser].into(), SOON.saturating_sub(position), rest);
    if reached < SOON {
        let cost = edits.iter().filter(|&&edit| edit != Edit::Keep).count();
        let ending =
            ending(&mut explorer, stack, ahead, &options, cost + 1, reached + SHIFTS_FOR_SUCCESS);
        return ending.or(Some(edits));
    }
    Some(edits)
}

/// Up to `most` closers and terminators after which `count` tokens parse. Where the cheapest repair
/// only leads to the next error, as `,` does in `f(a ⏎ g(b);`, these cost no more than both together.
fn ending(
    explorer: &mut Explorer<'_>,
    stack: View<'_>,
    ahead: Ahead<'_>,
    options: &Options,
    most: usize,
    count: usize,
) -> Option<Vec<Edit>> {
    let ends = |&it: &Terminal| {
        matches!(explorer.tables.guide.role(it), Some(Role::Closer | Role::Terminator))
    };
    let insertable = options.insertable.iter().copied().filter(ends).collect();
    let options = Options { insertable, ..options.clone() };
    let mut level = Vec::from([Configuration::new(stack)]);
    for _ in 0..most {
        for configuration in mem::take(&mut level) {
            add_edits(explorer, &configuration, Terminal::END, &options, &mut level);
        }
        let ahead = &mut |index| ahead(index, Purpose::Ranking);
        if let Some(found) = level
            .iter()
            .find(|it| explorer.passed([it.parser.clone()].into(), count, ahead) == count)
        {
            return Some(found.edits.clone());
        }
    }
    None
}

fn cheapest(
    explorer: &mut Explorer<'_>,
    stack: View<'_>,
    ahead: Ahead<'_>,
    options: &Options,
) -> Vec<Configuration> {
    let mut earlier = earlier_closers(explorer, stack, options);
    let (mut edited, mut seen) = (Vec::from([Configuration::new(stack)]), BTreeSet::new());
    while !edited.is_empty() && explorer.budget > 0 {
        // Keeping a token is free. So all of one cost are tried before any edit is added.
        let (mut successes, mut failures) = (Vec::new(), Vec::new());
        // Of those that come to the same the first is kept, and that must be the likeliest.
        sort_by_key(&mut edited, |it| it.weight(explorer.tables, options));
        let mut level = VecDeque::from(mem::take(&mut edited));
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
                let next = ahead(position, Purpose::Editing);
                for parser in explorer.read(probe, next) {
                    level.push_back(configuration.after(Edit::Keep, parser));
                }
                failures.push((configuration, next.terminal));
            }
        }
        if !successes.is_empty() {
            return successes;
        }
        for (configuration, terminal) in failures {
            if explorer.budget == 0 {
                break;
            }
            if !matches!(configuration.edits.first(), Some(Edit::InsertEarlier(..))) {
                add_edits(explorer, &configuration, terminal, options, &mut edited);
            }
        }
        edited.append(&mut earlier);
    }
    Vec::new()
}

/// The parsers that a closer before one of the last tokens gives, the latest place first.
fn earlier_closers(
    explorer: &mut Explorer<'_>,
    stack: View<'_>,
    options: &Options,
) -> Vec<Configuration> {
    let (tables, mut found) = (explorer.tables, Vec::new());
    let closers =
        options.insertable.iter().filter(|&&it| tables.guide.role(it) == Some(Role::Closer));
    for count in 1..=options.last_tokens.len() {
        let taken_back = &options.last_tokens[options.last_tokens.len() - count..];
        for &closer in closers.clone() {
            let mut parsers = explorer.successors(&Probe::new(stack.without(count)), closer);
            for &terminal in taken_back {
                parsers = explorer.read_all(parsers, terminal.into());
            }
            let edits = [Edit::InsertEarlier(closer, count)];
            found.extend(parsers.into_iter().map(|parser| Configuration {
                parser,
                position: 0,
                edits: edits.into(),
            }));
        }
    }
    found
}

/// Adds to `edited` what one more edit, before `next` or of it, makes of a configuration.
fn add_edits(
    explorer: &mut Explorer<'_>,
    configuration: &Configuration,
    next: Terminal,
    options: &Options,
    edited: &mut Vec<Configuration>,
) {
    let Parser::Reading(probe) = &configuration.parser else { return };
    explorer.spend(configuration.edits.len());
    // A deletion and then an insertion is the same as the two the other way round.
    if !configuration.has_just_deleted() {
        // Where `;` means the same as `,` it is the latter that people write. Separators come first.
        let mut separated = Vec::new();
        for &inserted in &options.insertable {
            for parser in explorer.successors(probe, inserted) {
                explorer.spend(configuration.edits.len());
                if separated.contains(&parser) {
                    continue;
                }
                if explorer.tables.guide.role(inserted) == Some(Role::Separator) {
                    separated.push(parser.clone());
                }
                edited.push(configuration.after(Edit::Insert(inserted), parser));
            }
        }
    }
    if next != Terminal::END && options.kept != Some(configuration.position) {
        edited.push(configuration.after(Edit::Delete, configuration.parser.clone()));
    }
}

/// Parses on with all the repairs side by side, until they are one or the same. Among equals the first wins.
fn longest_lasting(
    explorer: &mut Explorer<'_>,
    mut alive: Vec<Configuration>,
    ahead: Ahead<'_>,
) -> Option<Configuration> {
    let first = alive.iter().map(|configuration| configuration.position).min()?;
    for position in first..first + RANKING_DISTANCE {
        if alive.len() == 1 || alive[0].parser == Parser::Accepted {
            break;
        }
        let token = ahead(position, Purpose::Ranking);
        let (mut next, mut seen) = (Vec::new(), BTreeSet::new());
        for configuration in &alive {
            let parsers = match &configuration.parser {
                Parser::Reading(probe) if configuration.position == position => {
                    explorer.read(probe, token)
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
pub(crate) fn states_to_pop(tables: &Tables, stack: View<'_>, ahead: &[Upcoming]) -> Option<usize> {
    let depth = stack.beneath.len();
    let mut counts = (0..=depth.min(SKIP_DEPTH)).chain([depth.saturating_sub(1), depth]);
    counts.find(|&count| parses(tables, stack.without(count), ahead))
}

/// A stable sort, for items of which many have one key. Each use of the standard one would add much
/// to a parser's size.
fn sort_by_key<T>(items: &mut Vec<T>, key: impl Fn(&T) -> usize) {
    let mut buckets: Vec<(usize, Vec<T>)> = Vec::new();
    for item in items.drain(..) {
        let key = key(&item);
        match buckets.binary_search_by_key(&key, |bucket| bucket.0) {
            Ok(index) => buckets[index].1.push(item),
            Err(index) => buckets.insert(index, (key, Vec::from([item]))),
        }
    }
    for (_, bucket) in buckets {
        items.extend(bucket);
    }
}
