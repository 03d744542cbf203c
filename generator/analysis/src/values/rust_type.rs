//! A type, with where it came from.

use crate::collections::index_type;
use crate::rust::{Declared, Generics, Lifetime, Type};
use crate::source::Span;

index_type! {
    /// Each type has a value stack of its own.
    TypeId
}

#[derive(Clone, Debug)]
pub struct RustType {
    /// With no lifetime left out that is known to be there.
    pub definition: Type,
    /// What an item must declare to name the type.
    pub generics: Generics,
    pub form: Form,
    /// Whether the compiler is to fill in a lifetime that it finds missing.
    pub hides_lifetimes: bool,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// It stands here in the grammar, and means what it does in the user's code.
    Written(Span),
    /// `&'input str` or `&'input [u8]`.
    Text,
    /// `String` or `Vec<u8>`.
    OwnedText,
    /// The parts are `()` where they are `None`.
    Option(Option<TypeId>),
    Vec(Option<TypeId>),
    Tuple(Vec<Option<TypeId>>),
}

impl RustType {
    pub fn new(definition: Type, form: Form, declared: &Declared) -> Self {
        let generics = declared.completed(Self::own_generics(&definition, declared));
        Self { generics, definition, form, hides_lifetimes: false }
    }

    /// The parameters that stand in a type.
    pub fn own_generics(definition: &Type, declared: &Declared) -> Generics {
        match declared.all.is_empty() {
            true => definition.generics(),
            false => definition.generics().union(&declared.named_in(&definition.to_string())),
        }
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
