//! Turns written rules into productions. Each mid-rule action becomes a nonterminal.

use std::collections::{HashMap, VecDeque};

use super::expander::{Arguments, Expander, production};
use super::ids::{ProductionId, SymbolId};
use super::model::{Action, MidRule, Occurrence, Origin, Production};
use super::shorthands::templates;
use super::symbols::{SymbolTable, identifier};
use crate::collections::{Id, IndexVec};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{
    Alternative, Condition, Declaration, Element, ElementKind, File, Repetition, RuleGroup,
    SymbolName, Tag,
};

pub(super) struct Written {
    pub starts: Vec<SymbolId>,
    pub productions: IndexVec<ProductionId, Production>,
}

pub(super) fn expand(
    file: &File,
    table: &mut SymbolTable,
    diagnostics: &mut Diagnostics,
) -> Written {
    let starts = starts(file, table, diagnostics);
    let accept = SymbolId::new(table.terminal_count);
    let accepting = |&start: &SymbolId| {
        production(accept, &[start, SymbolId::END], Action::Default, table.symbols[start].span)
    };
    let mut productions: Vec<Production> = starts.iter().map(accepting).collect();

    let mut expander = Expander {
        templates: templates(file, diagnostics),
        table,
        diagnostics,
        shorthands: HashMap::new(),
        derived: Vec::new(),
        pending: VecDeque::new(),
        mid_rule_count: 0,
        occurrences: 0,
    };
    for group in &file.rules {
        let left = expander.table.get(&identifier(&group.name.value)).unwrap_or(accept);
        productions.extend(expander.rule_group(left, group, &[]));
    }
    expander.instantiate_templates();
    // Shorthands come last, so that the written rules keep their numbers.
    productions.append(&mut expander.derived);

    let nonterminal_count = table.symbols.len() - table.terminal_count;
    if table.terminal_count.max(nonterminal_count) > limits::SYMBOLS {
        let message =
            format!("the grammar has more than {} tokens or nonterminals", limits::SYMBOLS);
        diagnostics.push(Diagnostic::error(message));
    }
    Written { starts, productions: productions.into_iter().collect() }
}

fn starts(file: &File, table: &SymbolTable, diagnostics: &mut Diagnostics) -> Vec<SymbolId> {
    let mut starts = Vec::new();
    for declaration in &file.declarations {
        let Declaration::Start(names) = &declaration.value else { continue };
        for name in names {
            let fault = match table.get(&name.value) {
                None => {
                    diagnostics.push(table.undefined(&name.value, name.span));
                    continue;
                }
                Some(symbol) if table.is_terminal(symbol) => "a token",
                Some(symbol) if table.symbols[symbol].is_inline => "`%inline`",
                Some(symbol) => {
                    if !starts.contains(&symbol) {
                        starts.push(symbol);
                    }
                    continue;
                }
            };
            let message = format!("`{}` is {fault}, so it cannot be a start symbol", name.value);
            diagnostics.push(Diagnostic::error(message).at(name.span));
        }
    }
    if starts.is_empty() {
        let mut defined =
            file.rules.iter().flat_map(|group| table.get(&identifier(&group.name.value)));
        starts.extend(defined.find(|&symbol| !table.symbols[symbol].is_inline));
    }
    if starts.is_empty() {
        diagnostics.push(Diagnostic::error("the grammar has no rule that could be its start"));
    }
    starts
}

