//! Gives each symbol its Rust type, and works out what each action reads.
//!
//! Afterwards the actions are Rust without `$` and `@`, and it is known which symbols need a place
//! on a value stack. This is the first pass that takes the grammar's code to be Rust.

mod body;
mod evaluation;
mod inherited;
mod interface;
mod missing_actions;
mod missing_types;
mod rust_type;
mod sharing;
mod storage;
mod tokens;
mod types;

pub use body::{Body, Control, span_name, value_name};
pub use interface::{Interface, Parameter, identifier};
pub use rust_type::{Form, RustType};

use crate::collections::{IndexVec, SortedMap, index_type};
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, ProductionId, RuleId, SymbolId};
use crate::source::{Source, Span};
use crate::syntax::ast::File;

index_type! {
    /// Each type has a value stack of its own.
    TypeId
}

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
    pub depths: SortedMap<(ProductionId, isize), (TypeId, usize)>,
    pub predicates: SortedMap<ProductionId, Body>,
    /// By lexical rule.
    pub token_actions: SortedMap<usize, Body>,
    pub placeholders: SortedMap<SymbolId, Body>,
    /// The Rust pattern of each token, with `$value` for its `$$`.
    pub variants: SortedMap<SymbolId, Body>,
    pub initial_action: Option<Body>,
    /// The types that must be `Clone`, each with the `%merge` that asks for it.
    pub shared: SortedMap<TypeId, Span>,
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

pub fn check(
    source: &Source,
    file: &File,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<Values, Reported> {
    diagnostics.checked(|diagnostics| {
        let interface = Interface::read(source, file, grammar, diagnostics);
        let (types, type_of) = types::assign(source, grammar, &interface.union, diagnostics);
        let mut values = Values {
            interface,
            types,
            type_of,
            is_read: IndexVec::filled(false, grammar.symbols.len()),
            evaluations: IndexVec::filled(None, grammar.productions.len()),
            depths: SortedMap::new(),
            predicates: SortedMap::new(),
            token_actions: SortedMap::new(),
            placeholders: SortedMap::new(),
            variants: SortedMap::new(),
            initial_action: None,
            shared: SortedMap::new(),
        };
        let mut pass = Pass { source, grammar, values: &mut values, diagnostics };
        pass.read_rule_actions();
        pass.read_token_code(file);
        pass.find_read_symbols();
        pass.check_missing_actions();
        pass.warn_of_missing_types();
        pass.check_lifetimes();
        pass.check_token_values();
        pass.locate_values_in_place();
        pass.find_shared_types();
        values
    })
}

struct Pass<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    values: &'a mut Values,
    diagnostics: &'a mut Diagnostics,
}

impl Values {
    /// The stack that holds the symbol's values, if one does.
    pub fn stack_of(&self, symbol: SymbolId) -> Option<TypeId> {
        self.type_of[symbol].filter(|_| self.is_read[symbol])
    }

    pub fn type_name(&self, symbol: SymbolId) -> &str {
        self.type_of[symbol].map_or("()", |id| &self.types[id].text)
    }

    pub fn rule_actions(&self) -> impl Iterator<Item = (ProductionId, &Body)> {
        self.evaluations.entries().filter_map(|(id, evaluation)| match evaluation {
            Some(Evaluation::Code(body)) => Some((id, body)),
            _ => None,
        })
    }

    /// The code that runs even when no rule action does.
    pub fn lexer_code(&self) -> impl Iterator<Item = &Body> {
        self.token_actions.values().chain(self.predicates.values()).chain(&self.initial_action)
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
        is_default
            && self.stack_of(*only) == self.stack_of(rule.left)
            && !self.predicates.contains_key(&rule.production)
    }
}
