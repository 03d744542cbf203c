//! Finds the type of each symbol.

use std::collections::HashMap;

use super::interface::split_fields;
use super::rust_type::{Form, RustType};
use super::{Pass, TypeId, body};
use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Action, Grammar, Origin, Production, SymbolId};
use crate::limits;
use crate::source::{Source, Span};
use crate::syntax::ast::{Declaration, File, Tag};

pub(super) const INPUT_LIFETIME: &str = "'input";

pub(super) fn assign(
    source: &Source,
    grammar: &Grammar,
    union: &HashMap<String, Tag>,
    diagnostics: &mut Diagnostics,
) -> (IndexVec<TypeId, RustType>, IndexVec<SymbolId, Option<TypeId>>) {
    let mut typer = Typer {
        source,
        grammar,
        union,
        types: IndexVec::default(),
        by_text: HashMap::new(),
        type_of: IndexVec::default(),
    };
    let mut productions_of: IndexVec<SymbolId, Vec<&Production>> =
        IndexVec::filled(Vec::new(), grammar.symbols.len());
    grammar
        .productions
        .iter()
        .for_each(|production| productions_of[production.left.symbol].push(production));
    // A shorthand is numbered after its parts, so their types are known.
    for (id, symbol) in grammar.symbols.entries() {
        let mut found = typer.type_for(id, &productions_of[id]);
        if found.is_some_and(|found| typer.types[found].text.len() > limits::PATTERN_LENGTH) {
            diagnostics
                .push(Diagnostic::error("the type of this shorthand is too large").at(symbol.span));
            found = None;
        }
        typer.type_of.push(found);
    }
    (typer.types, typer.type_of)
}

/// The types that `%union` names.
pub(super) fn union_fields(
    source: &Source,
    file: &File,
    diagnostics: &mut Diagnostics,
) -> HashMap<String, Tag> {
    let unions = file.declarations.iter().filter_map(|declaration| match declaration.value {
        Declaration::Union(code) => Some(code),
        _ => None,
    });
    let fields = unions.flat_map(|code| split_fields(source, code, "%union", diagnostics));
    fields.map(|(name, field_type)| (name.value, field_type)).collect()
}

impl Pass<'_> {
    /// Where the grammar has its own lexer, a value can only borrow from the input or a parameter.
    pub(super) fn check_lifetimes(&mut self) {
        let parameters = &self.values.interface.parameters;
        let is_unknown = |name: &&String| {
            *name != INPUT_LIFETIME
                && !parameters.iter().any(|it| it.rust_type.lifetimes.contains(*name))
        };
        for rust_type in self.values.types.iter().filter(|_| self.grammar.lexicon.has_lexer) {
            if let Some(span) = rust_type.span()
                && let Some(name) = rust_type.lifetimes.iter().find(is_unknown)
            {
                let error = Diagnostic::error(format!("no parameter has the lifetime `{name}`"));
                let help =
                    format!("what borrows from the input has the lifetime `{INPUT_LIFETIME}`");
                self.diagnostics.push(error.at(span).help(help));
            }
        }
    }
}

struct Typer<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    union: &'a HashMap<String, Tag>,
    types: IndexVec<TypeId, RustType>,
    by_text: HashMap<String, TypeId>,
    type_of: IndexVec<SymbolId, Option<TypeId>>,
}

impl Typer<'_> {
    fn type_for(&mut self, id: SymbolId, productions: &[&Production]) -> Option<TypeId> {
        let (grammar, source) = (self.grammar, self.source);
        let symbol = &grammar.symbols[id];
        let codes = || {
            productions.iter().filter_map(|production| match production.action {
                Action::Code(code) => Some(code),
                _ => None,
            })
        };
        let tag =
            symbol.tag.clone().or_else(|| codes().find_map(|code| body::result_tag(source, code)));
        let default = grammar.settings.value_type.as_ref();
        match (&symbol.origin, tag) {
            (Origin::Predefined, _) => None,
            (Origin::Instance(arguments), Some(tag)) => self.tagged(&tag, arguments),
            (_, Some(tag)) => self.tagged(&tag, &[]),
            _ if grammar.is_terminal(id) => {
                let rules = || grammar.lexicon.rules.iter().filter(|rule| rule.token() == Some(id));
                let is_given_a_value = rules().any(|rule| rule.action.is_some())
                    || symbol.variant.is_some_and(|variant| body::mentions_result(source, variant));
                match default {
                    Some(default) if is_given_a_value => self.tagged(default, &[]),
                    _ if rules().any(|rule| rule.is_pattern()) => {
                        self.intern(RustType::new(text_type(grammar), Form::Text))
                    }
                    _ => None,
                }
            }
            (Origin::MidRule, _) if !codes().any(|code| body::mentions_result(source, code)) => {
                None
            }
            (&Origin::Optional(inner), _) => self.intern(RustType::new(
                format!("Option<{}>", self.name(inner)),
                Form::Option(self.type_of[inner]),
            )),
            (&Origin::List(inner), _) => self.intern(RustType::new(
                format!("Vec<{}>", self.name(inner)),
                Form::Vec(self.type_of[inner]),
            )),
            (Origin::Group, _) => {
                self.tuple(productions.iter().find(|it| it.action == Action::Tuple)?)
            }
            _ => self.tagged(default?, &[]),
        }
    }

    fn name(&self, symbol: SymbolId) -> &str {
        self.type_of[symbol].map_or("()", |id| &self.types[id].text)
    }

    fn tagged(&mut self, tag: &Tag, arguments: &[(String, SymbolId)]) -> Option<TypeId> {
        let tag = self.union.get(&tag.value).unwrap_or(tag);
        let argument = |word: &str| {
            arguments.iter().find(|(name, _)| name == word).map(|&(_, it)| self.name(it).to_owned())
        };
        let written =
            RustType::written(&tag.value, tag.span, || INPUT_LIFETIME.to_owned(), argument);
        self.intern(written)
    }

    fn tuple(&mut self, production: &Production) -> Option<TypeId> {
        let parts: Vec<TypeId> =
            production.right.iter().filter_map(|part| self.type_of[part.symbol]).collect();
        if let [only] = parts[..] {
            return Some(only);
        }
        let text = tuple_text(&self.types, &parts);
        self.intern(RustType::new(text, Form::Tuple(parts)))
    }

    fn intern(&mut self, new: RustType) -> Option<TypeId> {
        if matches!(&*new.text, "()" | "") {
            return None;
        }
        Some(*self.by_text.entry(new.text.clone()).or_insert_with(|| self.types.push(new)))
    }
}

/// The type of a group whose symbols with values have these types.
pub(super) fn tuple_text(types: &IndexVec<TypeId, RustType>, parts: &[TypeId]) -> String {
    let names: Vec<&str> = parts.iter().map(|&part| types[part].text.as_str()).collect();
    if let [only] = names[..] { only.to_owned() } else { format!("({})", names.join(", ")) }
}

/// The type of `$text`.
pub(super) fn text_type(grammar: &Grammar) -> String {
    format!("&{INPUT_LIFETIME} {}", if grammar.settings.byte_input { "[u8]" } else { "str" })
}

/// The normal spelling of what a tag in an action stands for.
pub(super) fn spell(tag: &str, union: &HashMap<String, Tag>) -> String {
    let text = union.get(tag).map_or(tag, |field| &field.value);
    RustType::of_value(text, Span::default()).text
}
