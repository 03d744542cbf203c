//! Makes a nonterminal, with its productions, of each `?`, `*`, `+`, group and call.

use std::collections::HashMap;

use super::expander::{Expander, production};
use super::ids::SymbolId;
use super::model::{Action, Origin, Production};
use super::symbols::identifier;
use crate::diagnostic::{Diagnostic, Diagnostics, closest, count};
use crate::source::Span;
use crate::syntax::ast::{Declaration, File, Marker, Name, Tag, Template};

const LIST: &str = "separated_list";
const NONEMPTY_LIST: &str = "separated_nonempty_list";

pub(super) fn templates<'a>(
    file: &'a File,
    diagnostics: &mut Diagnostics,
) -> HashMap<&'a str, &'a Template> {
    let mut templates = HashMap::new();
    for declaration in &file.declarations {
        let Declaration::Template(template) = &declaration.value else { continue };
        let name = &template.rules.name;
        if let Some(first) = templates.insert(name.value.as_str(), template) {
            let error = Diagnostic::error(format!("`%rule {}` is defined twice", name.value));
            diagnostics.push(error.at(name.span).label(first.rules.name.span, "the first"));
        }
    }
    templates
}

impl Expander<'_> {
    /// The nonterminal for a shorthand over `parts`. `define` gives a new one its rules.
    fn shorthand(
        &mut self,
        (name, parts): (String, &[SymbolId]),
        origin: Origin,
        span: Span,
        define: impl FnOnce(&mut Self, SymbolId),
    ) -> SymbolId {
        let key = (name, parts.to_vec());
        if let Some(&symbol) = self.shorthands.get(&key) {
            return symbol;
        }
        let symbol = self.table.add(key.0.clone(), origin, span);
        self.shorthands.insert(key, symbol);
        define(self, symbol);
        symbol
    }

    fn name(&self, symbol: SymbolId) -> &str {
        self.table.symbols[symbol].describe()
    }

    fn call_name(&self, function: &str, arguments: &[SymbolId]) -> String {
        let names: Vec<&str> = arguments.iter().map(|&argument| self.name(argument)).collect();
        format!("{function}({})", names.join(", "))
    }

    pub fn marker(&mut self, marker: Marker, span: Span) -> SymbolId {
        let name = if marker == Marker::Left { "@L" } else { "@R" };
        self.shorthand((name.to_owned(), &[]), Origin::Marker(marker), span, |this, left| {
            this.table.symbols[left].is_inline = true;
            this.derived.push(production(left, &[], Action::Place, span));
        })
    }

    pub fn optional(&mut self, inner: SymbolId, span: Span) -> SymbolId {
        let name = format!("{}?", self.name(inner));
        self.shorthand((name, &[inner]), Origin::Optional(inner), span, |this, left| {
            this.derived.push(production(left, &[], Action::Absent, span));
            this.derived.push(production(left, &[inner], Action::Present, span));
        })
    }

    pub fn nonempty_list(
        &mut self,
        separator: Option<SymbolId>,
        element: SymbolId,
        span: Span,
    ) -> SymbolId {
        let (name, tail) = match separator {
            Some(separator) => {
                (self.call_name(NONEMPTY_LIST, &[separator, element]), vec![separator, element])
            }
            None => (format!("{}+", self.name(element)), vec![element]),
        };
        self.shorthand((name, &tail), Origin::List(element), span, |this, left| {
            this.derived.push(production(left, &[element], Action::FirstElement, span));
            this.derived.push(production(
                left,
                &[&[left], &tail[..]].concat(),
                Action::NextElement,
                span,
            ));
        })
    }

    /// Empty or nonempty: so the parser need not commit to the list before its first element.
    pub fn list(&mut self, separator: Option<SymbolId>, element: SymbolId, span: Span) -> SymbolId {
        let nonempty = self.nonempty_list(separator, element, span);
        let name = match separator {
            Some(separator) => self.call_name(LIST, &[separator, element]),
            None => format!("{}*", self.name(element)),
        };
        self.shorthand((name, &[nonempty]), Origin::List(element), span, |this, left| {
            this.derived.push(production(left, &[], Action::EmptyList, span));
            this.derived.push(production(left, &[nonempty], Action::Default, span));
        })
    }

    /// `productions` are those of its alternatives and their mid-rule actions, with no left side yet.
    pub fn group(
        &mut self,
        mut productions: Vec<Production>,
        tag: Option<&Tag>,
        span: Span,
    ) -> SymbolId {
        let (mut spellings, mut parts) = (Vec::new(), Vec::new());
        for host in productions.iter_mut().filter(|production| production.mid_rule.is_none()) {
            let names: Vec<&str> = host.right.iter().map(|part| self.name(part.symbol)).collect();
            let mut spelling = if names.is_empty() { "%empty".to_owned() } else { names.join(" ") };
            let picks: Vec<String> = host.picks.iter().map(|it| format!("${it}")).collect();
            match &picks[..] {
                [] => {}
                [only] => spelling += &format!(" {{ {only} }}"),
                several => spelling += &format!(" {{ ({}) }}", several.join(", ")),
            }
            spellings.push(spelling);
            parts.extend(host.right.iter().map(|part| part.symbol).chain(host.precedence));
            let has_code =
                host.action != Action::Default && picks.is_empty() || host.predicate.is_some();
            if has_code || host.merge.is_some() || host.dynamic_precedence.is_some() {
                // No symbol has this number, so no other group is taken for this one.
                parts.push(SymbolId(u32::MAX - self.table.symbols.len() as u32));
            }
            if host.action == Action::Default {
                host.action = Action::Tuple;
            }
        }
        let name = format!("({})", spellings.join(" | "));
        self.shorthand((name, &parts), Origin::Group, span, |this, left| {
            this.table.symbols[left].tag = tag.cloned();
            for mut production in productions {
                if production.mid_rule.is_none() {
                    production.left.symbol = left;
                }
                this.derived.push(production);
            }
        })
    }

    pub fn call(&mut self, name: &Name, given: &[SymbolId], span: Span) -> SymbolId {
        let called = name.value.as_str();
        let wanted = match (self.templates.get(called).copied(), called, given) {
            (None, LIST, &[separator, element]) => {
                return self.list(Some(separator), element, span);
            }
            (None, NONEMPTY_LIST, &[separator, element]) => {
                return self.nonempty_list(Some(separator), element, span);
            }
            (None, LIST | NONEMPTY_LIST, _) => 2,
            (Some(template), ..) if template.parameters.len() != given.len() => {
                template.parameters.len()
            }
            (Some(template), ..) => {
                let parameters = template.parameters.iter().map(|name| name.value.clone());
                let arguments: Vec<_> = parameters.zip(given.iter().copied()).collect();
                let key = (self.call_name(called, given), given);
                return self.shorthand(
                    key,
                    Origin::Instance(arguments.clone()),
                    span,
                    |this, left| {
                        let symbol = &mut this.table.symbols[left];
                        symbol.tag = template.tag.clone();
                        symbol.is_inline = this.table.inline_templates.contains(called);
                        this.pending.push_back((left, template, arguments.into()));
                    },
                );
            }
            (None, ..) => {
                let error =
                    Diagnostic::error(format!("no `%rule` is named `{called}`")).at(name.span);
                let known = self.templates.keys().copied().chain([LIST, NONEMPTY_LIST]);
                self.diagnostics.push(match self.table.get(&identifier(called)) {
                    Some(_) => error.help("for a group after a symbol, put a space before the `(`"),
                    None => error.did_you_mean(closest(called, known)),
                });
                return SymbolId::UNDEFINED;
            }
        };
        let message =
            format!("`{called}` takes {}, not {}", count(wanted, "argument"), given.len());
        self.diagnostics.push(Diagnostic::error(message).at(span));
        SymbolId::UNDEFINED
    }
}
