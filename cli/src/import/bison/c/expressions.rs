//! Parses expressions, by precedence climbing. `None` means that the tokens are no expression.

use std::collections::HashMap;

use super::ast::{Assignment, Call, Expression, Variable};
use super::token::{Token, group_length, is_word, number, string_bytes};

/// All that walks a tree recurses. So these bound nesting, and the operators of one expression.
const DEPTH: usize = 100;
const OPERATORS: usize = 400;

/// From the loosest to the tightest.
const BINARY: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const COMPOUND: [&str; 10] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];

pub struct Parser<'a> {
    pub(super) rest: &'a [Token],
    pub(super) locals: Vec<Token>,
    pub(super) scope: HashMap<Token, usize>,
    pub(super) statics: Vec<Variable>,
    depth: usize,
    pub(super) operators: usize,
}

impl<'a> Parser<'a> {
    pub fn new(rest: &'a [Token]) -> Self {
        let (locals, scope, statics) = Default::default();
        Self { rest, locals, scope, statics, depth: 0, operators: 0 }
    }

    /// Past the end, a token is empty.
    pub(super) fn peek(&self, ahead: usize) -> &'a str {
        self.rest.get(ahead).map_or("", |token| token)
    }

    pub(super) fn advance(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek(0) == token;
        self.advance(is_next.into());
        is_next
    }

    pub(super) fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    pub(super) fn skip_group(&mut self) {
        self.advance(group_length(self.rest));
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = if self.depth <= DEPTH { parse(self) } else { None };
        self.depth -= 1;
        result
    }

    fn count_operator(&mut self) -> Option<()> {
        self.operators += 1;
        (self.operators <= OPERATORS).then_some(())
    }

    /// One that is not part of another.
    pub fn full_expression(&mut self) -> Option<Expression> {
        self.operators = 0;
        self.expression()
    }

    fn expression(&mut self) -> Option<Expression> {
        let mut left = self.assignment()?;
        while self.eat(",") {
            self.count_operator()?;
            left = Expression::Binary(",", left.into(), self.assignment()?.into());
        }
        Some(left)
    }

    pub(super) fn assignment(&mut self) -> Option<Expression> {
        let left = self.binary(0)?;
        if self.eat("?") {
            self.count_operator()?;
            let yes = self.nested(Self::expression)?;
            self.expect(":")?;
            return Some(Expression::Conditional(
                [left, yes, self.nested(Self::assignment)?].into(),
            ));
        }
        let Some(written) = self.peek(0).strip_suffix('=') else { return Some(left) };
        self.advance(1);
        self.count_operator()?;
        let operator = COMPOUND.into_iter().find(|it| *it == written);
        Some(Expression::assign(left, operator, self.nested(Self::assignment)?))
    }

    fn binary(&mut self, loosest: usize) -> Option<Expression> {
        let mut left = self.nested(Self::unary)?;
        while let Some((level, operator)) = binary_operator(self.peek(0))
            && level >= loosest
        {
            self.advance(1);
            self.count_operator()?;
            let right = self.nested(|it| it.binary(level + 1))?;
            let truth = |it| Expression::Unary("!", Expression::Unary("!", Box::new(it)).into());
            left = match operator {
                "&&" => Expression::Conditional([left, truth(right), Expression::Number(0)].into()),
                "||" => Expression::Conditional([left, Expression::Number(1), truth(right)].into()),
                _ => Expression::Binary(operator, left.into(), right.into()),
            };
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expression> {
        let first = self.peek(0);
        if let Some(length) = self.cast_length() {
            self.advance(length);
            return self.nested(Self::unary);
        }
        let prefixes = ["!", "-", "~", "&", "*", "+", "++", "--", "sizeof", "new", "BEGIN"];
        let Some(operator) = prefixes.into_iter().find(|it| *it == first) else {
            return self.postfix();
        };
        if operator == "new" && !is_word(self.peek(1)) {
            return self.postfix();
        }
        self.advance(1);
        self.count_operator()?;
        if operator == "sizeof" && self.cast_length().is_some() {
            // Sizes only serve to count the rows of tables, so every element has the size 1.
            self.skip_group();
            return Some(Expression::Number(1));
        }
        let operand = self.nested(Self::unary)?;
        Some(match (operator, operand) {
            ("+" | "new", operand) => operand,
            ("*", operand) => Expression::Index(operand.into(), Expression::Number(0).into()),
            ("&", Expression::Index(array, index)) => Expression::Binary("+", array, index),
            ("++" | "--", operand) => {
                Expression::assign(operand, Some(&operator[1..]), Expression::Number(1))
            }
            ("sizeof", Expression::String(text)) => Expression::Number(text.len() as i64 + 1),
            ("BEGIN", operand) => Expression::call(operator, vec![operand]),
            (_, operand) => Expression::Unary(operator, operand.into()),
        })
    }

    fn postfix(&mut self) -> Option<Expression> {
        let mut left = self.primary()?;
        loop {
            let operator = self.peek(0);
            if !matches!(operator, "[" | "(" | "." | "->" | "++" | "--") {
                return Some(left);
            }
            self.advance(1);
            self.count_operator()?;
            left = match operator {
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    Expression::Index(left.into(), index.into())
                }
                "(" => call(left, self.arguments(")")?),
                "." | "->" => Expression::Member(left.into(), self.name()?),
                _ => {
                    let operator = Some(if operator == "++" { "+" } else { "-" });
                    let value = Expression::Number(1);
                    let step = Assignment { target: left, operator, value, is_postfix: true };
                    Expression::Assign(step.into())
                }
            };
        }
    }

    pub(super) fn arguments(&mut self, closer: &str) -> Option<Vec<Expression>> {
        let mut arguments = Vec::new();
        while !self.eat(closer) {
            let start = self.rest;
            match self.assignment() {
                Some(argument) if [",", closer].contains(&self.peek(0)) => arguments.push(argument),
                _ if self.operators > OPERATORS => return None,
                // A macro from elsewhere may take a type.
                _ => {
                    self.rest = start;
                    self.advance(self.type_length(0).filter(|&length| length > 0)?);
                    arguments.push(Expression::Unknown);
                }
            }
            self.eat(",");
        }
        Some(arguments)
    }

    fn primary(&mut self) -> Option<Expression> {
        let first = self.peek(0);
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Some(inner);
        }
        if first.starts_with('"') {
            let mut bytes = Vec::new();
            while self.peek(0).starts_with('"') {
                bytes.extend(string_bytes(self.peek(0))?);
                self.advance(1);
            }
            return Some(Expression::String(bytes.into()));
        }
        if is_word(first) || first == "::" {
            return self.named();
        }
        self.advance(self.opaque_length()?);
        Some(number(first).map_or(Expression::Unknown, Expression::Number))
    }

    /// The length of a number, a lambda, a list, or one of Bison's `$` and `@`.
    fn opaque_length(&self) -> Option<usize> {
        let (first, second) = (self.peek(0), self.peek(1));
        match first.as_bytes().first()? {
            b'0'..=b'9' if second == "." => Some(2 + usize::from(number(self.peek(2)).is_some())),
            b'$' if second == "<" => Some(2 + self.template_length(1)?),
            b'0'..=b'9' | b'\'' | b'$' => Some(1),
            b'@' => Some(2),
            b'{' => Some(group_length(self.rest)),
            b'[' => {
                let body = self.rest.iter().take(100).position(|token| &**token == "{")?;
                Some(body + group_length(&self.rest[body..]))
            }
            _ => None,
        }
    }

    fn named(&mut self) -> Option<Expression> {
        let is_scoped = self.peek(0) == "::" || self.peek(1) == "::";
        let name = self.name()?;
        if self.eat("{") {
            return Some(Expression::call(&name, self.arguments("}")?));
        }
        Some(match (&*name, self.scope.get(&name)) {
            (_, Some(&local)) if !is_scoped => Expression::Local(local),
            _ => Expression::Name(name),
        })
    }

    /// The last part of a name that may have scopes and template arguments.
    fn name(&mut self) -> Option<Token> {
        self.eat("::");
        loop {
            let name = self.rest.first().filter(|it| is_word(it))?;
            self.advance(1);
            if let Some(length) = self.template_length(0)
                && matches!(self.peek(length), "(" | "::" | "{")
            {
                self.advance(length);
            }
            if !self.eat("::") {
                return Some(name.clone());
            }
        }
    }
}

fn binary_operator(token: &str) -> Option<(usize, &'static str)> {
    let mut levels = BINARY.iter().enumerate();
    levels.find_map(|(level, all)| Some((level, *all.iter().find(|it| **it == token)?)))
}

fn call(callee: Expression, arguments: Vec<Expression>) -> Expression {
    match callee {
        Expression::Name(name) => Expression::Call(Call { name, receiver: None, arguments }),
        Expression::Member(receiver, name) => {
            Expression::Call(Call { name, receiver: Some(receiver), arguments })
        }
        _ => Expression::call("(*function)", arguments),
    }
}
