//! Puts the parts of the file in their order.

use zubr_runtime::__private::FORMAT;
use zubr_templates::internals::{Fields, module as templates};

use super::marked::Compiled;
use super::spelling::{Part, Speller};
use super::text::Lines;
use super::{actions, entry_points, functions, hooks, mirror, tables, tokens, user_code};
use crate::emit::model::Module;
use crate::source::Source;

/// Without `api.lints`. The runtime's `allowing!` has the same.
const ALLOWED_IN_ACTIONS: &str = "dead_code, unused_mut, unused_braces, unused_parens, unused_lifetimes, \
    unused_qualifications, unused_assignments, unreachable_code, single_use_lifetimes, non_snake_case, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction";

pub fn module(source: &Source, module: &Module<'_>) -> Compiled {
    let spell = Speller::new(module, Part::Parser);
    let mut parser = Lines::default();
    entry_points::write(&spell, &mut parser);
    tokens::write(&spell, &mut parser);
    hooks::write(&spell, &mut parser);
    actions::write(&spell, &mut parser);
    tables::write(module, &mut parser);

    let user_code::UserCode { pieces, other_items, aliases } =
        user_code::write(source, &Speller::new(module, Part::UserCode));
    let mut fields = Fields::default();
    fields
        .text("format", FORMAT)
        .text("prefix", &module.prefix)
        .flag("is_linted", module.is_linted);
    // An entry point has up to three of its own.
    let most_arguments = module.interface.parameters.len() + 3;
    fields.flag("has_many_parameters", most_arguments > functions::FEW_ARGUMENTS);
    fields.text("exports", module.exports.join(", ")).text("aliases", aliases.join(", "));
    fields.text("other_items", other_items).text("parser", parser.finish());
    let opener = mirror::Opener {
        plain: format!("#[allow({ALLOWED_IN_ACTIONS})] impl {}Actions {{", module.prefix),
        in_macro: format!("{0}runtime::actions!{{ {0}Actions ", module.prefix),
    };
    let mut compiled = mirror::write(source, pieces, opener);
    compiled.add(&fields.fill(templates::FRAME));
    compiled
}
