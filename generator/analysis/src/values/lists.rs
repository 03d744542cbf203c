//! Finds the lists that can grow on the stack of their elements.
//!
//! A `Vec` that is pushed to moves as it grows, and ends up too large. An *open* list is only a
//! count. Its elements stay where their rules have put them, until a rule takes the whole list and
//! moves them into a `Vec` of just their number.

use super::control::Control;
use super::model::Evaluation;
use super::pass::Pass;
use super::rust_type::TypeId;
use crate::grammar::{Action, Rule, SymbolId};

/// A list stays open through so many rules that only pass it on, as `x*` does with `x+`.
const LONGEST_FORWARDING: usize = 3;

/// What a rule has to do with the elements of its list.
enum Elements {
    None,
    Of(TypeId),
    /// It makes its value in some other way.
    Unknown,
}

impl Pass<'_> {
    pub(super) fn find_open_lists(&mut self) {
        let grammar = self.grammar;
        // Both `%merge` and `$0` need each symbol to take one place on one stack.
        if grammar.productions.iter().any(|production| production.merge.is_some()) {
            return;
        }
        let is_borrowed = |stack| self.values.depths.values().any(|&(other, _)| other == stack);
        let borrowed: Vec<TypeId> = self.values.types.ids().filter(|&it| is_borrowed(it)).collect();
        for _ in 0..=LONGEST_FORWARDING {
            for symbol in grammar.nonterminals().filter(|it| !grammar.starts.contains(it)) {
                if let Some(list) = self.values.stack_of(symbol)
                    && let Some(element) = self.element_stack(symbol)
                    && !borrowed.contains(&list)
                    && !borrowed.contains(&element)
                {
                    self.values.open_lists.insert(symbol, element);
                }
            }
        }
    }

    fn element_stack(&self, list: SymbolId) -> Option<TypeId> {
        let mut found = None;
        for &rule in &self.grammar.rules_of[list] {
            match self.elements(&self.grammar.rules[rule]) {
                Elements::None => {}
                Elements::Of(stack) if found.is_none_or(|other| other == stack) => {
                    found = Some(stack);
                }
                Elements::Of(_) | Elements::Unknown => return None,
            }
        }
        found
    }

    fn elements(&self, rule: &Rule) -> Elements {
        let (values, production) = (&self.values, &self.grammar.productions[rule.production]);
        // After `YYERROR!` the rule's values must be gone, and an open list would still be there.
        if values.rule_uses(rule, Control::Raise) {
            return Elements::Unknown;
        }
        let first = production.right.first().map(|part| part.symbol);
        let stack = match (&values.evaluations[rule.production], production.action) {
            (Some(Evaluation::BuiltIn), Action::EmptyList) => return Elements::None,
            (Some(Evaluation::BuiltIn), Action::FirstElement | Action::NextElement) => {
                production.right.last().and_then(|element| values.stack_of(element.symbol))
            }
            (Some(Evaluation::Forward(0)), _) => first
                .filter(|it| rule.right.first() == Some(it))
                .filter(|&it| values.stack_of(it) == values.stack_of(rule.left))
                .and_then(|it| values.open_lists.get(&it).copied()),
            _ => None,
        };
        stack.map_or(Elements::Unknown, Elements::Of)
    }
}
