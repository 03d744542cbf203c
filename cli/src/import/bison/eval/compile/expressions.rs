//! The instructions of an expression leave one value on the stack.

use super::{Compiler, Instruction};
use crate::import::bison::c::Token;
use crate::import::bison::c::ast::{Assignment, Call, Expression};
use crate::import::bison::eval::builtin::Builtin;
use crate::import::bison::eval::slice::{self, Callee, Place};
use crate::import::bison::eval::value::Value;

impl Compiler<'_, '_> {
    pub(super) fn expression_statement(&mut self, expression: &Expression) {
        match expression {
            Expression::Name(name) if self.slice.is_unknown_macro(expression) => {
                self.emit(Instruction::UnknownMacro(name.clone(), 0));
            }
            Expression::Call(call) if self.slice.is_unknown_macro(expression) => {
                self.all(&call.arguments);
                self.emit(Instruction::UnknownMacro(call.name.clone(), call.arguments.len()));
            }
            _ => {
                self.expression(expression);
                self.emit(Instruction::Pop);
            }
        }
    }

    pub(super) fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Number(number) => self.push(Value::Number(*number)),
            Expression::String(text) => self.push(Value::String(text.clone())),
            Expression::Local(local) => self.emit(Instruction::LoadLocal(*local)),
            Expression::Name(name) => self.name(name),
            Expression::Member(_, name) if Builtin::of_name(name).is_some() => self.name(name),
            Expression::Member(inner, name) => {
                self.expression(inner);
                self.emit(Instruction::Member(name.clone()));
            }
            Expression::Index(array, index) => self.operation(array, index, Instruction::Index),
            Expression::Binary(operator, left, right) => {
                self.operation(left, right, Instruction::Binary(operator));
            }
            Expression::Unary("!", operand) => {
                self.operation(operand, &Expression::Number(0), Instruction::Binary("=="));
            }
            // Whoever has the address can assign the variable.
            Expression::Unary("&", target) => {
                self.push(Value::unknown(""));
                self.store(target);
            }
            Expression::Unary(operator, operand) => {
                self.expression(operand);
                self.emit(Instruction::Unary(operator));
            }
            Expression::Conditional(parts) => {
                let (otherwise, end) = (self.label(), self.label());
                self.jump_unless(&parts[0], otherwise);
                self.expression(&parts[1]);
                self.emit(Instruction::Jump(end));
                self.place(otherwise);
                self.expression(&parts[2]);
                self.place(end);
            }
            Expression::Assign(assignment) => self.assignment(assignment),
            Expression::Call(call) => self.call(call),
            Expression::List(all) => {
                for element in all {
                    self.expression(element);
                    self.emit(Instruction::Pop);
                }
                self.push(Value::unknown(""));
            }
            Expression::Unknown => self.push(Value::unknown("")),
        }
    }

    fn push(&mut self, value: Value) {
        self.emit(Instruction::Push(value));
    }

    fn all(&mut self, all: &[Expression]) {
        for expression in all {
            self.expression(expression);
        }
    }

    fn operation(&mut self, left: &Expression, right: &Expression, instruction: Instruction) {
        self.expression(left);
        self.expression(right);
        self.emit(instruction);
    }

    fn name(&mut self, name: &Token) {
        let reports = (&**name == "cerr").then_some(Builtin::Report);
        if let Some(builtin) = Builtin::of_name(name).or(reports) {
            return self.emit(Instruction::Builtin(builtin, name.clone(), 0));
        }
        let body = &self.slice.bodies[self.body];
        let known =
            self.names.entry(name.clone()).or_insert_with(|| self.constants.value(name, body));
        let instruction =
            known.clone().map_or(Instruction::LoadGlobal(name.clone()), Instruction::Push);
        self.emit(instruction);
    }

    fn needed_place(&self, target: &Expression) -> Option<Place> {
        slice::place(self.body, target).filter(|place| self.slice.needed.contains(place))
    }

    fn store(&mut self, target: &Expression) {
        match self.needed_place(target) {
            Some(Place::Local(_, local)) => self.emit(Instruction::StoreLocal(local)),
            Some(Place::Global(name)) => self.emit(Instruction::StoreGlobal(name)),
            None => {}
        }
    }

    fn assignment(&mut self, assignment: &Assignment) {
        let Assignment { target, operator, value, is_postfix } = assignment;
        if let Expression::Index(array, index) = target {
            self.operation(index, array, Instruction::StoreElement);
            self.emit(Instruction::Pop);
            return self.expression(value);
        }
        match (operator, self.needed_place(target)) {
            (None, _) => self.expression(value),
            (Some(_), None) => {
                self.expression(value);
                self.emit(Instruction::Pop);
                return self.push(Value::unknown(""));
            }
            (Some(operator), Some(_)) => {
                self.expression(target);
                if *is_postfix {
                    self.emit(Instruction::Copy);
                }
                self.expression(value);
                self.emit(Instruction::Binary(operator));
            }
        }
        let step = match value {
            Expression::Binary(step, left, _)
                if self.needed_place(left) == self.needed_place(target) =>
            {
                Some(*step)
            }
            _ => *operator,
        };
        if let (Some(step), Some(place)) = (step, self.needed_place(target)) {
            let global = if let Place::Global(name) = place { Some(name) } else { None };
            self.code.counts_down |= step == "-";
            self.emit(Instruction::Count { global, is_down: step == "-" });
        }
        self.store(target);
        if *is_postfix {
            self.emit(Instruction::Pop);
        }
    }

    fn call(&mut self, call: &Call) {
        let (name, mut count) = (call.name.clone(), call.arguments.len());
        // C++ makes a token with a function that Bison has named after it.
        let made =
            name.strip_prefix("make_").and_then(|it| self.constants.vocabulary.unprefixed(it));
        let callee = self.slice.callee(call);
        // The lexer may wrap it in a function of the same name.
        if let Some(token) = made
            && !matches!(callee, Callee::Function(body) if body != self.body)
        {
            return self.push(Value::Number(token));
        }
        match callee {
            Callee::Function(body) => {
                self.all(&call.arguments);
                self.emit(Instruction::Call(body, name, count));
            }

            Callee::Builtin(builtin @ (Builtin::Stop | Builtin::Report)) => {
                self.emit(Instruction::Builtin(builtin, name, 0));
            }
            Callee::Builtin(Builtin::Input) => {
                self.code
                    .instructions
                    .extend([Instruction::Join, Instruction::Builtin(Builtin::Input, name, 0)]);
            }
            Callee::Builtin(builtin) => {
                if let Some(receiver) = call.receiver.as_ref().filter(|_| !builtin.steers_lexer()) {
                    self.expression(receiver);
                    count += 1;
                }
                self.all(&call.arguments);
                self.emit(Instruction::Builtin(builtin, name, count));
            }
            Callee::Presumed(builtin, condition) => {
                self.doubt(format!(
                    "`{name}` is not defined, and is taken to change the start condition"
                ));
                self.push(Value::Number(condition.unwrap_or(0) as i64));
                self.emit(Instruction::Builtin(builtin, name, 1));
            }
            Callee::Unknown => {
                self.all(&call.arguments);
                self.emit(Instruction::CallUnknown(name, count));
            }
        }
    }
}
