//! Finds the nonterminals that have no type, though an action gives or reads their value.

use super::body::{Body, value_name};
use super::{Evaluation, Pass};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Origin, Production, SymbolId};
use crate::source::Span;
use crate::syntax::rust::{self, Kind, Token};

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
            let read = body.values.iter().map(|&it| production.right[it as usize - 1].symbol);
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
        let tail = last_expression(&body.text);
        let words: Vec<&str> = tail.iter().map(|token| token.text).collect();
        let is_typed = |word: &str| {
            body.values.iter().any(|&position| {
                let symbol = production.right[position as usize - 1].symbol;
                value_name(position) == word && self.values.type_of[symbol].is_some()
            })
        };
        match words[..] {
            [] => false,
            [first, ..] if rust::is_keyword(first) && !matches!(first, "true" | "false") => false,
            _ if words.iter().any(|word| matches!(*word, "=" | "?")) => false,
            [_, "+" | "-" | "*" | "/" | "%", ..] | ["-" | "!", ..] => true,
            [.., ".", "to_owned" | "to_string" | "into" | "collect", "("] => true,
            _ if words.contains(&".") => false,
            ["vec" | "format", "!", _] | [.., "new", "("] | ["true" | "false"] => true,
            [only] if is_typed(only) || matches!(tail[0].kind, Kind::Number | Kind::Literal) => {
                true
            }
            [.., name, "(" | "{"] | [.., name] => name.starts_with(char::is_uppercase),
        }
    }
}

/// The tokens after the last `;`. Of anything in brackets only the opener is left.
fn last_expression(code: &str) -> Vec<Token<'_>> {
    let (mut tail, mut depth) = (Vec::new(), 0_isize);
    for token in rust::significant_tokens(code) {
        match token.text {
            ";" if depth == 0 => tail.clear(),
            _ if depth == 0 => tail.push(token),
            _ => {}
        }
        depth += isize::from(matches!(token.text, "(" | "[" | "{"));
        depth -= isize::from(matches!(token.text, ")" | "]" | "}"));
    }
    tail
}
