//! Tries changes on the grammar's text, and keeps those that remove conflicts and keep the language.
//!
//! It is greedy: of the changes that help it takes the one that leaves fewest conflicts, and goes on
//! from there. A rewriting that does not help at once may open the way for another change.

use super::change::{Change, Kind, Subject};
use super::language::{self, Comparison};
use super::{operators, rules};
use crate::collections::{SortedSet, sort_by_key};
use crate::conflicts::{self, Cause, Detail};
use crate::diagnostic::{Diagnostics, Fix};
use crate::grammar::{self, ConflictMode, Grammar};
use crate::machine::Machine;
use crate::source::Source;
use crate::syntax::{self, ast};
use crate::values;

/// How many rewritings in a row may be made in the hope of what follows.
const MOST_DETOURS: usize = 2;
/// The changes of so many causes are weighed against each other.
const CAUSES_AT_ONCE: usize = 3;
/// What even the smallest grammar costs to build.
const OVERHEAD: usize = 2_000;
/// A change may make the rules, and the work of building them, so many times larger.
const MOST_GROWTH: usize = 10;
/// However small the grammar, all trials together may take only so many times what it takes.
const MOST_TRIALS: usize = 100;

/// The changes that have been found.
pub(super) struct Found {
    pub steps: Vec<String>,
    /// `None` if a parser that takes yacc's choices would then accept more.
    pub fix: Option<Fix>,
    pub conflict_count: usize,
    /// Whether the language is the same on all inputs, and not only on those that were tried.
    pub is_proven: bool,
    /// The nonterminals whose rules still have conflicts, each with a token.
    left_over: Vec<(String, String)>,
}

impl Found {
    pub fn removes(&self, grammar: &Grammar, cause: &Cause) -> bool {
        marks(grammar, cause).all(|mark| !self.left_over.contains(&mark))
    }
}

/// What tells a cause from others, also in a grammar that has been edited.
fn marks(grammar: &Grammar, cause: &Cause) -> impl Iterator<Item = (String, String)> {
    let left = grammar.describe(grammar.rules[cause.rule].left);
    cause
        .tokens()
        .into_iter()
        .map(move |token| (left.to_owned(), grammar.describe(token).to_owned()))
}

/// What it takes to build a grammar like this one.
fn effort(subject: Subject<'_>) -> usize {
    // To write shorthands out takes further automata.
    let automata = if has_shorthands(subject.grammar) { 4 } else { 1 };
    let text: usize = subject.source.files().iter().map(|file| file.text().len()).sum();
    automata * subject.automaton.effort + text / 4 + OVERHEAD
}

fn has_shorthands(grammar: &Grammar) -> bool {
    grammar.symbols.iter().any(|symbol| symbol.origin.can_be_written_out())
}

/// The grammar after some changes.
struct Trial {
    source: Source,
    file: ast::File,
    grammar: Grammar,
    machine: Machine,
    steps: Vec<String>,
    is_sure: bool,
    chooses: bool,
    is_proven: bool,
}

impl Trial {
    fn subject(&self) -> Subject<'_> {
        let (grammar, automaton) = (self.machine.grammar(&self.grammar), &self.machine.automaton);
        Subject { source: &self.source, file: &self.file, grammar, automaton }
    }

    fn conflict_count(&self) -> usize {
        self.machine.automaton.conflicts.len()
    }
}

pub(super) struct Search<'a> {
    original: Subject<'a>,
    /// The names of the tokens of conflicts that are known to be ambiguities. Only there can a choice
    /// be free, and what it loses elsewhere may be too long to be found.
    ambiguous_on: SortedSet<String>,
    checks_values: bool,
    /// For building automata.
    effort_left: usize,
    steps_per_comparison: usize,
    comparisons_left: usize,
    pub gave_up: bool,
    pub lost_to_precedence: Option<String>,
}

impl<'a> Search<'a> {
    pub fn new(
        original: Subject<'a>,
        ambiguous_on: SortedSet<String>,
        checks_values: bool,
        detail: Detail,
    ) -> Self {
        let (effort_left, steps_per_comparison, comparisons_left) = match detail {
            Detail::FirstFew => (100_000, 30_000, 5),
            Detail::All => (3_000_000, 400_000, 20),
        };
        Self {
            original,
            ambiguous_on,
            checks_values,
            effort_left: effort_left.min(MOST_TRIALS * effort(original)),
            steps_per_comparison,
            comparisons_left,
            gave_up: false,
            lost_to_precedence: None,
        }
    }

