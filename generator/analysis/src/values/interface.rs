//! What the grammar adds to the generated module's signatures, and which names it has taken.

use std::collections::BTreeSet;

use super::names::WrittenNames;
use super::parameters::{self, Parameter};
use super::rust_type::{Form, RustType, input_lifetime};
use crate::collections::FastMap;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::grammar::Grammar;
use crate::limits;
use crate::rust::{self, Declared, Field, Items, Lifetime, Type};
use crate::source::{Source, Span, Spanned};
use crate::syntax::ast::{Code, Declaration, File, Tag};

#[derive(Clone, Debug, Default)]
pub struct Interface {
    pub generics: Declared,
    pub parameters: Vec<Parameter>,
    pub error_type: Option<RustType>,
    pub token_type: Option<RustType>,
    pub location_type: Option<RustType>,
    pub module_code: Vec<Code>,
    /// Each run of `#[cfg(…)]` in the grammar.
    pub conditions: Vec<Span>,
    /// What the module's own code defines or imports. A generated item gives way to it.
    pub items: Items,
    /// Every identifier in the grammar's Rust, without `r#`. A name outside it meets none of them.
    pub identifiers: BTreeSet<String>,
    /// The types that `%union` names.
    union: FastMap<String, Spanned<Type>>,
}

impl Interface {
    pub(super) fn read(
        source: &Source,
        file: &File,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let names = WrittenNames::collect(source, file, grammar);
        let mut interface = Self {
            generics: read_generics(source, file, diagnostics),
            conditions: file.conditions.clone(),
            module_code: file.module_code().collect(),
            identifiers: names.all.identifiers.iter().map(|&name| name.to_owned()).collect(),
            ..Self::default()
        };
        for code in &interface.module_code {
            interface.items.add(source, code.span);
        }
        let mut parameters = Vec::new();
        for declaration in &file.declarations {
            match declaration.value {
                Declaration::Parameters(ref codes) => {
                    for &code in codes {
                        parameters.extend(read_fields(source, code, "%parse-param", diagnostics));
                    }
                }
                Declaration::Union(code) => {
                    for field in read_fields(source, code, "%union", diagnostics) {
                        let name = rust::unraw(&field.name.value).to_owned();
                        interface.union.insert(name, field.written);
                    }
                }
                Declaration::TokenType(Code { span }) => {
                    let written = interface.written(source.slice(span), span, input_lifetime);
                    interface.token_type = Some(written);
                }
                Declaration::LocationType(Code { span }) => {
                    let written = interface.written(source.slice(span), span, input_lifetime);
                    interface.location_type = Some(written);
                }
                _ => {}
            }
        }
        for field in &mut parameters {
            field.written.value = interface.with_lifetimes(field.written.value.clone());
        }
        let is_taken = |lifetime: &str| names.has_lifetime(lifetime);
        interface.parameters =
            parameters::declare(parameters, &is_taken, &interface.generics, diagnostics);
        if let Some(Spanned { value, span }) = &grammar.settings.error_type {
            interface.error_type =
                Some(interface.written(value, *span, || Lifetime::new("'static")));
        }
        interface.take_error_from_globs();
        interface.check_settings(grammar, diagnostics);
        interface
    }

    fn with_lifetimes(&self, written: Type) -> Type {
        written.show_lifetimes(&|path| self.items.lifetimes_of(path))
    }

    fn written(&self, text: &str, span: Span, elided: fn() -> Lifetime) -> RustType {
        let definition = self.with_lifetimes(Type::parse(text)).fill_lifetimes(elided);
        RustType::new(definition, Form::Written(span), &self.generics)
    }

    /// The generated `Error` is made of the error type, so that cannot mean it. Nor will a bound.
    fn take_error_from_globs(&mut self) {
        let mut texts: Vec<String> =
            self.generics.predicates.iter().map(|it| it.text.clone()).collect();
        texts.extend(self.error_type.as_ref().map(|it| it.definition.to_string()));
        let names_error = |text: &String| rust::path_starts(text).any(|it| it.text == "Error");
        if !self.items.globs.is_empty()
            && self.generics.position("Error").is_none()
            && texts.iter().any(names_error)
        {
            self.items.names.insert("Error".to_owned());
        }
    }

    fn check_settings(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let (settings, has_lexer) = (&grammar.settings, grammar.lexicon.has_lexer);
        for (name, is_set) in [("api.tree", settings.trees), ("api.partial", settings.partial)] {
            if is_set && !has_lexer {
                diagnostics.push(Diagnostic::error(format!("`%define {name}` needs a lexer")));
            }
        }
        if let Some(span) = self.location_type.as_ref().and_then(RustType::span)
            && has_lexer
        {
            let error = Diagnostic::error("`%locationtype` is for a grammar with your own tokens");
            let help = "here `@1` has offsets, and `$lines.locate(@1.start)` a line and a column";
            diagnostics.push(error.label(span, "this grammar has a lexer").help(help));
        }
        if let (Some(derives), Some(_)) = (&settings.token_derives, &self.token_type) {
            let message = "with `%tokentype` there is no `Token` to derive these for";
            diagnostics
                .push(Diagnostic::warning(Lint::IgnoredDeclaration, message).at(derives.span));
        }
    }

    /// The type that a tag stands for, and where that was written.
    pub(super) fn resolve_tag(&self, tag: &Tag) -> (Type, Span) {
        let (written, span) = match self.union.get(rust::unraw(&tag.value)) {
            Some(field) => (field.value.clone(), field.span),
            None => (Type::parse(&tag.value), tag.span),
        };
        (self.with_lifetimes(written).fill_lifetimes(input_lifetime), span)
    }

    /// The types that it has itself, and that are no values.
    pub fn types(&self) -> impl Iterator<Item = &RustType> {
        let single = [&self.error_type, &self.token_type, &self.location_type];
        self.parameters.iter().map(|it| &it.rust_type).chain(single.into_iter().flatten())
    }
}

fn read_generics(source: &Source, file: &File, diagnostics: &mut Diagnostics) -> Declared {
    let mut found: Option<Declared> = None;
    for declaration in &file.declarations {
        let Declaration::Generics(code) = declaration.value else { continue };
        match (&found, Declared::parse(source, code.span)) {
            (None, Ok(declared)) => found = Some(declared),
            (Some(first), _) => {
                let error = Diagnostic::error("a grammar takes only one `%generics`").at(code.span);
                diagnostics.push(error.label(first.span, "the first"));
            }
            (None, Err(span)) => {
                let most = limits::GENERICS;
                let message =
                    format!("`%generics` takes up to {most} parameters, as Rust writes them");
                let help = "for example `%generics {<'a, A: Clone> where A: 'a}`";
                diagnostics.push(Diagnostic::error(message).at(span).help(help));
            }
        }
    }
    found.unwrap_or_default()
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
