//! The first part of the file: the user's items, types and code, with what wraps them.

use super::aliases::Aliases;
use super::marked::Compiled;
use super::mirror::Piece;
use super::spelling::Speller;
use super::text::Lines;
use super::{classify, functions};
use crate::emit::model::{Globs, Input, Merging, Shared, TokenType};
use crate::source::{Source, Span};
use crate::values::TypeId;

pub(super) struct UserCode {
    pub pieces: Vec<Piece>,
    /// What stands on no line of the grammar.
    pub other_items: String,
    /// The names of the types that the parser takes from here.
    pub aliases: Vec<String>,
}

pub(super) fn write(source: &Source, spell: &Speller<'_>) -> UserCode {
    let module = spell.module;
    let Aliases { mut pieces, mut others, names, .. } = Aliases::write(spell);
    for code in &module.interface.module_code {
        pieces.push(module_code(source, spell, code.span));
    }
    // Only the compiler knows which features there are, and so can warn of one that is misspelt.
    for &span in module.interface.conditions.iter().filter(|_| module.is_linted) {
        let mut code = Compiled::default();
        code.add_for(source.slice(span), span).add(" const _: () = ();");
        pieces.push(Piece::new(span, code));
    }
    if let Some(globs) = &module.globs {
        write_globs(source, spell, globs, &mut others);
    }
    if let TokenType::Own { stages, .. } = &module.tokens.token_type {
        classify::write_patterns(source, spell, stages, &mut pieces, &mut others);
    }
    // The user's code may have these names for itself. A path would count as needless if not.
    for (shared, name) in [(Shared::Lexer, "Token"), (Shared::Modes, "Mode")] {
        if module.functions.iter().any(|it| it.inputs.contains(&Input::Shared(shared))) {
            let alias = spell.name(format_args!("Lexer{name}"));
            others.line(format!("use self::{} as {alias};", spell.in_parser(name)));
        }
    }
    if !module.is_linted {
        others.line(format!("struct {};", spell.name("Actions")));
    }
    pieces.extend(functions::pieces(source, spell));
    if let Some(merging) = &module.merging {
        add_merging(spell, merging, &mut pieces);
    }
    UserCode { pieces, other_items: others.finish(), aliases: names }
}

/// A glob that is imported again may be used only there, which must not count as unused.
fn module_code(source: &Source, spell: &Speller<'_>, span: Span) -> Piece {
    let (mut code, mut rest) = (Compiled::default(), span);
    let is_inside = |glob: &&Span| glob.file == span.file && span.range().contains(&glob.start);
    for &glob in spell.module.interface.items.globs.iter().filter(is_inside) {
        if spell.module.globs.is_some() && glob.start >= rest.start {
            code.add_for(source.slice(rest.until(glob)), rest.until(glob));
            code.add(&spell.runtime("generated!{ ")).add_for(source.slice(glob), glob).add(" }");
            rest.start = glob.end;
        }
    }
    code.add_for(source.slice(rest), rest);
    Piece::new(span, code)
}

/// What `yielding!` needs.
fn write_globs(source: &Source, spell: &Speller<'_>, globs: &Globs, lines: &mut Lines) {
    let imports = spell.name("imports");
    lines.line(format!("struct {};", spell.name("Yielding")));
    lines.open_item(format!("macro_rules! {imports}"));
    lines.open(format!("() => {{ {}", spell.runtime("generated!")));
    for &glob in &spell.module.interface.items.globs {
        lines.lines(source.slice(glob));
    }
    lines.close_with(" };");
    lines.close();
    lines.line(format!("use {imports};"));
    lines.open_item(format!("mod {}", spell.name("others")));
    lines.line("pub(super) use super::*;");
    for name in &globs.yielding {
        lines.line(format!("use super::{} as {name};", spell.runtime("Hidden")));
    }
    lines.close();
}

/// These are functions of their own so that the compiler blames the line of the `%merge`.
fn add_merging(spell: &Speller<'_>, merging: &Merging, pieces: &mut Vec<Piece>) {
    let (first, second) = (spell.name("first"), spell.name("second"));
    let mut add = |name: String, id: Option<TypeId>, rest: String, span: Span| {
        let mut function =
            functions::name_with_generics(spell, &name, &spell.generics_for_value(id));
        pieces.push(Piece::new(span, functions::action(spell, function.add(&rest))));
    };
    for (index, (merger, _)) in merging.mergers.iter().enumerate() {
        let (value, path) = (spell.value_type(merger.value_type), merger.path.replace('\n', " "));
        let rest = format!(
            "(mut {first}: {value}, mut {second}: {value}) -> {value} {{ {path}({first}, {second}) }}"
        );
        add(format!("merge_{index}"), merger.value_type, rest, merger.span);
    }
    for (&id, &span) in &merging.shared {
        let (value, shared) = (spell.value_type(Some(id)), spell.runtime("SharedByMerge"));
        let rest = format!(
            "(mut {first}: &{value}) -> {value} {{ <{value} as {shared}>::share({first}) }}"
        );
        add(format!("share_{id}"), Some(id), rest, span);
    }
}
