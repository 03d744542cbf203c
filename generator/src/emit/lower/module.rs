//! Puts the parts of a module together.

use std::collections::BTreeSet;

use zubr_runtime::__private::Tables;

use super::functions::Functions;
use super::{lexer, names, reductions, tokens, trees};
use crate::collections::{Id, IdMap, IndexVec};
use crate::diagnostic::Diagnostic;
use crate::emit::model::{
    Actions, Exit, Expression, Hooks, Input, Layout, Merger, Merging, Module, Payload, Recovery,
    Scopes, StackId, Start, Tokens,
};
use crate::grammar::{Grammar, ProductionId, RuleId, SymbolId};
use crate::lexer::Lexer;
use crate::rust::{self, Generics};
use crate::values::{Control, Values, input_lifetime};

pub fn module<'a>(
    grammar: &Grammar,
    values: &'a Values,
    lexer: Option<&Lexer>,
    tables: &'a Tables,
) -> Result<Module<'a>, Diagnostic> {
    let identifiers = names::symbol_identifiers(grammar);
    let functions = Functions::new(grammar, values);
    let starts = starts(grammar, values, &identifiers);
    let tokens = tokens::tokens(grammar, values, &identifiers);
    let can_be_ambiguous = !tables.conflicts.is_empty() && tables.features.strict_ambiguity;
    Ok(Module {
        prefix: names::prefix(&values.interface.identifiers),
        exports: names::exports(grammar, &values.interface, &starts)?,
        interface: &values.interface,
        types: &values.types,
        scopes: scopes(values, &tokens),
        is_byte_input: grammar.settings.byte_input,
        hooks_have_parameters: values.lexer_takes_parameters(),
        starts,
        modes: names::modes(grammar),
        trees: match lexer {
            Some(lexer) if grammar.settings.trees => {
                Some(trees::trees(grammar, lexer, &identifiers))
            }
            _ => None,
        },
        hooks: hooks(grammar, &functions),
        actions: actions(grammar, values, &functions, can_be_ambiguous),
        recovery: recovery(grammar, values, &functions),
        merging: (can_be_ambiguous && tables.features.merges).then(|| merging(grammar, values)),
        lexer: lexer.map(|lexer| lexer::lexer(grammar, lexer, &tokens, &functions)),
        tokens,
        functions: functions.all,
        tables,
    })
}

fn starts(
    grammar: &Grammar,
    values: &Values,
    identifiers: &IndexVec<SymbolId, String>,
) -> Vec<Start> {
    let has_several = grammar.starts.len() > 1;
    let start = |&symbol: &SymbolId| Start {
        symbol,
        name: grammar.symbols[symbol].name.clone(),
        suffix: has_several.then(|| format!("_{}", rust::unraw(&identifiers[symbol]))),
        value_type: values.type_of[symbol],
    };
    grammar.starts.iter().map(start).collect()
}

fn scopes(values: &Values, tokens: &Tokens<'_>) -> Scopes {
    let mut token = Generics::default();
    for payload in tokens.all.values().filter_map(|token| token.payload) {
        token = match payload {
            Payload::Typed(id) => token.union(&values.types[id].generics),
            Payload::KeywordText => token.with_lifetime(input_lifetime()),
        };
    }
    let interface = &values.interface;
    let of_parameters: Generics =
        interface.parameters.iter().map(|it| &it.rust_type.generics).collect();
    let of_types: Generics =
        values.types.iter().chain(&interface.token_type).map(|it| &it.generics).collect();
    let push_parser = of_types.union(&of_parameters).union(&token);
    let mut hooks = token.clone().with_lifetime(input_lifetime());
    if values.lexer_takes_parameters() {
        hooks = hooks.union(&of_parameters);
    }
    Scopes { all: push_parser.clone().with_lifetime(input_lifetime()), push_parser, hooks, token }
}

fn hooks(grammar: &Grammar, functions: &Functions<'_>) -> Hooks {
    let call = |function| functions.call_at(function, Expression::InitialSpan);
    let mut predicates = IdMap::new();
    for (id, rule) in grammar.rules.entries() {
        if let Some(&function) = functions.predicates.get(&rule.production) {
            predicates.insert(id, call(function));
        }
    }
    Hooks { initial_action: functions.initial_action.map(call), predicates }
}

fn actions(
    grammar: &Grammar,
    values: &Values,
    functions: &Functions<'_>,
    can_be_ambiguous: bool,
) -> Actions {
    let mut stacks: IdMap<StackId, Vec<SymbolId>> = IdMap::new();
    let mut open_lists: IdMap<StackId, Vec<SymbolId>> = IdMap::new();
    for symbol in grammar.symbols.ids() {
        if let Some(&stack) = values.open_lists.get(&symbol) {
            open_lists.or_insert(stack, Vec::new()).push(symbol);
            // If the elements are open lists too, no symbol has a value on their stack.
            stacks.or_insert(stack, Vec::new());
        } else if let Some(stack) = values.stack_of(symbol) {
            stacks.or_insert(stack, Vec::new()).push(symbol);
        }
    }
    // An ambiguity, a false predicate and a failure are each reported with their span.
    let mut needs_spans = can_be_ambiguous || !values.predicates.is_empty();
    for &id in functions.of_production.values() {
        let function = &functions.all[id];
        needs_spans |= function.exit != Exit::Returns
            || function.inputs.iter().any(|it| matches!(it, Input::Span(_) | Input::ResultSpan));
    }
    let mut steering = Vec::new();
    for rule in grammar.rules.iter() {
        if values.rule_uses(rule, Control::Report)
            || values.rule_uses(rule, Control::DiscardLookahead)
        {
            steering.push(rule.left.index() - grammar.terminal_count);
        }
    }
    steering.sort_unstable();
    steering.dedup();
    Actions {
        stacks,
        open_lists,
        arms: reductions::arms(grammar, values, functions),
        layout: Layout::GotoAfterMatch,
        fallbacks: tokens::fallbacks(grammar, values, functions),
        needs_spans,
        steering,
        accepts: values.uses(Control::Accept),
    }
}

fn recovery(grammar: &Grammar, values: &Values, functions: &Functions<'_>) -> Recovery {
    let mut recovery = Recovery { not_insertable: BTreeSet::new(), placeholders: Vec::new() };
    for token in grammar.terminals() {
        let Some(stack) = values.stack_of(token) else { continue };
        if let Some(&function) = functions.placeholders.get(&token) {
            let call = functions.call_at(function, Expression::TokenSpan);
            recovery.placeholders.push((token, stack, call));
        } else {
            recovery.not_insertable.insert(token);
        }
    }
    recovery
}

fn merging(grammar: &Grammar, values: &Values) -> Merging {
    let mut mergers: IdMap<ProductionId, (Merger, Vec<RuleId>)> = IdMap::new();
    for (id, rule) in grammar.rules.entries() {
        let Some(written) = &grammar.production_of(id).merge else { continue };
        let merger = Merger {
            path: written.value.clone(),
            span: written.span,
            value_type: values.stack_of(rule.left),
        };
        mergers.or_insert(rule.production, (merger, Vec::new())).1.push(id);
    }
    Merging { mergers: mergers.values().cloned().collect(), shared: values.shared.clone() }
}
