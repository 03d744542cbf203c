//! What the pass finds out.

use super::body::{Body, Variable};
use super::control::Control;
use super::interface::Interface;
use super::rust_type::{RustType, TypeId};
use crate::collections::{FastMap, IdMap, IndexVec};
use crate::grammar::{Grammar, ProductionId, Rule, RuleId, Step, SymbolId};
use crate::rust::Type;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Values {
    pub interface: Interface,
    pub types: IndexVec<TypeId, RustType>,
    /// `None` is `()`.
    pub type_of: IndexVec<SymbolId, Option<TypeId>>,
    /// Whether anything reads the symbol's value. If not, it is dropped as soon as it is made.
    pub is_read: IndexVec<SymbolId, bool>,
    /// `None` for a production that no rule uses.
    pub evaluations: IndexVec<ProductionId, Option<Evaluation>>,
    /// For each value that an action reads in place, how many of its type lie above it.
    pub depths: FastMap<(ProductionId, isize), (TypeId, usize)>,
    /// The lists that lie on the stack of their elements, each with that stack.
    pub open_lists: IdMap<SymbolId, TypeId>,
    pub predicates: IdMap<ProductionId, Body>,
    /// By lexical rule.
    pub token_actions: IdMap<usize, Body>,
    pub placeholders: IdMap<SymbolId, Body>,
    /// Those of `%tokentype`, in the order in which they are tried.
    pub patterns: Vec<Pattern>,
    pub initial_actions: Vec<Body>,
    /// The types that must be `Clone`, each with the `%merge` that asks for it.
    pub shared: IdMap<TypeId, Span>,
}

/// How a production gets its value.
#[derive(Clone, Debug)]
pub enum Evaluation {
    /// It has none, or none that is read.
    Nothing,
    /// It is the value at this index of the right side.
    Forward(usize),
    Code(Body),
    /// As the production's built-in action says.
    BuiltIn,
}

/// The Rust pattern of a token.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub token: SymbolId,
    pub body: Body,
    pub has_guard: bool,
}

impl Values {
    /// The stack that holds the symbol's values, if one does.
    pub fn stack_of(&self, symbol: SymbolId) -> Option<TypeId> {
        if self.is_read[symbol] { self.type_of[symbol] } else { None }
    }

    /// The symbol's type, which is `()` if it has none.
    pub fn symbol_type(&self, symbol: SymbolId) -> &Type {
        match self.type_of[symbol] {
            Some(id) => &self.types[id].definition,
            None => const { &Type::UNIT },
        }
    }

    pub fn rule_actions(&self) -> impl Iterator<Item = (ProductionId, &Body)> {
        self.evaluations.entries().filter_map(|(id, evaluation)| match evaluation {
            Some(Evaluation::Code(body)) => Some((id, body)),
            _ => None,
        })
    }

    /// Whether the action of some rule uses this macro.
    pub fn uses(&self, control: Control) -> bool {
        self.rule_actions().any(|(_, body)| body.controls.contains(&control))
    }

    /// Whether the rule's action, or one that is inlined into it, uses this macro.
    pub fn rule_uses(&self, rule: &Rule, control: Control) -> bool {
        rule.recipe.iter().any(|step| {
            let Step::Apply(id, _) = step else { return false };
            matches!(&self.evaluations[*id], Some(Evaluation::Code(body)) if body.controls.contains(&control))
        })
    }

    /// The code that runs even when no rule action does.
    pub fn lexer_code(&self) -> impl Iterator<Item = &Body> {
        self.token_actions.values().chain(self.predicates.values()).chain(&self.initial_actions)
    }

    /// All code but the patterns of tokens.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let actions = self.rule_actions().map(|(_, body)| body);
        actions.chain(self.placeholders.values()).chain(self.lexer_code())
    }

    /// Whether some code has this variable.
    pub fn reads(&self, variable: Variable) -> bool {
        self.bodies().any(|body| body.uses(variable))
    }

    /// Whether the parser keeps the input, for `$input` or for the text of the wildcard.
    pub fn reads_input(&self, grammar: &Grammar) -> bool {
        self.reads(Variable::Input)
            || grammar.made_tokens.wildcard.is_some_and(|it| self.stack_of(it).is_some())
    }

    /// Whether the lexer needs the parameters. Exactly then `lex`, `parse_tree` and `parse_forest`
    /// take them, so the answer for a grammar can never change.
    pub fn lexer_takes_parameters(&self) -> bool {
        self.lexer_code().any(|body| !body.parameters.is_empty())
    }

    /// Whether a keyword must keep its text, for the token that it may fall back to.
    pub fn keeps_text(&self, grammar: &Grammar, keyword: SymbolId) -> bool {
        let has_value = |target: SymbolId| self.type_of[target].is_some();
        grammar.lexicon.has_lexer
            && self.type_of[keyword].is_none()
            && grammar.symbols[keyword].fallback.is_some_and(has_value)
    }

    /// Whether a reduction by the rule leaves the stacks as they are.
    pub fn does_nothing(&self, grammar: &Grammar, rule: RuleId) -> bool {
        let rule = &grammar.rules[rule];
        let ([only], [_, _]) = (&rule.right[..], &rule.recipe[..]) else { return false };
        let is_default = matches!(
            self.evaluations[rule.production],
            Some(Evaluation::Nothing | Evaluation::Forward(_))
        );
        // The parser learns from the reduction that it is done with an `error`.
        is_default
            && *only != SymbolId::ERROR
            && self.stack_of(*only) == self.stack_of(rule.left)
            && self.open_lists.get(only) == self.open_lists.get(&rule.left)
            && !self.predicates.contains_key(&rule.production)
    }
}
