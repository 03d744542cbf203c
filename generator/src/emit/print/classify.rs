//! Tells the user's own tokens apart, by their patterns.

use super::body;
use super::code::Method;
use super::functions::bound_value;
use super::mirror::Piece;
use super::spelling::{Owner, Speller, payload_variant};
use super::text::{Lines, commas};
use crate::emit::model::{Payload, Stage};
use crate::grammar::SymbolId;
use crate::rust::Generics;
use crate::source::Source;
use crate::values::{Pattern, Variable};

/// The body of the parser's `classify`.
pub(super) fn write_calls(spell: &Speller<'_>, stages: &[Stage<'_>], lines: &mut Lines) {
    for (index, stage) in stages.iter().enumerate() {
        let (call, found) = match stage {
            Stage::Patterns(_) => {
                let function = spell.callee(&format!("classify{index}"), &generics(spell), None);
                (function + "(token)", "value".to_owned())
            }
            Stage::Guarded(token, call) => {
                let call = Method::of(spell, Owner::Values).call(call);
                (call, format!("({token}, {})", carried(spell, *token, "Value", "value")))
            }
        };
        lines.open(format!("let token = match {call}"));
        lines.line(format!("Ok(value) => return {found},"));
        lines.line("Err(token) => token,");
        lines.close_with(";");
    }
    lines.line(format!("({}, Value::None)", SymbolId::UNDEFINED));
}

/// The function for each run of patterns without guards, and a macro for each pattern. That is the
/// only way to name a pattern, and so to leave it on its line.
pub(super) fn write_patterns(
    source: &Source,
    spell: &Speller<'_>,
    stages: &[Stage<'_>],
    pieces: &mut Vec<Piece>,
    lines: &mut Lines,
) {
    let (token, generics) = (spell.name("token"), generics(spell));
    for (index, stage) in stages.iter().enumerate() {
        let Stage::Patterns(patterns) = stage else { continue };
        let (token_type, value_type) =
            (spell.token_type(), spell.in_parser(&spell.token_value_type()));
        let attributes = if spell.module.is_linted {
            ""
        } else {
            "#[allow(unused, nonstandard_style, clippy::all, clippy::pedantic)]\n"
        };
        lines.open_item(format!(
            "{attributes}#[inline]\nfn {}{}({token}: {token_type}) \
             -> ::core::result::Result<(::core::primitive::usize, {value_type}), {token_type}>{}",
            spell.name(format_args!("classify{index}")),
            spell.parameters(&generics),
            spell.bounds(&generics),
        ));
        lines.open(spell.runtime(&format!("classified!({token}")));
        for pattern in *patterns {
            pieces.push(definition(source, spell, pattern));
            lines.line(arm(spell, pattern));
        }
        lines.close_with(")");
        lines.close();
    }
}

fn generics(spell: &Speller<'_>) -> Generics {
    let own = spell.module.interface.token_type.iter().map(|it| &it.generics);
    own.chain([&spell.module.scopes.token]).collect()
}

fn macro_name(spell: &Speller<'_>, pattern: &Pattern) -> String {
    spell.name(format_args!("pattern_{}", pattern.token))
}

fn definition(source: &Source, spell: &Speller<'_>, pattern: &Pattern) -> Piece {
    let binders =
        commas((0..pattern.body.binder_count()).map(|index| format!("$value{index}:ident")));
    let name = |variable: Variable| match variable {
        Variable::Binder(index) => format!("$value{index}"),
        _ => unreachable!("a pattern has no other variable"),
    };
    let head = format!("macro_rules! {} {{ ({binders}) => {{", macro_name(spell, pattern));
    let mut code = body::code(source, &pattern.body, &[], &name).between(&head, "}; ");
    // The value passes through this line too, so that a wrong type is blamed on it.
    let (span, value) = (pattern.body.code.outer_span(), spell.name("value"));
    if read_payload(spell, pattern.token).is_some() {
        let start = code.text.len();
        let same = spell.runtime(&format!("same!($bound {value})"));
        code.add(&format!("(= $bound:tt) => {{ {same} }};")).mark_from(start, span);
    }
    code.add(" }");
    Piece::new(span, code)
}

fn arm(spell: &Speller<'_>, pattern: &Pattern) -> String {
    let (token, count) = (pattern.token, pattern.body.binder_count());
    let binders = commas((0..count).map(|index| spell.name(format_args!("value{index}"))));
    let bound = format!("{}!(= {})", macro_name(spell, pattern), bound_value(spell, count.max(1)));
    let value = carried(spell, token, &spell.in_parser("Value"), &bound);
    let whole = if count == 0 && read_payload(spell, token).is_some() {
        bound_value(spell, 1) + " @ "
    } else {
        String::new()
    };
    format!("{whole}{}!({binders}) => ({token}, {value}),", macro_name(spell, pattern))
}

/// A variant of the enum at `path`, with `value` in it if anything reads that.
fn carried(spell: &Speller<'_>, token: SymbolId, path: &str, value: &str) -> String {
    match read_payload(spell, token) {
        Some(payload) => format!("{path}::{}({value})", payload_variant(payload)),
        None => format!("{path}::None"),
    }
}

fn read_payload(spell: &Speller<'_>, token: SymbolId) -> Option<Payload> {
    spell.module.tokens.all.get(&token).filter(|token| token.is_read)?.payload
}
