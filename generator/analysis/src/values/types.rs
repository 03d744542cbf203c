//! Finds the type of each symbol.
//!
//! Equal types get one number. The type of a shorthand or of an inferred symbol is made of those of
//! its parts, so each symbol waits until those are known.

use std::collections::HashMap;

use super::inference::{self, Schedule};
use super::interface::Interface;
use super::references;
use super::rust_type::{Form, RustType, TypeId, input_lifetime};
use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Action, Grammar, Origin, Production, SymbolId};
use crate::limits;
use crate::rust::types::TooLarge;
use crate::rust::{Generics, Type};
use crate::source::Source;
use crate::syntax::ast::{Code, Tag};

pub(super) type Types = IndexVec<TypeId, RustType>;

/// It only fails if a type cannot be inferred, after which all else would be in doubt.
pub(super) fn assign(
    source: &Source,
    grammar: &Grammar,
    interface: &Interface,
    diagnostics: &mut Diagnostics,
) -> Result<(Types, IndexVec<SymbolId, Option<TypeId>>), Reported> {
    let mut typer = Typer {
        source,
        grammar,
        interface,
        types: IndexVec::default(),
        by_definition: HashMap::new(),
        by_tag: HashMap::new(),
        type_of: IndexVec::filled(None, grammar.symbols.len()),
    };
    let mut productions_of: IndexVec<SymbolId, Vec<&Production>> =
        IndexVec::filled(Vec::new(), grammar.symbols.len());
    for production in grammar.productions.iter() {
        productions_of[production.left.symbol].push(production);
    }
    let schedule = Schedule::new(grammar, &productions_of);
    for &(id, model) in &schedule.order {
        match typer.type_for(id, &productions_of[id], model) {
            Ok(found) => typer.type_of[id] = found,
            Err(TooLarge) => {
                let error = Diagnostic::error("the type of this shorthand is too large");
                diagnostics.push(error.at(grammar.symbols[id].span));
            }
        }
    }
    diagnostics.checked(|diagnostics| {
        inference::check(grammar, &schedule, &productions_of, diagnostics);
    })?;
    diagnostics.checked(|diagnostics| {
        for &(id, model) in &schedule.order {
            if let Some(model) = model.filter(|_| grammar.symbols[id].is_inferred) {
                typer.check_agreement(model, &productions_of[id], diagnostics);
            }
        }
    })?;
    if grammar.lexicon.has_lexer {
        check_lifetimes(&typer.types, interface, diagnostics);
    }
    Ok((typer.types, typer.type_of))
}

/// Where the grammar has its own lexer, a value can only borrow from the input or a parameter.
fn check_lifetimes(types: &[RustType], interface: &Interface, diagnostics: &mut Diagnostics) {
    let of_parameters = interface.parameters.iter().map(|it| &it.rust_type.generics);
    let known = Generics::from_iter(of_parameters).with_lifetime(input_lifetime());
    let known = known.union(&interface.generics.all);
    for rust_type in types.iter().chain(&interface.error_type) {
        if let Some(span) = rust_type.span()
            && let Some(unknown) = rust_type.generics.lifetimes().find(|it| !known.has_lifetime(it))
        {
            let error = Diagnostic::error(format!("no parameter has the lifetime `{unknown}`"));
            let help =
                format!("what borrows from the input has the lifetime `{}`", input_lifetime());
            let mut error = error.at(span).help(help);
            if let Some(parameter) = interface.parameters.iter().find(|it| it.has_unnamed_borrow)
                && let Some(span) = parameter.rust_type.span()
            {
                let name = &parameter.name;
                error =
                    error.label(span, format!("to borrow from `{name}`, write `&{unknown}` here"));
            }
            diagnostics.push(error);
        }
    }
}

/// The type of `$text`.
pub(super) fn text_type(grammar: &Grammar) -> Type {
    let written = if grammar.settings.byte_input { "&[u8]" } else { "&str" };
    Type::parse(written).fill_lifetimes(input_lifetime)
}

