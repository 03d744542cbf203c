//! Types, lifetimes and parameters, as the generated code spells them.
//!
//! The parser is in a module of its own, where none of the user's names is in scope. It knows the
//! user's types by aliases, each of which stands on the line where the type was written.

use zubr_templates::internals::Fields;

use super::{Emitter, RUNTIME};
use crate::collections::{Id, SortedSet};
use crate::grammar::SymbolId;
use crate::rust::{Generics, Lifetime};
use crate::values::{Form, Parameter, RustType, TypeId, input_lifetime};

pub(super) const INPUT: &str = "'input";

pub(super) fn lifetimes_of<'a>(types: impl IntoIterator<Item = &'a RustType>) -> Generics {
    types.into_iter().map(|rust_type| &rust_type.generics).collect()
}

pub(super) fn with_input(lifetimes: Generics) -> Generics {
    lifetimes.with_lifetime(input_lifetime())
}

fn list(lifetimes: &Generics) -> String {
    Vec::from_iter(lifetimes.lifetimes().map(Lifetime::name)).join(", ")
}

/// `<'a, 'b>`, or nothing.
pub(super) fn generics(lifetimes: &Generics) -> String {
    lifetimes.parameters()
}

pub(super) fn alias(name: &str, rust_type: &RustType) -> String {
    format!("{name}{}", rust_type.generics.arguments())
}

impl<'a> Emitter<'a> {
    pub(super) fn type_alias(&self, id: Option<TypeId>) -> String {
        id.map_or("()".to_owned(), |id| alias(&format!("__Type{id}"), &self.values.types[id]))
    }

    pub(super) fn symbol_type(&self, symbol: SymbolId) -> String {
        self.type_alias(self.values.type_of[symbol])
    }

    pub(super) fn parameter_type(&self, index: usize) -> String {
        alias(&format!("__Parameter{index}"), &self.parameters()[index].rust_type)
    }

    pub(super) fn parameters(&self) -> &'a [Parameter] {
        &self.values.interface.parameters
    }

    pub(super) fn input_type(&self) -> &'static str {
        if self.grammar.settings.byte_input {
            "[::core::primitive::u8]"
        } else {
            "::core::primitive::str"
        }
    }

    /// The definition of a type that the user did not write.
    pub(super) fn made_up_type(&self, rust_type: &RustType) -> Option<String> {
        Some(match &rust_type.form {
            Form::Written(_) => return None,
            Form::Text => format!("&{INPUT} {}", self.input_type()),
            Form::Option(inner) => format!("::core::option::Option<{}>", self.type_alias(*inner)),
            Form::Vec(inner) => {
                format!("{RUNTIME}::Vec<{}>", self.type_alias(*inner))
            }
            Form::Tuple(parts) => format!(
                "({})",
                parts.iter().map(|&it| self.type_alias(Some(it))).collect::<Vec<_>>().join(", ")
            ),
        })
    }

    /// The names that the parser's module takes from the outer one.
    pub(super) fn imports(&self) -> Vec<String> {
        let types = self.values.types.ids().map(|id| format!("__Type{id}"));
        let parameters = (0..self.parameters().len()).map(|index| format!("__Parameter{index}"));
        let token = self.values.interface.token_type.iter().map(|_| "__Token".to_owned());
        ["__Actions", "__Failure"]
            .map(str::to_owned)
            .into_iter()
            .chain(parameters)
            .chain(token)
            .chain(types)
            .collect()
    }

    /// Whether the parameters live in the scanner. Only then do `lex` and `parse_tree` take them.
    pub(super) fn scanner_has_parameters(&self) -> bool {
        self.values.lexer_takes_parameters()
    }

    /// The types that a `Value` can hold.
    pub(super) fn token_types(&self) -> SortedSet<TypeId> {
        self.grammar.terminals().filter_map(|token| self.values.type_of[token]).collect()
    }

    pub(super) fn has_keyword_text(&self) -> bool {
        self.grammar.terminals().any(|token| self.values.keeps_text(self.grammar, token))
    }

    pub(super) fn value_lifetimes(&self) -> Generics {
        let lifetimes =
            lifetimes_of(self.token_types().into_iter().map(|id| &self.values.types[id]));
        if self.has_keyword_text() { with_input(lifetimes) } else { lifetimes }
    }

    /// The type of the tokens that callers give, in the parser's module.
    pub(super) fn token_type(&self) -> String {
        match &self.values.interface.token_type {
            Some(token_type) => alias("__Token", token_type),
            None => format!("Token{}", generics(&self.value_lifetimes())),
        }
    }

    pub(super) fn parameter_lifetimes(&self) -> Generics {
        lifetimes_of(self.parameters().iter().map(|parameter| &parameter.rust_type))
    }

    pub(super) fn fill_signatures(&self, fields: &mut Fields) {
        let interface = &self.values.interface;
        let written = lifetimes_of(self.values.types.iter().chain(&interface.token_type))
            .union(&self.parameter_lifetimes())
            .union(&self.value_lifetimes());
        let all = with_input(written.clone());
        let in_scanner = self.scanner_has_parameters();
        let scanner = with_input(if in_scanner {
            self.value_lifetimes().union(&self.parameter_lifetimes())
        } else {
            self.value_lifetimes()
        });
        let markers = |lifetimes: &Generics| {
            lifetimes.lifetimes().map(|lifetime| format!("&{lifetime} (),")).collect::<String>()
        };
        fields
            .text("lifetimes", list(&all))
            .text("generics", generics(&all))
            .text("markers", markers(&all));
        fields
            .text("scanner_generics", generics(&scanner))
            .text("scanner_markers", markers(&scanner));
        fields.text("parser_generics", generics(&written)).text("parser_lifetimes", list(&written));
        fields.text("parser_arguments", all.arguments_in(&written));
        fields
            .text("value_generics", generics(&self.value_lifetimes()))
            .text("token_type", self.token_type());

        let names: Vec<&str> =
            self.parameters().iter().map(|parameter| parameter.name.as_str()).collect();
        let typed: Vec<String> = (0..names.len())
            .map(|index| format!("{}: {}", names[index], self.parameter_type(index)))
            .collect();
        let after_input: String = typed.iter().map(|parameter| format!(", {parameter}")).collect();
        for (name, scanner_name, text) in [
            ("parameters", "scanner_parameters", after_input),
            ("own_parameters", "scanner_own_parameters", typed.join(", ")),
            ("arguments", "scanner_arguments", names.join(", ")),
        ] {
            fields.text(scanner_name, if in_scanner { &text } else { "" }).text(name, text);
        }
        let input_type = if self.grammar.settings.byte_input { "[u8]" } else { "str" };
        fields.text(
            "input",
            if names.iter().any(|name| crate::rust::unraw(name) == "input") {
                "__input"
            } else {
                "input"
            },
        );
        fields.text("input_type", input_type).text("text_type", format!("&{INPUT} {input_type}"));
        fields.text("start_symbol", self.grammar.starts[0].index());
        fields
            .flag("has_parameters", !names.is_empty())
            .flag("has_lexer", self.grammar.lexicon.has_lexer);
        fields
            .flag("has_modes", self.has_modes())
            .flag("has_predicates", !self.values.predicates.is_empty());
    }
}
