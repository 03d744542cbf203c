//! Decides where a glob import of the user's wins over a generated name.
//!
//! Only the compiler knows what a glob brings. So code that has such a name goes into a block that
//! imports the globs again, and finds the generated item only if they bring none. The exception is
//! `Token::X` with a generated variant, which has always meant that.

use crate::emit::model::{Function, Globs, Input, Module, Output, Shared, Variant};
use crate::rust;
use crate::source::Source;
use crate::values::{RustType, Variable};

/// A generated name in some code.
struct Mention {
    offset: usize,
    usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// `Token::X`, which the generated enum has.
    Variant,
    /// `Token::X`, which it has not.
    OtherVariant,
    /// `Token { … }` or `Token(…)`
    Constructor,
    Other,
}

pub(super) fn resolve(source: &Source, module: &mut Module<'_>) {
    if module.interface.items.globs.is_empty() {
        return;
    }
    let mut yielding = Vec::new();
    for name in module.exports.clone() {
        let is_written = module.interface.identifiers.contains(&name);
        if is_written
            && module.interface.generics.position(&name).is_none()
            && yields(source, module, &name)
        {
            yielding.push(name);
        }
    }
    module.globs = (!yielding.is_empty()).then_some(Globs { yielding });
}

/// Returns whether the name yields anywhere.
fn yields(source: &Source, module: &mut Module<'_>, name: &str) -> bool {
    let variants = variants(module, name);
    let all: Vec<Vec<Mention>> =
        module.functions.iter().map(|it| mentions(source, it, name, &variants)).collect();
    let has = |mentions: &[Mention], usage: Usage| mentions.iter().any(|it| it.usage == usage);
    let is_users_enum = all.iter().any(|mentions| has(mentions, Usage::OtherVariant));
    let is_users = is_users_enum || all.iter().any(|mentions| has(mentions, Usage::Constructor));
    // A type that such a variant goes into has to go on meaning the generated enum too.
    let gives_variant = |(function, mentions): (&Function<'_>, &Vec<Mention>)| {
        has(mentions, Usage::Variant) && !steers_lexer(function) && has_type(module, function, name)
    };
    if !is_users && module.functions.iter().zip(&all).any(gives_variant) {
        return false;
    }

    let mut yields = module.types.iter().chain(module.interface.types()).any(|it| names(it, name));
    for (function, mentions) in module.functions.iter_mut().zip(&all) {
        let is_generated =
            has(mentions, Usage::Variant) && (steers_lexer(function) || !is_users_enum);
        for mention in mentions {
            if is_generated
                && (mention.usage == Usage::Variant || mention.usage == Usage::Other && !is_users)
            {
                function.generated_names.push(mention.offset);
            } else {
                (function.yields, yields) = (true, true);
            }
        }
    }
    yields
}

fn variants(module: &Module<'_>, name: &str) -> Vec<String> {
    let of = |variant: &Variant| rust::unraw(&variant.name).to_owned();
    match (name, &module.trees) {
        ("Token", _) => module.tokens.all.values().map(|token| of(&token.variant)).collect(),
        ("Mode", _) => module.modes.iter().map(of).collect(),
        ("Kind", Some(trees)) => {
            let fixed = ["Trivia", "Error", "Invalid"].map(str::to_owned);
            trees.kinds.iter().flatten().map(of).chain(fixed).collect()
        }
        _ => Vec::new(),
    }
}

fn mentions(
    source: &Source,
    function: &Function<'_>,
    name: &str,
    variants: &[String],
) -> Vec<Mention> {
    let (span, mut found) = (function.body.code.span, Vec::new());
    let code = source.slice(span);
    if !code.contains(name) {
        return found;
    }
    for token in rust::path_starts(code).filter(|token| token.text == name) {
        let mut rest = rust::significant_tokens(&code[token.end()..]);
        let usage = match [(); 3].map(|()| rest.next().map_or("", |it| rust::unraw(it.text))) {
            [":", ":", next] if variants.iter().any(|variant| variant == next) => Usage::Variant,
            [":", ":", next] if next.starts_with(char::is_uppercase) => Usage::OtherVariant,
            ["{" | "(", ..] => Usage::Constructor,
            _ => Usage::Other,
        };
        found.push(Mention { offset: span.start + token.start, usage });
    }
    found
}

/// `$lexer` and `$modes` take only the generated enums.
fn steers_lexer(function: &Function<'_>) -> bool {
    function.body.uses(Variable::Lexer) || function.body.uses(Variable::Modes)
}

fn names(rust_type: &RustType, name: &str) -> bool {
    rust::path_starts(&rust_type.definition.to_string()).any(|token| token.text == name)
}

/// Whether the name is in the type of the function's result, or of a value or parameter that it has.
fn has_type(module: &Module<'_>, function: &Function<'_>, name: &str) -> bool {
    let has_it = |input: &Input| match *input {
        Input::Value(_, Some(id)) | Input::Place(_, Some(id)) => names(&module.types[id], name),
        Input::Shared(Shared::Parameter(index)) => {
            names(&module.interface.parameters[index].rust_type, name)
        }
        _ => false,
    };
    function.inputs.iter().any(has_it)
        || matches!(function.output, Output::Value(Some(id)) if names(&module.types[id], name))
}
