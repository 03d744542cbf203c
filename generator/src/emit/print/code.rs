//! Statements and expressions, inside the parser.

use super::spelling::{Owner, Speller};
use super::text::{Lines, commas};
use crate::emit::model::{Anchor, Call, Exit, Expression, Input, Local, Shared, Statement};
use crate::values::Passing;

/// A method of the parser, in which some code stands.
#[derive(Clone, Copy)]
pub(super) struct Method<'a> {
    spell: &'a Speller<'a>,
    owner: Owner,
    /// How it has the span of the token at hand.
    span: &'static str,
    /// How it has that token's text.
    text: &'static str,
}

impl<'a> Method<'a> {
    pub fn of(spell: &'a Speller<'a>, owner: Owner) -> Self {
        Self { spell, owner, span: "span", text: "text" }
    }

    /// The method that runs the token actions.
    pub fn of_lexer(spell: &'a Speller<'a>) -> Self {
        let span = if spell.module.has_stream() {
            "runtime::shifted(*span, self.origin)"
        } else {
            "*span"
        };
        Self { spell, owner: Owner::Hooks, span, text: "runtime::slice(input, *span)" }
    }

    /// The method that gives a keyword the value of the token that it falls back to.
    pub fn of_fallback(spell: &'a Speller<'a>) -> Self {
        let text = if spell.module.has_stream() { "&text[..]" } else { "text" };
        Self { text, ..Self::of(spell, Owner::Values) }
    }

    /// A token's text, or a call of its action.
    pub fn token_value(self, value: &Expression) -> String {
        let is_text = match value {
            Expression::Call(call) => self.spell.module.functions[call.function].gives_text(),
            _ => true,
        };
        if is_text {
            self.spell.token_text(&self.expression(value))
        } else {
            self.expression(value)
        }
    }

    pub fn statements(self, statements: &[Statement], lines: &mut Lines) {
        for statement in statements {
            match statement {
                &Statement::Pop(bound, stack) => {
                    lines.line(format!("let {} = pop(&mut self.stack_{stack});", local(bound)));
                }
                Statement::Borrow(stack, depths) => {
                    let deepest = depths.iter().copied().max().unwrap_or(0);
                    let bindings = (0..=deepest).rev().map(|depth| match depths.contains(&depth) {
                        true => local(Local::Place(*stack, depth)),
                        false => "_".to_owned(),
                    });
                    lines.line(format!(
                        "let [.., {}] = &mut self.stack_{stack}[..] else {{ runtime::missing_value() }};",
                        commas(bindings)
                    ));
                }
                Statement::Call(Some(result), call) => {
                    lines.line(format!("let {} = {};", local(*result), self.call(call)));
                }
                Statement::Call(None, call) => lines.line(format!("_ = {};", self.call(call))),
                Statement::Let(bound, value) => {
                    lines.line(format!("let {} = {};", local(*bound), self.expression(value)));
                }
                Statement::Reserve(stack) => {
                    lines.line(format!("runtime::reserve(&mut self.stack_{stack});"));
                }
                Statement::Put(stack, value) => {
                    let value = self.expression(value);
                    lines.line(format!("runtime::put(&mut self.stack_{stack}, {value});"));
                }
                Statement::OpenList(length) => lines.line(format!("self.lists.open({length});")),
                Statement::ExtendList => lines.line("self.lists.extend();"),
                &Statement::CloseList(bound, stack) => {
                    let bound = local(bound);
                    lines.line(format!("let {bound} = self.lists.close(&mut self.stack_{stack});"));
                }
                Statement::ReduceSpans(length) => lines.line(format!("context.reduce({length});")),
                Statement::Block(inner, None) => {
                    lines.open("");
                    self.statements(inner, lines);
                    lines.close();
                }
                Statement::Block(inner, Some((bound, value))) => {
                    lines.open(format!("let {} =", local(*bound)));
                    self.statements(inner, lines);
                    lines.line(self.expression(value));
                    lines.close_with(";");
                }
            }
        }
    }

    pub fn call(self, call: &Call) -> String {
        let function = &self.spell.module.functions[call.function];
        debug_assert_eq!(call.arguments.len(), function.inputs.len());
        let passing_on = match function.exit {
            Exit::Returns => "",
            Exit::Fails => "?",
            Exit::Stops => "??",
        };
        let mut arguments: Vec<String> =
            call.arguments.iter().map(|it| self.expression(it)).collect();
        let assigned = function.inputs.iter().position(|&input| input == Input::AssignedSpan);
        let span =
            assigned.map(|index| std::mem::replace(&mut arguments[index], "&mut span".to_owned()));
        let owner = match (function.yields, self.spell.module.is_linted) {
            (true, _) => Some("Yielding"),
            (false, false) => Some("Actions"),
            (false, true) => None,
        };
        let callee = self.spell.callee(&function.name, &self.spell.generics_of(function), owner);
        let called = format!("{callee}({}){passing_on}", commas(arguments));
        match (span, assigned.map(|index| &call.arguments[index])) {
            (Some(span), Some(Expression::StackSpan { count, above })) => format!(
                "{{ let mut span = {span}; let value = {called}; context.set_span({count}, {above}, span); value }}"
            ),
            _ => called,
        }
    }

