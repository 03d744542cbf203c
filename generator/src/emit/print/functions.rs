//! Wraps each piece of the user's code in its function. All that is added stays on the code's first
//! and last line.

use super::body::{self, variable_name};
use super::marked::Compiled;
use super::mirror::Piece;
use super::spelling::Speller;
use super::text::commas;
use crate::collections::sort_by_key;
use crate::emit::model::{Exit, Function, Input, Output, Shared};
use crate::rust::Generics;
use crate::source::Source;
use crate::values::{Control, Passing, Variable, input_lifetime};

/// Clippy warns of a function with more, whoever has written it.
pub(super) const FEW_ARGUMENTS: usize = 7;

/// Functions with one body, as the instances of a `%rule` have, share its lines.
pub(super) fn pieces(source: &Source, spell: &Speller<'_>) -> Vec<Piece> {
    let span_of = |function: &&Function<'_>| function.body.code.outer_span();
    let mut functions: Vec<&Function<'_>> = spell.module.functions.iter().collect();
    sort_by_key(&mut functions, span_of);
    let mut pieces = Vec::new();
    for sharing in functions.chunk_by(|first, second| span_of(first) == span_of(second)) {
        let (span, mut groups) = (span_of(&sharing[0]), Vec::<Vec<&Function<'_>>>::new());
        for &function in sharing {
            match groups.iter_mut().find(|group| have_one_body(group[0], function)) {
                Some(group) => group.push(function),
                None => groups.push(vec![function]),
            }
        }
        for group in groups {
            let (mut code, is_alone) = (Compiled::default(), group.len() == 1);
            for function in &group {
                let head = head(spell, function);
                code.append(&if is_alone { head } else { head.between("[", "]") }).add(" ");
            }
            code.append(&block(source, spell, group[0], is_alone));
            let is_method = !spell.module.is_linted && !group[0].yields;
            code = if is_method && is_alone && is_plain(spell, group[0]) {
                code.between("#[inline] fn ", "")
            } else {
                action(spell, &code)
            };
            if group[0].yields {
                code = yielding(
                    spell,
                    &code.between(&format!("impl {} {{ ", spell.name("Yielding")), " }"),
                );
            }
            pieces.push(Piece { span, code, is_method });
        }
    }
    pieces
}

/// Whether its head is Rust as it stands, and it has no input that could count as unused.
fn is_plain(spell: &Speller<'_>, function: &Function<'_>) -> bool {
    let declared = &spell.module.interface.generics;
    let is_parameter = |input: &Input| matches!(input, Input::Shared(Shared::Parameter(_)));
    declared.all.is_empty()
        && declared.predicates.is_empty()
        && !function.inputs.iter().any(is_parameter)
}

/// A function, from its head and its block.
pub(super) fn action(spell: &Speller<'_>, function: &Compiled) -> Compiled {
    let name = if spell.module.is_linted { "linted_action" } else { "action" };
    function.between(&spell.runtime(&format!("{name}!{{ ")), " }")
}

/// Items in which the user's glob imports win.
pub(super) fn yielding(spell: &Speller<'_>, items: &Compiled) -> Compiled {
    let (imports, others) = (spell.name("imports"), spell.name("others"));
    items.between(&spell.runtime(&format!("yielding!{{ {imports} {others} ")), " }")
}

/// What comes before a function's inputs.
pub(super) fn name_with_generics(spell: &Speller<'_>, name: &str, generics: &Generics) -> Compiled {
    let lifetimes = commas(generics.clone().with_lifetime(input_lifetime()).lifetimes());
    let (types, bounds) = (commas(spell.type_declarations(generics)), spell.bounds(generics));
    let mut head = Compiled::default();
    head.add(&format!("{}<{lifetimes}>", spell.name(name)));
    if !types.is_empty() || !bounds.is_empty() {
        head.add_for(
            &format!("[{types}][{}]", bounds.trim_start()),
            spell.module.interface.generics.span,
        );
    }
    head
}

fn have_one_body(first: &Function<'_>, second: &Function<'_>) -> bool {
    first.body.fragments == second.body.fragments
        && first.body.labels == second.body.labels
        && first.body.result_starts_as_first == second.body.result_starts_as_first
        && first.body.assigns_span == second.body.assigns_span
        && first.gives_text() == second.gives_text()
}

fn head(spell: &Speller<'_>, function: &Function<'_>) -> Compiled {
    let mut head = Compiled::default();
    if spell.module.is_linted && function.inputs.len() > FEW_ARGUMENTS {
        head.add("#[allow(clippy::too_many_arguments)] ");
    }
    head.append(&name_with_generics(spell, &function.name, &spell.generics_of(function))).add("(");
    for (index, &input) in function.inputs.iter().enumerate() {
        let (name, input_type) = declaration(spell, function, input);
        let start = head.add(if index == 0 { "" } else { ", " }).text.len();
        head.add(&format!("mut {name}: {input_type}"));
        let position = match input {
            Input::Value(position, _) => position,
            Input::Place(position @ 1.., _) => position as usize,
            _ => continue,
        };
        head.mark_from(start, function.symbols[position - 1]);
    }
    let start = head.add(") -> ").text.len();
    head.add(&return_type(spell, function));
    if let Output::Value(Some(id)) = function.output
        && let Some(span) = spell.module.types[id].span()
    {
        head.mark_from(start, span);
    }
    head
}

/// The name and the type of an input.
fn declaration(spell: &Speller<'_>, function: &Function<'_>, input: Input) -> (String, String) {
    let name = |variable: Variable| variable_name(spell, function.body, variable);
    let option = spell.runtime("CoreOption");
    let (failure, input_lifetime) = (|| spell.failure(), input_lifetime());
    match input {
        Input::Value(position, id) => {
            (name(Variable::Value(position)), spell.value_type(id).to_owned())
        }
        Input::Place(position, id) => {
            (name(Variable::InPlace(position)), format!("&mut {}", spell.value_type(id)))
        }
        Input::Span(position) => (name(Variable::Span(position)), spell.span_type()),
        Input::ResultSpan => (name(Variable::ResultSpan), spell.span_type()),
        Input::AssignedSpan => (spell.name("span_place"), format!("&mut {}", spell.span_type())),
        Input::Text => (name(Variable::Text), spell.text_type()),
        Input::Token => (spell.name("token"), spell.token_type()),
        Input::Shared(Shared::Input) => (name(Variable::Input), spell.text_type()),
        Input::Shared(Shared::Lines) => {
            (name(Variable::Lines), format!("&::zubr_runtime::Lines<{input_lifetime}>"))
        }
        Input::Shared(Shared::Lexer) => {
            let (input, token) =
                (spell.input_type(), spell.name(format_args!("Lexer{}", spell.token_type())));
            (
                name(Variable::Lexer),
                format!("&mut ::zubr_runtime::Lexer<{input_lifetime}, {input}, {token}>"),
            )
        }
        Input::Shared(Shared::Context) => {
            (spell.name("context"), format!("&mut {}<{}>", spell.runtime("Context"), failure()))
        }
        Input::Shared(Shared::Places { .. }) => {
            let place = spell.place().unwrap_or_default();
            (spell.name("places"), format!("&{}<{place}, {}>", spell.runtime("Places"), failure()))
        }
        Input::Shared(Shared::Accepted) => {
            let value = spell.value_type(spell.module.starts[0].value_type);
            (spell.name("accepted"), format!("&mut {option}<{value}>"))
        }
        Input::Shared(Shared::Modes) => (
            name(Variable::Modes),
            format!("&mut ::zubr_runtime::Modes<{}>", spell.name("LexerMode")),
        ),
        Input::Shared(Shared::Parameter(index)) => {
            let parameter = &spell.module.interface.parameters[index];
            let parameter_type = spell.parameter_type(index);
            match parameter.passing {
                Passing::Lent => (parameter.name.clone(), parameter_type),
                Passing::Moved => {
                    (parameter_slot(spell, index), format!("&mut {option}<{parameter_type}>"))
                }
            }
        }
    }
}

fn parameter_slot(spell: &Speller<'_>, index: usize) -> String {
    spell.name(format_args!("parameter{index}"))
}

fn value_type(spell: &Speller<'_>, function: &Function<'_>) -> String {
    match function.output {
        Output::Value(id) => spell.value_type(id).to_owned(),
        Output::TextOrNothing => spell.text_type(),
        Output::Truth => "::core::primitive::bool".to_owned(),
        Output::Matched(id) => {
            format!(
                "{}<{}, {}>",
                spell.runtime("CoreResult"),
                spell.value_type(id),
                spell.token_type()
            )
        }
    }
}

/// The outer error is the grammar's own, so that `?` and `return Err(…)` work as in any function.
fn return_type(spell: &Speller<'_>, function: &Function<'_>) -> String {
    let (value, failure) = (value_type(spell, function), spell.failure());
    let result = spell.runtime("CoreResult");
    match function.exit {
        Exit::Returns => value,
        Exit::Fails => format!("{result}<{value}, {failure}>"),
        Exit::Stops => {
            format!("{result}<{result}<{value}, {}<{failure}>>, {failure}>", spell.runtime("Stop"))
        }
    }
}

/// The code, inside what gives it `$$`, its macros and its parameters. A body that several
/// functions share cannot name their types.
fn block(
    source: &Source,
    spell: &Speller<'_>,
    function: &Function<'_>,
    names_types: bool,
) -> Compiled {
    let body = function.body;
    let name = |variable: Variable| variable_name(spell, body, variable);
    let call = |block: &Compiled, first: &str, call: &str| {
        block.between(&format!("{{ {first}{}", spell.runtime(call)), ") }")
    };
    let code = body::code(source, body, &function.generated_names, &name);
    let mut block = code.between("{", "}");
    block.mark_from(0, body.code.outer_span());
    if let Output::Matched(value) = function.output {
        let token = spell.name("token");
        block = match (value, body.binder_count()) {
            (Some(_), 0) => call(&block, "", &format!("whole_token!({token} ")),
            (_, count) => {
                let arm = code.between("{", &format!("=> {}, }}", bound_value(spell, count)));
                call(&arm, "", &format!("classified!({token} "))
            }
        };
    }
    if body.uses(Variable::Result) {
        let mut declaration = format!("let mut {}", name(Variable::Result));
        if names_types {
            declaration += &format!(": {}", value_type(spell, function));
        }
        if body.result_starts_as_first {
            declaration += &format!(" = {}", name(Variable::Value(1)));
        }
        let result = name(Variable::Result);
        block = if spell.module.is_linted {
            call(&block, &(declaration + "; "), &format!("assigning!({result} "))
        } else {
            block.between(&format!("{{ {declaration}; "), &format!("; {result} }}"))
        };
    }
    if body.assigns_span {
        let names = format!("{} {}", name(Variable::ResultSpan), spell.name("span_place"));
        block = call(&block, "", &format!("setting_span!({names} "));
    }
    if function.gives_text() {
        block = call(&block, "", &format!("or_text!({} ", name(Variable::Text)));
    }
    if function.exit == Exit::Stops {
        block = call(&block, "", "ok!(");
    }
    if function.exit != Exit::Returns {
        let macros: String = body.controls.iter().map(|&it| control_macro(spell, it)).collect();
        block = call(&block, &macros, "ok!(");
    }
    let moved = moved_parameters(spell, function);
    if !moved.is_empty() {
        let output = if names_types {
            format!("-> {}", return_type(spell, function))
        } else {
            String::new()
        };
        block = call(&block, "", &format!("taking!({moved} => [{output}] "));
    }
    block
}

/// The value of a token whose pattern has so many binders.
pub(super) fn bound_value(spell: &Speller<'_>, count: usize) -> String {
    let binders = commas((0..count).map(|index| spell.name(format_args!("value{index}"))));
    if count == 1 { binders } else { format!("({binders})") }
}

fn moved_parameters(spell: &Speller<'_>, function: &Function<'_>) -> String {
    let mut moved = Vec::new();
    for &input in &function.inputs {
        if let Input::Shared(Shared::Parameter(index)) = input
            && let parameter = &spell.module.interface.parameters[index]
            && parameter.passing == Passing::Moved
        {
            moved.push(format!("mut {} = {}", parameter.name, parameter_slot(spell, index)));
        }
    }
    commas(moved)
}

fn control_macro(spell: &Speller<'_>, control: Control) -> String {
    let (result, option) = (spell.runtime("CoreResult"), spell.runtime("CoreOption"));
    let stop =
        |how: &str| format!("return {result}::Ok({result}::Err({}::{how}))", spell.runtime("Stop"));
    let context = spell.name("context");
    let rule = match control {
        Control::Raise => format!("() => {{ {} }}", stop("RAISED")),
        Control::Abort => format!("() => {{ {} }}", stop("ABORTED")),
        Control::Accept => format!(
            "($($value:expr)?) => {{{{ *{} = {option}::Some({}!($($value)?)); {} }}}}",
            spell.name("accepted"),
            spell.runtime("or_unit"),
            stop("ACCEPTED")
        ),
        Control::Report => {
            let places =
                if spell.module.is_located() { spell.name("places ") } else { String::new() };
            let (report, span) = (spell.runtime("report"), spell.name("span"));
            format!("($($all:tt)*) => {{ {report}!([{span} {places}{context}] $($all)*) }}")
        }
        Control::EndRecovery => format!("() => {{ {context}.end_recovery() }}"),
        Control::DiscardLookahead => format!("() => {{ {context}.discard_lookahead() }}"),
        Control::IsRecovering => format!("() => {{ {context}.is_recovering() }}"),
    };
    format!("macro_rules! {} {{ {rule} }} ", control.name())
}
