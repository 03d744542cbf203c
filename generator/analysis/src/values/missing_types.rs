//! Finds the nonterminals that have no type, though an action gives or reads their value.

use super::body::{Body, Fragment, Term, Variable};
use super::model::Evaluation;
use super::pass::Pass;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Origin, Production, SymbolId};
use crate::rust::{self, Kind, TokenTree};
use crate::source::Span;

impl Pass<'_> {
    /// The compiler would complain too, but of a `()` that the grammar shows nowhere.
    pub(super) fn warn_of_missing_types(&mut self) {
        let mut warnings = Vec::new();
        for (id, evaluation) in self.values.evaluations.entries() {
            let Some(Evaluation::Code(body)) = evaluation else { continue };
            let (production, place) = (&self.grammar.productions[id], body.code.outer_span());
            let left = production.left.symbol;
            if self.lacks_type(left) && self.ends_in_value(production, body) {
                warnings.push(self.missing_type(left, place, "this action gives a value"));
            }
            let read = body.values().map(|position| production.right[position - 1].symbol);
            for symbol in read.filter(|&symbol| self.lacks_type(symbol)) {
                warnings.push(self.missing_type(symbol, place, "this action reads its value"));
            }
        }
        for warning in warnings {
            self.diagnostics.push(warning.into_warning(Lint::MissingType));
        }
    }

    /// `%type <()> name` says that no value is meant.
    pub(super) fn lacks_type(&self, id: SymbolId) -> bool {
        let symbol = &self.grammar.symbols[id];
        symbol.origin == Origin::Named
            && !self.grammar.is_terminal(id)
            && symbol.tag.is_none()
            && !symbol.is_inferred
            && self.grammar.settings.value_type.is_none()
            && self.values.type_of[id].is_none()
    }

    /// It stands at the nonterminal, so that each is reported once.
    pub(super) fn missing_type(&self, id: SymbolId, place: Span, reason: &str) -> Diagnostic {
        let symbol = &self.grammar.symbols[id];
        Diagnostic::error(format!("`{}` has no type", symbol.name))
            .at(symbol.span)
            .label(place, reason)
            .help(format!("declare it before the `%%`: `%type <Type> {}`", symbol.name))
    }

    /// Whether the action's last expression is plainly not `()`. In doubt it is taken to be.
    fn ends_in_value(&self, production: &Production, body: &Body) -> bool {
        let tree = TokenTree::of_code(self.source, body.code.span);
        // Of anything in brackets, only the opener is among the terms.
        let terms: Vec<Term<'_>> = body.terms(tree.trees()).collect();
        let is_semicolon = |term: &Term<'_>| matches!(term, Term::Token(_, ";"));
        let tail = terms.rsplit(is_semicolon).next().unwrap_or_default();
        match *tail {
            [Term::Reference(Fragment::Variable(Variable::Value(position)))] => {
                return self.values.type_of[production.right[position - 1].symbol].is_some();
            }
            [Term::Token(Kind::Number | Kind::Literal, _)] => return true,
            _ => {}
        }
        let words: Vec<&str> = tail
            .iter()
            .map(|term| if let Term::Token(_, text) = *term { text } else { "$" })
            .collect();
        match words[..] {
            [] => false,
            [first, ..] if rust::is_keyword(first) && !matches!(first, "true" | "false") => false,
            _ if words.iter().any(|word| matches!(*word, "=" | "?")) => false,
            [_, "+" | "-" | "*" | "/" | "%", ..] | ["-" | "!", ..] => true,
            [.., ".", "to_owned" | "to_string" | "into" | "collect", "("] => true,
            _ if words.contains(&".") => false,
            ["vec" | "format", "!", _] | [.., "new", "("] | ["true" | "false"] => true,
            [.., name, "(" | "{"] | [.., name] => name.starts_with(char::is_uppercase),
        }
    }
}