/// The type of a token whose value is its text. In a stream that is a copy.
pub(super) fn token_text_type(grammar: &Grammar) -> Type {
    match grammar.settings.stream {
        None => text_type(grammar),
        Some(_) => Type::parse(if grammar.settings.byte_input { "Vec<u8>" } else { "String" }),
    }
}

/// A symbol's type. `None` is `()`.
type Typed = Result<Option<TypeId>, TooLarge>;

struct Typer<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    interface: &'a Interface,
    types: Types,
    by_definition: HashMap<Type, TypeId>,
    /// Many symbols have the same tag, which is read only once.
    by_tag: HashMap<String, Typed>,
    type_of: IndexVec<SymbolId, Option<TypeId>>,
}

impl Typer<'_> {
    /// `model` is the alternative whose value says what the type is, if one does.
    fn type_for(
        &mut self,
        id: SymbolId,
        productions: &[&Production],
        model: Option<&Production>,
    ) -> Typed {
        let (grammar, source) = (self.grammar, self.source);
        let symbol = &grammar.symbols[id];
        if let Some(model) = model.filter(|_| symbol.is_inferred) {
            return self.group(model);
        }
        let mut codes = productions.iter().filter_map(|production| match production.action {
            Action::Code(code) => Some(code),
            _ => None,
        });
        let result_tag = |code: Code| references::result_tag(source, code);
        let tag = symbol.tag.clone().or_else(|| codes.clone().find_map(result_tag));
        match (&symbol.origin, tag) {
            (Origin::Predefined, _) => Ok(None),
            (Origin::Marker(_), _) => Ok(match &self.interface.location_type {
                Some(place) => self.intern(place.definition.clone(), place.form.clone()),
                None => self.intern(Type::parse("usize"), Form::Written(symbol.span)),
            }),
            (Origin::Instance(arguments), Some(tag)) => self.instance(&tag, arguments),
            (_, Some(tag)) => self.tagged(&tag),
            _ if grammar.is_terminal(id) => self.untagged_token(id),
            (Origin::MidRule, _) => {
                let has_value = codes.any(|code| references::mentions_result(source, code));
                if has_value { self.default_type() } else { Ok(None) }
            }
            (&Origin::Optional(inner), _) => {
                let definition = Type::generic("Option", self.definition(inner))?;
                Ok(self.intern(definition, Form::Option(self.type_of[inner])))
            }
            (&Origin::List(inner), _) => {
                let definition = Type::generic("Vec", self.definition(inner))?;
                Ok(self.intern(definition, Form::Vec(self.type_of[inner])))
            }
            (Origin::Group, _) => model.map_or(Ok(None), |model| self.group(model)),
            _ => self.default_type(),
        }
    }

    fn untagged_token(&mut self, token: SymbolId) -> Typed {
        let grammar = self.grammar;
        let rules = || grammar.lexicon.rules.iter().filter(|rule| rule.token() == Some(token));
        let is_given_a_value = rules().any(|rule| rule.action.is_some())
            || (grammar.symbols[token].variant)
                .is_some_and(|variant| references::mentions_result(self.source, variant));
        let is_wildcard = grammar.made_tokens.wildcard == Some(token);
        if grammar.made_tokens.is_of_layout(token) {
            Ok(None)
        } else if is_given_a_value && grammar.settings.value_type.is_some() {
            self.default_type()
        } else if grammar.settings.stream.is_some() && rules().any(|rule| rule.is_pattern()) {
            Ok(self.intern(token_text_type(grammar), Form::OwnedText))
        } else if rules().any(|rule| rule.is_pattern())
            || is_wildcard && grammar.lexicon.has_lexer && grammar.settings.stream.is_none()
        {
            Ok(self.intern(text_type(grammar), Form::Text))
        } else {
            Ok(None)
        }
    }

    fn default_type(&mut self) -> Typed {
        match &self.grammar.settings.value_type {
            Some(tag) => self.tagged(tag),
            None => Ok(None),
        }
    }

    fn tagged(&mut self, tag: &Tag) -> Typed {
        if let Some(&known) = self.by_tag.get(&tag.value) {
            return known;
        }
        let (definition, span) = self.interface.resolve_tag(tag);
        let found = if definition.to_string().len() > limits::TYPE_LENGTH {
            Err(TooLarge)
        } else {
            Ok(self.intern(definition, Form::Written(span)))
        };
        self.by_tag.insert(tag.value.clone(), found);
        found
    }

    /// The type of a call of a `%rule`, in whose tag a parameter stands for its argument's type.
    fn instance(&mut self, tag: &Tag, arguments: &[(String, SymbolId)]) -> Typed {
        let (generic, span) = self.interface.resolve_tag(tag);
        let arguments: Vec<(&str, &Type)> =
            arguments.iter().map(|(name, symbol)| (&**name, self.definition(*symbol))).collect();
        let definition = generic.substitute(&arguments)?;
        Ok(self.intern(definition, Form::Written(span)))
    }

    /// The type of the one symbol that has a value, or a tuple for all that do.
    fn group(&mut self, production: &Production) -> Typed {
        let mut symbols: Vec<SymbolId> = production.right.iter().map(|part| part.symbol).collect();
        if production.picks.is_empty() {
            symbols.retain(|&symbol| self.type_of[symbol].is_some());
        } else {
            symbols = production.picks.iter().map(|position| symbols[position - 1]).collect();
        }
        let definitions: Vec<&Type> = symbols.iter().map(|&it| self.definition(it)).collect();
        let definition = tuple_or_only(&definitions)?;
        let parts = symbols.iter().map(|&symbol| self.type_of[symbol]).collect();
        Ok(self.intern(definition, Form::Tuple(parts)))
    }

    fn check_agreement(
        &mut self,
        model: &Production,
        productions: &[&Production],
        diagnostics: &mut Diagnostics,
    ) {
        let left = model.left.symbol;
        for other in productions.iter().filter(|it| it.action == Action::Tuple) {
            let found = match self.group(other) {
                Ok(found) if found == self.type_of[left] => continue,
                Ok(Some(id)) => format!("`{}`", self.types[id].definition),
                Ok(None) => "no value".to_owned(),
                Err(TooLarge) => "a larger type".to_owned(),
            };
            let message = format!("the type of `{}` has two answers", self.grammar.describe(left));
            let error = Diagnostic::error(message)
                .label(other.span, format!("this gives {found}"))
                .label(model.span, format!("this gives `{}`", self.definition(left)));
            let error = inference::with_call(self.grammar, left, error);
            diagnostics.push(error.help("give one of them an action that makes the other's type"));
        }
    }

    fn definition(&self, symbol: SymbolId) -> &Type {
        match self.type_of[symbol] {
            Some(id) => &self.types[id].definition,
            None => const { &Type::UNIT },
        }
    }

    /// A type keeps the form that it had first.
    fn intern(&mut self, definition: Type, form: Form) -> Option<TypeId> {
        if definition.is_unit() {
            return None;
        }
        if let Some(&known) = self.by_definition.get(&definition) {
            return Some(known);
        }
        let id = self.types.push(RustType::new(definition.clone(), form, &self.interface.generics));
        self.by_definition.insert(definition, id);
        Some(id)
    }
}

/// The type of a group whose symbols with values have these types.
pub(super) fn group_type(types: &Types, parts: &[TypeId]) -> Result<Type, TooLarge> {
    let parts: Vec<&Type> = parts.iter().map(|&part| &types[part].definition).collect();
    tuple_or_only(&parts)
}

fn tuple_or_only(parts: &[&Type]) -> Result<Type, TooLarge> {
    if let &[only] = parts { Ok(only.clone()) } else { Type::tuple(parts) }
}