impl Expander<'_> {
    fn instantiate_templates(&mut self) {
        while let Some((symbol, template, arguments)) = self.pending.pop_front() {
            if self.table.symbols[symbol].name.len() > limits::NAME_LENGTH
                || self.table.symbols.len() - self.table.terminal_count > limits::SYMBOLS
                || self.occurrences > limits::ITEMS
            {
                let name = &template.rules.name;
                let error =
                    Diagnostic::error(format!("`%rule {}` expands without end", name.value))
                        .label(
                            self.table.symbols[symbol].span,
                            "each expansion calls it with a new argument",
                        )
                        .label(name.span, "defined here");
                return self.diagnostics.push(error);
            }
            let productions = self.rule_group(symbol, &template.rules, &arguments);
            self.derived.extend(productions);
        }
    }

    fn rule_group(
        &mut self,
        symbol: SymbolId,
        group: &RuleGroup,
        arguments: &Arguments,
    ) -> Vec<Production> {
        let name = Some(group.reference.as_ref().unwrap_or(&group.name).value.clone());
        let left = Occurrence { symbol, name, is_labelled: false, span: group.name.span };
        let alternatives = group.alternatives.iter();
        alternatives
            .flat_map(|alternative| self.alternative(&left, alternative, arguments))
            .collect()
    }

    /// The productions of the mid-rule actions, and last that of the alternative itself.
    fn alternative(
        &mut self,
        left: &Occurrence,
        alternative: &Alternative,
        arguments: &Arguments,
    ) -> Vec<Production> {
        if alternative.condition.as_ref().is_some_and(|it| !self.holds(it, arguments)) {
            return Vec::new();
        }
        let mut host = Production {
            picks: alternative.picks.clone(),
            left: left.clone(),
            precedence: alternative.precedence.as_ref().and_then(|token| {
                parameter(&token.value, arguments)
                    .or_else(|| self.table.terminal(token, self.diagnostics))
            }),
            dynamic_precedence: alternative.dynamic_precedence.clone(),
            merge: alternative.merge.clone(),
            expectations: alternative.expectations.clone(),
            ..production(left.symbol, &[], Action::Default, alternative.span)
        };
        let mut elements = alternative.elements.as_slice();
        if let [before @ .., last] = elements
            && last.is_code()
        {
            attach_code(&mut host, last);
            elements = before;
        }

        let mut productions = Vec::new();
        let mut distance_to_host = elements.iter().filter(|element| element.is_code()).count();
        for (position, element) in elements.iter().enumerate() {
            let symbol = self.element(element, arguments);
            let name = element.reference.as_ref().map(|name| name.value.clone());
            // In `name: WORD[name]`, the brackets say which is meant.
            host.left.name.take_if(|left| Some(&*left) == name.as_ref());
            let is_labelled = name.is_some();
            let name = name.or_else(|| default_name(element));
            host.right.push(Occurrence { symbol, name, is_labelled, span: element.span });
            if element.is_code() {
                let mut marker = production(symbol, &[], Action::Default, element.span);
                marker.left = host.right[position].clone();
                marker.mid_rule = Some(MidRule { distance_to_host, position });
                attach_code(&mut marker, element);
                // As in Bison, an `%expect` before a mid-rule action is that action's.
                marker.expectations.extend(
                    host.expectations.extract_if(.., |it| it.span.start < element.span.start),
                );
                productions.push(marker);
                distance_to_host -= 1;
            }
        }
        self.occurrences += 1 + elements.len();
        productions.push(host);
        productions
    }

    fn element(&mut self, element: &Element, arguments: &Arguments) -> SymbolId {
        let span = element.span;
        match &element.kind {
            ElementKind::Symbol(name) => {
                parameter(name, arguments).or_else(|| self.table.get(name)).unwrap_or_else(|| {
                    let error = match self.templates.contains_key(name.to_string().as_str()) {
                        true => Diagnostic::error(format!("`%rule {name}` needs arguments"))
                            .at(span)
                            .help(format!(
                                "a call has no space before its parenthesis: `{name}(…)`"
                            )),
                        false => self.table.undefined(name, span),
                    };
                    self.diagnostics.push(error);
                    SymbolId::UNDEFINED
                })
            }
            ElementKind::Repeat(inner, repetition) => {
                let inner = self.element(inner, arguments);
                match repetition {
                    Repetition::Optional => self.optional(inner, span),
                    Repetition::OneOrMore => self.nonempty_list(None, inner, span),
                    Repetition::ZeroOrMore => self.list(None, inner, span),
                }
            }
            ElementKind::Group(alternatives) => {
                let unknown = Occurrence {
                    symbol: SymbolId::UNDEFINED,
                    name: None,
                    is_labelled: false,
                    span,
                };
                let mut productions = Vec::new();
                for alternative in alternatives {
                    productions.extend(self.alternative(&unknown, alternative, arguments));
                }
                self.group(productions, alternatives.iter().find_map(final_tag), span)
            }
            ElementKind::Call { template, arguments: given } => {
                let given: Vec<_> =
                    given.iter().map(|given| self.element(given, arguments)).collect();
                self.call(template, &given, span)
            }
            &ElementKind::Marker(marker) => self.marker(marker, span),
            ElementKind::Action { tag, .. } => self.mid_rule_symbol(tag.as_ref(), span),
            ElementKind::Predicate(_) => self.mid_rule_symbol(None, span),
        }
    }

    fn holds(&mut self, condition: &Condition, arguments: &Arguments) -> bool {
        let name = &condition.parameter;
        let Some(argument) = parameter(&identifier(&name.value), arguments) else {
            let message = format!("`{}` is not a parameter of a `%rule` here", name.value);
            self.diagnostics.push(Diagnostic::error(message).at(name.span));
            return true;
        };
        let is_listed =
            condition.arguments.iter().any(|it| self.table.get(&it.value) == Some(argument));
        is_listed == condition.is_equality
    }

    fn mid_rule_symbol(&mut self, tag: Option<&Tag>, span: Span) -> SymbolId {
        self.mid_rule_count += 1;
        let symbol = self.table.add(format!("$@{}", self.mid_rule_count), Origin::MidRule, span);
        self.table.symbols[symbol].tag = tag.cloned();
        symbol
    }
}

fn parameter(name: &SymbolName, arguments: &Arguments) -> Option<SymbolId> {
    let SymbolName::Identifier(name) = name else { return None };
    arguments.iter().find(|(parameter, _)| parameter == name).map(|&(_, symbol)| symbol)
}

fn attach_code(production: &mut Production, element: &Element) {
    match element.kind {
        ElementKind::Action { code, .. } => production.action = Action::Code(code),
        ElementKind::Predicate(code) => production.predicate = Some(code),
        _ => {}
    }
}

/// `item`, `item?` and `item*` all answer to `$item`.
fn default_name(element: &Element) -> Option<String> {
    match &element.kind {
        ElementKind::Symbol(SymbolName::Identifier(name)) => Some(name.clone()),
        ElementKind::Repeat(inner, _) => default_name(inner),
        _ => None,
    }
}

fn final_tag(alternative: &Alternative) -> Option<&Tag> {
    match &alternative.elements.last()?.kind {
        ElementKind::Action { tag, .. } => tag.as_ref(),
        _ => None,
    }
}
