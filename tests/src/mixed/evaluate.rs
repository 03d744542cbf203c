//! Runs the model's actions on a derivation, with one stack for all types, as Yacc would.

use zubr_runtime::Span;

use super::inputs::Word;
use super::model::{Action, Form, Grammar, Read, Rule, Type};
use super::readings::{Reading, Step};
use super::values::{Part, Value};
use crate::random::Symbol;

/// Where the tokens are. Those after the words are ends, at `end`.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub words: &'a [Word],
    pub end: usize,
}

impl Places<'_> {
    pub fn token(self, position: usize) -> Span {
        self.words.get(position).map_or(Span::new(self.end, self.end), |word| word.span)
    }

    pub fn stretch(self, start: usize, end: usize) -> Span {
        let last = end.checked_sub(1).map_or(0, |last| self.token(last).end);
        Span::new(if start == end { last } else { self.token(start).start }, last)
    }
}

/// The value of a derivation, and the nodes of its actions in the order in which they run.
pub fn evaluate(grammar: &Grammar, places: Places, reading: &Reading) -> (Value, Vec<Value>) {
    let mut machine = Machine { grammar, places, stack: Vec::new(), log: Vec::new() };
    (machine.evaluate(reading, &mut Vec::new()), machine.log)
}

struct Machine<'a> {
    grammar: &'a Grammar,
    places: Places<'a>,
    stack: Vec<(Value, Span)>,
    log: Vec<Value>,
}

impl Machine<'_> {
    /// An inlined action goes to `waiting`, until the rule that it is in is reduced.
    fn evaluate(&mut self, reading: &Reading, waiting: &mut Vec<Value>) -> Value {
        match &reading.step {
            Step::Open(_) => unreachable!("the derivation is whole"),
            &Step::Token(it) if self.grammar.type_of(Symbol::Terminal(it)) == Type::None => {
                Value::Unit
            }
            Step::Token(_) => self.places.words[reading.start].text.value(),
            Step::Merged(all) => Value::merged(all.iter().map(|it| self.evaluate(it, waiting))),
            Step::Rule(rule, parts) => {
                let (rule, base) = (&self.grammar.rules[*rule], self.stack.len());
                let mut actions = Vec::new();
                for part in parts {
                    let value = self.evaluate(part, &mut actions);
                    self.stack.push((value, self.places.stretch(part.start, part.end)));
                }
                let value = self.act(rule, base, self.places.stretch(reading.start, reading.end));
                self.stack.truncate(base);
                if let Action::Record(_) = rule.action {
                    actions.push(value.clone());
                }
                let left = &self.grammar.nonterminals[rule.left];
                if left.is_inline {
                    waiting.extend(actions);
                } else {
                    self.log.extend(actions);
                }
                if left.value == Type::None { Value::Unit } else { value }
            }
        }
    }

    /// The rule's symbols are on the stack from `base` on.
    fn act(&self, rule: &Rule, base: usize, span: Span) -> Value {
        let mut values: Vec<Value> = self.stack[base..].iter().map(|it| it.0.clone()).collect();
        match &rule.action {
            Action::Default => values.into_iter().next().unwrap_or(Value::Unit),
            Action::Pass(position) => values.remove(position - 1),
            Action::List => Value::List(values.into()),
            Action::Append => {
                let Value::List(list) = &values[0] else {
                    unreachable!("a list is left-recursive")
                };
                Value::List(list.iter().chain(values.last()).cloned().collect())
            }
            Action::Tuple => {
                values.retain(|value| *value != Value::Unit);
                if values.len() == 1 { values.remove(0) } else { Value::List(values.into()) }
            }
            Action::Record(record) => {
                let first = match self.grammar.nonterminals[rule.left].form {
                    Form::MidRule(before) => base - before,
                    _ => base,
                };
                let at = |position: isize| &self.stack[(first as isize + position - 1) as usize];
                let parts = record.reads.iter().map(|&read| match read {
                    Read::Value(position) => at(position).0.clone(),
                    Read::Span(position) => at(position).1.value(),
                    Read::WholeSpan => span.value(),
                });
                Value::Node(record.label, parts.collect())
            }
        }
    }
}
