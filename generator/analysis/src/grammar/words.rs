//! Finds the literals that are only given to a `%rule` for an `%if` to look at. They are no tokens,
//! so the lexer does not reserve them.

use crate::collections::FastMap;
use crate::source::Span;
use crate::syntax::ast::{
    Alternative, Declaration, Element, ElementKind, File, SymbolName, Template,
};

/// A parameter, by the index of its `%rule` and its own.
type Parameter = (usize, usize);

/// The place of each such argument, in order.
pub(super) fn find(file: &File) -> Vec<Span> {
    let (mut templates, mut has_conditions) = (Vec::new(), false);
    for declaration in &file.declarations {
        let Declaration::Template(template) = &declaration.value else { continue };
        templates.push(template);
        has_conditions |= template.rules.alternatives.iter().any(|it| it.condition.is_some());
    }
    let mut words = Vec::new();
    if !has_conditions {
        return words;
    }
    let mut finder = Finder { templates, known: FastMap::default() };
    let groups = file.rules.iter().chain(finder.templates.clone().into_iter().map(|it| &it.rules));
    for alternative in groups.flat_map(|group| &group.alternatives) {
        alternative.visit(&mut |element| {
            for (parameter, name, span) in finder.plain_arguments(element) {
                if !matches!(name, SymbolName::Identifier(_)) && !finder.is_parsed(parameter, name)
                {
                    words.push(span);
                }
            }
        });
    }
    crate::collections::sort_by(&mut words, Ord::cmp);
    words
}

struct Finder<'a> {
    templates: Vec<&'a Template>,
    known: FastMap<(Parameter, &'a SymbolName), bool>,
}

impl<'a> Finder<'a> {
    /// The arguments of a call that are a single name or literal.
    fn plain_arguments(&self, element: &'a Element) -> Vec<(Parameter, &'a SymbolName, Span)> {
        let mut found = Vec::new();
        if let ElementKind::Call { template, arguments } = &element.kind
            && let Some(index) =
                self.templates.iter().position(|it| it.rules.name.value == template.value)
        {
            let count = self.templates[index].parameters.len();
            for (position, argument) in arguments.iter().enumerate().take(count) {
                if let ElementKind::Symbol(name) = &argument.kind {
                    found.push(((index, position), name, argument.span));
                }
            }
        }
        found
    }

    /// Whether the literal ends up in a rule, if it is given for the parameter.
    fn is_parsed(&mut self, first: Parameter, literal: &'a SymbolName) -> bool {
        if let Some(&known) = self.known.get(&(first, literal)) {
            return known;
        }
        let (mut reached, mut done, mut is_parsed) = (vec![first], 0, false);
        while !is_parsed && let Some(&(index, position)) = reached.get(done) {
            let template = self.templates[index];
            let name = &template.parameters[position].value;
            let is_kept = |alternative: &&Alternative| {
                let condition = alternative.condition.as_ref();
                condition
                    .is_none_or(|it| it.parameter.value != *name || it.holds(|it| it == literal))
            };
            let is_it =
                |symbol: &SymbolName| matches!(symbol, SymbolName::Identifier(it) if it == name);
            let (mut uses, mut passed_on) = (0, 0);
            for alternative in template.rules.alternatives.iter().filter(is_kept) {
                alternative.visit(&mut |element| {
                    uses +=
                        usize::from(matches!(&element.kind, ElementKind::Symbol(it) if is_it(it)));
                    for (next, ..) in
                        self.plain_arguments(element).into_iter().filter(|it| is_it(it.1))
                    {
                        passed_on += 1;
                        if !reached.contains(&next) {
                            reached.push(next);
                        }
                    }
                });
            }
            (is_parsed, done) = (uses > passed_on, done + 1);
        }
        self.known.insert((first, literal), is_parsed);
        is_parsed
    }
}
