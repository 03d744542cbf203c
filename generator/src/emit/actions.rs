//! Wraps each piece of the user's code in an item, and spells the calls of those items.

use super::mirror::Piece;
use super::signatures::{INPUT, alias, generics, lifetimes_of, with_input};
use super::text::Lines;
use super::{Emitter, RUNTIME};
use crate::collections::{SortedMap, sort_by_key};
use crate::grammar::SymbolId;
use crate::source::Span;
use crate::values::{Body, Control, Passing, RustType, TypeId, Variable};

const RESULT: &str = "::core::result::Result";
const SPAN: &str = "::zubr_runtime::Span";
const ALLOW_UNUSED: &str = "#[allow(unused, clippy::all, clippy::pedantic)]";

/// A function around a body.
struct Function<'a> {
    name: String,
    body: &'a Body,
    /// The parameters for `$n`, before those that any body can have.
    values: Vec<String>,
    types: Vec<Option<TypeId>>,
    result: String,
    /// The body may give nothing, and the token's value is then its text.
    defaults_to_text: bool,
}

/// Where a call finds what it passes.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    /// The expression for the `Scanner`.
    pub scanner: &'a str,
    pub span: &'a str,
}

impl<'a> Emitter<'a> {
    pub(super) fn pieces(&self) -> Vec<Piece> {
        let interface = &self.values.interface;
        let item = |span: Span, text: String| Piece { span, text, is_action: false };
        let code = interface
            .module_code
            .iter()
            .map(|code| item(code.span, self.source.slice(code.span).to_owned()));
        let types =
            self.values.types.entries().map(|(id, rust_type)| (format!("__Type{id}"), rust_type));
        let parameters = self
            .parameters()
            .iter()
            .enumerate()
            .map(|(index, it)| (format!("__Parameter{index}"), &it.rust_type));
        let others = [("__Failure", &interface.error_type), ("__Token", &interface.token_type)];
        let others = others
            .into_iter()
            .filter_map(|(name, written)| Some((name.to_owned(), written.as_ref()?)));
        let definition = |(name, written): (String, &RustType)| {
            Some(item(
                written.span()?,
                format!("{ALLOW_UNUSED} type {} = {};", alias(&name, written), written.definition),
            ))
        };
        let aliases = types.chain(parameters).chain(others).filter_map(definition);
        // A macro is the only way to name a pattern.
        let patterns = self.values.variants.iter().map(|(token, body)| {
            item(
                body.code.span,
                format!(
                    "macro_rules! __token_{token} {{ ($value:ident) => {{{}}}; }}",
                    body.spell(self.source, spell)
                ),
            )
        });
        code.chain(aliases)
            .chain(patterns)
            .chain(self.function_pieces())
            .chain(self.merge_pieces())
            .collect()
    }

    /// The items beside the user's code that stand on no line of the grammar.
    pub(super) fn outer_items(&self) -> String {
        let mut lines = Lines::default();
        if self.values.interface.error_type.is_none() {
            lines.line(format!("{ALLOW_UNUSED} type __Failure = {RUNTIME}::BoxedError;"));
        }
        for (id, rust_type) in self.values.types.entries() {
            let definition = self.made_up_type(rust_type);
            definition.into_iter().for_each(|it| {
                lines.line(format!("{ALLOW_UNUSED} type {} = {it};", self.type_alias(Some(id))))
            });
        }
        let Some(token_type) = &self.values.interface.token_type else { return lines.finish() };
        let lifetimes = self.value_lifetimes().union(&token_type.generics);
        let value_type = format!("__zubr::Value{}", generics(&self.value_lifetimes()));
        lines.line(format!("\n{ALLOW_UNUSED}"));
        lines.open("impl __Actions");
        lines.line("#[inline]");
        lines.open(format!(
            "fn split_token{}(token: {}) -> (::core::primitive::usize, {value_type})",
            generics(&lifetimes),
            self.token_type()
        ));
        lines.open("match token");
        let mut variants = Vec::from_iter(self.values.variants.iter());
        sort_by_key(&mut variants, |(_, body)| body.code.span);
        for (&token, body) in variants {
            let binder = if body.uses(Variable::Binder) || self.values.type_of[token].is_none() {
                ""
            } else {
                "value @ "
            };
            let value = self
                .values
                .stack_of(token)
                .map_or("None".to_owned(), |stack| format!("Type{stack}(value)"));
            lines.line(format!(
                "{binder}__token_{token}!(value) => ({token}, __zubr::Value::{value}),"
            ));
        }
        lines.line(format!("_ => ({}, __zubr::Value::None),", SymbolId::UNDEFINED));
        (0..3).for_each(|_| lines.close());
        lines.finish()
    }

