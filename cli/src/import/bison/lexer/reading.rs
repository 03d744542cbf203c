//! The declarations for a rule whose action reads on with `input`.
//!
//! What it reads does not count towards flex's longest match. So it can simply be added to the
//! pattern only if no other rule could have won. Otherwise a mode of its own reads it.

use super::Writer;
use super::declaration::{Declaration, joined, skip};
use crate::import::bison::effect::{Change, Effect, Outcome};
use crate::import::bison::eval::Case;
use crate::import::bison::language::Language;
use crate::import::bison::plan::{Modes, Planned};

impl Writer<'_> {
    /// `start` matches the rule's own text. `is_exact` says that it matches no other case's.
    pub(super) fn reading(
        &mut self,
        index: usize,
        start: Declaration,
        case: &Case,
        is_exact: bool,
    ) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        if let Some(has_fallback) =
            self.fallback(index, case).filter(|_| is_exact && start.ahead.is_none())
        {
            for (read, effect) in &case.endings {
                let body = joined(start.body.clone(), read.clone());
                declarations.push(Declaration { body, effect: effect.clone(), ..start.clone() });
            }
            if has_fallback {
                let effect = Effect { outcome: Outcome::Invalid, ..Effect::default() };
                declarations.push(Declaration { effect, ..start });
            }
            return declarations;
        }
        if case.endings.iter().all(|(_, effect)| effect.changes.is_empty()) {
            return self.in_own_mode(start, case, Change::Push, Change::Pop);
        }
        for &mode in &start.modes {
            let start = Declaration { modes: Modes::from([mode]), ..start.clone() };
            declarations.extend(self.in_own_mode(start, case, Change::Begin, Change::Begin(mode)));
        }
        declarations
    }

    fn in_own_mode(
        &mut self,
        start: Declaration,
        case: &Case,
        enter: fn(usize) -> Change,
        back: Change,
    ) -> Vec<Declaration> {
        let (offset, mode) = (start.offset, self.add_mode("reading"));
        let effect = Effect { outcome: Outcome::More, ..skip(&[enter(mode)]) };
        let mut declarations = vec![Declaration { effect, ..start }];
        for (read, own) in &case.endings {
            let mut effect = Effect { changes: vec![back], ..own.clone() };
            for change in &own.changes {
                change.append_to(&mut effect.changes);
            }
            declarations.extend(
                read.clone()
                    .map(|body| Declaration::new(offset, Modes::from([mode]), body, effect)),
            );
        }
        declarations
    }

    /// Whether another rule would take the text where the longer pattern fails. `None` if a longer
    /// pattern could take what flex gives to another match.
    fn fallback(&self, index: usize, case: &Case) -> Option<bool> {
        let rule = &self.plan.rules[index];
        let own = case.language.as_ref().or_else(|| self.language(rule))?;
        let mut has_fallback = false;
        for (other_index, other) in self.plan.rules.iter().enumerate() {
            if other.pattern().is_none() || other.conditions.is_disjoint(&rule.conditions) {
                continue;
            }
            let language = self.language(other)?;
            let (is_equal, is_longer) = own.overlap(language, &self.budget).ok()?;
            if is_longer || is_equal && other_index < index {
                return None;
            }
            let (_, is_shorter) = language.overlap(own, &self.budget).ok()?;
            let accepts = other.effects().any(|effect| effect.outcome != Outcome::Invalid);
            has_fallback |= other_index != index && accepts && (is_equal || is_shorter);
        }
        Some(has_fallback)
    }

    /// All that counts towards a rule's longest match, unless that is too large.
    pub(super) fn language<'r>(&self, rule: &'r Planned<'_>) -> Option<&'r Language> {
        let build = || Language::of(&rule.pattern()?.whole, &self.budget).ok();
        rule.language.get_or_init(build).as_ref()
    }
}
