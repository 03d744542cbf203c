//! Parses statements. One that cannot be read is kept as its tokens, and reading goes on after it.

use super::ast::{Body, Expression, Loop, Statement, StatementKind};
use super::declarations::is_keyword;
use super::expressions::Parser;
use super::token::{Token, is_word};

pub fn parse_body(parameters: &[Token], tokens: &[Token]) -> Body {
    let mut parser = Parser::new(tokens);
    for name in parameters {
        parser.declare(name);
    }
    let mut statements = Vec::new();
    while !parser.rest.is_empty() {
        if !parser.eat("}") {
            statements.push(parser.statement());
        }
    }
    let statement = StatementKind::Block(statements).into();
    Body { statement, locals: parser.locals, statics: parser.statics }
}

impl Parser<'_> {
    pub(super) fn declare(&mut self, name: &Token) -> usize {
        self.scope.insert(name.clone(), self.locals.len());
        self.locals.push(name.clone());
        self.locals.len() - 1
    }

    /// It takes at least one token, unless the block ends.
    fn statement(&mut self) -> Statement {
        let start = self.rest;
        if let Some(kind) = self.nested(Self::readable_statement) {
            return kind.into();
        }
        self.rest = start;
        while !matches!(self.peek(0), "" | "}") && !self.eat(";") {
            let is_block = self.peek(0) == "{";
            self.skip_group();
            if is_block {
                break;
            }
        }
        StatementKind::Unreadable(start[..start.len() - self.rest.len()].to_vec()).into()
    }

    fn readable_statement(&mut self) -> Option<StatementKind> {
        let first = self.peek(0);
        if !is_keyword(first) && !matches!(first, "{" | "try" | "catch") || first == "BEGIN" {
            return self.simple_statement();
        }
        self.advance(1);
        let kind = match first {
            "{" => return Some(self.block()),
            "if" => return self.if_chain(),
            "for" => return self.for_loop(),
            "try" => return Some(self.statement().kind),
            "catch" => {
                self.skip_group();
                self.skip_group();
                return Some(StatementKind::Block(Vec::new()));
            }
            "switch" => {
                return Some(StatementKind::Switch(self.condition()?, self.statement().into()));
            }
            "while" => {
                let (condition, body) = (self.condition()?, self.statement());
                let step = Expression::Unknown;
                return Some(StatementKind::Loop(
                    Loop { condition, step, body, tests_first: true }.into(),
                ));
            }
            "do" => {
                let body = self.statement();
                self.expect("while")?;
                let (condition, step) = (self.condition()?, Expression::Unknown);
                StatementKind::Loop(Loop { condition, step, body, tests_first: false }.into())
            }
            "case" | "default" => return self.case(),
            "break" => StatementKind::Break,
            "continue" => StatementKind::Continue,
            "goto" => {
                let label = self.rest.first()?.clone();
                self.advance(1);
                StatementKind::Goto(label)
            }
            "return" if self.peek(0) == ";" => StatementKind::Return(None),
            "return" if self.eat("{") => {
                StatementKind::Return(self.arguments("}")?.into_iter().next())
            }
            "return" => StatementKind::Return(Some(self.full_expression()?)),
            "throw" | "delete" | "REJECT" => {
                while first != "REJECT" && !matches!(self.peek(0), "" | "}" | ";") {
                    self.skip_group();
                }
                StatementKind::Expression(Expression::call(first, Vec::new()))
            }
            _ => return None,
        };
        self.end()?;
        Some(kind)
    }

    /// A macro from elsewhere may have the semicolon in it.
    fn end(&mut self) -> Option<()> {
        let next = self.peek(0);
        (self.eat(";") || matches!(next, "" | "{" | "}") || is_word(next)).then_some(())
    }

    fn block(&mut self) -> StatementKind {
        let (mut statements, outer) = (Vec::new(), self.locals.len());
        while !self.rest.is_empty() && !self.eat("}") {
            statements.push(self.statement());
        }
        // The names that the block has hidden come back.
        for index in outer..self.locals.len() {
            let name = &self.locals[index];
            if self.scope.get(name).is_some_and(|&local| local >= outer) {
                self.scope.remove(name);
                let hidden = self.locals[..outer].iter().rposition(|it| it == name);
                self.scope.extend(hidden.map(|local| (name.clone(), local)));
            }
        }
        StatementKind::Block(statements)
    }

    fn simple_statement(&mut self) -> Option<StatementKind> {
        if self.eat(";") {
            return Some(StatementKind::Block(Vec::new()));
        }
        if is_word(self.peek(0)) && self.peek(1) == ":" {
            let label = self.rest[0].clone();
            self.advance(2);
            return Some(StatementKind::Label(label));
        }
        let expression = self.declaration_or_expression()?;
        self.end()?;
        Some(StatementKind::Expression(expression))
    }

    /// A declaration is the assignments that it makes.
    fn declaration_or_expression(&mut self) -> Option<Expression> {
        let Some(length) = self.specifier_length() else { return self.full_expression() };
        let (mut assignments, first) = (Vec::new(), self.locals.len());
        for (index, variable) in self.declaration(length, true)?.into_iter().enumerate() {
            let is_table =
                matches!(&variable.initial, Some(Expression::List(all)) if all.len() > 1);
            if variable.is_static || is_table {
                self.scope.remove(&variable.name);
                self.statics.push(variable);
                continue;
            }
            let target = Expression::Local(first + index);
            let value = match variable.initial {
                Some(Expression::List(mut one)) => one.pop().unwrap_or(Expression::Number(0)),
                initial => initial.unwrap_or(Expression::Unknown),
            };
            assignments.push(Expression::assign(target, None, value));
        }
        Some(if assignments.len() == 1 {
            assignments.remove(0)
        } else {
            Expression::List(assignments)
        })
    }

    fn condition(&mut self) -> Option<Expression> {
        self.expect("(")?;
        let mut condition = self.declaration_or_expression()?;
        if self.eat(";") {
            condition = Expression::Binary(",", condition.into(), self.full_expression()?.into());
        }
        self.expect(")")?;
        Some(condition)
    }

    fn if_chain(&mut self) -> Option<StatementKind> {
        let mut arms = vec![(self.condition()?, self.statement())];
        while self.eat("else") {
            if !self.eat("if") {
                arms.push((Expression::Number(1), self.statement()));
                break;
            }
            arms.push((self.condition()?, self.statement()));
        }
        Some(StatementKind::If(arms))
    }

    fn for_loop(&mut self) -> Option<StatementKind> {
        self.expect("(")?;
        let mut parts = [const { Expression::Number(1) }; 3];
        if let Some(length) = self.type_length(0).filter(|&it| it > 0 && self.peek(it) == ":") {
            let name = &self.rest[length - 1];
            self.advance(length + 1);
            let range = self.full_expression()?;
            self.expect(")")?;
            parts = self.walk(name, range);
        } else {
            for (part, end) in parts.iter_mut().zip([";", ";", ")"]) {
                if !self.eat(end) {
                    *part = self.declaration_or_expression()?;
                    self.expect(end)?;
                }
            }
        }
        let ([start, condition, step], body) = (parts, self.statement());
        let repeated =
            StatementKind::Loop(Loop { condition, step, body, tests_first: true }.into());
        Some(StatementKind::Block(vec![StatementKind::Expression(start).into(), repeated.into()]))
    }

    /// The three parts of a plain `for` that does as C++'s `for (name : range)`.
    fn walk(&mut self, name: &Token, range: Expression) -> [Expression; 3] {
        use Expression::{Binary, Conditional, Index, Local, Number, Unary};
        let (element, index) = (Local(self.declare(name)), Local(self.declare(&"(index)".into())));
        let has_more =
            Binary("<", index.clone().into(), Unary("sizeof", range.clone().into()).into());
        let load = Expression::assign(element, None, Index(range.into(), index.clone().into()));
        [
            Expression::assign(index.clone(), None, Number(0)),
            Conditional([has_more, Binary(",", load.into(), Number(1).into()), Number(0)].into()),
            Expression::assign(index, Some("+"), Number(1)),
        ]
    }

    fn case(&mut self) -> Option<StatementKind> {
        let mut values = Vec::new();
        while values.len() < 2 && self.peek(0) != ":" {
            values.push(self.full_expression()?);
            self.eat("...");
        }
        self.expect(":")?;
        Some(StatementKind::Case(values))
    }
}
