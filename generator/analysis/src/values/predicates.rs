//! Resolves the references in predicates, which see spans and no values.

use super::body::{Body, Fragment, Variable};
use super::pass::Pass;
use super::references::{Reference, Scanned, Target};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, Rule, Step};

/// So many symbols of the stack, which end `above` symbols below its top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub count: usize,
    pub above: usize,
}

/// Where `@position`, or else `@$`, lies when the predicate of `rule` is asked.
pub fn stretch(grammar: &Grammar, rule: &Rule, position: Option<usize>) -> Stretch {
    let length = rule.right.len();
    let Some(position) = position else { return Stretch { count: length, above: 0 } };
    if let Some(mid_rule) = grammar.productions[rule.production].mid_rule {
        return Stretch { count: 1, above: mid_rule.position - position };
    }
    // Before its last step, the recipe has left one operand for each symbol as it was written.
    let mut operands = Vec::new();
    for step in &rule.recipe[..rule.recipe.len() - 1] {
        match step {
            &Step::Take(index) => operands.push(index..index + 1),
            Step::Apply(id, range) => {
                operands.truncate(operands.len() - grammar.productions[*id].right.len());
                operands.push(range.clone());
            }
        }
    }
    let range = &operands[position - 1];
    Stretch { count: range.len(), above: length - range.end }
}

impl Pass<'_> {
    pub(super) fn read_predicates(&mut self) {
        for (id, production) in self.grammar.productions.entries() {
            let Some(code) = production.predicate.filter(|_| self.values.evaluations[id].is_some())
            else {
                continue;
            };
            let (scanned, mut errors) = (Scanned::new(self.source, code), Vec::new());
            let body = Body::new(&scanned, &self.values.interface.parameters, |reference| {
                self.in_predicate(id, reference).map(Fragment::Variable).unwrap_or_else(|error| {
                    errors.push(error);
                    Fragment::Unit
                })
            });
            for error in errors {
                self.diagnostics.push(error);
            }
            self.refuse_controls(&body);
            self.values.predicates.insert(id, Body { can_fail: false, ..body });
        }
    }

    fn in_predicate(
        &self,
        id: ProductionId,
        reference: &Reference,
    ) -> Result<Variable, Diagnostic> {
        let refusal = |note: &str| {
            let written = self.source.slice(reference.span);
            Diagnostic::error(format!("there is no `{written}` here")).at(reference.span).note(note)
        };
        if !reference.is_span {
            let name = if let Target::Name(name) = &reference.target { name.as_str() } else { "" };
            return match name {
                "input" => Ok(Variable::Input),
                "lines" => Ok(Variable::Lines),
                "modes" if self.grammar.lexicon.has_modes() => Ok(Variable::Modes),
                "modes" => Err(refusal("the grammar has no `%mode`")),
                _ => Err(refusal(
                    "a predicate runs while actions wait, so it sees spans and the parameters, and no values",
                )),
            };
        }
        if self.values.interface.location_type.is_some() {
            return Err(refusal("with a `%locationtype`, only actions see places"));
        }
        match self.position(id, reference)? {
            None => Ok(Variable::ResultSpan),
            // A fork could not keep the stacks apart beneath the rule, and still join its readings.
            Some(..1) => Err(refusal("a predicate sees only the symbols of its own rule")),
            Some(position) => {
                if self.grammar.productions[id].mid_rule.is_some() {
                    self.context(id, position, reference.span)?;
                }
                Ok(Variable::Span(position))
            }
        }
    }
}
