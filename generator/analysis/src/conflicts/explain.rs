//! Puts a conflict into words: where it is, and an example.

use super::cause::{Cause, causes};
use super::counterexample::Counterexample;
use super::derivation::Strength;
use super::expectation;
use super::searcher::Searcher;
use crate::automaton::Automaton;
use crate::collections::{BitSet, Id, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, count, list};
use crate::grammar::{ConflictMode, Grammar, RuleId, SymbolId, TableKind};

/// A message names so many tokens, and points at so many rules that shift.
const SHOWN: usize = 6;

pub(super) struct Explainer<'a> {
    searcher: Searcher<'a>,
    grammar: &'a Grammar,
    /// The causes that IELR has too, if the tables are of a weaker kind.
    in_ielr: Option<Vec<Cause>>,
}

pub struct Explained {
    pub cause: Cause,
    pub warning: Diagnostic,
    /// Whether an input with two readings has been found.
    pub is_ambiguous: bool,
    /// Whether only the kind of tables is at fault, as the warning then says.
    pub is_of_tables: bool,
}

impl<'a> Explainer<'a> {
    pub fn new(searcher: Searcher<'a>) -> Self {
        let grammar = searcher.grammar;
        let is_weaker =
            !matches!(grammar.settings.table_kind, TableKind::Ielr | TableKind::CanonicalLr);
        let ielr = is_weaker.then(|| Automaton::new(grammar, TableKind::Ielr).ok()).flatten();
        Self { searcher, grammar, in_ielr: ielr.as_ref().map(causes) }
    }

    pub fn explain(&mut self, cause: Cause) -> Explained {
        let example = self.searcher.counterexample(&cause);
        let (state, token) =
            example.as_ref().map_or(cause.places[0], |example| (example.state, example.token));
        let (grammar, name) = (self.grammar, expectation::name(cause.kind()));
        let subject =
            if cause.places.len() == 1 { name.to_owned() } else { count(cause.places.len(), name) };
        let mut warning = Diagnostic::warning(
            Lint::Conflicts,
            format!("{subject} on {}", self.names(&cause.tokens())),
        );

        for rule in [cause.rule].into_iter().chain(cause.rival) {
            let item = grammar.show_rule(rule, Some(grammar.rules[rule].right.len()));
            warning = warning
                .label(grammar.production_of(rule).span, format!("it can reduce by `{item}`"));
        }
        let shifts = match cause.rival {
            Some(_) => Vec::new(),
            None => self.searcher.shifting_items(state, token),
        };
        for item in shifts.into_iter().take(SHOWN) {
            let message = format!(
                "or shift {} in `{}`",
                grammar.describe(token),
                grammar.show_rule(item.rule, Some(item.dot()))
            );
            warning = warning.label(grammar.production_of(item.rule).span, message);
        }
        warning.notes.extend(example.iter().flat_map(|example| self.pictures(&cause, example)));

        let deciding = example.as_ref().and_then(|example| example.deciding_tokens(grammar));
        let is_ambiguous = example.is_some_and(|example| example.strength == Strength::Unifying);
        let is_in_ielr = |all: &Vec<Cause>| {
            all.iter().any(|other| (other.rule, other.rival) == (cause.rule, cause.rival))
        };
        let is_of_tables = self.in_ielr.as_ref().is_some_and(|all| !is_in_ielr(all));
        if is_of_tables {
            warning = warning.help(format!(
                "the grammar is not at fault, only `{}` tables are; `%define lr.type ielr` removes this conflict",
                grammar.settings.table_kind.name()
            ));
        }
        if let Some(deciding) = deciding {
            let [token, first, second] =
                [token, deciding[0], deciding[1]].map(|it| grammar.describe(it));
            warning = warning.note(format!(
                "here the token after {token} decides, {first} or {second}; \
                 `%glr-parser` waits for it, at the cost of a short fork"
            ));
        }
        Explained { cause, warning, is_ambiguous, is_of_tables }
    }

    fn names(&self, tokens: &[SymbolId]) -> String {
        let shown = if tokens.len() > SHOWN { SHOWN - 1 } else { tokens.len() };
        let others = (shown < tokens.len()).then(|| count(tokens.len() - shown, "other token"));
        list(
            tokens[..shown]
                .iter()
                .map(|&token| self.grammar.describe(token).to_owned())
                .chain(others),
            "and",
        )
    }

    fn pictures(&self, cause: &Cause, example: &Counterexample) -> Vec<String> {
        let grammar = self.grammar;
        let reducing = |rule: RuleId| format!("reducing `{}`", grammar.show_rule(rule, None));
        let actions = match cause.rival {
            Some(rival) => [reducing(cause.rule), reducing(rival)],
            None => ["shifting".to_owned(), "reducing".to_owned()],
        };
        let pictures = example.derivations.iter().zip(actions).map(|(derivation, action)| {
            let heading = match example.strength {
                Strength::Unifying => format!("{action} reads it as"),
                _ => format!("{action} is right for: {}", derivation.sentence(grammar)),
            };
            [heading].into_iter().chain(derivation.draw(grammar)).collect::<Vec<_>>().join("\n  ")
        });
        let summary = match example.strength {
            Strength::Unifying => format!(
                "the grammar is ambiguous; for example: {}",
                example.derivations[0].sentence(grammar)
            ),
            Strength::CommonPrefix if example.gave_up => {
                "two inputs are alike up to the token; the search for one with both readings gave up, \
                 so it is not known whether the grammar is ambiguous"
                    .to_owned()
            }
            Strength::CommonPrefix => {
                "two inputs are alike up to the token, and only what follows tells them apart"
                    .to_owned()
            }
            Strength::SameState => "two inputs lead to the same state".to_owned(),
        };
        [summary].into_iter().chain(pictures).collect()
    }
}

/// Warns of the rules that precedence, or yacc's choices, have left without a reduction.
pub(super) fn warn_of_unreduced_rules(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let mut is_reduced: IndexVec<RuleId, bool> =
        grammar.rules.ids().map(|rule| grammar.is_accepting(rule)).collect();
    for state in automaton.states.iter() {
        let can_win = |lookaheads: &BitSet, rule: RuleId| match grammar.settings.conflict_mode {
            ConflictMode::Yacc => lookaheads.iter().map(SymbolId::new).any(|it| {
                state.target(it).is_none() && state.reductions_on(it).next() == Some(rule)
            }),
            ConflictMode::Fallback | ConflictMode::Glr => !lookaheads.is_empty(),
        };
        for reduction in &state.reductions {
            is_reduced[reduction.rule] =
                is_reduced[reduction.rule] || can_win(&reduction.lookaheads, reduction.rule);
        }
    }
    for rule in grammar.rules.ids().filter(|&rule| !is_reduced[rule]) {
        let warning = Diagnostic::warning(
            Lint::UselessRule,
            format!("the parser never reduces by `{}`", grammar.show_rule(rule, None)),
        );
        diagnostics.push(warning.label(
            grammar.production_of(rule).span,
            "every conflict on the way is settled against it",
        ));
    }
}