    fn functions(&self) -> Vec<Function<'a>> {
        let (grammar, values) = (self.grammar, self.values);
        let plain = |name: String, body: &'a Body, result: Option<TypeId>| Function {
            name,
            body,
            values: Vec::new(),
            types: vec![result],
            result: self.type_alias(result),
            defaults_to_text: false,
        };
        let mut functions = Vec::new();
        for (id, body) in values.rule_actions() {
            let production = &grammar.productions[id];
            let mut function =
                plain(format!("rule_{id}"), body, values.type_of[production.left.symbol]);
            let owned = body.values().map(|it| {
                (it as isize, "mut ", "", values.type_of[production.right[it - 1].symbol])
            });
            let in_place = body
                .values_in_place()
                .map(|it| (it, "", "&mut ", values.depths.get(&(id, it)).map(|place| place.0)));
            for (position, binding, reference, value_type) in owned.chain(in_place) {
                function.values.push(format!(
                    "{binding}{}: {reference}{}",
                    value_name(position),
                    self.type_alias(value_type)
                ));
                function.types.push(value_type);
            }
            function
                .values
                .extend(body.spans().map(|position| format!("{}: {SPAN}", span_name(position))));
            functions.push(function);
        }
        for (&rule, body) in values.token_actions.iter() {
            let result =
                grammar.lexicon.rules[rule].token().and_then(|token| values.type_of[token]);
            functions.push(Function {
                defaults_to_text: self.defaults_to_text(rule),
                ..plain(format!("token_{rule}"), body, result)
            });
        }
        for (&token, body) in values.placeholders.iter() {
            functions.push(plain(format!("placeholder_{token}"), body, values.type_of[token]));
        }
        for (id, body) in values.predicates.iter() {
            functions.push(Function {
                result: "::core::primitive::bool".to_owned(),
                ..plain(format!("predicate_{id}"), body, None)
            });
        }
        functions.extend(
            values.initial_action.iter().map(|body| plain("initial_action".to_owned(), body, None)),
        );
        functions
    }

    /// Whether a lexical rule's action belongs to a token that has its text for want of a type.
    fn defaults_to_text(&self, rule: usize) -> bool {
        self.grammar.lexicon.rules[rule].token().is_some_and(|token| {
            self.grammar.symbols[token].tag.is_none()
                && self.grammar.settings.value_type.is_none()
                && self.values.type_of[token].is_some()
                && !self.values.token_actions[&rule].uses(Variable::Result)
        })
    }

    /// Functions with one body, as the instances of a `%rule` have, share its lines through a macro.
    fn function_pieces(&self) -> Vec<Piece> {
        let mut by_code: SortedMap<(Span, bool), Vec<Function<'_>>> = SortedMap::new();
        for function in self.functions() {
            by_code.push((function.body.code.span, function.body.result_starts_as_first), function);
        }
        let piece = |((span, _), functions): ((Span, bool), Vec<Function<'_>>)| {
            let text = match &functions[..] {
                [only] => format!("{} {}", self.signature(only), self.block(only, true)),
                several => {
                    let signatures: String = several
                        .iter()
                        .map(|function| format!("[{}] ", self.signature(function)))
                        .collect();
                    format!(
                        "{RUNTIME}::with_body! {{ {signatures}=> {} }}",
                        self.block(&several[0], false)
                    )
                }
            };
            Piece { span, text, is_action: true }
        };
        by_code.into_iter().map(piece).collect()
    }

    fn signature(&self, function: &Function<'_>) -> String {
        let (body, mut parameters) = (function.body, function.values.clone());
        let start_type = self.values.type_of[self.grammar.starts[0]]
            .filter(|_| body.controls.contains(&Control::Accept));
        let types =
            function.types.iter().chain([&start_type]).flatten().map(|&id| &self.values.types[id]);
        let mut lifetimes = with_input(lifetimes_of(
            types.chain(body.parameters.iter().map(|&it| &self.parameters()[it].rust_type)),
        ));
        let mut add =
            |is_used: bool, parameter: String| parameters.extend(is_used.then_some(parameter));
        add(
            body.uses(Variable::Text) || function.defaults_to_text,
            format!("__text: &{INPUT} {}", self.input_type()),
        );
        if body.uses(Variable::Lexer) {
            lifetimes = lifetimes.union(&self.value_lifetimes());
            add(
                true,
                format!(
                    "__lexer: &mut ::zubr_runtime::Lexer<{INPUT}, {}, __zubr::{}>",
                    self.input_type(),
                    self.token_type()
                ),
            );
        }
        add(needs_span(body), format!("mut __span: {SPAN}"));
        add(needs_context(body), format!("__context: &mut {RUNTIME}::Context<__Failure>"));
        add(
            body.controls.contains(&Control::Accept),
            format!("__accepted: &mut ::core::option::Option<{}>", self.type_alias(start_type)),
        );
        add(
            body.uses(Variable::Modes),
            "__modes: &mut ::zubr_runtime::Modes<__zubr::Mode>".to_owned(),
        );
        for &index in &body.parameters {
            let (parameter, parameter_type) =
                (&self.parameters()[index], self.parameter_type(index));
            add(
                true,
                match parameter.passing == Passing::Lent {
                    // The name may only be in a comment.
                    true => {
                        format!("#[allow(unused_variables)] {}: {parameter_type}", parameter.name)
                    }
                    false => format!(
                        "__parameter_{index}: &mut ::core::option::Option<{parameter_type}>"
                    ),
                },
            );
        }
        format!(
            "#[inline] fn {}{}({}) -> {}",
            function.name,
            generics(&lifetimes),
            parameters.join(", "),
            return_type(function)
        )
    }

    /// `names_types` is false for a body that several functions share.
    fn block(&self, function: &Function<'_>, names_types: bool) -> String {
        let body = function.body;
        let mut block = format!("{{{}}}", body.spell(self.source, spell));
        if body.uses(Variable::Result) {
            let annotation =
                if names_types { format!(": {}", function.result) } else { String::new() };
            let first = if body.result_starts_as_first { " = __1" } else { "" };
            block = format!("{{ let mut __value{annotation}{first}; {block}; __value }}");
        }
        if function.defaults_to_text {
            block = format!("{{ {RUNTIME}::TextOrNothing::or_text({block}, __text) }}");
        }
        let macros: String = body.controls.iter().map(|&control| definition(control)).collect();
        if can_leave(body) {
            block = format!("{{ {macros}{RESULT}::Ok({RESULT}::Ok({block})) }}");
        } else if body.can_fail {
            block = format!("{{ {macros}{RESULT}::Ok({block}) }}");
        }
        let moved = || {
            body.parameters
                .iter()
                .map(|&index| (index, &self.parameters()[index]))
                .filter(|(_, it)| it.passing == Passing::Moved)
        };
        if moved().next().is_some() {
            let take = moved().map(|(index, it)| {
                format!("let mut {} = {RUNTIME}::take(__parameter_{index}); ", it.name)
            });
            let give_back = moved().map(|(index, it)| {
                format!("*__parameter_{index} = ::core::option::Option::Some({}); ", it.name)
            });
            let annotation =
                if names_types { format!("-> {} ", return_type(function)) } else { String::new() };
            let (take, give_back): (String, String) = (take.collect(), give_back.collect());
            block = format!(
                "{{ {take}let __outcome = (|| {annotation}{block})(); {give_back}__outcome }}"
            );
        }
        block
    }

    fn merge_pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut add = |span: Span,
                       value_type: Option<TypeId>,
                       name: String,
                       rest: &dyn Fn(&str) -> String| {
            let lifetimes = generics(&lifetimes_of(value_type.map(|id| &self.values.types[id])));
            let text = format!("fn {name}{lifetimes}{}", rest(&self.type_alias(value_type)));
            pieces.push(Piece { span, text, is_action: true });
        };
        for (id, production) in self.grammar.productions.entries().filter(|_| self.merges()) {
            let Some(function) =
                production.merge.as_ref().filter(|_| self.values.evaluations[id].is_some())
            else {
                continue;
            };
            let name = function.value.replace('\n', " ");
            let rest = |value: &str| {
                format!(
                    "(__first: {value}, __second: {value}) -> {value} {{ {name}(__first, __second) }}"
                )
            };
            add(
                function.span,
                self.values.type_of[production.left.symbol],
                format!("merge_{id}"),
                &rest,
            );
        }
        for (&id, &span) in self.values.shared.iter().filter(|_| self.merges()) {
            let rest = |value: &str| {
                format!(
                    "(__value: &{value}) -> {value} {{ <{value} as {RUNTIME}::SharedByMerge>::share(__value) }}"
                )
            };
            add(span, Some(id), format!("share_{id}"), &rest);
        }
        pieces
    }

    /// A call of the function for `body`, with `arguments` before those that any body can have.
    pub(super) fn call(
        &self,
        name: &str,
        body: &Body,
        mut arguments: Vec<String>,
        site: Site<'_>,
    ) -> String {
        let mut add =
            |is_used: bool, argument: String| arguments.extend(is_used.then_some(argument));
        add(body.uses(Variable::Lexer), "&mut lexer".to_owned());
        add(needs_span(body), site.span.to_owned());
        add(needs_context(body), "context".to_owned());
        add(body.controls.contains(&Control::Accept), "&mut self.accepted".to_owned());
        add(body.uses(Variable::Modes), format!("&mut {}.modes", site.scanner));
        for &index in &body.parameters {
            let owner = if self.scanner_has_parameters() { site.scanner } else { "self" };
            add(
                true,
                format!(
                    "{}{owner}.parameter_{index}",
                    if self.parameters()[index].passing == Passing::Lent { "" } else { "&mut " }
                ),
            );
        }
        let unwrap = "?".repeat(usize::from(body.can_fail) + usize::from(can_leave(body)));
        format!("__Actions::{name}({}){unwrap}", arguments.join(", "))
    }

    /// The value that a lexical rule gives to `text`.
    pub(super) fn token_value(&self, rule: usize, text: &str, site: Site<'_>) -> String {
        let Some(body) = self.values.token_actions.get(&rule) else { return text.to_owned() };
        let arguments =
            (body.uses(Variable::Text) || self.defaults_to_text(rule)).then(|| text.to_owned());
        self.call(&format!("token_{rule}"), body, arguments.into_iter().collect(), site)
    }
}

