//! The code that is not a rule's action: token actions, placeholders and the initial action.

use super::body::{Body, Fragment, Variable};
use super::parameters::Parameter;
use super::pass::Pass;
use super::references::{Reference, Scanned, Target};
use super::types;
use crate::collections::sort_by_key;
use crate::diagnostic::Diagnostic;
use crate::grammar::SymbolId;
use crate::syntax::ast::{Code, Declaration, File};

/// What a piece of code is for, which decides what it can refer to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The action of a lexical rule.
    Lexical {
        has_value: bool,
    },
    Placeholder,
    Variant,
    Initial,
}

impl Role {
    /// What a reference means in such code. The error is a note on what the code can refer to.
    fn resolve(self, reference: &Reference, has_modes: bool) -> Result<Variable, &'static str> {
        let name = if let Target::Name(name) = &reference.target { name.as_str() } else { "" };
        let is_result = reference.target == Target::Result;
        match (self, reference.is_span, name) {
            (Self::Variant, false, _) if is_result => Ok(Variable::Binder(0)),
            (Self::Lexical { has_value: true } | Self::Placeholder, false, _) if is_result => {
                Ok(Variable::Result)
            }
            (Self::Lexical { .. } | Self::Placeholder | Self::Initial, true, _) if is_result => {
                Ok(Variable::ResultSpan)
            }
            (Self::Lexical { .. }, false, "text") => Ok(Variable::Text),
            (Self::Lexical { .. }, false, "lexer") => Ok(Variable::Lexer),
            (Self::Variant, ..) => Err("a Rust pattern has `$$` where it binds the value"),
            (_, false, "input") => Ok(Variable::Input),
            (_, false, "lines") => Ok(Variable::Lines),
            (_, false, "modes") if has_modes => Ok(Variable::Modes),
            (_, _, "modes") => Err("the grammar has no `%mode`"),
            (Self::Lexical { has_value: false }, ..) if is_result => {
                Err("only a token with a type has a value: `%token <Type> …`")
            }
            (Self::Lexical { .. }, ..) => Err(
                "the action of a token sees `$text`, `@$`, `$lexer`, `$modes` and the parameters",
            ),
            (Self::Placeholder | Self::Initial, ..) => {
                Err("this code sees `@$` and the parameters")
            }
        }
    }
}

