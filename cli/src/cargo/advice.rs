//! What only the grammar can say about a message of the compiler.

use cargo_metadata::diagnostic::Diagnostic;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::source::{Source, Span};
use zubr::internals::syntax::ast::{Declaration, ElementKind, File, SymbolName};
use zubr::internals::values::Interface;
use zubr::internals::{pipeline, syntax, values};

/// A help for a message whose place in the grammar is `place`.
pub fn help(diagnostic: &Diagnostic, source: &Source, place: Span) -> Option<String> {
    let written = source.slice(place);
    match diagnostic.code.as_ref().map(|it| it.code.as_str()) {
        Some("E0425") if diagnostic.message.starts_with("cannot find value") => {
            let file = syntax::parse(source, &mut Diagnostics::default());
            names_a_symbol(&file, place, written).then(|| format!("the value is `${written}`"))
        }
        Some("E0106" | "E0726") => Some(
            "zubr cannot see that this type has a lifetime; show it with `'_`, as in `Entry<'_>`"
                .into(),
        ),
        Some("E0621" | "E0521") => for_lifetime(source),
        None if diagnostic.message == "lifetime may not live long enough" => for_lifetime(source),
        _ => None,
    }
}

/// Whether the alternative that has `place` in an action has a symbol of this name.
fn names_a_symbol(file: &File, place: Span, name: &str) -> bool {
    let templates = file.declarations.iter().filter_map(|declaration| match &declaration.value {
        Declaration::Template(template) => Some(&template.rules),
        _ => None,
    });
    file.rules.iter().chain(templates).flat_map(|rule| &rule.alternatives).any(|alternative| {
        let (mut is_here, mut has_name) = (false, false);
        alternative.visit(&mut |element| {
            is_here |= element.span.file == place.file && element.span.range().contains(&place.start);
            has_name |= element.reference.as_ref().is_some_and(|it| it.value == name)
                || matches!(&element.kind, ElementKind::Symbol(SymbolName::Identifier(it)) if it == name);
        });
        is_here && has_name
    })
}

fn for_lifetime(source: &Source) -> Option<String> {
    let diagnostics = &mut Diagnostics::default();
    let (file, grammar) = pipeline::read(source, &[], diagnostics).ok()?;
    let Interface { parameters, .. } =
        values::check(source, &file, &grammar, diagnostics).ok()?.interface;
    let name = &parameters.iter().find(|it| it.has_unnamed_borrow)?.name;
    Some(format!(
        "for a value to borrow from `{name}`, give both one lifetime, \
         as in `%parse-param {{{name}: &'a …}}` and `%type <&'a …>`"
    ))
}
