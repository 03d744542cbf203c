//! Collects the names in all of a grammar's Rust, so that no generated name need meet one.

use crate::grammar::{Action, Grammar};
use crate::rust::Names;
use crate::source::Source;
use crate::syntax::ast::{Code, Declaration, File};

pub(super) struct WrittenNames<'a> {
    pub all: Names<'a>,
    /// Those in `%parse-param` and `%generics`.
    of_parameters: Names<'a>,
    /// Those in the types of values, if all their lifetimes must be the input's or a parameter's.
    of_values: Names<'a>,
}

impl<'a> WrittenNames<'a> {
    pub fn collect(source: &'a Source, file: &File, grammar: &'a Grammar) -> Self {
        let mut types: Vec<&str> = Vec::new();
        types.extend(grammar.settings.value_type.as_ref().map(|written| &*written.value));
        types.extend(grammar.symbols.iter().filter_map(|it| Some(&*it.tag.as_ref()?.value)));
        let (mut codes, mut of_parameters) = (grammar_code(grammar), Names::default());
        for declaration in &file.declarations {
            match declaration.value {
                Declaration::Code(code)
                | Declaration::TokenType(code)
                | Declaration::LocationType(code)
                | Declaration::InitialAction(code) => codes.push(code),
                Declaration::Generics(code) => of_parameters.add(source.slice(code.span)),
                Declaration::Union(code) => types.push(source.slice(code.span)),
                Declaration::Parameters(ref lists) => {
                    for list in lists {
                        of_parameters.add(source.slice(list.span));
                    }
                }
                _ => {}
            }
        }

        // The symbols of one declaration share its type.
        types.dedup();
        let (mut all, mut of_values) = (of_parameters.clone(), Names::default());
        for text in types {
            all.add(text);
            if grammar.lexicon.has_lexer {
                of_values.add(text);
            }
        }
        for code in codes {
            all.add(source.slice(code.span));
        }
        let merges = grammar.productions.iter().filter_map(|production| production.merge.as_ref());
        for written in merges.chain(&grammar.settings.error_type) {
            all.add(&written.value);
        }
        Self { all, of_parameters, of_values }
    }

    /// Whether a lifetime that is made up for a parameter must avoid this name.
    ///
    /// It avoids all that the user wrote, with one exception. Where a value can only borrow from
    /// the input or a parameter, and no parameter declares the name, it can mean nothing but the
    /// made-up lifetime. Released grammars may rely on that.
    pub fn has_lifetime(&self, name: &str) -> bool {
        self.of_parameters.lifetimes.contains(name)
            || self.all.lifetimes.contains(name) && !self.of_values.lifetimes.contains(name)
    }
}

/// The code that belongs to a symbol, a lexical rule or a production.
fn grammar_code(grammar: &Grammar) -> Vec<Code> {
    let mut codes = Vec::new();
    for symbol in grammar.symbols.iter() {
        codes.extend(symbol.variant);
        codes.extend(symbol.placeholder);
    }
    codes.extend(grammar.lexicon.rules.iter().filter_map(|rule| rule.action));
    for production in grammar.productions.iter() {
        if let Action::Code(code) = production.action {
            codes.push(code);
        }
        codes.extend(production.predicate);
    }
    codes
}
