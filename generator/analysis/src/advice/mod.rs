//! Says what would remove the conflicts, and checks that before it says so.
//!
//! | Module | Job |
//! |---|---|
//! | `change` | An edit of the grammar's text. |
//! | `operators`, `rules` | The edits that are worth trying: precedence, `%inline`, and one nonterminal for two. |
//! | `language` | Compares what two parsers accept. |
//! | `search` | Makes edits, builds the automaton again, and keeps those that help and lose nothing. |
//! | `hints` | What is left to say if none does. |

mod change;
mod hints;
mod language;
mod operators;
mod rules;
mod search;

pub use change::Subject;

use crate::collections::SortedSet;
use crate::conflicts::{self, Detail, Explained, Findings};
use crate::diagnostic::{Diagnostic, Fix, count, list};
use crate::grammar::ConflictMode;
use language::Comparison;
use search::{Found, Search};

/// With `checks_values`, an edit must not make the grammar's Rust wrong either.
pub fn add(subject: Subject<'_>, checks_values: bool, detail: Detail, findings: &mut Findings) {
    if findings.explained.is_empty() {
        return;
    }
    let mut ambiguous_on = SortedSet::new();
    for explained in findings.explained.iter().filter(|it| it.is_ambiguous) {
        let tokens = explained.cause.tokens().into_iter();
        ambiguous_on.extend(tokens.map(|token| subject.grammar.symbols[token].name.clone()));
    }
    let mut search = Search::new(subject, ambiguous_on, checks_values, detail);
    let yacc = search.always_first();
    let wants_fix = findings.explained.iter().any(|it| !it.is_of_tables);
    let found = if wants_fix { search.run() } else { None };

    let mut is_first = true;
    for explained in findings.explained.iter_mut().filter(|it| !it.is_of_tables) {
        let notes = match found.as_ref().filter(|it| it.removes(subject.grammar, &explained.cause))
        {
            Some(found) => {
                explained.warning.fixes.extend(found.fix.clone());
                vec![describe(found, subject, std::mem::take(&mut is_first))]
            }
            None => without_fix(subject, &search, explained, detail),
        };
        explained.warning.notes.extend(notes);
    }
    if matches!(yacc, Comparison::Loses(_)) {
        for error in &mut findings.mismatches {
            error.fixes.clear();
        }
    }
    add_consequence(subject, &yacc, &mut findings.explained[0].warning);
}

fn describe(found: &Found, subject: Subject<'_>, is_first: bool) -> String {
    if !is_first {
        return "help: the same edit removes this conflict too".to_owned();
    }
    let before = subject.automaton.conflicts.len();
    let removed = match found.conflict_count {
        0 if before == 1 => "the conflict".to_owned(),
        0 => "all the conflicts".to_owned(),
        left => format!("this conflict, and leaves {}", count(left, "other")),
    };
    let language = match (&found.fix, found.is_proven) {
        (None, _) => "The parser then also accepts what its choices now lose",
        (_, true) => "The language stays the same",
        (_, false) => "The language stays the same on all inputs that were tried",
    };
    format!("help: {}\nThat removes {removed}. {language}.", found.steps.join(", then "))
}

fn without_fix(
    subject: Subject<'_>,
    search: &Search<'_>,
    explained: &Explained,
    detail: Detail,
) -> Vec<String> {
    let mut notes = vec![format!("help: {}", hints::hint(subject.grammar, explained))];
    if let Some(lost) = search
        .lost_to_precedence
        .as_ref()
        .filter(|_| explained.is_ambiguous && explained.cause.rival.is_none())
    {
        notes.push(format!("the usual precedence would refuse input that starts with: {lost}"));
    }
    if search.gave_up {
        notes.push(match detail {
            Detail::FirstFew => {
                "the search for a fix gave up; `zubr check` searches longer".to_owned()
            }
            Detail::All => "the search for a fix gave up".to_owned(),
        });
    }
    notes
}

/// What happens if nothing is done, and how to say that that is fine, if it is.
fn add_consequence(subject: Subject<'_>, yacc: &Comparison, warning: &mut Diagnostic) {
    let (settings, lines) = (&subject.grammar.settings, conflicts::accepting(subject.automaton));
    let quoted = list(lines.iter().map(|line| format!("`{line}`")), "and");
    let tries_both = "until then the parser tries both, and prefers the first";
    let (note, is_harmless) = match (settings.conflict_mode, yacc) {
        (ConflictMode::Glr, _) => {
            (format!("the parser tries both; {quoted} would accept that"), true)
        }
        (ConflictMode::Yacc, Comparison::Loses(lost)) => (
            format!(
                "until then the parser always takes the first, and so refuses input that starts with: {lost}"
            ),
            false,
        ),
        (ConflictMode::Yacc, _) => (
            format!("until then the parser always takes the first; {quoted} would accept that"),
            true,
        ),
        (ConflictMode::Fallback, Comparison::Same { .. }) => {
            (format!("{tries_both}; {quoted} would always take the first"), true)
        }
        (ConflictMode::Fallback, Comparison::Loses(lost)) => (
            format!(
                "{tries_both}; always to take the first would refuse input that starts with: {lost}"
            ),
            false,
        ),
        (ConflictMode::Fallback, _) => {
            (format!("{tries_both}; it is not known whether the first would always do"), false)
        }
    };
    warning.notes.push(note);
    if is_harmless && !settings.has_expectation() {
        let (span, replacement) = subject.new_declarations(&lines);
        warning.fixes.push(Fix {
            title: format!("Add {quoted}"),
            span,
            replacement,
            is_sure: false,
        });
    }
}
