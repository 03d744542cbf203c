//! The struct `Values`: a stack for each type, and the runtime's three traits on them.

use super::classify;
use super::code::{Field, Method, open_state};
use super::spelling::{Owner, Speller};
use super::text::{Lines, alternatives, commas, comment, otherwise, ranges};
use crate::collections::Id;
use crate::emit::model::{Arm, Fallback, Layout, Merging, Payload, Reduction, TokenType};
use crate::grammar::SymbolId;
use crate::rust::Generics;
use crate::values::TypeId;

pub(super) fn write(spell: &Speller<'_>, lines: &mut Lines) {
    write_struct(spell, lines);
    write_actions(spell, lines);
    write_recovery(spell, lines);
    if let Some(place) = spell.place() {
        open_impl(spell, "Locate", lines);
        lines.line(format!("type Place = {place};"));
        let head =
            "#[inline]\nfn places(&mut self) -> &mut runtime::Places<Self::Place, Self::Failure>";
        lines.function(head, "&mut self.places");
        lines.close();
    }
    match &spell.module.merging {
        Some(merging) => write_merging(spell, merging, lines),
        None => {
            open_impl(spell, "Merge", lines);
            lines.line("type Saved = ();");
            lines.close();
        }
    }
}

fn open_impl(spell: &Speller<'_>, name: &str, lines: &mut Lines) {
    let head = format!("runtime::{name} for Values");
    lines.open_item(spell.implementation(&head, &spell.module.scopes.all));
}

fn symbols<'a>(sorted: impl IntoIterator<Item = &'a SymbolId>) -> String {
    ranges(sorted.into_iter().map(|symbol| symbol.index()), |number| number.to_string())
}

fn write_struct(spell: &Speller<'_>, lines: &mut Lines) {
    let (module, actions) = (spell.module, &spell.module.actions);
    let mut of_hooks = Vec::from_iter(module.keeps_input().then(|| "input".to_owned()));
    of_hooks
        .extend((0..spell.parameters_for(Owner::Hooks).len()).map(|it| format!("parameter_{it}")));
    let mut fields = vec![Field::new(
        "hooks",
        format!("Hooks{}", spell.arguments(&module.scopes.hooks)),
        format!("Hooks::new({})", commas(of_hooks)),
    )];
    if actions.accepts {
        let value = spell.value_type(module.starts[0].value_type);
        fields.push(Field::new("accepted", format!("Option<{value}>"), "None"));
    }
    for &stack in actions.stacks.keys() {
        let field_type = format!("Vec<{}>", spell.value_type(Some(stack)));
        fields.push(Field::new(format!("stack_{stack}"), field_type, "Vec::new()"));
    }
    if !actions.open_lists.is_empty() {
        fields.push(Field::new("lists", "runtime::Lists".to_owned(), "runtime::Lists::EMPTY"));
    }
    if let Some(place) = spell.place() {
        let places = format!("runtime::Places<{place}, {}>", spell.failure());
        fields.push(Field::new("places", places, "Default::default()"));
    }
    open_state(spell, Owner::Values, fields, lines);

    for (index, start) in module.starts.iter().enumerate() {
        let mut top = match start.value_type {
            Some(stack) => format!("pop(&mut self.stack_{stack})"),
            None => "Default::default()".to_owned(),
        };
        if actions.accepts {
            top = format!("self.accepted.take().unwrap_or_else(|| {top})");
        }
        let value = spell.value_type(start.value_type);
        lines.function(format!("#[inline]\nfn take_start_{index}(&mut self) -> {value}"), top);
    }
    let head = |attribute: &str, name: String, rule: &str, output: &str| {
        let context = format!("context: &mut runtime::Context<{}>", spell.failure());
        format!("{attribute}\nfn {name}(&mut self, {rule}{context}){output}")
    };
    let outcome = format!(" -> Result<(), runtime::Stop<{}>>", spell.failure());
    if let Layout::Split { rules_per_function } = actions.layout {
        for (number, arms) in groups(&actions.arms, rules_per_function) {
            lines.open_item(head(
                "#[inline(never)]",
                format!("reduce_{number}"),
                "rule: usize, ",
                &outcome,
            ));
            lines.open("match rule");
            for arm in arms {
                write_arm(spell, arm, None, lines);
            }
            lines.line("_ => {}");
            lines.close();
            lines.line("Ok(())");
            lines.close();
        }
    }
    for arm in actions.arms.iter().filter(|arm| arm.is_apart) {
        let can_stop = spell.module.can_stop(&arm.reduction.statements);
        let attribute = "#[cfg_attr(not(debug_assertions), inline(always))]";
        lines.open_item(head(
            attribute,
            format!("arm_{}", arm.rules[0]),
            "",
            if can_stop { &outcome } else { "" },
        ));
        Method::of(spell, Owner::Values).statements(&arm.reduction.statements, lines);
        if can_stop {
            lines.line("Ok(())");
        }
        lines.close();
    }
    lines.close();
}

