//! The statements that reduce by a rule: pop the values, run the actions, push the result.
//!
//! A rule's recipe is in postfix order, and is longer where productions were inlined. It is run on
//! a stack of operands, each of which is an expression:
//!
//! ```text
//! e: e op e        recipe   Take(0)  Take(1)  Apply(op)  Take(2)  Apply(e)
//! op: '+'  inline  operands [v1]     [v1 -]   [v1 r0]    [v1 r0 v3]  [r1]
//! ```

use std::mem;
use std::ops::Range;

use super::functions::Functions;
use super::markers;
use crate::collections::{Id, IdMap};
use crate::emit::model::{Arm, Call, Expression, Input, Local, Reduction, StackId, Statement};
use crate::grammar::{Action, Grammar, ProductionId, Rule, Step};
use crate::values::{Evaluation, Values};

/// An arm for each rule, in their order.
pub(super) fn arms(grammar: &Grammar, values: &Values, functions: &Functions<'_>) -> Vec<Arm> {
    let mut arms = Vec::new();
    for (id, rule) in grammar.rules.entries() {
        let mut builder = Builder { grammar, values, functions, rule, statements: Vec::new() };
        // The parser accepts in place of this reduction.
        if !grammar.is_accepting(id) {
            builder.reduce();
        }
        let reduction = Reduction {
            statements: builder.statements,
            length: rule.right.len(),
            left: rule.left.index() - grammar.terminal_count,
        };
        let comment = (!reduction.statements.is_empty()).then(|| grammar.show_rule(id, None));
        arms.push(Arm { rules: vec![id], reduction, comment, is_apart: false });
    }
    arms
}

/// A symbol of a production.
struct Operand {
    /// `None` if it has no value, or none that is read.
    value: Option<Expression>,
    /// The symbols of the rule that it covers.
    range: Range<usize>,
}

impl Operand {
    fn expression(&self) -> Expression {
        self.value.clone().unwrap_or(Expression::UNIT)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    values: &'a Values,
    functions: &'a Functions<'a>,
    rule: &'a Rule,
    statements: Vec<Statement>,
}

impl Builder<'_> {
    fn reduce(&mut self) {
        let (values, rule) = (self.values, self.rule);
        let production = &self.grammar.productions[rule.production];
        let elements = values.open_lists.get(&rule.left).copied();
        let continues_list = elements.is_some()
            && !matches!(production.action, Action::EmptyList | Action::FirstElement);
        for (index, &symbol) in rule.right.iter().enumerate().skip(continues_list.into()).rev() {
            if let Some(&stack) = values.open_lists.get(&symbol) {
                self.statements.push(Statement::CloseList(Local::Value(index), stack));
            } else if let Some(stack) = values.stack_of(symbol) {
                self.statements.push(Statement::Pop(Local::Value(index), stack));
            }
        }
        let mut operands: Vec<Operand> = Vec::new();
        let mut applied = 0;
        let anchors = markers::anchors(self.grammar, rule);
        for (step, &anchor) in rule.recipe.iter().zip(&anchors) {
            let operand = match step {
                &Step::Take(index) => Operand {
                    value: (values.stack_of(rule.right[index]))
                        .map(|_| Expression::Local(Local::Value(index))),
                    range: index..index + 1,
                },
                Step::Apply(id, range) => {
                    let count = self.grammar.productions[*id].right.len();
                    let parts = operands.split_off(operands.len() - count);
                    let value = match anchor {
                        Some(anchor) => Some(Expression::Place(anchor)),
                        None => self.apply(*id, &parts, range, Local::Result(applied)),
                    };
                    applied += 1;
                    Operand { value, range: range.clone() }
                }
            };
            operands.push(operand);
        }
        debug_assert_eq!(operands.len(), 1);
        let Some(Operand { value: Some(mut value), .. }) = operands.pop() else { return };
        // The spans are joined before the result is pushed, so a place has to be read now.
        let late = match &mut value {
            Expression::Appended(_, element) if elements.is_some() => element,
            whole => whole,
        };
        if late.has_place() {
            let result = Local::Result(applied);
            self.statements
                .push(Statement::Let(result, mem::replace(late, Expression::Local(result))));
        }
        if let Some(stack) = elements {
            self.add_to_list(stack, value);
        } else if let Some(stack) = values.stack_of(rule.left) {
            self.statements.push(Statement::Put(stack, value));
        }
    }

