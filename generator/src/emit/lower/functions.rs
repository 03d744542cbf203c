//! Makes a function of each piece of the user's code, and the calls of those functions.

use crate::collections::{IdMap, IndexVec};
use crate::emit::model::{Call, Exit, Expression, Function, FunctionId, Input, Output, Shared};
use crate::grammar::{Grammar, ProductionId, SymbolId};
use crate::values::{Body, Control, Pattern, TypeId, Values, Variable};

/// All functions, and for each kind of code the way to its own.
#[derive(Default)]
pub(super) struct Functions<'a> {
    pub all: IndexVec<FunctionId, Function<'a>>,
    pub of_production: IdMap<ProductionId, FunctionId>,
    pub of_lexical_rule: IdMap<usize, FunctionId>,
    pub placeholders: IdMap<SymbolId, FunctionId>,
    pub predicates: IdMap<ProductionId, FunctionId>,
    pub initial_actions: Vec<FunctionId>,
    pub guards: IdMap<SymbolId, FunctionId>,
    is_located: bool,
}

impl<'a> Functions<'a> {
    pub fn new(grammar: &Grammar, values: &'a Values) -> Self {
        let is_located = values.interface.location_type.is_some();
        let mut functions = Self { is_located, ..Self::default() };
        for (id, body) in values.rule_actions() {
            let output = Output::Value(values.type_of[grammar.productions[id].left.symbol]);
            let inputs = symbol_inputs(grammar, values, id, body);
            let function = functions.add(format!("rule_{id}"), body, inputs, output);
            let host = &grammar.productions[grammar.scope_of(id).0];
            functions.all[function].symbols = host.right.iter().map(|part| part.span).collect();
            functions.of_production.insert(id, function);
        }
        for (&rule, body) in &values.token_actions {
            let token = grammar.lexicon.rules[rule].token();
            let output = token_output(grammar, values, token, body);
            let function = functions.add_hook(format!("token_{rule}"), body, output);
            functions.of_lexical_rule.insert(rule, function);
        }
        for (&token, body) in &values.placeholders {
            let output = Output::Value(values.type_of[token]);
            let function = functions.add(format!("placeholder_{token}"), body, Vec::new(), output);
            functions.placeholders.insert(token, function);
        }
        for (&id, body) in &values.predicates {
            let inputs = body.spans().map(Input::Span).collect();
            let function = functions.add(format!("predicate_{id}"), body, inputs, Output::Truth);
            functions.all[function].is_hook = true;
            functions.predicates.insert(id, function);
        }
        for (index, body) in values.initial_actions.iter().enumerate() {
            let function =
                functions.add_hook(format!("initial_action_{index}"), body, Output::Value(None));
            functions.initial_actions.push(function);
        }
        for Pattern { token, body, .. } in values.patterns.iter().filter(|it| it.has_guard) {
            let output = Output::Matched(values.type_of[*token]);
            let function =
                functions.add(format!("pattern_{token}"), body, vec![Input::Token], output);
            functions.guards.insert(*token, function);
        }
        functions
    }

    fn add_hook(&mut self, name: String, body: &'a Body, output: Output) -> FunctionId {
        let function = self.add(name, body, Vec::new(), output);
        self.all[function].is_hook = true;
        function
    }

    /// Adds to `inputs` those that any code can have.
    fn add(
        &mut self,
        name: String,
        body: &'a Body,
        mut inputs: Vec<Input>,
        output: Output,
    ) -> FunctionId {
        if body.uses(Variable::Text) || output == Output::TextOrNothing {
            inputs.push(Input::Text);
        }
        if body.uses(Variable::Lexer) {
            inputs.push(Input::Shared(Shared::Lexer));
        }
        if body.assigns_span {
            inputs.push(Input::AssignedSpan);
        } else if body.uses(Variable::ResultSpan) || body.controls.contains(&Control::Report) {
            inputs.push(Input::ResultSpan);
        }
        let error_count = body.error_count();
        let has_error = error_count > 0;
        if self.is_located && (has_error || body.controls.contains(&Control::Report)) {
            inputs.push(Input::Shared(Shared::Places { error_count }));
        }
        if has_error || body.controls.iter().any(|control| !control.returns()) {
            inputs.push(Input::Shared(Shared::Context));
        }
        if body.controls.contains(&Control::Accept) {
            inputs.push(Input::Shared(Shared::Accepted));
        }
        for (variable, shared) in [
            (Variable::Modes, Shared::Modes),
            (Variable::Input, Shared::Input),
            (Variable::Lines, Shared::Lines),
        ] {
            if body.uses(variable) {
                inputs.push(Input::Shared(shared));
            }
        }
        for &index in &body.parameters {
            inputs.push(Input::Shared(Shared::Parameter(index)));
        }
        let exit = if body.controls.iter().any(|control| control.returns()) {
            Exit::Stops
        } else if body.can_fail {
            Exit::Fails
        } else {
            Exit::Returns
        };
        self.all.push(Function {
            name,
            body,
            inputs,
            output,
            exit,
            is_hook: false,
            symbols: Vec::new(),
            yields: false,
            generated_names: Vec::new(),
        })
    }

    /// `argument` gives what depends on the place of the call.
    pub fn call(
        &self,
        function: FunctionId,
        mut argument: impl FnMut(Input) -> Expression,
    ) -> Call {
        let arguments = self.all[function].inputs.iter().map(|&input| match input {
            Input::Shared(shared) => Expression::Shared(shared),
            Input::Text => Expression::TokenText,
            Input::Token => Expression::Token,
            _ => argument(input),
        });
        Call { function, arguments: arguments.collect() }
    }

    /// A call of code that is no rule's action, and so can only ask for `@$`.
    pub fn call_at(&self, function: FunctionId, span: Expression) -> Call {
        self.call(function, |input| {
            debug_assert_eq!(input, Input::ResultSpan);
            span.clone()
        })
    }
}

/// The `$n` and `@n` of a rule's action.
fn symbol_inputs(grammar: &Grammar, values: &Values, id: ProductionId, body: &Body) -> Vec<Input> {
    let right = &grammar.productions[id].right;
    let mut inputs = Vec::new();
    for position in body.values() {
        inputs.push(Input::Value(position, values.type_of[right[position - 1].symbol]));
    }
    for position in body.values_in_place() {
        let stack = values.depths.get(&(id, position)).map(|&(stack, _)| stack);
        inputs.push(Input::Place(position, stack));
    }
    inputs.extend(body.spans().map(Input::Span));
    inputs
}

fn token_output(
    grammar: &Grammar,
    values: &Values,
    token: Option<SymbolId>,
    body: &Body,
) -> Output {
    let Some(token) = token else { return Output::Value(None) };
    let value_type: Option<TypeId> = values.type_of[token];
    let is_declared = grammar.symbols[token].tag.is_some() || grammar.settings.value_type.is_some();
    match value_type {
        Some(_) if !is_declared && !body.uses(Variable::Result) => Output::TextOrNothing,
        _ => Output::Value(value_type),
    }
}
