//! Explains the conflicts that precedence has left, and holds their number to `%expect`.
//!
//! | Module | Job |
//! |---|---|
//! | `cause` | Groups the conflicts by their rules. |
//! | `counterexample`, `searcher` | Run the next two for a cause, within a budget. |
//! | `unifying` | Searches for one sentence with two derivations. |
//! | `prefix` | Failing that, finds two sentences that start alike. |
//! | `derivation` | Builds and draws what they find. |
//! | `explain` | Puts it into words. |
//! | `advice` | Says what would fix it. |

mod advice;
mod cause;
mod counterexample;
mod derivation;
mod expectation;
mod explain;
mod prefix;
mod searcher;
mod unifying;

pub use cause::{Cause, causes};
pub use counterexample::Counterexample;
pub use derivation::{Derivation, Piece, Strength};
pub use searcher::{Detail, Searcher};

use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Reported, count};
use crate::grammar::{Grammar, RuleId};
use crate::source::Source;

/// Whether the conflicts are as many as `%expect` says, or `None` if the grammar has none.
pub fn are_expected(grammar: &Grammar, automaton: &Automaton) -> Option<bool> {
    let is_declared = grammar.settings.has_expectation()
        || grammar.productions.iter().any(|production| !production.expectations.is_empty());
    let check = |diagnostics: &mut Diagnostics| expectation::check(grammar, automaton, diagnostics);
    is_declared.then(|| Diagnostics::default().checked(check).is_ok())
}

/// Fails if the conflicts are not as many as `%expect` says.
pub fn report(
    source: &Source,
    grammar: &Grammar,
    automaton: &Automaton,
    detail: Detail,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let outcome =
        diagnostics.checked(|diagnostics| expectation::check(grammar, automaton, diagnostics));
    explain::warn_of_unreduced_rules(grammar, automaton, diagnostics);
    let is_expected = |cause: &Cause| {
        let has_own = |rule: RuleId| !grammar.production_of(rule).expectations.is_empty();
        outcome.is_ok()
            && (grammar.settings.has_expectation()
                || has_own(cause.rule)
                || cause.rival.is_some_and(has_own))
    };
    let causes: Vec<Cause> =
        causes(automaton).into_iter().filter(|cause| !is_expected(cause)).collect();
    if causes.is_empty() || !diagnostics.wants(Lint::Conflicts) {
        return outcome;
    }
    let (shown, rest) = causes.split_at(causes.len().min(detail.budget().0));
    let mut explainer = explain::Explainer::new(Searcher::new(grammar, automaton, detail));
    for cause in shown {
        if diagnostics.wants(Lint::Conflicts) {
            diagnostics.push(explainer.explain(cause));
        }
    }
    if !rest.is_empty() {
        let conflicts = count(rest.iter().map(|cause| cause.places.len()).sum(), "more conflict");
        let warning = Diagnostic::warning(
            Lint::Conflicts,
            format!("{conflicts}, of {}", count(rest.len(), "cause")),
        );
        diagnostics.push(warning.help(format!("`zubr check {}` explains them all", source.name())));
    }
    outcome
}