    /// Does to an open list what `value` would do to a `Vec`.
    fn add_to_list(&mut self, elements: StackId, value: Expression) {
        match value {
            Expression::EmptyList => self.statements.push(Statement::OpenList(0)),
            Expression::Appended(list, element) => {
                let is_first = *list == Expression::EmptyList;
                let count = if is_first { Statement::OpenList(1) } else { Statement::ExtendList };
                self.statements.extend([count, Statement::Put(elements, *element)]);
            }
            passed_on => debug_assert_eq!(passed_on, Expression::Local(Local::Value(0))),
        }
    }

    /// A production's value, if that is read. An action's value is put in `result`.
    fn apply(
        &mut self,
        id: ProductionId,
        parts: &[Operand],
        range: &Range<usize>,
        result: Local,
    ) -> Option<Expression> {
        let production = &self.grammar.productions[id];
        let is_read = self.values.stack_of(production.left.symbol).is_some();
        match self.values.evaluations[id].as_ref()? {
            Evaluation::Code(_) => {
                let call = self.call_action(id, parts, range);
                let result = is_read.then_some(result);
                self.statements.push(Statement::Call(result, call));
                result.map(Expression::Local)
            }
            &Evaluation::Forward(index) if is_read => Some(parts[index].expression()),
            Evaluation::BuiltIn if is_read => built_in(production.action, parts),
            _ => None,
        }
    }

    fn call_action(&mut self, id: ProductionId, parts: &[Operand], range: &Range<usize>) -> Call {
        let (length, mid_rule) = (self.rule.right.len(), self.grammar.productions[id].mid_rule);
        let span_of = |range: &Range<usize>| Expression::StackSpan {
            count: range.len(),
            above: length - range.end,
        };
        let mut borrowed: IdMap<StackId, Vec<usize>> = IdMap::new();
        let call = self.functions.call(self.functions.of_production[&id], |input| match input {
            Input::Value(position, _) => parts[position - 1].expression(),
            Input::Place(position, _) => match self.values.depths.get(&(id, position)) {
                Some(&(stack, depth)) => {
                    borrowed.or_insert(stack, Vec::new()).push(depth);
                    Expression::Local(Local::Place(stack, depth))
                }
                None => Expression::UnitPlace,
            },
            Input::Span(position @ 1..) if mid_rule.is_none() => {
                span_of(&parts[position as usize - 1].range)
            }
            Input::Span(position) => {
                let top = mid_rule.map_or(length, |mid_rule| mid_rule.position) as isize;
                Expression::StackSpan { count: 1, above: (top - position) as usize }
            }
            _ => span_of(range),
        });
        for (&stack, depths) in &borrowed {
            self.statements.push(Statement::Borrow(stack, depths.clone()));
        }
        call
    }
}

/// The value of a shorthand's production.
fn built_in(action: Action, parts: &[Operand]) -> Option<Expression> {
    let part = |index: usize| Box::new(parts[index].expression());
    Some(match action {
        Action::Absent => Expression::Option(None),
        Action::Present => Expression::Option(Some(part(0))),
        Action::EmptyList => Expression::EmptyList,
        Action::FirstElement => Expression::Appended(Box::new(Expression::EmptyList), part(0)),
        Action::NextElement => Expression::Appended(part(0), part(parts.len() - 1)),
        Action::Tuple => {
            let mut values: Vec<_> = parts.iter().filter_map(|part| part.value.clone()).collect();
            if values.len() == 1 { values.remove(0) } else { Expression::Tuple(values) }
        }
        Action::Default | Action::Code(_) | Action::Place => return None,
    })
}
