//! Wraps each piece of the user's code in its function. All that is added stays on the code's first
//! and last line.

use std::collections::BTreeMap;

use super::mirror::{Piece, Place};
use super::spelling::{RUNTIME, Speller};
use super::text::commas;
use crate::emit::model::{Exit, Function, Input, Output, Shared};
use crate::rust::Generics;
use crate::source::{Source, Span};
use crate::values::{Control, Passing, TypeId, Variable, input_lifetime};

const RESULT: &str = "::core::result::Result";
const OPTION: &str = "::core::option::Option";
const SPAN: &str = "::zubr_runtime::Span";

/// Functions with one body, as the instances of a `%rule` have, share its lines through a macro.
pub(super) fn pieces(source: &Source, spell: &Speller<'_>) -> Vec<Piece> {
    let mut by_code: BTreeMap<Span, Vec<Vec<&Function<'_>>>> = BTreeMap::new();
    for function in spell.module.functions.iter() {
        let groups = by_code.entry(function.body.code.span).or_default();
        match groups.iter_mut().find(|group| have_one_body(group[0], function)) {
            Some(group) => group.push(function),
            None => groups.push(vec![function]),
        }
    }
    let mut pieces = Vec::new();
    for (span, groups) in by_code {
        for group in groups {
            let block = block(source, spell, group[0], group.len() == 1);
            let text = if let [only] = group[..] {
                format!("{} {block}", signature(spell, only))
            } else {
                let heads: String = group
                    .iter()
                    .map(|function| format!("[{}] ", signature(spell, function)))
                    .collect();
                format!("{RUNTIME}::with_body! {{ {heads}=> {block} }}")
            };
            pieces.push(Piece { span, text, place: Place::Actions });
        }
    }
    pieces
}

fn have_one_body(first: &Function<'_>, second: &Function<'_>) -> bool {
    let keeps_text = |function: &Function<'_>| matches!(function.output, Output::TextOrNothing(_));
    first.body.fragments == second.body.fragments
        && first.body.result_starts_as_first == second.body.result_starts_as_first
        && keeps_text(first) == keeps_text(second)
}

fn signature(spell: &Speller<'_>, function: &Function<'_>) -> String {
    format!(
        "#[inline] fn {}{}({}) -> {}",
        function.name,
        generics(spell, function).parameters(),
        commas(function.inputs.iter().map(|&input| declaration(spell, input))),
        return_type(spell, function)
    )
}

fn generics(spell: &Speller<'_>, function: &Function<'_>) -> Generics {
    let module = spell.module;
    let of_type = |id: Option<TypeId>| id.map(|id| &module.types[id].generics);
    let of_input = |input: &Input| match *input {
        Input::Value(_, id) | Input::Place(_, id) => of_type(id),
        Input::Shared(Shared::Accepted) => of_type(module.starts[0].value_type),
        Input::Shared(Shared::Lexer) => Some(&module.scopes.token),
        Input::Shared(Shared::Parameter(index)) => {
            Some(&module.interface.parameters[index].rust_type.generics)
        }
        _ => None,
    };
    let of_output = match function.output {
        Output::Value(id) => of_type(id),
        Output::TextOrNothing(_) | Output::Truth => None,
    };
    let all: Generics = function.inputs.iter().filter_map(of_input).chain(of_output).collect();
    all.with_lifetime(input_lifetime())
}

fn declaration(spell: &Speller<'_>, input: Input) -> String {
    let name = |variable: Variable| variable_name(spell, variable);
    match input {
        Input::Value(position, id) => {
            format!("mut {}: {}", name(Variable::Value(position)), spell.value_type(id))
        }
        Input::Place(position, id) => {
            format!("{}: &mut {}", name(Variable::InPlace(position)), spell.value_type(id))
        }
        Input::Span(position) => format!("{}: {SPAN}", name(Variable::Span(position))),
        Input::ResultSpan => format!("mut {}: {SPAN}", name(Variable::ResultSpan)),
        Input::Text => format!("{}: {}", name(Variable::Text), spell.text_type()),
        Input::Shared(Shared::Lexer) => format!(
            "{}: &mut ::zubr_runtime::Lexer<{}, {}, {}>",
            name(Variable::Lexer),
            input_lifetime(),
            spell.input_type(),
            spell.in_parser(&spell.token_type())
        ),
        Input::Shared(Shared::Context) => {
            format!("{}: &mut {RUNTIME}::Context<{}>", spell.name("context"), spell.failure())
        }
        Input::Shared(Shared::Accepted) => {
            let value = spell.value_type(spell.module.starts[0].value_type);
            format!("{}: &mut {OPTION}<{value}>", spell.name("accepted"))
        }
        Input::Shared(Shared::Modes) => {
            let mode = spell.in_parser("Mode");
            format!("{}: &mut ::zubr_runtime::Modes<{mode}>", name(Variable::Modes))
        }
        Input::Shared(Shared::Parameter(index)) => {
            let parameter = &spell.module.interface.parameters[index];
            let parameter_type = spell.parameter_type(index);
            match parameter.passing {
                // The name may only be in a comment.
                Passing::Lent => {
                    format!("#[allow(unused_variables)] {}: {parameter_type}", parameter.name)
                }
                Passing::Moved => {
                    format!("{}: &mut {OPTION}<{parameter_type}>", parameter_slot(spell, index))
                }
            }
        }
    }
}