fn value_name(position: isize) -> String {
    format!("__{position}").replace('-', "minus_")
}

fn span_name(position: isize) -> String {
    format!("__span_{position}").replace('-', "minus_")
}

/// The expression that stands for a reference.
fn spell(variable: Variable) -> String {
    match variable {
        Variable::Value(position) => value_name(position as isize),
        Variable::InPlace(position) => format!("(*{})", value_name(position)),
        Variable::Span(position) => span_name(position),
        Variable::Result => "__value".to_owned(),
        Variable::ResultSpan => "__span".to_owned(),
        Variable::Text => "__text".to_owned(),
        Variable::Lexer => "__lexer".to_owned(),
        Variable::Modes => "__modes".to_owned(),
        Variable::Error => "__context.error()".to_owned(),
        Variable::Binder => "$value".to_owned(),
    }
}

fn needs_span(body: &Body) -> bool {
    body.uses(Variable::ResultSpan) || body.controls.contains(&Control::Report)
}

fn needs_context(body: &Body) -> bool {
    body.uses(Variable::Error) || body.controls.iter().any(|control| !control.returns())
}

fn can_leave(body: &Body) -> bool {
    body.controls.iter().any(|control| control.returns())
}

/// The outer error is the grammar's own, so that `?` and `return Err(…)` work as in any function.
fn return_type(function: &Function<'_>) -> String {
    match &function.result {
        result if can_leave(function.body) => {
            format!("{RESULT}<{RESULT}<{result}, {RUNTIME}::Stop<__Failure>>, __Failure>")
        }
        result if function.body.can_fail => format!("{RESULT}<{result}, __Failure>"),
        result => result.clone(),
    }
}