/// The arms of each function of a split `match`, with its number.
fn groups(arms: &[Arm], rules_per_function: usize) -> impl Iterator<Item = (usize, &[Arm])> {
    let number = move |arm: &Arm| arm.rules[0].index() / rules_per_function;
    let groups = arms.chunk_by(move |first, second| number(first) == number(second));
    groups.map(move |arms| (number(&arms[0]), arms))
}

fn write_actions(spell: &Speller<'_>, lines: &mut Lines) {
    let (module, actions) = (spell.module, &spell.module.actions);
    open_impl(spell, "Actions", lines);
    lines.line(format!("type Value = {};", spell.token_value_type()));
    lines.line(format!("type Failure = {};", spell.failure()));
    lines.line(format!("type Hooks = Hooks{};", spell.arguments(&module.scopes.hooks)));
    lines.line(format!("type Token = {};", spell.token_type()));
    lines.line(format!("type Forking = {};", spell.forking()));
    lines.gap();
    lines.line("const TABLES: &'static runtime::Tables = tables::PARSER;");
    if actions.needs_spans {
        lines.line("const SPANS: bool = true;");
    }
    lines.function("#[inline(always)]\nfn hooks(&mut self) -> &mut Self::Hooks", "&mut self.hooks");
    lines.open_item(
        "#[inline(always)]\nfn classify(&mut self, token: Self::Token) -> (usize, Self::Value)",
    );
    match &module.tokens.token_type {
        TokenType::Generated { .. } => lines.line("Value::of::<false>(token)"),
        TokenType::Own { stages, .. } => classify::write_calls(spell, stages, lines),
    }
    lines.close();
    if module.lexer.is_some() && spell.is_failure_plain() {
        lines.open_item(
            "#[inline]\nfn unwrap(failure: Self::Failure) -> Result<Error, Self::Failure>",
        );
        lines.line("use runtime::Otherwise;");
        lines.line("failure.downcast::<Error>().map(runtime::Downcast::unbox)");
        lines.close();
    }

    let mut arms = Vec::new();
    for payload in module.payloads() {
        if let Payload::Typed(id) = payload
            && actions.stacks.contains_key(&id)
        {
            let push = format!("runtime::push(&mut self.stack_{id}, value)");
            arms.push((format!("Value::Type{id}(value)"), push));
        }
    }
    arms.push(otherwise("{}"));
    let head = "#[inline(always)]\nfn shift(&mut self, value: Self::Value)";
    lines.matching_function(head, "value", &arms);

    if !actions.steering.is_empty() {
        let arms = [(alternatives(&actions.steering), "true".to_owned()), otherwise("false")];
        lines.matching_function("#[inline(always)]\nfn steers(left: usize) -> bool", "left", &arms);
    }
    write_reduce(spell, lines);
    if !actions.fallbacks.is_empty() || actions.wildcard.is_some() {
        write_fall_back(spell, lines);
    }
    lines.close();
}

