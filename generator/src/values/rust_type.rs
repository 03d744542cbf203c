//! A type, with where it came from.

use crate::collections::index_type;
use crate::rust::{Generics, Lifetime, Type};
use crate::source::Span;

index_type! {
    /// Each type has a value stack of its own.
    TypeId
}

#[derive(Clone, Debug)]
pub struct RustType {
    /// With no lifetime left out.
    pub definition: Type,
    /// What an item must declare to name the type.
    pub generics: Generics,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// It stands here in the grammar, and means what it does in the user's code.
    Written(Span),
    /// `&'input str` or `&'input [u8]`.
    Text,
    /// The parts are `()` where they are `None`.
    Option(Option<TypeId>),
    Vec(Option<TypeId>),
    Tuple(Vec<TypeId>),
}

impl RustType {
    pub(super) fn new(definition: Type, form: Form) -> Self {
        Self { generics: definition.generics(), definition, form }
    }

    /// Where the user wrote it.
    pub fn span(&self) -> Option<Span> {
        if let Form::Written(span) = self.form { Some(span) } else { None }
    }
}

/// The lifetime of the input. It is also what a lifetime left out of a value's type means.
pub fn input_lifetime() -> Lifetime {
    Lifetime::new("'input")
}
