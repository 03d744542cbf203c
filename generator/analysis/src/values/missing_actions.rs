//! Finds the rules that have no action and cannot do without one.

use super::model::Evaluation;
use super::pass::Pass;
use super::types;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Action, Production};

impl Pass<'_> {
    pub(super) fn check_missing_actions(&mut self) {
        for (id, production) in self.grammar.productions.entries() {
            let left = production.left.symbol;
            if self.values.evaluations[id].is_none() || self.values.type_of[left].is_none() {
                continue;
            }
            let (name, wanted) = (self.grammar.describe(left), self.values.symbol_type(left));
            let is_inferred = self.grammar.symbols[left].is_inferred;
            let reason =
                match (production.action, &self.values.evaluations[id], production.right.first()) {
                    (Action::Default, Some(Evaluation::Nothing), None) => {
                        "an empty rule has no value to pass on".to_owned()
                    }
                    (Action::Default, Some(Evaluation::Nothing), Some(first)) => {
                        let found = self.values.symbol_type(first.symbol);
                        format!(
                            "without one, its value is that of {}, which is `{found}`",
                            self.grammar.describe(first.symbol)
                        )
                    }
                    (Action::Tuple, ..) if self.values.is_read[left] && !is_inferred => {
                        let parts: Vec<_> = production
                            .right
                            .iter()
                            .filter_map(|part| self.values.type_of[part.symbol])
                            .collect();
                        match types::group_type(&self.values.types, &parts) {
                            Ok(found) if found == *wanted => continue,
                            Ok(found) => format!("this alternative of the group gives `{found}`"),
                            Err(_) => {
                                "this alternative of the group gives a larger type".to_owned()
                            }
                        }
                    }
                    _ => continue,
                };
            let message =
                format!("this rule needs an action, since `{name}` has the type `{wanted}`");
            let diagnostic = match self.values.is_read[left] {
                true => Diagnostic::error(message),
                false => Diagnostic::warning(Lint::MissingAction, message)
                    .note("nothing reads the value yet"),
            };
            let diagnostic =
                self.offer_action(diagnostic.label(production.span, reason), production);
            self.diagnostics.push(diagnostic);
        }
        self.check_mixed_groups();
    }

    /// Offers to pass on the value of the one symbol that has the rule's type, if only one has.
    fn offer_action(&self, diagnostic: Diagnostic, production: &Production) -> Diagnostic {
        let type_of = &self.values.type_of;
        let mut fitting = (production.right.iter().zip(1..))
            .filter(|(part, _)| type_of[part.symbol] == type_of[production.left.symbol]);
        let (Some((part, position)), None) = (fitting.next(), fitting.next()) else {
            return match &production.right[..] {
                [only]
                    if type_of[only.symbol].is_some() && production.action == Action::Default =>
                {
                    diagnostic.note("if an alias makes the two one type, write `{ $1 }`")
                }
                _ => diagnostic,
            };
        };
        let (action, end) = (format!("{{ ${position} }}"), production.span.after());
        diagnostic
            .help(format!(
                "`{action}` passes on the value of {}",
                self.grammar.describe(part.symbol)
            ))
            .fix(format!("Add `{action}`"), end, format!(" {action}"))
    }

    /// A group whose first alternative has no value would silently drop that of another.
    fn check_mixed_groups(&mut self) {
        for production in self.grammar.productions.iter().filter(|it| it.action == Action::Tuple) {
            let (left, type_of) = (production.left.symbol, &self.values.type_of);
            let valued = production.right.iter().find(|part| type_of[part.symbol].is_some());
            if let Some(part) = valued
                && type_of[left].is_none()
                && self.values.is_read[left]
                && !self.grammar.symbols[left].is_inferred
            {
                let error =
                    Diagnostic::error("the alternatives of this group have different types")
                        .label(
                            self.grammar.symbols[left].span,
                            "its first alternative has no value",
                        )
                        .label(
                            part.span,
                            format!("this has the type `{}`", self.values.symbol_type(part.symbol)),
                        );
                self.diagnostics.push(error);
            }
        }
    }
}