impl Pass<'_> {
    pub(super) fn read_token_code(&mut self, file: &File) {
        let grammar = self.grammar;
        for (index, rule) in grammar.lexicon.rules.iter().enumerate() {
            let Some(code) = rule.action else { continue };
            let has_value = rule.token().is_some_and(|token| self.values.type_of[token].is_some());
            let body = self.plain_body(code, Role::Lexical { has_value });
            self.values.token_actions.insert(index, body);
        }
        let mut variants = Vec::new();
        for token in grammar.terminals() {
            if let Some(code) = grammar.symbols[token].placeholder {
                let body = self.plain_body(code, Role::Placeholder);
                self.values.placeholders.insert(token, body);
            }
            variants.extend(grammar.symbols[token].variant.map(|code| (token, code)));
        }
        sort_by_key(&mut variants, |(_, code)| file.order_of(code.span));
        for (index, &(token, code)) in variants.iter().enumerate() {
            let body = self.plain_body(code, Role::Variant);
            let pattern = self.pattern(token, body, index + 1 == variants.len());
            self.values.patterns.push(pattern);
        }
        for declaration in &file.declarations {
            let Declaration::InitialAction(code) = declaration.value else { continue };
            let body = self.plain_body(code, Role::Initial);
            self.values.initial_actions.push(body);
        }
    }

    fn plain_body(&mut self, code: Code, role: Role) -> Body {
        let (scanned, has_modes) =
            (Scanned::new(self.source, code), self.grammar.lexicon.has_modes());
        let body = Body::new(&scanned, &self.values.interface.parameters, |reference| {
            match role.resolve(reference, has_modes) {
                Ok(variable) => Fragment::Variable(variable),
                Err(note) => {
                    let written = self.source.slice(reference.span);
                    let error = Diagnostic::error(format!("there is no `{written}` here"));
                    self.diagnostics.push(error.at(reference.span).note(note));
                    Fragment::Unit
                }
            }
        });
        self.refuse_controls(&body);
        body
    }

    pub(super) fn refuse_controls(&mut self, body: &Body) {
        if !body.controls.is_empty() {
            let error = Diagnostic::error("only the action of a rule can steer the parser")
                .at(body.code.outer_span());
            self.diagnostics.push(error.help("`return Err(…)` reports an error from here"));
        }
    }

    /// Checks that each token that has a type also has a way to get a value.
    pub(super) fn check_token_values(&mut self) {
        let (grammar, text_type) = (self.grammar, types::token_text_type(self.grammar));
        for rule in grammar.lexicon.rules.iter().filter(|rule| rule.action.is_none()) {
            let Some(token) = rule.token().filter(|&it| !grammar.made_tokens.contains(it)) else {
                continue;
            };
            let wanted = self.values.symbol_type(token);
            if !wanted.is_unit() && *wanted != text_type {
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
            let error = match grammar.made_tokens.contains(token) {
                true => self.check_made_token(token),
                false => self.check_variant(token).or_else(|| self.check_fallback(token)),
            };
            if let Some(error) = error {
                self.diagnostics.push(error);
            }
        }
    }

    /// Without a lexer, only a parameter can say what the input is.
    pub(super) fn check_input(&mut self) {
        let text_type = types::text_type(self.grammar);
        let is_input = |it: &Parameter| it.name == "input" && it.rust_type.definition == text_type;
        if self.grammar.lexicon.has_lexer || self.values.interface.parameters.iter().any(is_input) {
            return;
        }
        let mut fragments = self.values.bodies().flat_map(|body| &body.fragments);
        if let Some(first) = fragments
            .find(|it| matches!(it.value, Fragment::Variable(Variable::Input | Variable::Lines)))
        {
            let error = Diagnostic::error("a grammar without a lexer does not have its input");
            let help = format!("give it to the parser: `%parse-param {{input: {text_type}}}`");
            self.diagnostics.push(error.at(first.span).help(help));
        }
    }

    fn check_made_token(&self, token: SymbolId) -> Option<Diagnostic> {
        let (grammar, wanted) = (self.grammar, self.values.symbol_type(token));
        let has_text = grammar.made_tokens.wildcard == Some(token)
            && grammar.lexicon.has_lexer
            && grammar.settings.stream.is_none();
        if wanted.is_unit() || has_text && *wanted == types::text_type(grammar) {
            return None;
        }
        let symbol = &grammar.symbols[token];
        let what = if has_text { "its value is the text of the token" } else { "it has no value" };
        let error = Diagnostic::error(format!("`{}` cannot have the type `{wanted}`", symbol.name));
        Some(error.label(symbol.tag.as_ref().map_or(symbol.span, |tag| tag.span), what))
    }

    fn check_variant(&self, token: SymbolId) -> Option<Diagnostic> {
        let (symbol, value_type) = (&self.grammar.symbols[token], self.values.symbol_type(token));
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
                let pattern = self.values.patterns.iter().find(|it| it.token == token)?;
                match (pattern.body.binder_count() > 0, value_type.is_unit()) {
                    (true, true) => {
                        (format!("`{name}` has no type, so it has no `$$`"), code.outer_span())
                    }
                    (false, false) if *value_type != token_type.definition => (
                        format!(
                            "this pattern needs a `$$`, since `{name}` has the type `{value_type}`"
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
        let (name, wanted) = (grammar.describe(target), values.symbol_type(target));
        let reason = if values.keeps_text(grammar, keyword) {
            match grammar.lexicon.rules.iter().position(|rule| rule.token() == Some(target)) {
                None => format!("`{name}` has no pattern whose action could give it a value"),
                Some(rule) if values.token_actions.get(&rule)?.uses(Variable::Lexer) => {
                    format!("the action of `{name}` uses `$lexer`")
                }
                Some(_) => return None,
            }
        } else if !wanted.is_unit() && values.type_of[keyword] != values.type_of[target] {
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
