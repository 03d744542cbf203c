//! The statements that reduce by a rule: pop the values, run the actions, push the result.

use std::ops::Range;

use super::Emitter;
use super::actions::Site;
use crate::collections::SortedMap;
use crate::grammar::{Action, ProductionId, Rule, Step};
use crate::values::{Body, Evaluation, TypeId};

/// A symbol of a production, while its rule is being written.
struct Operand {
    /// `None` if it has no value, or none that is read.
    value: Option<String>,
    /// The symbols of the rule that it covers.
    range: Range<usize>,
}

impl Operand {
    fn expression(&self) -> String {
        self.value.clone().unwrap_or_else(|| "()".to_owned())
    }
}

impl Emitter<'_> {
    pub(super) fn statements(&self, rule: &Rule) -> Vec<String> {
        let name = |position: usize| format!("value_{}", position + 1);
        let stack_at = |position: usize| self.values.stack_of(rule.right[position]);
        let (mut statements, mut operands) = (Vec::new(), Vec::<Operand>::new());
        for step in &rule.recipe {
            let operand = match step {
                &Step::Take(position) => Operand {
                    value: stack_at(position).map(|_| name(position)),
                    range: position..position + 1,
                },
                Step::Apply(id, range) => {
                    let arguments = operands
                        .split_off(operands.len() - self.grammar.productions[*id].right.len());
                    let value =
                        self.apply(*id, &arguments, range, rule.right.len(), &mut statements);
                    Operand { value, range: range.clone() }
                }
            };
            operands.push(operand);
        }

        let result =
            self.values.stack_of(rule.left).zip(operands.pop().and_then(|operand| operand.value));
        // A result that is already the lowest of the rule's values on its stack stays there.
        let staying =
            result.as_ref().filter(|_| statements.is_empty()).and_then(|(stack, value)| {
                (0..rule.right.len())
                    .find(|&position| stack_at(position) == Some(*stack))
                    .filter(|&lowest| name(lowest) == *value)
            });
        let popped = (0..rule.right.len()).rev().filter(|&position| Some(position) != staying);
        let pops = popped.filter_map(|position| {
            Some(format!("let {} = pop(&mut self.stack_{});", name(position), stack_at(position)?))
        });
        let push = result
            .filter(|_| staying.is_none())
            .map(|(stack, value)| format!("self.stack_{stack}.push({value});"));
        pops.chain(statements).chain(push).collect()
    }

    /// The expression for a production's value. `length` is that of the rule that it is part of.
    fn apply(
        &self,
        id: ProductionId,
        arguments: &[Operand],
        range: &Range<usize>,
        length: usize,
        statements: &mut Vec<String>,
    ) -> Option<String> {
        let production = &self.grammar.productions[id];
        let is_kept = self.values.stack_of(production.left.symbol).is_some();
        let argument = |index: usize| arguments[index].expression();
        let value = match (self.values.evaluations[id].as_ref()?, production.action) {
            (Evaluation::Code(body), _) => {
                let call = self.action_call(id, body, arguments, range, length, statements);
                let name = format!("result_{}", statements.len());
                statements.push(if is_kept {
                    format!("let {name} = {call};")
                } else {
                    format!("{call};")
                });
                name
            }
            _ if !is_kept => return None,
            (&Evaluation::Forward(index), _) => argument(index),
            (_, Action::Absent) => "None".to_owned(),
            (_, Action::Present) => format!("Some({})", argument(0)),
            (_, Action::EmptyList) => "Vec::new()".to_owned(),
            (_, Action::FirstElement) => format!("runtime::appended(Vec::new(), {})", argument(0)),
            (_, Action::NextElement) => {
                format!("runtime::appended({}, {})", argument(0), argument(arguments.len() - 1))
            }
            (_, Action::Tuple) => {
                match &arguments.iter().filter_map(|it| it.value.as_deref()).collect::<Vec<_>>()[..]
                {
                    [only] => only.to_string(),
                    parts => format!("({})", parts.join(", ")),
                }
            }
            (_, Action::Default | Action::Code(_)) => return None,
        };
        is_kept.then_some(value)
    }

    fn action_call(
        &self,
        id: ProductionId,
        body: &Body,
        operands: &[Operand],
        range: &Range<usize>,
        length: usize,
        statements: &mut Vec<String>,
    ) -> String {
        let mut arguments: Vec<String> =
            body.values().map(|position| operands[position - 1].expression()).collect();
        let mut depths: SortedMap<TypeId, Vec<usize>> = SortedMap::new();
        for position in body.values_in_place() {
            arguments.push(self.values.depths.get(&(id, position)).map_or(
                "&mut ()".to_owned(),
                |&(stack, depth)| {
                    depths.push(stack, depth);
                    format!("place_{stack}_{depth}")
                },
            ));
        }
        for (stack, depths) in depths {
            let binding = |depth: usize| {
                if depths.contains(&depth) {
                    format!("place_{stack}_{depth}")
                } else {
                    "_".to_owned()
                }
            };
            let bindings: Vec<String> =
                (0..=depths.iter().copied().max().unwrap_or(0)).rev().map(binding).collect();
            statements.push(format!(
                "let [.., {}] = &mut self.stack_{stack}[..] else {{ runtime::missing_value() }};",
                bindings.join(", ")
            ));
        }

        let span_of =
            |range: &Range<usize>| format!("context.span({}, {})", range.len(), length - range.end);
        let mid_rule = self.grammar.productions[id].mid_rule;
        arguments.extend(body.spans().map(|position| match mid_rule {
            None if position >= 1 => span_of(&operands[position as usize - 1].range),
            _ => format!(
                "context.span(1, {})",
                mid_rule.map_or(length, |it| it.position) as isize - position
            ),
        }));
        self.call(
            &format!("rule_{id}"),
            body,
            arguments,
            Site { scanner: "self.scanner", span: &span_of(range) },
        )
    }
}
