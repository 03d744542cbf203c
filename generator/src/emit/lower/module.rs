//! Puts the parts of a module together.

use super::functions::Functions;
use super::{entry_points, globs, lexer, names, reductions, tokens, trees};
use crate::collections::{Id, IdMap, SortedSet, sort_by};
use crate::diagnostic::Diagnostic;
use crate::emit::model::{
    Actions, Exit, Expression, Hooks, Input, Layout, Merger, Merging, Module, Payload, Recovery,
    Scopes, StackId, Start, Tokens,
};
use crate::grammar::{Grammar, ProductionId, RuleId, SymbolId};
use crate::lexer::Lexer;
use crate::rust::Generics;
use crate::source::Source;
use crate::tables::Built;
use crate::values::{Control, Stretch, Values, Variable, input_lifetime, stretch};

/// What the passes have found out.
#[derive(Clone, Copy)]
pub struct Passes<'a> {
    /// Trees show the rules of this.
    pub written: &'a Grammar,
    /// The parser has the rules of this.
    pub grammar: &'a Grammar,
    pub values: &'a Values,
    pub lexer: Option<&'a Lexer>,
    pub tables: &'a Built,
}

pub fn module<'a>(source: &Source, passes: Passes<'a>) -> Result<Module<'a>, Diagnostic> {
    let Passes { written, grammar, values, lexer, tables: Built { tables, legend, .. } } = passes;
    let identifiers = names::symbol_identifiers(grammar);
    let functions = Functions::new(grammar, values);
    let entry_points = entry_points::entry_points(grammar, &identifiers)?;
    let tokens = tokens::tokens(grammar, values, &identifiers, &functions);
    let can_be_ambiguous = !tables.conflicts.is_empty() && tables.features.strict_ambiguity;
    let start = |&symbol: &SymbolId| Start {
        symbol,
        name: grammar.symbols[symbol].name.clone(),
        value_type: values.type_of[symbol],
    };
    let mut module = Module {
        prefix: names::prefix(&values.interface.identifiers),
        exports: names::exports(grammar, &values.interface, &entry_points),
        interface: &values.interface,
        types: &values.types,
        scopes: scopes(source, grammar, values, &tokens),
        is_byte_input: grammar.settings.byte_input,
        hooks_have_parameters: values.lexer_takes_parameters(),
        reads_input: values.reads_input(grammar),
        reads_lines: values.reads(Variable::Lines),
        longest_streamed_token: grammar.settings.stream.map(|_| grammar.settings.max_token),
        is_linted: grammar.settings.lints,
        globs: None,
        starts: grammar.starts.iter().map(start).collect(),
        entry_points,
        modes: names::modes(grammar),
        trees: match lexer {
            Some(lexer) if grammar.settings.trees => {
                Some(trees::trees(written, lexer, &identifiers))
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
        legend: legend.as_ref(),
    };
    globs::resolve(source, &mut module);
    Ok(module)
}

fn scopes(source: &Source, grammar: &Grammar, values: &Values, tokens: &Tokens<'_>) -> Scopes {
    let mut token = Generics::default();
    for payload in tokens.all.values().filter_map(|token| token.payload) {
        token = match payload {
            Payload::Typed(id) => token.union(&values.types[id].generics),
            Payload::KeywordText if grammar.settings.stream.is_some() => token,
            Payload::KeywordText => token.with_lifetime(input_lifetime()),
        };
    }
    let (interface, declared) = (&values.interface, &values.interface.generics);
    let error: Generics = interface
        .error_type
        .iter()
        .chain(&interface.location_type)
        .map(|it| &it.generics)
        .collect();
    let of_types: Generics =
        values.types.iter().chain(interface.types()).map(|it| &it.generics).collect();
    let mut push_parser = of_types.union(&token).union(&declared.all);
    if values.reads(Variable::Input) || values.reads(Variable::Lines) {
        push_parser.add_lifetime(input_lifetime());
    }
    let mut hooks = token.clone().with_lifetime(input_lifetime()).union(&error);
    for body in values.lexer_code() {
        hooks = hooks.union(&declared.named_in(source.slice(body.code.span)));
    }
    if values.lexer_takes_parameters() {
        hooks =
            interface.parameters.iter().fold(hooks, |all, it| all.union(&it.rust_type.generics));
    }
    let all = push_parser.clone().with_lifetime(input_lifetime());
    Scopes { all, push_parser, hooks: declared.completed(hooks), token, error }
}

fn hooks(grammar: &Grammar, functions: &Functions<'_>) -> Hooks {
    let (mut predicates, mut windows) = (IdMap::new(), IdMap::new());
    for (id, rule) in grammar.rules.entries() {
        let Some(&function) = functions.predicates.get(&rule.production) else { continue };
        let call = functions.call(function, |input| {
            let position =
                if let Input::Span(position) = input { Some(position as usize) } else { None };
            let Stretch { count, above } = stretch(grammar, rule, position);
            let window = windows.or_insert(id, 0);
            *window = (count + above).max(*window);
            Expression::StackSpan { count, above }
        });
        predicates.insert(id, call);
    }
    let call = |&function| functions.call_at(function, Expression::InitialSpan);
    Hooks {
        initial_actions: functions.initial_actions.iter().map(call).collect(),
        predicates,
        windows,
    }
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
    // The spans on the stack say which places are still needed.
    needs_spans |= values.interface.location_type.is_some();
    needs_spans |= grammar.has_markers();
    for &id in functions.of_production.values() {
        let function = &functions.all[id];
        needs_spans |= function.exit != Exit::Returns
            || function
                .inputs
                .iter()
                .any(|it| matches!(it, Input::Span(_) | Input::ResultSpan | Input::AssignedSpan));
    }
    let mut steering = Vec::new();
    for rule in grammar.rules.iter() {
        if values.rule_uses(rule, Control::Report)
            || values.rule_uses(rule, Control::DiscardLookahead)
        {
            steering.push(rule.left.index() - grammar.terminal_count);
        }
    }
    sort_by(&mut steering, Ord::cmp);
    steering.dedup();
    Actions {
        stacks,
        open_lists,
        arms: reductions::arms(grammar, values, functions),
        layout: Layout::GotoAfterMatch,
        fallbacks: tokens::fallbacks(grammar, values, functions),
        wildcard: grammar.made_tokens.wildcard.and_then(|it| Some((it, values.stack_of(it)?))),
        needs_spans,
        steering,
        accepts: values.uses(Control::Accept),
    }
}

fn recovery(grammar: &Grammar, values: &Values, functions: &Functions<'_>) -> Recovery {
    let mut recovery = Recovery { not_insertable: SortedSet::new(), placeholders: Vec::new() };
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
