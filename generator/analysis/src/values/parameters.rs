//! The parameters that `%parse-param` adds to the parse functions.

use super::rust_type::{Form, RustType};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::rust::types::Mutability;
use crate::rust::{self, Declared, Field, Lifetime, Type};

#[derive(Clone, Debug)]
pub struct Parameter {
    /// As it was written, so perhaps with `r#`.
    pub name: String,
    pub rust_type: RustType,
    pub passing: Passing,
    /// It is a `&T`, and no value can keep what it lends, as the lifetime has no name.
    pub has_unnamed_borrow: bool,
}

/// How an action gets a parameter. Either way it sees the type that was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// As a reference: a copy of a shared one, or a reborrow whose lifetime nothing can name.
    Lent,
    /// It is moved into the action, and back.
    Moved,
}

impl Parameter {
    /// Whether its name stands anywhere in the text of some code.
    ///
    /// A format string can use a parameter, so strings count. So do comments and the names of
    /// fields, and that can never change: `lex`, `parse_tree` and `parse_forest` take the
    /// parameters exactly if the lexer's code mentions one, and those signatures are released.
    pub(super) fn is_mentioned_in(&self, code: &str) -> bool {
        let name = rust::unraw(&self.name);
        let is_word = |character: char| character == '_' || character.is_alphanumeric();
        code.match_indices(name).any(|(at, _)| {
            !code[..at].ends_with(is_word) && !code[at + name.len()..].starts_with(is_word)
        })
    }
}

/// Each lifetime that a field leaves out gets a name of its own, for which `is_taken` is false.
pub(super) fn declare(
    fields: Vec<Field>,
    is_taken: &dyn Fn(&str) -> bool,
    generics: &Declared,
    diagnostics: &mut Diagnostics,
) -> Vec<Parameter> {
    let (mut parameters, mut elided_count) = (Vec::<Parameter>::new(), 0);
    for Field { name, written } in fields {
        if written.value.words().any(|word| word == "impl") {
            let error = Diagnostic::error("a parameter cannot be an `impl Trait`").at(written.span);
            diagnostics.push(error.help("name its type with `%generics {<T: Trait>}`"));
        }
        if parameters.iter().any(|other| rust::unraw(&other.name) == rust::unraw(&name.value)) {
            let message = format!("there are two parameters named `{}`", name.value);
            diagnostics.push(Diagnostic::error(message).at(name.span));
        }
        let passing = match &written.value {
            Type::Reference { mutability: Mutability::Shared, .. } => Passing::Lent,
            Type::Reference { lifetime, .. } if lifetime.is_elided() => Passing::Lent,
            _ => Passing::Moved,
        };
        let has_unnamed_borrow = matches!(
            &written.value,
            Type::Reference { mutability: Mutability::Shared, lifetime, .. } if lifetime.is_elided()
        );
        let definition = written.value.fill_lifetimes(|| {
            elided_count += 1;
            Lifetime::fresh(&format!("'parameter{elided_count}"), is_taken)
        });
        let rust_type = RustType::new(definition, Form::Written(written.span), generics);
        parameters.push(Parameter { name: name.value, rust_type, passing, has_unnamed_borrow });
    }
    parameters
}
