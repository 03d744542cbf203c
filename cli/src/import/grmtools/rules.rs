//! Makes the rules of the new grammar.

use std::collections::HashMap;

use zubr::internals::rust;

use super::code::Translator;
use super::read::{self, Symbol};
use super::tokens::Tokens;
use crate::import::comment;
use crate::import::cursor::Parsed;
use crate::import::port::{Alternative, Rule, names};

pub struct Writer<'a> {
    /// The new name of each rule.
    pub rules: &'a HashMap<&'a str, String>,
    pub tokens: &'a Tokens,
    /// A parameter of which each action has to get its own copy.
    pub cloned: Option<&'a str>,
    pub runs_actions: bool,
}

/// Whether grmtools' copy of a parameter for each action could be told from the parameter itself.
pub fn needs_clone(rust_type: &str) -> bool {
    !rust_type.starts_with('&')
        && rust::tokens(rust_type).any(|it| it.text.starts_with(char::is_uppercase))
}

impl Writer<'_> {
    pub fn symbol(&self, symbol: &Symbol) -> &str {
        let rule = self.rules.get(symbol.name.value.as_str()).filter(|_| !symbol.is_quoted);
        rule.unwrap_or_else(|| &self.tokens.all[&symbol.name.value].spelling)
    }

    pub fn rule(&self, old: &read::Rule, translator: &mut Translator<'_, '_>) -> Parsed<Rule> {
        let value_type = old.rust_type.as_ref().filter(|_| self.runs_actions);
        let value_type =
            value_type.map(|it| translator.rust_type(&it.value, it.span)).transpose()?;
        let mut frame = old.frame.clone();
        frame.comments += &std::mem::take(&mut translator.marks);
        let alternatives = old
            .alternatives
            .iter()
            .map(|it| self.alternative(it, translator))
            .collect::<Parsed<_>>()?;
        Ok(Rule {
            frame,
            name: self.rules[old.name.value.as_str()].clone(),
            value_type,
            alternatives,
            ..Rule::default()
        })
    }

    fn alternative(
        &self,
        old: &read::Alternative,
        translator: &mut Translator<'_, '_>,
    ) -> Parsed<Alternative> {
        let (mut frame, mut action) = (old.frame.clone(), None);
        match old.action {
            Some(span) if self.runs_actions => {
                let mut code = translator.code(span, Some(old.symbols.len()))?;
                if let Some(name) = self.cloned.filter(|name| names(&code, name)) {
                    code.insert_str(1, &format!(" let {name} = {name}.clone();"));
                }
                action = Some(code);
            }
            Some(span) => {
                frame.comments += &translator
                    .notes
                    .add(span, "this kind of grammar runs no action, so it is now a comment");
                frame.comments += &comment::lines(translator.source.slice(span), "");
            }
            None => {}
        }
        frame.comments += &std::mem::take(&mut translator.marks);
        let symbols = old.symbols.iter().map(|symbol| self.symbol(symbol).to_owned()).collect();
        let annotation = old
            .precedence
            .as_ref()
            .map(|it| format!("%prec {}", self.tokens.all[&it.value].spelling));
        Ok(Alternative { frame, symbols, annotation, action })
    }
}
