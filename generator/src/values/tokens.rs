//! The code that is not a rule's action: token actions, placeholders, predicates and the initial action.

use super::body::{Body, Target};
use super::{Pass, types};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Outcome, SymbolId};
use crate::syntax::ast::{Code, Declaration, File};

/// What a piece of code is for, which decides what it can refer to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// With whether the matched text has a value.
    Lexical(bool),
    Placeholder,
    Variant,
    Predicate,
    Initial,
}

impl Pass<'_> {
    pub(super) fn read_token_code(&mut self, file: &File) {
        let grammar = self.grammar;
        for (index, rule) in grammar.lexicon.rules.iter().enumerate() {
            let has_value = rule.token().is_some_and(|token| self.values.type_of[token].is_some());
            let body = rule.action.map(|code| self.plain_body(code, Role::Lexical(has_value)));
            self.values.token_actions.extend(body.map(|body| (index, body)));
        }
        for token in grammar.terminals() {
            let body = grammar.symbols[token]
                .placeholder
                .map(|code| self.plain_body(code, Role::Placeholder));
            self.values.placeholders.extend(body.map(|body| (token, body)));
            let body =
                grammar.symbols[token].variant.map(|code| self.plain_body(code, Role::Variant));
            self.values.variants.extend(body.map(|body| (token, body)));
        }
        for (id, production) in grammar.productions.entries() {
            if let Some(code) =
                production.predicate.filter(|_| self.values.evaluations[id].is_some())
            {
                let body = Body { can_fail: false, ..self.plain_body(code, Role::Predicate) };
                self.values.predicates.insert(id, body);
            }
        }
        for declaration in &file.declarations {
            if let Declaration::InitialAction(code) = declaration.value
                && let body = self.plain_body(code, Role::Initial)
                && let Some(first) = self.values.initial_action.replace(body)
            {
                let error = Diagnostic::error("a grammar takes only one `%initial-action`")
                    .at(code.outer_span());
                self.diagnostics.push(error.label(first.code.outer_span(), "the first"));
            }
        }
    }

    fn plain_body(&mut self, code: Code, role: Role) -> Body {
        let (is_lexical, has_modes) =
            (matches!(role, Role::Lexical(_)), self.grammar.lexicon.has_modes());
        let body = Body::read(
            self.source,
            code,
            &self.values.interface.parameters,
            |body, reference| {
                let name =
                    if let Target::Name(name) = &reference.target { name.as_str() } else { "" };
                let is_result = reference.target == Target::Result;
                let (flag, variable) = match (reference.is_span, name) {
                    (false, _) if is_result && role == Role::Variant => {
                        (&mut body.uses_result, "$value")
                    }
                    (true, _) if is_result && !matches!(role, Role::Predicate | Role::Variant) => {
                        (&mut body.uses_span, "__span")
                    }
                    (false, _)
                        if is_result && matches!(role, Role::Lexical(true) | Role::Placeholder) =>
                    {
                        (&mut body.uses_result, "__value")
                    }
                    (false, "text") if is_lexical => (&mut body.uses_text, "__text"),
                    (false, "lexer") if is_lexical => (&mut body.uses_lexer, "__lexer"),
                    (false, "modes") if has_modes => (&mut body.uses_modes, "__modes"),
                    _ => {
                        let error = Diagnostic::error(format!(
                            "there is no `{}` here",
                            self.source.slice(reference.span)
                        ));
                        self.diagnostics.push(error.at(reference.span).note(match role {
                        _ if name == "modes" => "the grammar has no `%mode`",
                        Role::Lexical(false) if is_result => "only a token with a type has a value: `%token <Type> …`",
                        Role::Lexical(_) => "the action of a token sees `$text`, `@$`, `$lexer`, `$modes` and the parameters",
                        Role::Predicate => "a predicate runs while actions wait, so it sees the parameters and no values",
                        Role::Variant => "a Rust pattern has `$$` where it binds the value",
                        Role::Placeholder | Role::Initial => "this code sees `@$` and the parameters",
                    }));
                        return String::new();
                    }
                };
                *flag = true;
                variable.to_owned()
            },
        );
        if !body.controls.is_empty() {
            let error = Diagnostic::error("only the action of a rule can steer the parser")
                .at(code.outer_span());
            self.diagnostics.push(error.help("`return Err(…)` reports an error from here"));
        }
        body
    }

    /// Checks that each token that has a type also has a way to get a value.
    pub(super) fn check_token_values(&mut self) {
        let (grammar, text_type) = (self.grammar, types::text_type(self.grammar));
        for rule in grammar.lexicon.rules.iter().filter(|rule| rule.action.is_none()) {
            let Outcome::Token(token) = rule.outcome else { continue };
            let wanted = self.values.type_name(token);
            if wanted != "()" && wanted != text_type {
                let message = format!(
                    "this token needs an action, since `{}` has the type `{wanted}`",
                    grammar.describe(token)
                );
                let error = Diagnostic::error(message)
                    .label(rule.span, format!("without one, its value is `{text_type}`"));
                self.diagnostics
                    .push(error.help("make the value from `$text`, as in `{ $text.parse()? }`"));
            }
        }
        for token in grammar.terminals().filter(|token| !token.is_predefined()) {
            let error = self.check_variant(token).or_else(|| self.check_fallback(token));
            error.into_iter().for_each(|error| self.diagnostics.push(error));
        }
        if grammar.settings.trees && !grammar.lexicon.has_lexer {
            self.diagnostics.push(Diagnostic::error("`%define api.tree` needs a lexer"));
        }
    }

    fn check_variant(&self, token: SymbolId) -> Option<Diagnostic> {
        let (symbol, value_type) = (&self.grammar.symbols[token], self.values.type_name(token));
        let name = &symbol.name;
        let (message, span) = match (&self.values.interface.token_type, symbol.variant) {
            (None, None) => return None,
            (None, Some(code)) => (
                "a Rust pattern for a token needs a `%tokentype {…}`".to_owned(),
                code.outer_span(),
            ),
            (Some(_), None)
                if !self.grammar.rules.iter().any(|rule| rule.right.contains(&token)) =>
            {
                return None;
            }
            (Some(_), None) => {
                (format!("`{name}` needs a Rust pattern: `%token {name} = {{ … }}`"), symbol.span)
            }
            (Some(token_type), Some(code)) => {
                match (self.values.variants[&token].uses_result, value_type) {
                    (true, "()") => {
                        (format!("`{name}` has no type, so it has no `$$`"), code.outer_span())
                    }
                    (false, wanted) if wanted != "()" && wanted != token_type.text => (
                        format!(
                            "this pattern needs a `$$`, since `{name}` has the type `{wanted}`"
                        ),
                        code.outer_span(),
                    ),
                    _ => return None,
                }
            }
        };
        Some(Diagnostic::error(message).at(span))
    }

    fn check_fallback(&self, keyword: SymbolId) -> Option<Diagnostic> {
        let (grammar, values) = (self.grammar, &*self.values);
        let target = grammar.symbols[keyword].fallback.filter(|&target| values.is_read[target])?;
        let (name, wanted) = (grammar.describe(target), values.type_name(target));
        let reason = if values.keeps_text(grammar, keyword) {
            match grammar.lexicon.rules.iter().position(|rule| rule.token() == Some(target)) {
                None => format!("`{name}` has no pattern whose action could give it a value"),
                Some(rule) if values.token_actions.get(&rule)?.uses_lexer => {
                    format!("the action of `{name}` uses `$lexer`")
                }
                Some(_) => return None,
            }
        } else if wanted != "()" && values.type_of[keyword] != values.type_of[target] {
            format!("give it the type `{wanted}` too")
        } else {
            return None;
        };
        let keyword = &grammar.symbols[keyword];
        Some(
            Diagnostic::error(format!("`{}` cannot fall back to `{name}`", keyword.name))
                .label(keyword.span, reason),
        )
    }
}
