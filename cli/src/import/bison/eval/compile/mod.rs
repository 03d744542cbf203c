//! Turns the statements that matter into instructions for a stack machine.

mod expressions;

use std::collections::HashMap;

use super::builtin::Builtin;
use super::slice::{self, Slice};
use super::value::{Constants, Value};
use crate::import::bison::c::Token;
use crate::import::bison::c::ast::{Expression, Loop, Relevance, Statement, StatementKind};

pub enum Instruction {
    Push(Value),
    Pop,
    Copy,
    LoadLocal(usize),
    LoadGlobal(Token),
    /// The stores leave the value on the stack.
    StoreLocal(usize),
    StoreGlobal(Token),
    /// An element of the array on the stack is assigned.
    StoreElement,
    Member(Token),
    Index,
    Unary(&'static str),
    Binary(&'static str),
    /// The value on the stack is the new one of a counter, which may be a global variable.
    Count {
        global: Option<Token>,
        is_down: bool,
    },
    /// Jumps name labels.
    Jump(usize),
    JumpUnless(usize),
    /// Calls have the name, and the number of their arguments.
    Call(usize, Token, usize),
    Builtin(Builtin, Token, usize),
    CallUnknown(Token, usize),
    /// A statement that is a macro from elsewhere.
    UnknownMacro(Token, usize),
    /// Runs that are about to read input are joined here.
    Join,
    Doubt(String),
    Return,
    /// The end of the body, without a `return`.
    Leave,
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The place of each label.
    pub labels: Vec<usize>,
    pub local_count: usize,
    /// Some local variable is counted down, as a depth is and a length is not.
    pub counts_down: bool,
}

struct Compiler<'a, 'c> {
    slice: &'a Slice<'a>,
    constants: &'a mut Constants<'c>,
    body: usize,
    code: Code,
    breaks: usize,
    continues: usize,
    /// Those of the innermost switch, with their labels.
    cases: Vec<(&'a [Expression], usize)>,
    named_labels: HashMap<Token, usize>,
    names: HashMap<Token, Option<Value>>,
}

/// The label at the end of a body. One that is never placed is there too.
const END: usize = 0;

pub fn compile(slice: &Slice<'_>, constants: &mut Constants<'_>) -> Vec<Code> {
    let mut all = Vec::new();
    for (index, body) in slice.bodies.iter().enumerate() {
        let code =
            Code { local_count: body.locals.len(), labels: vec![usize::MAX], ..Code::default() };
        let (cases, named_labels, names) = Default::default();
        let mut compiler = Compiler {
            slice,
            constants,
            body: index,
            code,
            breaks: END,
            continues: END,
            cases,
            named_labels,
            names,
        };
        if slice.is_incomplete {
            compiler.doubt("the code nests too deeply to follow all of it".to_owned());
        }
        compiler.statement(&body.statement);
        let mut code = compiler.code;
        for label in &mut code.labels {
            *label = code.instructions.len().min(*label);
        }
        code.instructions.push(Instruction::Leave);
        all.push(code);
    }
    all
}

impl Code {
    /// For each local variable, whether its value at this place can still be read.
    pub fn live_locals(&self, start: usize) -> Vec<bool> {
        let is_live = |local: usize| {
            let (mut pending, mut seen) = (vec![start], vec![false; self.instructions.len()]);
            while let Some(place) = pending.pop() {
                match self.instructions[place] {
                    _ if std::mem::replace(&mut seen[place], true) => {}
                    Instruction::LoadLocal(loaded) if loaded == local => return true,
                    Instruction::StoreLocal(stored) if stored == local => {}
                    Instruction::Return | Instruction::Leave => {}
                    Instruction::Jump(label) => pending.push(self.labels[label]),
                    Instruction::JumpUnless(label) => {
                        pending.extend([self.labels[label], place + 1])
                    }
                    _ => pending.push(place + 1),
                }
            }
            false
        };
        (0..self.local_count).map(is_live).collect()
    }
}

impl<'a> Compiler<'a, '_> {
    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    fn doubt(&mut self, message: String) {
        self.emit(Instruction::Doubt(message));
    }

    fn label(&mut self) -> usize {
        self.code.labels.push(usize::MAX);
        self.code.labels.len() - 1
    }

    fn place(&mut self, label: usize) {
        self.code.labels[label] = self.code.instructions.len();
    }

    fn named_label(&mut self, name: &Token) -> usize {
        let fresh = self.label();
        *self.named_labels.entry(name.clone()).or_insert(fresh)
    }

    fn statement(&mut self, statement: &'a Statement) {
        if statement.relevance.get() == Relevance::None {
            return;
        }
        match &statement.kind {
            StatementKind::Expression(expression) => self.expression_statement(expression),
            StatementKind::Block(all) => {
                for inner in all {
                    self.statement(inner);
                }
            }
            StatementKind::If(arms) => {
                let end = self.label();
                for (condition, arm) in arms {
                    let next = self.label();
                    self.jump_unless(condition, next);
                    self.statement(arm);
                    self.emit(Instruction::Jump(end));
                    self.place(next);
                }
                self.place(end);
            }
            StatementKind::Loop(repeated) => self.repeat(repeated),
            StatementKind::Switch(value, body) => self.switch(value, body),
            StatementKind::Case(values) => {
                let label = self.label();
                self.place(label);
                self.cases.push((values, label));
            }
            StatementKind::Label(name) => {
                let label = self.named_label(name);
                self.place(label);
            }
            StatementKind::Goto(name) => self.goto(name),
            StatementKind::Break => self.emit(Instruction::Jump(self.breaks)),
            StatementKind::Continue => self.emit(Instruction::Jump(self.continues)),
            StatementKind::Return(value) => {
                self.expression(value.as_ref().unwrap_or(&Expression::Unknown));
                self.emit(Instruction::Return);
            }
            StatementKind::Unreadable(tokens) => {
                let word = slice::steering_word(tokens).map_or("", |word| word);
                self.doubt(format!("a statement with `{word}` cannot be read"));
                if tokens.first().is_some_and(|first| &**first == "return") {
                    self.emit(Instruction::Push(Value::unknown("")));
                    self.emit(Instruction::Return);
                }
            }
        }
    }

    fn goto(&mut self, name: &Token) {
        if !has_label(&self.slice.bodies[self.body].statement, name) {
            self.doubt(format!("`goto {name}` leads out of the action, and is not followed"));
        }
        let label = self.named_label(name);
        self.emit(Instruction::Jump(label));
    }

    fn jump_unless(&mut self, condition: &Expression, label: usize) {
        self.expression(condition);
        self.emit(Instruction::JumpUnless(label));
    }

    fn repeat(&mut self, repeated: &'a Loop) {
        let (start, outer) = (self.label(), (self.breaks, self.continues));
        (self.breaks, self.continues) = (self.label(), self.label());
        self.place(start);
        if repeated.tests_first {
            self.jump_unless(&repeated.condition, self.breaks);
        }
        self.statement(&repeated.body);
        self.place(self.continues);
        self.expression(&repeated.step);
        self.emit(Instruction::Pop);
        if !repeated.tests_first {
            self.jump_unless(&repeated.condition, self.breaks);
        }
        self.emit(Instruction::Jump(start));
        self.place(self.breaks);
        (self.breaks, self.continues) = outer;
    }

    /// The tests come after the body, since only then are its cases known.
    fn switch(&mut self, value: &Expression, body: &'a Statement) {
        let (tests, end, local) = (self.label(), self.label(), self.code.local_count);
        self.code.local_count += 1;
        self.expression(value);
        self.code.instructions.extend([
            Instruction::StoreLocal(local),
            Instruction::Pop,
            Instruction::Jump(tests),
        ]);
        let outer = (std::mem::replace(&mut self.breaks, end), std::mem::take(&mut self.cases));
        self.statement(body);
        self.emit(Instruction::Jump(end));
        self.place(tests);
        let mut default = end;
        for (values, label) in std::mem::take(&mut self.cases) {
            let next = self.label();
            let operators = if values.len() == 1 { &["=="][..] } else { &[">=", "<="] };
            for (value, operator) in values.iter().zip(operators) {
                self.emit(Instruction::LoadLocal(local));
                self.expression(value);
                self.code
                    .instructions
                    .extend([Instruction::Binary(operator), Instruction::JumpUnless(next)]);
            }
            if values.is_empty() {
                default = label;
            } else {
                self.emit(Instruction::Jump(label));
            }
            self.place(next);
        }
        self.emit(Instruction::Jump(default));
        self.place(end);
        (self.breaks, self.cases) = outer;
    }
}

fn has_label(statement: &Statement, name: &Token) -> bool {
    match &statement.kind {
        StatementKind::Label(label) => label == name,
        StatementKind::Block(all) => all.iter().any(|it| has_label(it, name)),
        StatementKind::If(arms) => arms.iter().any(|(_, it)| has_label(it, name)),
        StatementKind::Loop(it) => has_label(&it.body, name),
        StatementKind::Switch(_, it) => has_label(it, name),
        _ => false,
    }
}