fn write_reduce(spell: &Speller<'_>, lines: &mut Lines) {
    let actions = &spell.module.actions;
    lines.open_item(
        "#[inline(always)]\nfn reduce<Goto>(&mut self, rule: usize, \
         context: &mut runtime::Context<Self::Failure>, goto: impl FnOnce(usize, usize) -> Goto) \
         -> Result<Goto, runtime::Stop<Self::Failure>>",
    );
    if spell.module.is_located() && spell.module.merging.is_none() {
        lines.line("self.places.tidy(context);");
    }
    let write_arms = |goto: &str, lines: &mut Lines| {
        for arm in &actions.arms {
            let Reduction { length, left, .. } = arm.reduction;
            write_arm(spell, arm, Some(&format!("{goto}({length}, {left})")), lines);
        }
        lines.line("_ => runtime::missing_value(),");
    };
    match actions.layout {
        Layout::GotoInEachArm => {
            lines.open("Ok(match rule");
            write_arms("goto", lines);
            lines.close_with(")");
        }
        Layout::GotoAfterMatch => {
            lines.open("let (length, left) = match rule");
            write_arms("", lines);
            lines.close_with(";");
            lines.line("Ok(goto(length, left))");
        }
        Layout::Split { rules_per_function } => {
            lines.open(format!("match rule / {rules_per_function}"));
            for (number, _) in groups(&actions.arms, rules_per_function) {
                lines.line(format!("{number} => self.reduce_{number}(rule, context)?,"));
            }
            lines.line("_ => {}");
            lines.close();
            if actions.needs_spans {
                lines.line("context.reduce(tables::PARSER.length(rule));");
            }
            lines.line("Ok(goto(tables::PARSER.length(rule), tables::PARSER.left(rule)))");
        }
    }
    lines.close();
}

fn write_arm(spell: &Speller<'_>, arm: &Arm, value: Option<&str>, lines: &mut Lines) {
    let pattern = alternatives(&arm.rules);
    if arm.reduction.statements.is_empty() {
        return lines.line(format!("{pattern} => {},", value.unwrap_or("{}")));
    }
    if let Some(rule) = &arm.comment {
        lines.line(format!("// {}", comment(rule)));
    }
    lines.open(format!("{pattern} =>"));
    if arm.is_apart {
        let passing_on = if spell.module.can_stop(&arm.reduction.statements) { "?" } else { "" };
        lines.line(format!("self.arm_{}(context){passing_on};", arm.rules[0]));
    } else {
        Method::of(spell, Owner::Values).statements(&arm.reduction.statements, lines);
    }
    if let Some(value) = value {
        lines.line(value);
    }
    lines.close();
}

fn write_fall_back(spell: &Speller<'_>, lines: &mut Lines) {
    let mut arms = Vec::new();
    for Fallback { token, value_type, from_text } in &spell.module.actions.fallbacks {
        let variant = format!("Value::Type{value_type}");
        arms.push((format!("({token}, value @ {variant}(_))"), "Ok(value)".to_owned()));
        if let Some(from_text) = from_text {
            let value = Method::of_fallback(spell).token_value(from_text);
            arms.push((
                format!("({token}, Value::Keyword(text))"),
                format!("Ok({variant}({value}))"),
            ));
        }
    }
    if let Some((token, value_type)) = spell.module.actions.wildcard {
        let value =
            format!("Ok(Value::Type{value_type}(runtime::text_at(self.hooks.input, span)))");
        arms.push((format!("({token}, _)"), value));
    }
    arms.push(otherwise("Ok(Value::None)"));
    let head = "fn fall_back(&mut self, terminal: usize, span: Span, value: Self::Value) \
        -> Result<Self::Value, Self::Failure>";
    lines.matching_function(head, "(terminal, value)", &arms);
}

