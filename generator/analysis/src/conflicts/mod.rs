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
pub use expectation::accepting;
pub use explain::Explained;
pub use searcher::{Detail, Searcher};

use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Reported, count};
use crate::grammar::{Grammar, RuleId};
use crate::source::Source;

/// Whether the conflicts are as many as `%expect` says, or `None` if the grammar has none.
pub fn are_expected(grammar: &Grammar, automaton: &Automaton) -> Option<bool> {
    let is_declared = grammar.settings.has_expectation()
        || grammar.productions.iter().any(|production| !production.expectations.is_empty());
    is_declared.then(|| expectation::check(grammar, automaton).is_empty())
}

/// What there is to say of the conflicts, before any advice is added.
pub struct Findings {
    /// The errors for numbers that are not as `%expect` says.
    pub mismatches: Vec<Diagnostic>,
    pub explained: Vec<Explained>,
    /// The warning that counts those which are not explained.
    others: Option<Diagnostic>,
}

impl Findings {
    /// Fails if the conflicts are not as many as `%expect` says.
    pub fn report(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        diagnostics.checked(|diagnostics| {
            let warnings = self.explained.into_iter().map(|it| it.warning).chain(self.others);
            for diagnostic in self.mismatches.into_iter().chain(warnings) {
                diagnostics.push(diagnostic);
            }
        })
    }
}

pub fn find(
    source: &Source,
    grammar: &Grammar,
    automaton: &Automaton,
    detail: Detail,
    diagnostics: &mut Diagnostics,
) -> Findings {
    let mut mismatches = expectation::check(grammar, automaton);
    expectation::note_lalr(grammar, &mut mismatches);
    explain::warn_of_unreduced_rules(grammar, automaton, diagnostics);
    let is_expected = |cause: &Cause| {
        let has_own = |rule: RuleId| !grammar.production_of(rule).expectations.is_empty();
        mismatches.is_empty()
            && (grammar.settings.has_expectation()
                || has_own(cause.rule)
                || cause.rival.is_some_and(has_own))
    };
    let mut shown: Vec<Cause> =
        causes(automaton).into_iter().filter(|it| !is_expected(it)).collect();
    if shown.is_empty() || !diagnostics.wants(Lint::Conflicts) {
        return Findings { mismatches, explained: Vec::new(), others: None };
    }
    let rest = shown.split_off(shown.len().min(detail.budget().0));
    let mut explainer = explain::Explainer::new(Searcher::new(grammar, automaton, detail));
    let explained = shown.into_iter().map(|cause| explainer.explain(cause)).collect();
    let others = (!rest.is_empty()).then(|| {
        let conflicts = count(rest.iter().map(|cause| cause.places.len()).sum(), "more conflict");
        Diagnostic::warning(
            Lint::Conflicts,
            format!("{conflicts}, of {}", count(rest.len(), "cause")),
        )
        .help(format!("`zubr check {}` explains them all", source.name()))
    });
    Findings { mismatches, explained, others }
}
