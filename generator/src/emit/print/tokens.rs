//! The enums `Token`, `Mode` and `Kind`, and `Value`, which is what a token carries.

use super::spelling::{Speller, payload_variant};
use super::text::{Lines, code_span, commas, otherwise};
use crate::emit::model::{Token, TokenType, Trees, Variant};
use crate::grammar::SymbolId;

pub(super) fn write(spell: &Speller<'_>, lines: &mut Lines) {
    let module = spell.module;
    if let TokenType::Generated { derives } = &module.tokens.token_type {
        write_token(spell, derives, lines);
    }
    if !module.modes.is_empty() {
        lines.open_item(
            "/// A mode of the lexer.\n\
             #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\npub enum Mode",
        );
        for mode in module.modes.iter() {
            write_variant(mode, "", lines);
        }
        lines.close();
    }
    if let Some(trees) = &module.trees {
        write_kind(spell, trees, lines);
    }
    write_value(spell, lines);
}

/// The `Value` of a token whose payload, if it has one, is the expression `payload`.
pub(super) fn value(token: Option<&Token>, payload: &str) -> String {
    let Some(&Token { payload: Some(kind), is_read, .. }) = token else {
        return "Value::None".to_owned();
    };
    let value = format!("Value::{}({payload})", payload_variant(kind));
    if is_read { value } else { format!("if ALL_VALUES {{ {value} }} else {{ Value::None }}") }
}

fn write_variant(variant: &Variant, fields: &str, lines: &mut Lines) {
    lines.line(format!("/// {}", code_span(&variant.spelling)));
    lines.line(format!("{}{fields},", variant.name));
}

/// A token as a pattern or an expression, with `field` for its payload.
fn with_field(token: &Token, field: &str) -> String {
    let name = &token.variant.name;
    if token.payload.is_some() {
        format!("Token::{name}({field})")
    } else {
        format!("Token::{name}")
    }
}

fn write_token(spell: &Speller<'_>, derives: &[String], lines: &mut Lines) {
    let (tokens, generics) = (&spell.module.tokens.all, &spell.module.scopes.token);
    let derived = if derives.is_empty() {
        String::new()
    } else {
        format!("#[derive({})]\n", commas(derives))
    };
    let head = format!("/// A token, with its value if it has one.\n{derived}pub enum Token");
    lines.open_item(spell.definition(&head, generics));
    for token in tokens.values() {
        let fields = token.payload.map(|payload| format!("({})", spell.payload_type(payload)));
        write_variant(&token.variant, &fields.unwrap_or_default(), lines);
    }
    lines.close();

    lines.open_item(spell.implementation("Token", generics));
    lines.function(
        "/// The name by which errors know the token.\npub fn name(&self) -> &'static str",
        "tables::PARSER.name(self.terminal())",
    );
    let arms: Vec<_> =
        tokens.iter().map(|(id, it)| (with_field(it, "_"), id.to_string())).collect();
    let head = "/// On its own this is an addition. Inlined too early, it would become a jump table.\n\
        #[inline]\nfn terminal(&self) -> usize";
    lines.matching_function(head, "*self", &arms);
    lines.close();

    if spell.module.lexer.is_some() {
        let converts = match spell.is_failure_plain() {
            true => format!(
                "{{ use runtime::Otherwise; runtime::Converts::<{}>::HOLDS }}",
                spell.failure()
            ),
            false => "false".to_owned(),
        };
        lines.open_item(spell.implementation("runtime::OwnToken for Token", generics));
        lines.line(format!("type ErrorsConvert = runtime::Is<{converts}>;"));
        lines.close();
    }
    if !derives.iter().any(|name| name == "Debug") {
        let implementation = spell.implementation("::core::fmt::Debug for Token", generics);
        lines.open_item(format!(
            "/// It leaves out the value, which need not be `Debug`.\n{implementation}"
        ));
        lines.function(
            "fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result",
            "formatter.write_str(self.name())",
        );
        lines.close();
    }
}

fn write_kind(spell: &Speller<'_>, trees: &Trees, lines: &mut Lines) {
    lines.open_item(
        "/// What a node or a leaf of a tree is.\n\
         #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\npub enum Kind",
    );
    lines.lines("/// A leaf of skipped text.\nTrivia,");
    lines.lines("/// A node that holds what recovery left out.\nError,");
    lines.lines("/// A leaf of text that no token matches.\nInvalid,");
    for kind in trees.kinds.iter().flatten() {
        write_variant(kind, "", lines);
    }
    lines.close();

    let failure =
        if spell.is_failure_plain() { &spell.failure() } else { "::core::convert::Infallible" };
    // A private type may stand in a bound, but not as the associated type of a public `impl`.
    lines.open_item(format!(
        "impl<E> ::zubr_runtime::Language for Kind where fn(()) -> {failure}: runtime::Returns<Type = E>"
    ));
    lines.line("type ActionError = E;");
    lines.gap();
    lines.line("const SYNTAX: &'static runtime::Syntax = tables::SYNTAX;");
    lines.line("const KINDS: &'static [Self] = &[");
    for (symbol, kind) in trees.kinds.entries() {
        let name = match (symbol, kind) {
            (SymbolId::END, _) => "Trivia",
            (SymbolId::ERROR, _) => "Error",
            (_, Some(kind)) => &kind.name,
            (_, None) => "Invalid",
        };
        lines.line(format!("    Self::{name},"));
    }
    lines.line("];");
    lines.close();
}

/// The conversions belong to `Value`, since a token could have the name of a function of `Token`.
fn write_value(spell: &Speller<'_>, lines: &mut Lines) {
    let (module, tokens) = (spell.module, &spell.module.tokens.all);
    let (generics, token_type) = (&module.scopes.token, spell.token_type());
    let head = "/// What a token carries from the lexer to its shift.\n#[derive(Default)]\npub(super) enum Value";
    lines.open_item(spell.definition(head, generics));
    lines.lines("#[default]\nNone,");
    for payload in module.payloads() {
        lines.line(format!("{}({}),", payload_variant(payload), spell.payload_type(payload)));
    }
    lines.close();
    if let TokenType::Own { .. } = module.tokens.token_type {
        return;
    }

    lines.open_item(spell.implementation("Value", generics));
    lines.open_item(format!(
        "/// A token's terminal and value. Without `ALL_VALUES`, one that no rule reads is left out.\n\
         #[inline(always)]\nfn of<const ALL_VALUES: bool>(token: {token_type}) -> (usize, Self)"
    ));
    lines.open("(token.terminal(), match token");
    for token in tokens.values().filter(|token| token.payload.is_some()) {
        lines.line(format!("{} => {},", with_field(token, "value"), value(Some(token), "value")));
    }
    lines.line("_ => Value::None,");
    lines.close_with(")");
    lines.close();

    if module.lexer.is_some() {
        let mut arms = Vec::new();
        for (terminal, token) in tokens {
            let value = token.payload.map(|it| format!("Value::{}(value)", payload_variant(it)));
            let pattern = format!("({terminal}, {})", value.as_deref().unwrap_or("_"));
            arms.push((pattern, with_field(token, "value")));
        }
        arms.push(otherwise("runtime::missing_value()"));
        let head =
            format!("#[inline]\nfn into_token(terminal: usize, value: Self) -> {token_type}");
        lines.matching_function(&head, "(terminal, value)", &arms);
    }
    lines.close();
}