fn variable_name(spell: &Speller<'_>, variable: Variable) -> String {
    let number = |position: isize| position.to_string().replace('-', "minus_");
    match variable {
        Variable::Value(position) => spell.name(position),
        Variable::InPlace(position) => spell.name(number(position)),
        Variable::Span(position) => spell.name(format_args!("span_{}", number(position))),
        Variable::Result | Variable::Binder => spell.name("value"),
        Variable::ResultSpan => spell.name("span"),
        Variable::Text => spell.name("text"),
        Variable::Lexer => spell.name("lexer"),
        Variable::Modes => spell.name("modes"),
        Variable::Error => spell.name("context"),
    }
}

fn parameter_slot(spell: &Speller<'_>, index: usize) -> String {
    spell.name(format_args!("parameter_{index}"))
}

fn value_type<'s>(spell: &'s Speller<'_>, function: &Function<'_>) -> &'s str {
    match function.output {
        Output::Value(id) => spell.value_type(id),
        Output::TextOrNothing(id) => spell.value_type(Some(id)),
        Output::Truth => "::core::primitive::bool",
    }
}

/// The outer error is the grammar's own, so that `?` and `return Err(…)` work as in any function.
fn return_type(spell: &Speller<'_>, function: &Function<'_>) -> String {
    let (value, failure) = (value_type(spell, function), spell.failure());
    match function.exit {
        Exit::Returns => value.to_owned(),
        Exit::Fails => format!("{RESULT}<{value}, {failure}>"),
        Exit::Stops => {
            format!("{RESULT}<{RESULT}<{value}, {RUNTIME}::Stop<{failure}>>, {failure}>")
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
) -> String {
    let body = function.body;
    let code = body.spell(source, |variable| {
        let name = variable_name(spell, variable);
        match variable {
            Variable::InPlace(_) => format!("(*{name})"),
            Variable::Error => format!("{name}.error()"),
            _ => name,
        }
    });
    let mut block = format!("{{{code}}}");
    if body.uses(Variable::Result) {
        let result = variable_name(spell, Variable::Result);
        let mut declaration = format!("let mut {result}");
        if names_types {
            declaration += &format!(": {}", value_type(spell, function));
        }
        if body.result_starts_as_first {
            declaration += &format!(" = {}", variable_name(spell, Variable::Value(1)));
        }
        block = format!("{{ {declaration}; {block}; {result} }}");
    }
    if let Output::TextOrNothing(_) = function.output {
        let text = variable_name(spell, Variable::Text);
        block = format!("{{ {RUNTIME}::TextOrNothing::or_text({block}, {text}) }}");
    }
    let macros: String = body.controls.iter().map(|&it| control_macro(spell, it)).collect();
    block = match function.exit {
        Exit::Returns => block,
        Exit::Fails => format!("{{ {macros}{RESULT}::Ok({block}) }}"),
        Exit::Stops => format!("{{ {macros}{RESULT}::Ok({RESULT}::Ok({block})) }}"),
    };
    with_moved_parameters(spell, function, names_types, block)
}

/// Takes each parameter that is passed by value, and gives it back however the code ends.
fn with_moved_parameters(
    spell: &Speller<'_>,
    function: &Function<'_>,
    names_types: bool,
    block: String,
) -> String {
    let (mut take, mut give_back) = (String::new(), String::new());
    for &input in &function.inputs {
        if let Input::Shared(Shared::Parameter(index)) = input
            && let parameter = &spell.module.interface.parameters[index]
            && parameter.passing == Passing::Moved
        {
            let (name, slot) = (&parameter.name, parameter_slot(spell, index));
            take += &format!("let mut {name} = {RUNTIME}::take({slot}); ");
            give_back += &format!("*{slot} = {OPTION}::Some({name}); ");
        }
    }
    if take.is_empty() {
        return block;
    }
    let annotation =
        if names_types { format!("-> {} ", return_type(spell, function)) } else { String::new() };
    let outcome = spell.name("outcome");
    format!("{{ {take}let {outcome} = (|| {annotation}{block})(); {give_back}{outcome} }}")
}

fn control_macro(spell: &Speller<'_>, control: Control) -> String {
    let stop = |how: &str| format!("return {RESULT}::Ok({RESULT}::Err({RUNTIME}::Stop::{how}))");
    let context = spell.name("context");
    let rules = match control {
        Control::Raise => format!("() => {{ {} }}", stop("RAISED")),
        Control::Abort => format!("() => {{ {} }}", stop("ABORTED")),
        Control::Accept => format!(
            "($($value:expr)?) => {{{{ *{} = {OPTION}::Some(($($value)?)); {} }}}}",
            spell.name("accepted"),
            stop("ACCEPTED")
        ),
        Control::Report => {
            // The arguments may borrow from the context, as `$error` does.
            let (span, report) = (variable_name(spell, Variable::ResultSpan), spell.name("report"));
            format!(
                "($error:expr) => {{ yyerror!({span}, $error) }}; ($span:expr, $error:expr) => {{{{ \
                 let {report} = ($span, ::core::convert::From::from($error)); \
                 {context}.report({report}.0, {report}.1) }}}}"
            )
        }
        Control::EndRecovery => format!("() => {{ {context}.end_recovery() }}"),
        Control::DiscardLookahead => format!("() => {{ {context}.discard_lookahead() }}"),
        Control::IsRecovering => format!("() => {{ {context}.is_recovering() }}"),
    };
    format!("macro_rules! {} {{ {rules} }} ", control.name())
}
