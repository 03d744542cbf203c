//! How generated code spells its names, the user's types, and the parameters.
//!
//! The parser knows the user's types by aliases, each of which stands on the line where the type
//! was written.

use crate::collections::IndexVec;
use crate::emit::model::{Module, Payload, TokenType};
use crate::rust;
use crate::values::{RustType, TypeId, input_lifetime};

pub(super) struct Speller<'a> {
    pub module: &'a Module<'a>,
    pub part: Part,
    /// With their arguments.
    types: IndexVec<TypeId, String>,
}

/// A part of the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    UserCode,
    Parser,
}

/// Which of the two structs `self` is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Hooks,
    Values,
}

impl<'a> Speller<'a> {
    pub fn new(module: &'a Module<'a>, part: Part) -> Self {
        let mut speller = Self { module, part, types: IndexVec::default() };
        for (id, rust_type) in module.types.entries() {
            speller.types.push(speller.alias(&format!("Type{id}"), rust_type));
        }
        speller
    }

    /// A generated name that the user's code can see.
    pub fn name(&self, stem: impl std::fmt::Display) -> String {
        format!("{}{stem}", self.module.prefix)
    }

    /// The path from the user's code to an item of the runtime's format.
    pub fn runtime(&self, item: &str) -> String {
        self.name(format_args!("runtime::{item}"))
    }

    /// The path from the user's code to an item of the parser.
    pub fn in_parser(&self, item: &str) -> String {
        self.name(format_args!("zubr::{item}"))
    }

    pub fn alias(&self, stem: &str, rust_type: &RustType) -> String {
        self.name(stem) + &self.arguments(&rust_type.generics)
    }

    pub fn value_type(&self, id: Option<TypeId>) -> &str {
        id.map_or("()", |id| &self.types[id])
    }

    pub fn failure(&self) -> String {
        match &self.module.interface.error_type {
            Some(error_type) => self.alias("Failure", error_type),
            None => self.name("Failure"),
        }
    }

    /// Whether the failure needs no generic parameter, so that constants can name it.
    pub fn is_failure_plain(&self) -> bool {
        self.module.interface.error_type.as_ref().is_none_or(|it| it.generics.is_empty())
    }

    /// The parser's `Error`.
    pub fn error(&self) -> String {
        format!("Error{}", self.arguments(&self.module.scopes.error))
    }

    /// The type of `%locationtype`.
    pub fn place(&self) -> Option<String> {
        Some(self.alias("Place", self.module.interface.location_type.as_ref()?))
    }

    /// The type of `@1`.
    pub fn span_type(&self) -> String {
        match self.place() {
            Some(place) => format!("::zubr_runtime::Location<{place}>"),
            None => "::zubr_runtime::Span".to_owned(),
        }
    }

    /// `str` or `[u8]`, whatever the user's code has called so.
    pub fn input_type(&self) -> &'static str {
        if self.module.is_byte_input { "[::core::primitive::u8]" } else { "::core::primitive::str" }
    }

    pub fn text_type(&self) -> String {
        format!("&{} {}", input_lifetime(), self.input_type())
    }

    /// `String` or `Vec<u8>`.
    pub fn owned_text_type(&self) -> String {
        let name = if self.module.is_byte_input { "Vec<::core::primitive::u8>" } else { "String" };
        if self.part == Part::Parser { format!("runtime::{name}") } else { self.runtime(name) }
    }

    /// The value of a token that has only its `text`. In a stream that is a copy.
    pub fn token_text(&self, text: &str) -> String {
        match self.module.has_stream() {
            true => format!("<{}>::from({text})", self.owned_text_type()),
            false => text.to_owned(),
        }
    }

    /// The tokens that callers give, as the parser names them.
    pub fn token_type(&self) -> String {
        match self.module.tokens.token_type {
            TokenType::Generated { .. } => {
                format!("Token{}", self.arguments(&self.module.scopes.token))
            }
            TokenType::Own { rust_type, .. } => self.alias("Token", rust_type),
        }
    }

    /// The enum of what tokens carry, as the parser names it.
    pub fn token_value_type(&self) -> String {
        format!("Value{}", self.arguments(&self.module.scopes.token))
    }

    pub fn payload_type(&self, payload: Payload) -> String {
        match payload {
            Payload::Typed(id) => self.types[id].clone(),
            Payload::KeywordText if self.module.has_stream() => self.owned_text_type(),
            Payload::KeywordText => self.text_type(),
        }
    }

    pub fn parameter_type(&self, index: usize) -> String {
        let rust_type = &self.module.interface.parameters[index].rust_type;
        self.alias(&format!("Parameter{index}"), rust_type)
    }

    /// The struct that holds the parameters.
    pub fn parameters_owner(&self) -> Owner {
        if self.module.hooks_have_parameters { Owner::Hooks } else { Owner::Values }
    }

    /// The parameters that it takes to make `owner`, each with its name and its type.
    pub fn parameters_for(&self, owner: Owner) -> Vec<(&'a str, String)> {
        if owner == Owner::Hooks && !self.module.hooks_have_parameters {
            return Vec::new();
        }
        let parameters = self.module.interface.parameters.iter().enumerate();
        parameters.map(|(index, it)| (it.name.as_str(), self.parameter_type(index))).collect()
    }

    /// The name of a parameter of a public function. It gives way to one of the user's.
    pub fn own_parameter(&self, name: &str) -> String {
        let parameters = &self.module.interface.parameters;
        let is_taken = parameters.iter().any(|it| rust::unraw(&it.name) == name);
        if is_taken { self.name(name) } else { name.to_owned() }
    }

    pub fn forking(&self) -> &'static str {
        if self.module.forks() { "runtime::Forks" } else { "runtime::NoForks" }
    }
}

/// The variant of `Value` that holds a payload.
pub(super) fn payload_variant(payload: Payload) -> String {
    match payload {
        Payload::Typed(id) => format!("Type{id}"),
        Payload::KeywordText => "Keyword".to_owned(),
    }
}
