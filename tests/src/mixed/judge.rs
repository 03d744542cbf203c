//! Holds a value, or the errors in its place, to the oracle.

use std::collections::BTreeSet;

use zubr_runtime::ErrorKind;

use super::Check;
use super::adapter::{Error, Outcome};
use super::coverage;
use super::evaluate::{Places, evaluate};
use super::kept::Kept;
use super::model::Mode;
use super::oracle::{Allowed, Oracle};
use super::readings::{Reading, Step};
use super::values::Value;
use crate::random::Symbol;

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub oracle: &'a Oracle<'a>,
    /// `None` if the input is ambiguous, and that is an error.
    pub allowed: Option<&'a Allowed>,
    pub places: Places<'a>,
}

impl<'a> Judge<'a> {
    /// `log` has the actions that ran.
    pub fn outcome(self, outcome: &Outcome, log: &[Value]) -> Check {
        if outcome.errors.is_empty() {
            return self.value(outcome.value.as_ref().ok_or("neither a value nor an error")?, log);
        }
        self.errors(&outcome.errors)?;
        if let Some(value) = &outcome.value {
            let has_error_rules = self.oracle.grammar.uses(Symbol::Error);
            let is_derivation = self.is_kept(value, !has_error_rules);
            ensure!(
                is_derivation,
                "recovery gave {value:?}, which is no derivation of what it kept"
            );
            coverage::note(if has_error_rules { "recovery by error rules" } else { "repair" });
        }
        Ok(())
    }

    fn is_kept(self, value: &Value, may_insert: bool) -> bool {
        let Oracle { grammar, input, .. } = self.oracle;
        Kept { grammar, words: &input.words, may_insert }.derives(input.start, value)
    }

    /// What a parser that has accepted must have chosen from.
    pub fn accepted(self) -> Result<&'a Allowed, String> {
        if let Some(position) = self.oracle.error.filter(|_| self.oracle.knows_tokens) {
            return Err(format!("it accepts, but token {position} is an error"));
        }
        Ok(self.allowed.ok_or("it accepts, but nothing settles the ambiguity")?)
    }

    fn value(self, value: &Value, log: &[Value]) -> Check {
        let allowed = self.accepted()?;
        if let Some(reading) = allowed.readings.iter().find(|it| self.explains(it, value, log)) {
            coverage::note_reading(self.oracle, reading);
            return Ok(());
        }
        if allowed.is_partial && self.is_kept(value, false) {
            coverage::note("a value among too many to list");
            return Ok(());
        }
        let wanted =
            allowed.readings.first().map(|it| evaluate(self.oracle.grammar, self.places, it));
        Err(format!(
            "the value and the actions are\n  {:?}\nbut of {} readings the first has\n  {wanted:?}",
            Some((value, log)),
            allowed.readings.len()
        ))
    }

    /// Whether a derivation gives this value by these actions, and no others.
    pub fn explains(self, reading: &Reading, value: &Value, log: &[Value]) -> bool {
        let (wanted, actions) = evaluate(self.oracle.grammar, self.places, reading);
        // Merged readings come in any order, and evaluate what they share once.
        if reading.descendants().iter().any(|it| matches!(it.step, Step::Merged(_))) {
            let is_same_set = BTreeSet::from_iter(log) == BTreeSet::from_iter(&actions);
            return *value == wanted && is_same_set && log.len() <= actions.len();
        }
        *value == wanted && log == actions
    }

    pub fn errors(self, errors: &[Error]) -> Check {
        let syntax = errors.iter().filter(|it| it.kind == ErrorKind::Syntax);
        ensure!(syntax.is_sorted_by_key(|it| it.span.start), "out of order: {errors:?}");
        // A predicate that fails after a repair blames its whole rule, which starts earlier.
        let around = errors
            .windows(2)
            .take_while(|pair| pair[0].found.is_none() && pair[1].span.start < pair[0].span.end);
        let repaired = &errors[around.count()];
        self.first_error(&errors[0]).or_else(|why| self.first_error(repaired).or(Err(why)))
    }

    pub fn first_error(self, error: &Error) -> Check {
        let checked = match error.kind {
            ErrorKind::Syntax if error.found.is_none() => self.false_predicate(error),
            ErrorKind::Syntax => self.syntax_error(error),
            ErrorKind::Ambiguity => self.ambiguity(error),
            // Yacc's choices can go round in a circle.
            ErrorKind::Limit if !self.oracle.is_complete => Ok(()),
            _ => Err("no error of this kind is due".to_owned()),
        };
        checked.map_err(|why| format!("{why}: {error:?}"))
    }

    fn ambiguity(self, error: &Error) -> Check {
        let oracle = self.oracle;
        ensure!(oracle.grammar.mode == Mode::Glr, "ambiguity is no error in this mode");
        // An ambiguous prefix may be reported before a syntax error, and a cycle despite `%dprec`.
        let is_excused = oracle.error.is_some() || oracle.count.is_none();
        ensure!(self.allowed.is_none() || is_excused, "every ambiguity is settled");
        ensure!(oracle.is_ambiguous(self.places, error.span), "this text has one reading");
        coverage::note("an ambiguity error");
        Ok(())
    }

    /// A predicate that ends the only parse blames no token, but the place where it stands.
    fn false_predicate(self, error: &Error) -> Check {
        let oracle = self.oracle;
        ensure!(oracle.input.refusing.is_some(), "no token is named, and every predicate holds");
        let due = oracle.error.map(|position| self.places.stretch(position, position).end);
        let is_at_end = oracle.error == Some(self.places.words.len());
        let is_in_place =
            due == Some(error.span.end) || is_at_end && error.span.end == self.places.end;
        ensure!(is_in_place || !oracle.is_complete, "the parse dies at {due:?}");
        Ok(())
    }

    fn syntax_error(self, error: &Error) -> Check {
        let (oracle, length) = (self.oracle, self.places.words.len());
        let position = (0..=length).find(|&it| self.places.token(it) == error.span);
        let position = position.ok_or("no token has this span")?;
        ensure!(error.is_incomplete == (position == length), "`is_incomplete` is wrong");
        if !oracle.knows_tokens {
            return Ok(());
        }
        let is_in_time = oracle.error.is_none_or(|due| position <= due);
        ensure!(
            if oracle.is_complete { oracle.error == Some(position) } else { is_in_time },
            "the first error is at token {:?}, not at {position}",
            oracle.error
        );
        coverage::note(if position == length {
            "an error at the end"
        } else {
            "an error at a token"
        });
        self.expected(position, error.expected.iter().map(String::as_str))
    }

    /// Checks the names of what can come after so many tokens.
    pub fn expected<'n>(self, position: usize, names: impl Iterator<Item = &'n str>) -> Check {
        let Some(next) = self.oracle.next.get(position) else { return Ok(()) };
        let found: BTreeSet<String> = names.map(|name| unquoted(name).to_owned()).collect();
        let [at_least, at_most] = [&next.at_least, &next.at_most].map(|terminals| {
            terminals
                .iter()
                .map(|&it| self.oracle.grammar.display_name(it))
                .collect::<BTreeSet<_>>()
        });
        ensure!(
            at_least.is_subset(&found) && found.is_subset(&at_most),
            "after {position} tokens it expects {found:?}, not from {at_least:?} to {at_most:?}"
        );
        Ok(())
    }
}

/// The name of a token without a pattern is in quotes.
pub fn unquoted(name: &str) -> &str {
    name.trim_matches('\'')
}