    /// What yacc's choices make of the language, as `%expect` would have them.
    pub fn always_first(&mut self) -> Comparison {
        let Subject { grammar, automaton, .. } = self.original;
        let comparison = match grammar.settings.conflict_mode {
            ConflictMode::Glr => return Comparison::Unknown,
            // With the directive, other shorthands may be written out.
            ConflictMode::Fallback
                if has_shorthands(grammar) && !grammar.settings.has_expectation() =>
            {
                let edits = vec![self.original.new_declarations(&conflicts::accepting(automaton))];
                let change =
                    Change { kind: Kind::Precedence, step: String::new(), edits, is_sure: false };
                let trial = self.apply(None, change);
                match trial.as_ref().map(Trial::subject) {
                    Some(it) if conflicts::are_expected(it.grammar, it.automaton) == Some(true) => {
                        self.compare(it, [true, false])
                    }
                    _ => Comparison::Unknown,
                }
            }
            _ => self.compare(self.original, [true, false]),
        };
        let is_free =
            conflicts::causes(automaton).iter().all(|cause| self.is_ambiguous(grammar, cause));
        match comparison {
            Comparison::Same { is_proven: false } if !is_free => Comparison::Unknown,
            _ => comparison,
        }
    }

    pub fn run(&mut self) -> Option<Found> {
        let mut best: Option<Trial> = None;
        while best.as_ref().is_none_or(|it| it.conflict_count() > 0) {
            let to_beat = best
                .as_ref()
                .map_or(self.original.automaton.conflicts.len(), Trial::conflict_count);
            let Some(better) = self.improve(best.as_ref(), to_beat, MOST_DETOURS) else { break };
            best = Some(better);
        }
        let best = best?;
        let subject = best.subject();
        let is_yacc = subject.grammar.settings.conflict_mode == ConflictMode::Yacc;
        let is_same =
            !is_yacc || matches!(self.compare(subject, [false; 2]), Comparison::Same { .. });
        let fix = fix(self.original.source, &best)?;
        let causes = conflicts::causes(subject.automaton);
        Some(Found {
            fix: is_same.then_some(fix),
            conflict_count: best.conflict_count(),
            is_proven: best.is_proven && !is_yacc,
            left_over: causes.iter().flat_map(|cause| marks(subject.grammar, cause)).collect(),
            steps: best.steps,
        })
    }

    fn improve(&mut self, from: Option<&Trial>, to_beat: usize, detours: usize) -> Option<Trial> {
        let subject = from.map_or(self.original, Trial::subject);
        let causes = conflicts::causes(subject.automaton);
        let is_operators =
            |it: &&Cause| it.rival.is_none() && self.is_ambiguous(subject.grammar, it);
        let mut precedence =
            operators::change(subject, &causes.iter().filter(is_operators).collect::<Vec<_>>());
        let (mut tried, mut unhelpful) = (SortedSet::new(), Vec::new());
        for causes in causes.chunks(CAUSES_AT_ONCE) {
            let rewritings = causes.iter().flat_map(|cause| rules::changes(subject, cause));
            let mut helpful = Vec::new();
            for change in precedence
                .take()
                .into_iter()
                .chain(rewritings)
                .filter(|it| tried.insert(it.step.clone()))
            {
                let kind = change.kind;
                let Some(trial) = self.apply(from, change) else { continue };
                match trial.conflict_count() {
                    0 => {
                        if let Some(trial) = self.checked(trial) {
                            return Some(trial);
                        }
                    }
                    count if count < to_beat => helpful.push(trial),
                    _ if kind == Kind::Rewriting && unhelpful.len() < CAUSES_AT_ONCE => {
                        unhelpful.push(trial)
                    }
                    _ => {}
                }
            }
            sort_by_key(&mut helpful, Trial::conflict_count);
            if let Some(trial) = helpful.into_iter().find_map(|trial| self.checked(trial)) {
                return Some(trial);
            }
            if effort(subject) > self.effort_left {
                return None;
            }
        }
        let detours = detours.checked_sub(1)?;
        unhelpful.iter().find_map(|trial| self.improve(Some(trial), to_beat, detours))
    }

    fn is_ambiguous(&self, grammar: &Grammar, cause: &Cause) -> bool {
        cause
            .tokens()
            .into_iter()
            .all(|token| self.ambiguous_on.contains(&grammar.symbols[token].name))
    }

