//! What the grammar adds to the generated module's signatures, and which names it has taken.

use std::collections::{BTreeMap, BTreeSet};

use super::names::WrittenNames;
use super::parameters::{self, Parameter};
use super::rust_type::{Form, RustType, input_lifetime};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::rust::{self, Field, Lifetime, Type};
use crate::source::{Source, Span, Spanned};
use crate::syntax::ast::{Code, Declaration, File, Tag};

#[derive(Clone, Debug)]
pub struct Interface {
    pub parameters: Vec<Parameter>,
    pub error_type: Option<RustType>,
    pub token_type: Option<RustType>,
    pub module_code: Vec<Code>,
    /// What the module's own code defines or imports. A generated item gives way to it.
    pub taken_names: BTreeSet<String>,
    /// Every identifier in the grammar's Rust, without `r#`. A name outside it meets none of them.
    pub identifiers: BTreeSet<String>,
    /// The types that `%union` names.
    union: BTreeMap<String, Spanned<Type>>,
}

impl Interface {
    pub(super) fn read(
        source: &Source,
        file: &File,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (mut parameters, mut union, mut token_type) = (Vec::new(), BTreeMap::new(), None);
        for declaration in &file.declarations {
            match declaration.value {
                Declaration::Parameters(ref codes) => {
                    for &code in codes {
                        parameters.extend(read_fields(source, code, "%parse-param", diagnostics));
                    }
                }
                Declaration::Union(code) => {
                    for field in read_fields(source, code, "%union", diagnostics) {
                        union.insert(rust::unraw(&field.name.value).to_owned(), field.written);
                    }
                }
                Declaration::TokenType(Code { span }) => {
                    let definition = Type::parse(source.slice(span)).fill_lifetimes(input_lifetime);
                    token_type = Some(RustType::new(definition, Form::Written(span)));
                }
                _ => {}
            }
        }
        let names = WrittenNames::collect(source, file, grammar);
        let module_code: Vec<Code> = file.module_code().collect();
        let defined = module_code.iter().flat_map(|code| rust::defined_names(source, code.span));
        Self {
            parameters: parameters::declare(parameters, &|it| names.has_lifetime(it), diagnostics),
            error_type: read_error_type(grammar, diagnostics),
            token_type,
            taken_names: defined.collect(),
            identifiers: names.all.identifiers.into_iter().map(str::to_owned).collect(),
            module_code,
            union,
        }
    }

    /// The type that a tag stands for, and where that was written.
    pub(super) fn resolve_tag(&self, tag: &Tag) -> (Type, Span) {
        let (written, span) = match self.union.get(rust::unraw(&tag.value)) {
            Some(field) => (field.value.clone(), field.span),
            None => (Type::parse(&tag.value), tag.span),
        };
        (written.fill_lifetimes(input_lifetime), span)
    }
}

fn read_error_type(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<RustType> {
    let written = grammar.settings.error_type.as_ref()?;
    let definition = Type::parse(&written.value).fill_lifetimes(|| Lifetime::new("'static"));
    let error_type = RustType::new(definition, Form::Written(written.span));
    if !error_type.generics.is_empty() {
        let error = Diagnostic::error("the error type cannot borrow anything");
        diagnostics.push(error.at(written.span));
    }
    Some(error_type)
}

/// Reads `name: Type, name: Type`, up to the first mistake.
fn read_fields(
    source: &Source,
    code: Code,
    directive: &str,
    diagnostics: &mut Diagnostics,
) -> Vec<Field> {
    let mut fields = Vec::new();
    for field in rust::fields(source, code.span) {
        match field {
            Ok(field) => fields.push(field),
            Err(span) => {
                let message = format!("`{directive}` takes `name: Type`, as Rust writes it");
                diagnostics.push(Diagnostic::error(message).at(span));
                break;
            }
        }
    }
    fields
}
