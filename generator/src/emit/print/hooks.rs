//! The struct `Hooks`: the initial action, the predicates and the lexer.

use super::code::{Field, Method, open_state};
use super::spelling::{Owner, Speller};
use super::text::{Lines, commas, otherwise};
use super::{scanner, tokens};
use crate::emit::model::{Expression, Function, Input, Lexer, LexicalArm, Payload, Shared};
use crate::grammar::{ModeId, Outcome};
use crate::rust::Lifetime;
use crate::syntax::ast::ModeChange;
use crate::values::input_lifetime;

pub(super) fn write(spell: &Speller<'_>, lines: &mut Lines) {
    let module = spell.module;
    let mut fields = Vec::new();
    if !module.modes.is_empty() {
        let initial = format!("runtime::modes({})", mode(spell, ModeId::INITIAL));
        fields.push(Field::new("modes", "::zubr_runtime::Modes<Mode>".to_owned(), initial));
    }
    if module.reads_input {
        fields.push(Field::new("input", spell.text_type(), "input"));
    }
    if module.reads_lines {
        let lines = format!("::zubr_runtime::Lines<{}>", input_lifetime());
        fields.push(Field::new("lines", lines, "runtime::lines(input)"));
    }
    if module.has_stream() {
        fields.push(Field::new("origin", "::core::primitive::usize".to_owned(), "0"));
    }
    open_state(spell, Owner::Hooks, fields, lines);
    lines.close();

    let method = Method::of(spell, Owner::Hooks);
    lines.open_item(spell.implementation("runtime::Hooks for Hooks", &module.scopes.hooks));
    lines.line(format!("type Value = {};", spell.token_value_type()));
    lines.line(format!("type Failure = {};", spell.failure()));
    if !module.hooks.windows.is_empty() {
        let windows = module.hooks.windows.iter().map(|(rule, size)| format!("({rule}, {size})"));
        lines.gap();
        lines.line(format!("const WINDOWS: &'static [(usize, usize)] = &[{}];", commas(windows)));
    }
    if !module.hooks.initial_actions.is_empty() {
        lines.open_item("fn begin(&mut self) -> Result<(), Self::Failure>");
        for call in &module.hooks.initial_actions {
            lines.line(method.call(call) + ";");
        }
        lines.line("Ok(())");
        lines.close();
    }
    if !module.hooks.predicates.is_empty() {
        let predicates = module.hooks.predicates.iter();
        let mut arms: Vec<_> =
            predicates.map(|(rule, call)| (rule.to_string(), method.call(call))).collect();
        arms.push(otherwise("true"));
        let head = "fn allows(&mut self, rule: usize, context: runtime::Spans<'_>) -> bool";
        lines.matching_function(head, "rule", &arms);
    }
    lines.close();

    if let Some(lexer) = &module.lexer {
        write_lexer(spell, lexer, lines);
    }
}

fn mode(spell: &Speller<'_>, mode: ModeId) -> String {
    format!("Mode::{}", spell.module.modes[mode].name)
}

fn write_lexer(spell: &Speller<'_>, lexer: &Lexer, lines: &mut Lines) {
    let has_modes = !spell.module.modes.is_empty();
    // In a stream the hooks outlive each text that they are given.
    let text = if spell.module.has_stream() { Lifetime::new("'window") } else { input_lifetime() };
    let generics = &spell.module.scopes.hooks;
    lines.open_item(format!(
        "impl{} runtime::Lexing<{text}> for Hooks{}{}",
        spell.parameters(&generics.clone().with_lifetime(text.clone())),
        spell.arguments(generics),
        spell.bounds(generics)
    ));
    lines.line(format!("type Input = {};", spell.input_type()));
    lines.gap();
    lines.line("const TABLES: &'static runtime::LexerTables = tables::LEXER;");
    if lexer.has_more {
        lines.line("const HAS_MORE: bool = true;");
    }
    if has_modes {
        lines.function(
            "#[inline(always)]\nfn mode(&self) -> (usize, bool)",
            "(self.modes.current() as usize, self.modes.depth() > 0)",
        );
    }
    if spell.module.has_stream() {
        lines.function("fn set_origin(&mut self, origin: usize)", "self.origin = origin;");
    }

    lines.open_item(format!(
        "#[inline(always)]\nfn act<const ALL_VALUES: bool>(&mut self, code: usize, input: &{text} {}, \
         span: &mut Span) -> Result<Lexed<Self::Value>, runtime::Fault<Self::Failure>>",
        spell.input_type()
    ));
    lines.open("Ok(match code");
    for rule in &lexer.rules {
        write_arm(spell, rule, lines);
    }
    lines.line("terminal => Lexed::token(terminal, Value::None),");
    lines.close_with(")");
    lines.close();

    lines
        .open_item("#[inline(always)]\nfn scan<const SKIPS: bool>(&self, bytes: &[u8], mut position: usize) -> Match");
    scanner::write(&lexer.scanners, has_modes, lines);
    lines.close();
    lines.close();
}

fn write_arm(spell: &Speller<'_>, rule: &LexicalArm, lines: &mut Lines) {
    let method = Method::of_lexer(spell);
    let function = rule.action.as_ref().map(|call| &spell.module.functions[call.function]);
    let uses_lexer = function.is_some_and(|it| it.inputs.contains(&Input::Shared(Shared::Lexer)));
    let lexed = match rule.outcome {
        Outcome::Skip => "Lexed::SKIP".to_owned(),
        Outcome::More => "Lexed::MORE".to_owned(),
        Outcome::Token(terminal) => {
            let token = spell.module.tokens.all.get(&terminal);
            let payload = match token.and_then(|token| token.payload) {
                Some(Payload::Typed(_)) if function.is_some_and(Function::gives_text) => spell
                    .token_text(if uses_lexer {
                        "runtime::kept_part(value, input, *span)"
                    } else {
                        "value"
                    }),
                Some(Payload::Typed(_)) if rule.action.is_some() => "value".to_owned(),
                _ => method.token_value(&Expression::TokenText),
            };
            format!("Lexed::token({terminal}, {})", tokens::value(token, &payload))
        }
    };
    if rule.mode_change.is_none() && rule.action.is_none() {
        return lines.line(format!("{} => {lexed},", rule.code));
    }

    lines.open(format!("{} =>", rule.code));
    match rule.mode_change {
        Some(ModeChange::Push(next)) => {
            lines.line(format!("self.modes.push({});", mode(spell, next)));
        }
        Some(ModeChange::Begin(next)) => {
            lines.line(format!("self.modes.begin({});", mode(spell, next)));
        }
        Some(ModeChange::Pop) => {
            lines.line("if !self.modes.pop() { return Err(runtime::Fault::NOTHING_TO_POP); }");
        }
        None => {}
    }
    if let Some(call) = &rule.action {
        if uses_lexer && spell.module.has_stream() {
            lines.line("let mut lexer = runtime::lexer_at(input, *span, self.origin);");
        } else if uses_lexer {
            lines.line("let mut lexer = runtime::lexer(input, *span);");
        }
        lines.line(format!("let value = {};", method.call(call)));
        if uses_lexer {
            lines.open(
                "if let Some(lexed) = runtime::conclude(lexer, span, Value::of::<ALL_VALUES>)",
            );
            lines.line("return Ok(lexed);");
            lines.close();
        }
    }
    lines.line(lexed);
    lines.close();
}
