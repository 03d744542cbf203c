//! Makes rules of the productions, expanding each `%inline` nonterminal where it is used.

use super::ids::{ProductionId, SymbolId};
use super::model::{Grammar, Rule, Step};
use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::limits;

pub(super) fn expand(
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Rule>, Reported> {
    let mut inliner = Inliner {
        grammar,
        productions_of: IndexVec::filled(Vec::new(), grammar.symbols.len()),
        open: Vec::new(),
        work: 0,
    };
    for (id, production) in grammar.productions.entries() {
        inliner.productions_of[production.left.symbol].push(id);
    }
    let (mut rules, mut items) = (Vec::new(), 0);
    for (id, production) in grammar.productions.entries() {
        if grammar.symbols[production.left.symbol].is_inline {
            continue;
        }
        for mut rule in inliner.variants(id).map_err(|error| diagnostics.fail(error))? {
            if rule.precedence_token.is_none() && grammar.settings.default_precedence {
                rule.precedence_token =
                    rule.right.iter().copied().rfind(|&it| grammar.is_terminal(it));
            }
            items += rule.right.len();
            rules.push(rule);
        }
        if rules.len() > limits::RULES || items > limits::ITEMS {
            return Err(diagnostics.fail(too_large(grammar, id)));
        }
    }
    Ok(rules)
}

fn too_large(grammar: &Grammar, production: ProductionId) -> Diagnostic {
    let (rules, items) = (limits::RULES, limits::ITEMS);
    Diagnostic::error(format!(
        "the grammar has more than {rules} rules, or {items} symbols in its rules"
    ))
    .label(grammar.productions[production].span, "this rule passes the limit")
    .note("a rule is copied for each choice among the alternatives of its `%inline` symbols")
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    productions_of: IndexVec<SymbolId, Vec<ProductionId>>,
    /// The nonterminals that are being expanded, outermost first.
    open: Vec<SymbolId>,
    /// The steps of recipes that have been copied.
    work: usize,
}

impl Inliner<'_> {
    /// A rule for each choice among the alternatives of the production's inlined symbols.
    fn variants(&mut self, id: ProductionId) -> Result<Vec<Rule>, Diagnostic> {
        let production = &self.grammar.productions[id];
        let (left, right, recipe) = (production.left.symbol, Vec::new(), Vec::new());
        let mut variants =
            vec![Rule { left, right, precedence_token: None, production: id, recipe }];
        for part in &production.right {
            if !self.grammar.symbols[part.symbol].is_inline {
                for variant in &mut variants {
                    variant.recipe.push(Step::Take(variant.right.len()));
                    variant.right.push(part.symbol);
                }
                self.work += variants.len();
            } else {
                let choices = self
                    .choices(part.symbol)
                    .map_err(|error| error.label(part.span, "inlined here"))?;
                let pairs = variants
                    .iter()
                    .flat_map(|variant| choices.iter().map(move |choice| (variant, choice)));
                let mut longer = Vec::new();
                for (variant, choice) in pairs {
                    self.work += variant.recipe.len() + choice.recipe.len();
                    self.check_size(id)?;
                    longer.push(concatenate(variant, choice));
                }
                variants = longer;
            }
            self.check_size(id)?;
        }
        for variant in &mut variants {
            variant.recipe.push(Step::Apply(id, 0..variant.right.len()));
            variant.precedence_token = production.precedence.or(variant.precedence_token);
        }
        Ok(variants)
    }

    fn check_size(&self, id: ProductionId) -> Result<(), Diagnostic> {
        if self.work > 4 * limits::ITEMS { Err(too_large(self.grammar, id)) } else { Ok(()) }
    }

    fn choices(&mut self, symbol: SymbolId) -> Result<Vec<Rule>, Diagnostic> {
        let refusal = |reason: &str| {
            let symbol = &self.grammar.symbols[symbol];
            Diagnostic::error(format!("`{}` cannot be `%inline`: {reason}", symbol.name))
                .at(symbol.span)
        };
        if self.open.contains(&symbol) {
            return Err(refusal("it is recursive"));
        }
        if self.open.len() == limits::NESTING {
            return Err(refusal(&format!("inlining nests more than {} deep", limits::NESTING)));
        }
        let productions = self.productions_of[symbol].clone();
        if productions.iter().map(|&id| &self.grammar.productions[id]).any(|production| {
            production.predicate.is_some()
                || production.merge.is_some()
                || production.dynamic_precedence.is_some()
        }) {
            return Err(refusal(
                "its `%dprec`, `%merge` or predicate needs a reduction of its own",
            ));
        }
        self.open.push(symbol);
        let mut choices = Vec::new();
        for production in productions {
            choices.extend(self.variants(production)?);
        }
        self.open.pop();
        Ok(choices)
    }
}

fn concatenate(first: &Rule, second: &Rule) -> Rule {
    let (mut rule, offset) = (first.clone(), first.right.len());
    rule.right.extend(&second.right);
    rule.precedence_token = second.precedence_token.or(first.precedence_token);
    rule.recipe.extend(second.recipe.iter().map(|step| step.shifted(offset)));
    rule
}