fn write_recovery(spell: &Speller<'_>, lines: &mut Lines) {
    let (stacks, recovery) = (&spell.module.actions.stacks, &spell.module.recovery);
    open_impl(spell, "Recover", lines);
    let mut arms = Vec::new();
    for (id, held) in stacks.iter().filter(|(_, held)| !held.is_empty()) {
        arms.push((symbols(held), format!("drop(self.stack_{id}.pop())")));
    }
    for (id, lists) in &spell.module.actions.open_lists {
        arms.push((symbols(lists), format!("drop(self.lists.close(&mut self.stack_{id}))")));
    }
    arms.push(otherwise("{}"));
    lines.matching_function("fn discard(&mut self, symbol: usize)", "symbol", &arms);

    if !recovery.not_insertable.is_empty() {
        let arms = [(symbols(&recovery.not_insertable), "false".to_owned()), otherwise("true")];
        let head = "fn can_insert(&self, terminal: usize) -> bool";
        lines.matching_function(head, "terminal", &arms);
    }
    if !recovery.placeholders.is_empty() {
        let mut arms = Vec::new();
        for (token, id, call) in &recovery.placeholders {
            let value = Method::of(spell, Owner::Values).call(call);
            arms.push((token.to_string(), format!("Ok(Value::Type{id}({value}))")));
        }
        arms.push(otherwise("Ok(Value::None)"));
        let head = "fn placeholder(&mut self, terminal: usize, span: Span) \
            -> Result<Self::Value, Self::Failure>";
        lines.matching_function(head, "terminal", &arms);
    }
    lines.close();
}

fn write_merging(spell: &Speller<'_>, merging: &Merging, lines: &mut Lines) {
    let (module, stacks) = (spell.module, &spell.module.actions.stacks);
    let callee =
        |name: String, id: Option<TypeId>| spell.callee(&name, &spell.generics_for_value(id), None);
    let generics: Generics = stacks.keys().map(|&id| &module.types[id].generics).collect();
    let head = "/// A value of any type, while `%merge` has it off its stack.\nenum Saved";
    lines.open_item(spell.definition(head, &generics));
    let (mut save, mut restore) = (Vec::new(), Vec::new());
    for (&id, held) in stacks {
        lines.line(format!("Type{id}({}),", spell.value_type(Some(id))));
        save.push((symbols(held), format!("self.stack_{id}.pop().map(Saved::Type{id})")));
        restore.push((format!("Saved::Type{id}(value)"), format!("self.stack_{id}.push(value)")));
    }
    lines.close();

    open_impl(spell, "Merge", lines);
    lines.line(format!("type Saved = Saved{};", spell.arguments(&generics)));
    save.push(otherwise("None"));
    let head = "fn save(&mut self, symbol: usize) -> Option<Self::Saved>";
    lines.matching_function(head, "symbol", &save);
    lines.matching_function("fn restore(&mut self, saved: Self::Saved)", "saved", &restore);

    let mut arms = Vec::new();
    for &id in merging.shared.keys() {
        let copy =
            format!("Some(Saved::Type{id}({}(value)))", callee(format!("share_{id}"), Some(id)));
        arms.push((format!("Saved::Type{id}(value)"), copy));
    }
    arms.push(otherwise("runtime::missing_value()"));
    let head = "fn duplicate(&mut self, saved: &Self::Saved) -> Option<Self::Saved>";
    lines.matching_function(head, "saved", &arms);

    lines.open_item("fn merge(&mut self, rule: usize, first: Option<Self::Saved>)");
    lines.open("match (rule, first)");
    for (index, (merger, rules)) in merging.mergers.iter().enumerate() {
        let (rules, function) =
            (alternatives(rules), callee(format!("merge_{index}"), merger.value_type));
        let Some(id) = merger.value_type else {
            lines.line(format!("({rules}, _) => {function}((), ()),"));
            continue;
        };
        lines.open(format!("({rules}, Some(Saved::Type{id}(first))) =>"));
        lines.line(format!("let second = pop(&mut self.stack_{id});"));
        lines.line(format!("self.stack_{id}.push({function}(first, second));"));
        lines.close();
    }
    lines.line("_ => {}");
    lines.close();
    lines.close();
    lines.close();
}