    /// It recurses as deep as shorthands and `%inline` nest, which is bounded.
    pub fn expression(self, expression: &Expression) -> String {
        match expression {
            &Expression::Local(bound) => local(bound),
            Expression::Call(call) => self.call(call),
            Expression::Tuple(parts) => format!("({})", self.expressions(parts)),
            Expression::Option(None) => "None".to_owned(),
            Expression::Option(Some(inner)) => format!("Some({})", self.expression(inner)),
            Expression::EmptyList => "Vec::new()".to_owned(),
            Expression::Appended(list, element) => {
                format!(
                    "runtime::appended({}, {})",
                    self.expression(list),
                    self.expression(element)
                )
            }
            Expression::UnitPlace => "&mut ()".to_owned(),
            Expression::StackSpan { count, above } => {
                self.located(format!("context.span({count}, {above})"))
            }
            &Expression::Place(anchor) => self.place(anchor),
            Expression::TokenSpan => self.located(self.span.to_owned()),
            Expression::InitialSpan => "Default::default()".to_owned(),
            Expression::Token => "token".to_owned(),
            Expression::TokenText => self.text.to_owned(),
            &Expression::Shared(shared) => self.shared(shared),
        }
    }

    fn place(self, anchor: Anchor) -> String {
        let offset = match anchor {
            Anchor::Start { above } => format!("context.span(1, {above}).start"),
            Anchor::End { above } => format!("context.span(1, {above}).end"),
            Anchor::Ahead => "context.span(0, 0).start".to_owned(),
        };
        if self.spell.module.is_located() { format!("self.places.place({offset})") } else { offset }
    }

    /// A span as the user's code sees it.
    fn located(self, span: String) -> String {
        if self.spell.module.is_located() { format!("self.places.location({span})") } else { span }
    }

    fn expressions(self, expressions: &[Expression]) -> String {
        commas(expressions.iter().map(|expression| self.expression(expression)))
    }

    fn shared(self, shared: Shared) -> String {
        match shared {
            Shared::Lexer => "&mut lexer".to_owned(),
            Shared::Context => "context".to_owned(),
            Shared::Accepted => "&mut self.accepted".to_owned(),
            Shared::Modes => format!("&mut {}.modes", self.path_to(Owner::Hooks)),
            Shared::Input => format!("{}.input", self.path_to(Owner::Hooks)),
            Shared::Lines => format!("&{}.lines", self.path_to(Owner::Hooks)),
            Shared::Places { error_count: 0 } => "&self.places".to_owned(),
            Shared::Places { error_count } => {
                format!("self.places.lend_errors(context, {error_count})")
            }
            Shared::Parameter(index) => {
                let owner = self.path_to(self.spell.parameters_owner());
                match self.spell.module.interface.parameters[index].passing {
                    Passing::Lent => format!("{owner}.parameter_{index}"),
                    Passing::Moved => format!("&mut {owner}.parameter_{index}"),
                }
            }
        }
    }

    fn path_to(self, owner: Owner) -> &'static str {
        debug_assert!((self.owner, owner) != (Owner::Hooks, Owner::Values));
        if owner == self.owner { "self" } else { "self.hooks" }
    }
}

fn local(local: Local) -> String {
    match local {
        Local::Value(index) => format!("value_{}", index + 1),
        Local::Result(number) => format!("result_{number}"),
        Local::Place(stack, depth) => format!("place_{stack}_{depth}"),
    }
}

/// A field of the parser's state.
pub(super) struct Field {
    pub name: String,
    pub field_type: String,
    pub initial: String,
}

impl Field {
    pub fn new(name: impl Into<String>, field_type: String, initial: impl Into<String>) -> Self {
        Self { name: name.into(), field_type, initial: initial.into() }
    }
}

/// Writes one of the two structs, and leaves its `impl` open after `new`.
pub(super) fn open_state(
    spell: &Speller<'_>,
    owner: Owner,
    mut fields: Vec<Field>,
    lines: &mut Lines,
) {
    let module = spell.module;
    let (name, generics, description) = match owner {
        Owner::Hooks => {
            ("Hooks", &module.scopes.hooks, "What all of the grammar's code can reach.")
        }
        Owner::Values => ("Values", &module.scopes.all, "The values on the stack, by type."),
    };
    let mut parameters =
        Vec::from_iter(module.keeps_input().then(|| format!("input: {}", spell.text_type())));
    for (index, (_, parameter_type)) in spell.parameters_for(owner).into_iter().enumerate() {
        let name = format!("parameter_{index}");
        parameters.push(format!("{name}: {parameter_type}"));
        if owner == spell.parameters_owner() {
            fields.push(match module.interface.parameters[index].passing {
                Passing::Lent => Field::new(&name, parameter_type, &name),
                Passing::Moved => {
                    Field::new(&name, format!("Option<{parameter_type}>"), format!("Some({name})"))
                }
            });
        }
    }
    let marker = "::core::marker::PhantomData";
    fields.push(Field::new("marker", format!("{marker}<{}>", spell.marker(generics)), marker));

    lines.open_item(spell.definition(&format!("/// {description}\nstruct {name}"), generics));
    for field in &fields {
        lines.line(format!("{}: {},", field.name, field.field_type));
    }
    lines.close();
    lines.open_item(spell.implementation(name, generics));
    lines.open_item(format!("#[inline]\nfn new({}) -> Self", commas(parameters)));
    lines.open("Self");
    for field in &fields {
        lines.line(format!("{}: {},", field.name, field.initial));
    }
    lines.close();
    lines.close();
}
