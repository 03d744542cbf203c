//! The value stacks, and all that the runtime does to them other than a reduction.

use zubr_templates::internals::Fields;

use super::Emitter;
use super::actions::Site;
use super::signatures::{generics, lifetimes_of};
use super::text::{Lines, lines, pattern};
use crate::collections::{Id, SortedMap, SortedSet};
use crate::grammar::SymbolId;
use crate::values::{Control, Passing, TypeId, Variable, identifier};

impl Emitter<'_> {
    /// Each stack, with the symbols whose values it holds.
    fn stacks(&self) -> SortedMap<TypeId, Vec<usize>> {
        let mut stacks: SortedMap<TypeId, Vec<usize>> = SortedMap::new();
        for symbol in self.grammar.symbols.ids() {
            self.values
                .stack_of(symbol)
                .into_iter()
                .for_each(|stack| stacks.push(stack, symbol.index()));
        }
        stacks
    }

    pub(super) fn uses(&self, control: Control) -> bool {
        self.values.rule_actions().any(|(_, body)| body.controls.contains(&control))
    }

    pub(super) fn fill_semantics(&self, fields: &mut Fields) {
        let (grammar, values, stacks) = (self.grammar, self.values, self.stacks());
        self.fill_fields(&stacks, fields);
        self.fill_scanner_code(fields);
        self.fill_token_conversions(fields);
        self.fill_merges(&stacks, fields);

        // An ambiguity or a failure is reported with its span.
        let spans = self.forks() && self.tables.features.strict_ambiguity
            || !values.predicates.is_empty()
            || values.rule_actions().any(|(_, body)| {
                body.can_fail || body.uses(Variable::ResultSpan) || body.spans().next().is_some()
            });
        fields
            .text("spans", spans)
            .text("steers", self.uses(Control::Report) || self.uses(Control::DiscardLookahead));

        fields.text("fork_slot", if self.forks() { "runtime::Forks" } else { "()" });

        let token_stacks: SortedSet<TypeId> =
            grammar.terminals().filter_map(|token| values.stack_of(token)).collect();
        fields.text(
            "shift_arms",
            lines(
                token_stacks
                    .iter()
                    .map(|id| format!("Value::Type{id}(value) => self.stack_{id}.push(value),")),
            ),
        );
        let discard = |(id, symbols): (&TypeId, &Vec<usize>)| {
            format!("{} => drop(self.stack_{id}.pop()),", numbers(symbols))
        };
        fields.text("discard_arms", lines(stacks.iter().map(discard)));

        let mut methods = Lines::default();
        for (index, &start) in grammar.starts.iter().enumerate() {
            let top = values
                .stack_of(start)
                .map_or("()".to_owned(), |stack| format!("pop(&mut self.stack_{stack})"));
            methods.line("");
            methods.line("#[inline]");
            methods
                .open(format!("fn take_start_{index}(&mut self) -> {}", self.symbol_type(start)));
            methods.line(if self.uses(Control::Accept) {
                format!("self.accepted.take().unwrap_or_else(|| {top})")
            } else {
                top
            });
            methods.close();
        }
        fields.text("reduce", self.reduce(&mut methods)).text("value_methods", methods.finish());
    }

    fn fill_fields(&self, stacks: &SortedMap<TypeId, Vec<usize>>, fields: &mut Fields) {
        // A name, a type and a first value.
        let (mut in_scanner, mut in_values): (Vec<[String; 3]>, Vec<[String; 3]>) =
            (Vec::new(), Vec::new());
        let owner = if self.scanner_has_parameters() { &mut in_scanner } else { &mut in_values };
        for (index, parameter) in self.parameters().iter().enumerate() {
            let (field, parameter_type, name) =
                (format!("parameter_{index}"), self.parameter_type(index), &parameter.name);
            owner.push(match parameter.passing == Passing::Lent {
                true => [field, parameter_type, name.clone()],
                false => [field, format!("Option<{parameter_type}>"), format!("Some({name})")],
            });
        }
        if self.has_modes() {
            in_scanner.push(
                [
                    "modes",
                    "::zubr_runtime::Modes<Mode>",
                    "::zubr_runtime::Modes::new(Mode::initial)",
                ]
                .map(str::to_owned),
            );
            let variant = |name: &String| format!("/// `%mode {name}`\n{},", identifier(name));
            fields.text("mode_variants", lines(self.grammar.lexicon.modes.iter().map(variant)));
        }
        if self.uses(Control::Accept) {
            in_values.push([
                "accepted".to_owned(),
                format!("Option<{}>", self.symbol_type(self.grammar.starts[0])),
                "None".to_owned(),
            ]);
        }
        in_values.extend(stacks.keys().map(|&id| {
            [
                format!("stack_{id}"),
                format!("Vec<{}>", self.type_alias(Some(id))),
                "Vec::new()".to_owned(),
            ]
        }));

        let declarations = |all: &[[String; 3]]| {
            lines(all.iter().map(|[name, field_type, _]| format!("{name}: {field_type},")))
        };
        fields
            .text("scanner_fields", declarations(&in_scanner))
            .text("value_fields", declarations(&in_values));
        fields.text(
            "scanner_initializers",
            in_scanner
                .iter()
                .map(|[name, _, value]| format!("{name}: {value}, "))
                .collect::<String>(),
        );
        fields.text(
            "value_initializers",
            lines(in_values.iter().map(|[name, _, value]| format!("{name}: {value},"))),
        );
    }

    fn fill_scanner_code(&self, fields: &mut Fields) {
        let site = Site { scanner: "self", span: "Span::default()" };
        let initial_action = self
            .values
            .initial_action
            .iter()
            .map(|body| self.call("initial_action", body, Vec::new(), site) + ";");
        let predicates = self.grammar.rules.entries().filter_map(|(id, rule)| {
            let body = self.values.predicates.get(&rule.production)?;
            Some(format!(
                "{id} => {},",
                self.call(&format!("predicate_{}", rule.production), body, Vec::new(), site)
            ))
        });
        fields
            .text("initial_action", lines(initial_action))
            .text("predicate_arms", lines(predicates));
    }

    /// The tokens that repairs and `%fallback` make.
    fn fill_token_conversions(&self, fields: &mut Fields) {
        let (grammar, values) = (self.grammar, self.values);
        let site = Site { scanner: "self.scanner", span: "span" };
        let needs_value = |token: &SymbolId| {
            values.stack_of(*token).is_some() && !values.placeholders.contains_key(token)
        };
        let refused: Vec<usize> = grammar.terminals().filter(needs_value).map(Id::index).collect();
        fields.text(
            "can_insert",
            if refused.is_empty() {
                "true".to_owned()
            } else {
                format!("!matches!(terminal, {})", numbers(&refused))
            },
        );
        let placeholders = values.placeholders.iter().filter_map(|(&token, body)| {
            let value = self.call(&format!("placeholder_{token}"), body, Vec::new(), site);
            Some(format!("{token} => Value::Type{}({value}),", values.stack_of(token)?))
        });
        fields
            .text("placeholder_arms", lines(placeholders))
            .flag("has_placeholders", !values.placeholders.is_empty());

        let targets: SortedSet<SymbolId> =
            grammar.symbols.iter().filter_map(|symbol| symbol.fallback).collect();
        let mut arms = Vec::new();
        for (target, stack) in
            targets.iter().filter_map(|&target| Some((target, values.stack_of(target)?)))
        {
            arms.push(format!("(Some({target}), value @ Value::Type{stack}(_)) => value,"));
            let has_text = |keyword: SymbolId| {
                grammar.symbols[keyword].fallback == Some(target)
                    && values.keeps_text(grammar, keyword)
            };
            let rule = grammar.lexicon.rules.iter().position(|rule| rule.token() == Some(target));
            if let Some(rule) = rule.filter(|_| grammar.terminals().any(has_text)) {
                arms.push(format!(
                    "(Some({target}), Value::Keyword(text)) => Value::Type{stack}({}),",
                    self.token_value(rule, "text", site)
                ));
            }
        }
        fields.text("fallback_arms", lines(arms)).flag("has_fallbacks", !targets.is_empty());
    }

    fn fill_merges(&self, stacks: &SortedMap<TypeId, Vec<usize>>, fields: &mut Fields) {
        fields.flag("merges", self.merges());
        let each = |line: &dyn Fn(TypeId, &[usize]) -> String| {
            lines(stacks.iter().map(|(&id, symbols)| line(id, symbols)))
        };
        fields.text(
            "saved_generics",
            generics(&lifetimes_of(stacks.keys().map(|&id| &self.values.types[id]))),
        );
        fields.text(
            "saved_variants",
            each(&|id, _| format!("Type{id}({}),", self.type_alias(Some(id)))),
        );
        fields.text(
            "save_arms",
            each(&|id, symbols| {
                format!("{} => self.stack_{id}.pop().map(Saved::Type{id}),", numbers(symbols))
            }),
        );
        fields.text(
            "restore_arms",
            each(&|id, _| format!("Saved::Type{id}(value) => self.stack_{id}.push(value),")),
        );
        let duplicate = |id: &TypeId| {
            format!(
                "Saved::Type{id}(value) => Some(Saved::Type{id}(__Actions::share_{id}(value))),"
            )
        };
        fields.text("duplicate_arms", lines(self.values.shared.keys().map(duplicate)));

        let mut arms = Lines::default();
        for (id, rule) in self
            .grammar
            .rules
            .entries()
            .filter(|&(id, _)| self.grammar.production_of(id).merge.is_some())
        {
            let function = format!("__Actions::merge_{}", rule.production);
            match self.values.stack_of(rule.left) {
                Some(stack) => {
                    let second = format!("let second = pop(&mut self.stack_{stack});");
                    let push = format!("self.stack_{stack}.push({function}(first, second));");
                    arms.arm(
                        format!("({id}, Some(Saved::Type{stack}(first)))"),
                        &[second, push],
                        "",
                    );
                }
                None => arms.arm(format!("({id}, _)"), &[], &format!("{function}((), ())")),
            }
        }
        fields.text("merge_arms", arms.finish());
    }
}

fn numbers(sorted: &[usize]) -> String {
    pattern(sorted, |number| number.to_string())
}
