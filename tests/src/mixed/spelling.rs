//! The forms that change how a grammar is written and called, and neither its language nor its values.

use fastrand::Rng;

use super::model::{Action, COUNTED, Form, Grammar, Rule, Type};
use crate::random::Symbol;

#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// The counted type that is written with a parameter from `%generics`.
    pub generic: Option<Type>,
    /// The one that is written with a lifetime that nothing shows.
    pub borrowing: Option<Type>,
    /// The nonterminals whose type is `<_>`.
    pub inferred: Vec<usize>,
    /// Values have names, which go into structs and format strings.
    pub names: bool,
    /// Spans are checked against `$input` and `$lines`.
    pub reads_input: bool,
    pub error_borrows: bool,
    pub derives: bool,
    pub lints: bool,
    pub partial: bool,
    pub traces: bool,
    /// It has a `%locationtype`.
    pub places: bool,
    pub guards: bool,
    pub includes: bool,
    pub conditions: bool,
    /// The names of values are variables.
    pub variables: bool,
    pub separate_starts: bool,
    /// No two tokens match one text, so the context changes none.
    pub contextual: bool,
    /// Patterns forbid what could not follow them anyway.
    pub looks_ahead: bool,
}

impl Spelling {
    pub fn new(grammar: &Grammar, random: &mut Rng) -> Self {
        // A token's type would need arguments wherever the adapter names `Token`.
        let mut spare: Vec<Type> = (0..COUNTED.len()).map(Type::Counted).collect();
        spare.retain(|&value| grammar.terminals.iter().all(|it| it.value != value));
        spare.retain(|&value| grammar.nonterminals.iter().any(|it| it.value == value));
        random.shuffle(&mut spare);
        let mut percent = |chance: u8| random.u8(0..100) < chance;
        let (has_lexer, infers) = (grammar.has_lexer, percent(60));
        let named = (0..grammar.nonterminals.len()).filter(|&it| infers && can_infer(grammar, it));
        let (first, second) = (spare.pop(), spare.pop());
        let (generic, borrowing) = if percent(50) { (first, second) } else { (second, first) };
        Self {
            generic,
            borrowing,
            inferred: named.collect(),
            names: percent(50),
            reads_input: has_lexer && percent(40),
            error_borrows: percent(30),
            derives: has_lexer && percent(30),
            lints: percent(50),
            partial: has_lexer && percent(40),
            traces: percent(20),
            places: !has_lexer && percent(60),
            guards: !has_lexer && percent(60),
            includes: percent(40),
            conditions: percent(40),
            variables: percent(50),
            separate_starts: percent(50),
            contextual: has_lexer && percent(40),
            looks_ahead: has_lexer && percent(40),
        }
    }
}

/// Whether each rule without an action has only `$1` to give, and one of them does not lead back.
fn can_infer(grammar: &Grammar, left: usize) -> bool {
    let nonterminal = &grammar.nonterminals[left];
    let rules = || grammar.rules_of(left).filter(|rule| rule.action == Action::Default);
    let has_one_value =
        |rule: &Rule| rule.right[1..].iter().all(|&it| grammar.type_of(it) == Type::None);
    let leads_on = |rule: &Rule| match rule.right[0] {
        Symbol::Nonterminal(it) => it > left && grammar.nonterminals[it].form == Form::Named,
        _ => true,
    };
    nonterminal.form == Form::Named
        && nonterminal.value != Type::None
        && rules().all(has_one_value)
        && rules().any(leads_on)
}
