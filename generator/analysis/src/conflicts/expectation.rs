//! Holds the numbers of conflicts to `%expect` and `%expect-rr`, of the grammar and of its rules.

use crate::automaton::{Automaton, Conflict};
use crate::diagnostic::{Diagnostic, Lint, count};
use crate::grammar::{Grammar, ProductionId, Step, TableKind};
use crate::source::Spanned;
use crate::syntax::ast::ConflictKind;

const KINDS: [ConflictKind; 2] = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce];

pub(super) fn name(kind: ConflictKind) -> &'static str {
    match kind {
        ConflictKind::ShiftReduce => "shift/reduce conflict",
        ConflictKind::ReduceReduce => "reduce/reduce conflict",
    }
}

pub(super) fn directive(kind: ConflictKind, number: usize) -> String {
    match kind {
        ConflictKind::ShiftReduce => format!("%expect {number}"),
        ConflictKind::ReduceReduce => format!("%expect-rr {number}"),
    }
}

/// The directives that would accept the automaton's conflicts.
pub fn accepting(automaton: &Automaton) -> Vec<String> {
    let counts = KINDS.map(|kind| (kind, automaton.count(kind)));
    counts
        .into_iter()
        .filter(|&(_, number)| number > 0)
        .map(|(kind, number)| directive(kind, number))
        .collect()
}

pub(super) fn check(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let declared = [
        grammar.settings.expected_shift_reduce.clone(),
        grammar.settings.expected_reduce_reduce.clone(),
    ];
    compare("the grammar", declared, KINDS.map(|kind| automaton.count(kind)), &mut errors);

    // As in Bison, what a useless rule expects does not count.
    let is_useful = |id: ProductionId| {
        let applies = |step: &Step| matches!(*step, Step::Apply(it, _) if it == id);
        grammar.rules.iter().any(|rule| rule.production == id || rule.recipe.iter().any(applies))
    };
    for (id, production) in grammar
        .productions
        .entries()
        .filter(|&(id, it)| !it.expectations.is_empty() && is_useful(id))
    {
        let declared = KINDS.map(|kind| {
            let last =
                production.expectations.iter().rfind(|expectation| expectation.value.0 == kind);
            last.map(|expectation| Spanned { value: expectation.value.1, span: expectation.span })
        });
        let involves = |conflict: &&Conflict| {
            conflict.reductions.iter().any(|&rule| grammar.rules[rule].production == id)
        };
        let found = KINDS.map(|kind| {
            automaton.conflicts.iter().filter(involves).map(|conflict| conflict.count(kind)).sum()
        });
        compare("this rule", declared, found, &mut errors);
    }
    errors
}

/// Bison counts in an LALR automaton. One that has split a state can have its conflict twice.
pub(super) fn note_lalr(grammar: &Grammar, mismatches: &mut [Diagnostic]) {
    if !mismatches.is_empty()
        && grammar.settings.table_kind == TableKind::Ielr
        && Automaton::new(grammar, TableKind::Lalr).is_ok_and(|it| check(grammar, &it).is_empty())
    {
        mismatches[0] = mismatches[0]
            .clone()
            .note("the number is right with `%define lr.type lalr`, which is Bison's default; zubr's is `ielr`");
    }
}

/// To declare one kind is to expect none of the other.
fn compare(
    subject: &str,
    declared: [Option<Spanned<usize>>; 2],
    found: [usize; 2],
    errors: &mut Vec<Diagnostic>,
) {
    let Some(any) = declared.iter().flatten().next() else { return };
    for ((kind, own), found) in KINDS.into_iter().zip(&declared).zip(found) {
        let expected = own.as_ref().map_or(0, |own| own.value);
        if found == expected {
            continue;
        }
        let error = Diagnostic::error(format!(
            "{subject} has {}, but expects {expected}",
            count(found, name(kind))
        ))
        .about(Lint::Conflicts);
        let fitting = directive(kind, found);
        errors.push(match own {
            Some(own) => {
                error.at(own.span).fix(format!("Change to `{fitting}`"), own.span, fitting)
            }
            None => error
                .label(any.span, "this expects none of the other kind")
                .help(format!("`{fitting}` accepts them")),
        });
    }
}