fn definition(control: Control) -> String {
    let leave = |how: &str| format!("return {RESULT}::Ok({RESULT}::Err({RUNTIME}::Stop::{how}))");
    let rules = match control {
        Control::Raise => format!("() => {{ {} }}", leave("Raised")),
        Control::Abort => format!("() => {{ {} }}", leave("Aborted")),
        Control::Accept => {
            format!("($($value:expr)?) => {{{{ *__accepted = ::core::option::Option::Some(($($value)?)); {} }}}}", leave("Accepted"))
        }
        Control::Report => "($error:expr) => { yyerror!(__span, $error) }; ($span:expr, $error:expr) => \
            {{ let (span, error) = ($span, ::core::convert::From::from($error)); __context.report(span, error) }}"
            .to_owned(),
        Control::EndRecovery => "() => { __context.end_recovery() }".to_owned(),
        Control::DiscardLookahead => "() => { __context.discard_lookahead() }".to_owned(),
        Control::IsRecovering => "() => { __context.is_recovering() }".to_owned(),
    };
    format!("macro_rules! {} {{ {rules} }} ", control.name())
}

/// Whether the code needs nothing of the driver, and cannot stop it.
pub(super) fn is_self_contained(body: &Body) -> bool {
    !(body.can_fail || can_leave(body) || needs_span(body) || needs_context(body))
        && body.spans().next().is_none()
}
