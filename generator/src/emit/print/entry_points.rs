//! The public functions, and the push parser.

use zubr_templates::internals::{Fields, module as templates};

use super::spelling::{Owner, Speller};
use super::text::{Lines, code_span, commas};
use crate::rust::Generics;

pub(super) fn write(spell: &Speller<'_>, lines: &mut Lines) {
    let module = spell.module;
    let mut fields = common_fields(spell, Owner::Values, &module.scopes.all);
    fields.text("lifetimes", commas(module.scopes.all.lifetimes()));
    fields.text("failure", spell.failure()).flag("has_lexer", module.lexer.is_some());
    let own_names = module.starts.iter().enumerate();
    let own_names = own_names.filter_map(|(index, it)| Some((index, it.suffix.as_deref()?)));
    for (index, suffix) in [(0, "")].into_iter().chain(own_names) {
        set_start(spell, index, &mut fields);
        lines.lines(&fields.text("suffix", suffix).fill(templates::PARSE));
    }

    let generics = &module.scopes.push_parser;
    let mut fields = common_fields(spell, Owner::Values, generics);
    set_start(spell, 0, &mut fields);
    fields.text("values_generics", module.scopes.all.arguments_in(generics));
    fields.text("lifetimes", commas(generics.lifetimes()));
    fields.flag("has_parameters", !module.interface.parameters.is_empty());
    lines.lines(&fields.fill(templates::PUSH_PARSER));

    let mut fields = common_fields(spell, Owner::Hooks, &module.scopes.hooks);
    if module.lexer.is_some() {
        lines.lines(&fields.fill(templates::LEX));
    }
    if module.trees.is_some() {
        fields.text("forking", spell.forking()).text("root", module.starts[0].symbol);
        fields.text("as_input", if module.is_byte_input { ".as_bytes()" } else { "" });
        lines.lines(&fields.fill(templates::TREES));
    }
}

/// The signature of a function that makes `owner`, and the call that does so.
fn common_fields(spell: &Speller<'_>, owner: Owner, generics: &Generics) -> Fields {
    let parameters = spell.parameters_for(owner);
    let declared = commas(parameters.iter().map(|(name, written)| format!("{name}: {written}")));
    let mut fields = Fields::default();
    fields.text("generics", generics.parameters()).text("generic_arguments", generics.arguments());
    fields.text("input", spell.input_name()).text("token_type", spell.token_type());
    fields.text("input_type", if spell.module.is_byte_input { "[u8]" } else { "str" });
    fields
        .text("comma", if parameters.is_empty() { "" } else { ", " })
        .text("parameters", declared);
    fields.text("arguments", commas(parameters.iter().map(|(name, _)| name)));
    fields
}

fn set_start(spell: &Speller<'_>, index: usize, fields: &mut Fields) {
    let start = &spell.module.starts[index];
    fields.text("start", index).text("start_name", code_span(&start.name));
    fields.text("start_type", spell.value_type(start.value_type));
}
