//! Makes the rules of the new grammar.

use std::collections::{BTreeSet, HashMap};

use zubr::internals::rust::Type;
use zubr::internals::source::Span;

use super::action::{self, Context};
use super::ast::{self, Condition, Grammar, Kind, Nonterminal, Symbol, Terminal, selected};
use super::names::Names;
use super::scope::{Meaning, Scope};
use super::tokens::Tokens;
use super::types::Types;
use super::usage::Usage;
use super::{conditions, instances};
use crate::import::cursor::Parsed;
use crate::import::port::{Alternative, Rule, literal};

pub struct Writer<'a> {
    pub grammar: &'a Grammar,
    pub scope: &'a Scope<'a>,
    pub usage: &'a Usage<'a>,
    pub names: &'a Names,
    pub tokens: &'a Tokens,
    pub types: &'a Types<'a>,
    /// What stands for `!`.
    pub error: &'a str,
    pub can_fail: bool,
    /// The comments that some alternatives get.
    pub doubts: &'a HashMap<Span, String>,
}

impl Writer<'_> {
    pub fn rule(&self, owner: &Nonterminal) -> Parsed<Rule> {
        let own_type = self.types.of_nonterminal(owner);
        let mut plain = owner.alternatives.iter().filter(|it| it.action.is_none());
        let is_inferred =
            owner.rust_type.is_none() && plain.all(|it| self.is_natural(owner, &it.symbols));
        let value_type = owner.rust_type.clone().unwrap_or_else(|| own_type.to_string());
        let context = Context {
            can_fail: self.can_fail,
            has_input: self.grammar.has_lexer()
                && self.grammar.parameters.iter().all(|it| it.name != "input"),
            value_type: owner.parameters.is_empty().then_some(&value_type),
        };
        let mut alternatives = Vec::new();
        for old in &owner.alternatives {
            let mut symbols: Vec<String> =
                old.symbols.iter().map(|it| self.symbol(owner, it)).collect();
            let action = match &old.action {
                Some(action) => {
                    let translated = action::translate(action, &old.symbols, &context);
                    for (symbol, label) in symbols.iter_mut().zip(translated.labels) {
                        symbol.extend(label.map(|label| format!("[{label}]")));
                    }
                    Some(translated.code)
                }
                None if is_inferred => None,
                None => self.default_action(owner, old, own_type),
            };
            let annotation =
                old.condition.as_ref().map(|it| self.condition(it)).transpose()?.flatten();
            let mut frame = old.frame.clone();
            frame.comments.extend(self.doubts.get(&old.span).cloned());
            alternatives.push(Alternative { frame, symbols, annotation, action });
        }
        let name = self.names.of(&owner.name.value).to_owned();
        if let Some(condition) = conditions::has_alternative(owner) {
            // A rule needs an alternative, and this one derives nothing.
            let mut never = Alternative {
                symbols: vec![itself(&name, &owner.parameters)],
                ..Alternative::default()
            };
            never.frame.comments = "// Then it matches nothing.\n".to_owned();
            never
                .frame
                .conditions
                .extend((!alternatives.is_empty()).then(|| format!("#[cfg(not({condition}))]")));
            alternatives.push(never);
        }
        Ok(Rule {
            frame: owner.frame.clone(),
            name,
            parameters: owner.parameters.clone(),
            value_type: Some(if is_inferred { "_".to_owned() } else { value_type }),
            inline: owner.is_inline.then(|| conditions::where_it_matches(owner).prefix()),
            alternatives,
            comments: owner.closing_comments.clone(),
        })
    }

    fn has_value(&self, owner: &Nonterminal, symbol: &Symbol) -> Option<bool> {
        self.types.has_value(owner, symbol, self.usage.reads_error)
    }

    /// Whether the selected symbols are just those that have a value, which zubr takes by itself.
    fn is_natural(&self, owner: &Nonterminal, symbols: &[Symbol]) -> bool {
        let selected = selected(symbols);
        symbols.iter().enumerate().all(|(index, symbol)| {
            selected == [index] || self.has_value(owner, symbol) == Some(selected.contains(&index))
        })
    }

    /// Without an action, zubr takes the first value.
    fn default_action(
        &self,
        owner: &Nonterminal,
        old: &ast::Alternative,
        own_type: &Type,
    ) -> Option<String> {
        let is_first = selected(&old.symbols) == [0]
            && self.types.of_sequence(owner, &old.symbols).as_ref() == Some(own_type);
        (!is_first && !own_type.is_unit()).then(|| self.picks(owner, &old.symbols))
    }

    fn picks(&self, owner: &Nonterminal, symbols: &[Symbol]) -> String {
        let pick = |index: usize| match self.is_token_without_value(owner, &symbols[index]) {
            true => "()".to_owned(),
            false => format!("${}", index + 1),
        };
        match &Vec::from_iter(selected(symbols).into_iter().map(pick))[..] {
            [only] => format!("{{ {only} }}"),
            several => format!("{{ ({}) }}", several.join(", ")),
        }
    }

    fn is_token_without_value(&self, owner: &Nonterminal, symbol: &Symbol) -> bool {
        let is_token = matches!(symbol.kind, Kind::Error)
            || matches!(self.scope.meaning(owner, symbol), Meaning::Terminal(_));
        is_token && self.has_value(owner, symbol) == Some(false)
    }

    /// It recurses as deep as the symbol nests, which the reader bounds.
    fn symbol(&self, owner: &Nonterminal, symbol: &Symbol) -> String {
        let all =
            |parts: &[Symbol]| Vec::from_iter(parts.iter().map(|part| self.symbol(owner, part)));
        match (&symbol.kind, self.scope.meaning(owner, symbol)) {
            (_, Meaning::Parameter(index)) => owner.parameters[index].clone(),
            (_, Meaning::Nonterminal(name)) => self.names.of(name).to_owned(),
            (_, Meaning::Terminal(terminal)) => self.terminal(&terminal),
            (Kind::Call(name, arguments), _) => {
                format!("{}({})", self.names.of(name), all(arguments).join(", "))
            }
            (Kind::Repeat(inner, operator), _) => {
                format!("{}{operator}", self.symbol(owner, inner))
            }
            (Kind::Group(parts), _) if parts.is_empty() => "(%empty)".to_owned(),
            (Kind::Group(parts), _) => {
                // A token has no value only if nothing reads that of the group.
                let is_unread = selected(parts)
                    .iter()
                    .any(|&it| self.is_token_without_value(owner, &parts[it]));
                let is_plain =
                    is_unread || !self.usage.is_open(parts) && self.is_natural(owner, parts);
                let picks =
                    if is_plain { String::new() } else { format!(" {}", self.picks(owner, parts)) };
                format!("({}{picks})", all(parts).join(" "))
            }
            (Kind::Marker(marker), _) => (*marker).to_owned(),
            _ => self.error.to_owned(),
        }
    }

    /// An argument that is never parsed is no token, and so needs no name.
    fn terminal(&self, terminal: &Terminal) -> String {
        match (self.tokens.all.get(terminal), terminal) {
            (Some(token), _) => token.name.clone(),
            (None, Terminal::Quoted(text) | Terminal::Regex(text) | Terminal::Bare(text)) => {
                literal(text)
            }
        }
    }

    /// zubr compares with a list of arguments. So a search is made now, in all that the grammar has.
    fn condition(&self, condition: &Condition) -> Parsed<Option<String>> {
        let Condition { parameter, is_negated, is_search, text } = condition;
        let mut listed = vec![text.value.as_str()];
        if *is_search {
            let is_found = instances::test(condition)?;
            let calls = self.grammar.symbols().filter(|it| matches!(it.kind, Kind::Call(..)));
            let arguments =
                calls.flat_map(Symbol::parts).filter_map(|argument| match &argument.kind {
                    Kind::Terminal(Terminal::Quoted(text)) => Some(text.as_str()),
                    _ => None,
                });
            listed = BTreeSet::from_iter(arguments).into_iter().filter(|it| is_found(it)).collect();
        }
        let mut listed: Vec<String> = listed.into_iter().map(literal).collect();
        if listed.is_empty() {
            if *is_negated {
                return Ok(None);
            }
            listed.push("YYUNDEF".to_owned());
        }
        Ok(Some(format!(
            "%if {} {} {}",
            parameter.value,
            if *is_negated { "!=" } else { "==" },
            listed.join(" ")
        )))
    }
}

fn itself(name: &str, parameters: &[String]) -> String {
    if parameters.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", parameters.join(", "))
    }
}
