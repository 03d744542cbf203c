//! What the grammar adds to the generated module's signatures, and which names it has taken.

use std::collections::HashMap;

use super::rust_type::RustType;
use super::types;
use crate::collections::SortedSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::source::{Source, Span, Spanned};
use crate::syntax::ast::{Code, Declaration, File, Name, Tag};
use crate::syntax::rust::{self, Kind};

#[derive(Clone, Debug)]
pub struct Interface {
    pub parameters: Vec<Parameter>,
    pub error_type: Option<RustType>,
    pub token_type: Option<RustType>,
    pub module_code: Vec<Code>,
    /// What the module's own code defines or imports. A generated item gives way to it.
    pub taken_names: SortedSet<String>,
    pub(super) union: HashMap<String, Tag>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub rust_type: RustType,
}

impl Parameter {
    /// Whether an action can be handed a reference of the same type. Anything else is moved into
    /// the action and back, so that the action sees the type that was declared.
    pub fn is_lent(&self) -> bool {
        let mut words = self.rust_type.text.split(' ');
        words.next().is_some_and(|first| {
            first.starts_with("&'parameter")
                || first.starts_with('&') && words.next() != Some("mut")
        })
    }
}

impl Interface {
    pub(super) fn read(
        source: &Source,
        file: &File,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (mut parameters, mut token_type) = (Vec::<Parameter>::new(), None);
        let mut elided_count = 0;
        for declaration in &file.declarations {
            match &declaration.value {
                Declaration::Parameters(codes) => {
                    let fields: Vec<_> = codes
                        .iter()
                        .flat_map(|&code| split_fields(source, code, "%parse-param", diagnostics))
                        .collect();
                    for (name, written) in fields {
                        let elided = || {
                            elided_count += 1;
                            format!("'parameter{elided_count}")
                        };
                        let rust_type =
                            RustType::written(&written.value, written.span, elided, |_| None);
                        if rust::tokens(&rust_type.text).any(|token| token.text == "impl") {
                            let error =
                                Diagnostic::error("a parameter cannot be generic").at(written.span);
                            diagnostics.push(
                                error.help("write `&mut dyn Trait` in place of `impl Trait`"),
                            );
                        }
                        if parameters.iter().any(|other| other.name == name.value) {
                            let message =
                                format!("there are two parameters named `{}`", name.value);
                            diagnostics.push(Diagnostic::error(message).at(name.span));
                        }
                        parameters.push(Parameter { name: name.value, rust_type });
                    }
                }
                Declaration::TokenType(Code { span }) => {
                    token_type = Some(RustType::of_value(source.slice(*span), *span));
                }
                _ => {}
            }
        }
        let error_type = grammar.settings.error_type.as_ref().map(|written| {
            let error_type =
                RustType::written(&written.value, written.span, || "'static".to_owned(), |_| None);
            if !error_type.lifetimes.is_empty() {
                diagnostics.push(
                    Diagnostic::error("the error type cannot borrow anything").at(written.span),
                );
            }
            error_type
        });
        let module_code: Vec<Code> = file.module_code().collect();
        let taken_names =
            module_code.iter().flat_map(|code| defined_names(source.slice(code.span))).collect();
        let union = types::union_fields(source, file, diagnostics);
        Self { parameters, error_type, token_type, module_code, taken_names, union }
    }
}

/// Reads `name: Type, name: Type`.
pub(super) fn split_fields(
    source: &Source,
    code: Code,
    directive: &str,
    diagnostics: &mut Diagnostics,
) -> Vec<(Name, Tag)> {
    let tokens: Vec<_> = rust::significant_tokens(source.slice(code.span)).collect();
    let span =
        |first: &rust::Token<'_>, last: &rust::Token<'_>| code.span.part(first.start..last.end());
    let spanned = |span: Span| Spanned { value: source.slice(span).to_owned(), span };
    let (mut depth, mut previous) = (0_isize, "");
    let is_separator = |token: &rust::Token<'_>| {
        let text = source.slice(span(token, token));
        depth += isize::from(matches!(text, "(" | "[" | "<"));
        depth -= isize::from(matches!(text, ")" | "]") || text == ">" && previous != "-");
        previous = text;
        depth == 0 && matches!(text, "," | ";")
    };
    let mut fields = Vec::new();
    for field in tokens.split(is_separator) {
        match &field[usize::from(field.first().is_some_and(|token| token.text == "mut"))..] {
            [] => {}
            [name, colon, written @ ..]
                if name.kind == Kind::Word && colon.text == ":" && !written.is_empty() =>
            {
                fields.push((
                    spanned(span(name, name)),
                    spanned(span(&written[0], &written[written.len() - 1])),
                ));
            }
            written => {
                let error = Diagnostic::error(format!(
                    "`{directive}` takes `name: Type`, as Rust writes it"
                ));
                diagnostics.push(error.at(span(&written[0], &written[written.len() - 1])));
                break;
            }
        }
    }
    fields
}

/// The names of the items and imports at the top level of some code.
fn defined_names(code: &str) -> Vec<String> {
    let tokens: Vec<_> = rust::significant_tokens(code).collect();
    let (mut names, mut depth, mut in_import) = (Vec::new(), 0_isize, false);
    for pair in tokens.windows(2) {
        match (pair[0].text, pair[1].text) {
            ("{", _) => depth += 1,
            ("}", _) => depth -= 1,
            (";", _) => in_import = false,
            ("use", _) if depth == 0 => in_import = true,
            ("struct" | "enum" | "type" | "trait" | "fn", name) if depth == 0 => {
                names.push(name.to_owned())
            }
            (name, "," | "}" | ";") if in_import => names.push(name.to_owned()),
            _ => {}
        }
    }
    names
}

/// A Rust identifier for a name in a grammar, which may be a keyword or hold dots and dashes.
pub fn identifier(name: &str) -> String {
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || character.is_alphabetic();
    let word: String =
        name.chars().map(|character| if is_allowed(character) { character } else { '_' }).collect();
    match &*word {
        "" | "_" | "self" | "Self" | "super" | "crate" => word + "_",
        _ if rust::is_keyword(&word) => format!("r#{word}"),
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => format!("_{word}"),
        _ => word,
    }
}