    /// `None` if the grammar then has an error, or if there is no budget to find out.
    fn apply(&mut self, from: Option<&Trial>, change: Change) -> Option<Trial> {
        let subject = from.map_or(self.original, Trial::subject);
        let expected = effort(subject);
        if expected > self.effort_left {
            self.gave_up = true;
            return None;
        }
        self.effort_left -= expected - subject.automaton.effort;
        let (source, diagnostics) =
            (subject.source.edited(change.edits), &mut Diagnostics::default());
        let file = diagnostics.checked(|diagnostics| syntax::parse(&source, diagnostics)).ok()?;
        let mut grammar = grammar::lower(&file, &subject.grammar.overrides, diagnostics).ok()?;
        // To inline can make an automaton many times larger.
        let settings = &mut grammar.settings;
        settings.max_states =
            settings.max_states.min(4 * subject.automaton.states.len() + OVERHEAD);
        settings.max_effort = self.effort_left.min(MOST_GROWTH * expected);
        let size = |grammar: &Grammar| {
            grammar.rules.iter().map(|rule| 1 + rule.right.len()).sum::<usize>()
        };
        let is_modest = size(&grammar) <= MOST_GROWTH * size(self.original.grammar);
        let machine =
            if is_modest { Machine::build(&source, &grammar, diagnostics).ok() } else { None };
        let spent = machine.as_ref().map_or(grammar.settings.max_effort, |it| it.automaton.effort);
        self.effort_left = self.effort_left.saturating_sub(spent);
        self.gave_up |= machine.is_none();
        let machine = machine?;
        let mut steps = from.map(|it| it.steps.clone()).unwrap_or_default();
        steps.push(change.step);
        let is_sure = change.is_sure && from.is_none_or(|it| it.is_sure);
        let chooses = change.kind == Kind::Precedence || from.is_some_and(|it| it.chooses);
        Some(Trial { source, file, grammar, machine, steps, is_sure, chooses, is_proven: false })
    }

    /// The trial, if it has the language of the original, and its Rust is still right.
    fn checked(&mut self, mut trial: Trial) -> Option<Trial> {
        let subject = trial.subject();
        if self.checks_values {
            values::check(
                subject.source,
                subject.file,
                subject.grammar,
                &mut Diagnostics::default(),
            )
            .ok()?;
        }
        let meets_expectation =
            |it: Subject<'_>| conflicts::are_expected(it.grammar, it.automaton) != Some(false);
        let (is_met, was_met) = (meets_expectation(subject), meets_expectation(self.original));
        if was_met && !is_met {
            return None;
        }
        // A parser that tries every choice, and has none taken away, accepts what its rules derive.
        let is_whole = |it: Subject<'_>| {
            it.automaton.states.iter().all(|state| state.settlements.is_empty())
                && !it.grammar.has_stand_ins()
        };
        let comparison = match is_whole(self.original) && is_whole(subject) {
            true => Comparison::Same { is_proven: true },
            false => self.compare(subject, [true; 2]),
        };
        match comparison {
            Comparison::Same { is_proven } => {
                (trial.is_proven, trial.is_sure) = (is_proven, trial.is_sure && is_met)
            }
            Comparison::Loses(lost) if trial.chooses => {
                self.lost_to_precedence.get_or_insert(lost);
                return None;
            }
            Comparison::Loses(_) | Comparison::Gains => return None,
            Comparison::Unknown => {
                self.gave_up = true;
                return None;
            }
        }
        Some(trial)
    }

    fn compare(&mut self, other: Subject<'_>, forks: [bool; 2]) -> Comparison {
        let Some(left) = self.comparisons_left.checked_sub(1) else { return Comparison::Unknown };
        self.comparisons_left = left;
        language::compare([self.original, other], forks, self.steps_per_comparison)
    }
}

/// All the changes as one edit. `None` if they are in several files.
fn fix(original: &Source, trial: &Trial) -> Option<Fix> {
    let mut changed = original
        .files()
        .iter()
        .zip(trial.source.files())
        .filter(|(old, new)| old.text() != new.text());
    let (file, new) = changed.next().filter(|_| changed.next().is_none())?;
    let (old, new) = (file.text(), new.text());
    // Whole lines, so that it reads well.
    let same = |pair: &(&str, &str)| pair.0 == pair.1;
    let start: usize = old
        .split_inclusive('\n')
        .zip(new.split_inclusive('\n'))
        .take_while(same)
        .map(|it| it.0.len())
        .sum();
    let ends =
        old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev());
    let kept: usize = ends.take_while(same).map(|it| it.0.len()).sum();
    let mut title = trial.steps.join(", then ");
    title[..1].make_ascii_uppercase();
    Some(Fix {
        title,
        span: file.span(start..old.len() - kept),
        replacement: new[start..new.len() - kept].to_owned(),
        is_sure: trial.is_sure,
    })
}
