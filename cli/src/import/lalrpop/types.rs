//! The type that LALRPOP gives each symbol. In a macro, a parameter stands for its argument's type.

use std::collections::HashMap;

use zubr::internals::diagnostic::Diagnostic;
use zubr::internals::rust::{self, Type};

use super::ast::{Grammar, Kind, Nonterminal, Symbol, selected};
use super::scope::{Meaning, Scope};
use super::tokens::{TEXT_TYPE, Tokens};

/// The types that the whole grammar has.
pub struct Interface {
    pub location: String,
    pub token: String,
    pub user_error: String,
}

impl Interface {
    pub fn of(grammar: &Grammar) -> Self {
        let (external, has_lexer) = (&grammar.external, grammar.has_lexer());
        let location = if has_lexer { Some("usize") } else { external.location.as_deref() };
        Self {
            location: location.unwrap_or("()").to_owned(),
            token: external
                .token_type
                .as_deref()
                .unwrap_or("lalrpop_util::lexer::Token<'input>")
                .to_owned(),
            user_error: external.error.as_deref().unwrap_or("&'static str").to_owned(),
        }
    }

    /// `ParseError` or `ErrorRecovery`, with its arguments.
    pub fn of_lalrpop(&self, name: &str) -> String {
        format!("lalrpop_util::{name}<{}, {}, {}>", self.location, self.token, self.user_error)
    }
}

pub struct Types<'a> {
    scope: &'a Scope<'a>,
    tokens: &'a Tokens,
    pub interface: Interface,
    /// By the place of the nonterminal's name.
    known: HashMap<usize, Type>,
}

impl<'a> Types<'a> {
    pub fn infer(
        grammar: &Grammar,
        scope: &'a Scope<'a>,
        tokens: &'a Tokens,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut types =
            Self { scope, tokens, interface: Interface::of(grammar), known: HashMap::new() };
        let mut open: Vec<&Nonterminal> = grammar.nonterminals.iter().collect();
        loop {
            let count = open.len();
            open.retain(|nonterminal| {
                let mut plain = nonterminal.alternatives.iter().filter(|it| it.action.is_none());
                let found = match &nonterminal.rust_type {
                    Some(declared) => Some(Type::parse(declared)),
                    None => plain.find_map(|it| types.of_sequence(nonterminal, &it.symbols)),
                };
                found.map(|found| types.known.insert(nonterminal.name.span.start, found)).is_none()
            });
            if open.len() == count {
                break;
            }
            // A chain may run in either direction.
            open.reverse();
        }
        open.sort_by_key(|it| (it.alternatives.iter().any(|it| it.action.is_none()), it.name.span));
        match open.first() {
            None => Ok(types),
            Some(Nonterminal { name, .. }) => {
                let error =
                    Diagnostic::error(format!("the type of `{}` cannot be inferred", name.value));
                Err(vec![error.at(name.span)])
            }
        }
    }

    pub fn of_nonterminal(&self, nonterminal: &Nonterminal) -> &Type {
        &self.known[&nonterminal.name.span.start]
    }

    /// That of the one selected symbol, or a tuple of them.
    pub fn of_sequence(&self, owner: &Nonterminal, symbols: &[Symbol]) -> Option<Type> {
        let parts =
            selected(symbols).into_iter().map(|index| self.of_symbol(owner, &symbols[index]));
        match &parts.collect::<Option<Vec<Type>>>()?[..] {
            [only] => Some(only.clone()),
            parts => Type::tuple(&Vec::from_iter(parts)).ok(),
        }
    }

    fn of_symbol(&self, owner: &Nonterminal, symbol: &Symbol) -> Option<Type> {
        let defined = |name: &str| {
            let mut definitions = self.scope.fitting(name, symbol.parts().len());
            definitions.find_map(|it| Some((it, self.known.get(&it.name.span.start)?.clone())))
        };
        match (&symbol.kind, self.scope.meaning(owner, symbol)) {
            (_, Meaning::Parameter(index)) => Some(Type::parse(&owner.parameters[index])),
            (_, Meaning::Nonterminal(name)) => defined(name).map(|it| it.1),
            (_, Meaning::Terminal(terminal)) => Some(Type::parse(
                self.tokens.all.get(&terminal).map_or(TEXT_TYPE, |it| &it.rust_type),
            )),
            (Kind::Call(name, arguments), _) => {
                let (definition, generic) = defined(name)?;
                let mut given = Vec::new();
                for (parameter, argument) in definition.parameters.iter().zip(arguments) {
                    if generic.words().any(|word| word == parameter) {
                        given.push((parameter.as_str(), self.of_symbol(owner, argument)?));
                    }
                }
                generic.substitute(&Vec::from_iter(given.iter().map(|(name, it)| (*name, it)))).ok()
            }
            (Kind::Group(parts), _) => self.of_sequence(owner, parts),
            (Kind::Repeat(inner, operator), _) => Type::generic(
                if *operator == '?' { "Option" } else { "Vec" },
                &self.of_symbol(owner, inner)?,
            )
            .ok(),
            (Kind::Error, _) => Some(Type::parse(&self.interface.of_lalrpop("ErrorRecovery"))),
            _ => Some(Type::parse(&self.interface.location)),
        }
    }

    /// Whether a symbol has a value in zubr. `None` if that depends on an argument, or is hard to tell.
    pub fn has_value(
        &self,
        owner: &Nonterminal,
        symbol: &Symbol,
        reads_error: bool,
    ) -> Option<bool> {
        match (&symbol.kind, self.scope.meaning(owner, symbol)) {
            (_, Meaning::Terminal(terminal)) => Some(self.tokens.all.get(&terminal)?.has_value),
            (Kind::Error, _) => Some(reads_error),
            (Kind::Group(parts), _) if !parts.is_empty() => {
                let mut selected = selected(parts).into_iter();
                selected
                    .all(|it| self.has_value(owner, &parts[it], reads_error) == Some(true))
                    .then_some(true)
            }
            _ => {
                let found = self.of_symbol(owner, symbol)?;
                let is_parameter =
                    owner.parameters.iter().any(|it| *it == rust::unraw(&found.to_string()));
                (!is_parameter).then(|| !found.is_unit())
            }
        }
    }
}
