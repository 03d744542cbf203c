//! Expressions, by precedence climbing.

use crate::ast::{BinaryOperator, Expression, ExpressionKind, Field, UnaryOperator};
use crate::lexer::Token;
use crate::literal;
use crate::parser::Parser;

const UNARY_LEVEL: u8 = 11;

/// From the loosest to the tightest.
fn level(operator: BinaryOperator) -> u8 {
    use BinaryOperator::*;
    match operator {
        Or => 1,
        And => 2,
        Less | Greater | LessOrEqual | GreaterOrEqual | NotEqual | Equal => 3,
        BitOr => 4,
        BitXor => 5,
        BitAnd => 6,
        ShiftLeft | ShiftRight => 7,
        Concatenate => 8,
        Add | Subtract => 9,
        Multiply | Divide | FloorDivide | Modulo => 10,
        Power => 12,
    }
}

impl<'input> Parser<'input> {
    pub fn expressions(&mut self) -> Option<Vec<Expression<'input>>> {
        self.list(Token::Comma, Self::expression)
    }

    #[inline]
    pub fn expression(&mut self) -> Option<Expression<'input>> {
        self.operations_from(0)
    }

    fn operations_from(&mut self, lowest: u8) -> Option<Expression<'input>> {
        let start = self.span.start;
        let mut left = self.operand()?;
        while let Token::Binary(operator) = self.token
            && level(operator) >= lowest
        {
            self.advance();
            let leans_right =
                matches!(operator, BinaryOperator::Concatenate | BinaryOperator::Power);
            let right = self.operations_from(level(operator) + u8::from(!leans_right))?;
            let kind = ExpressionKind::Binary(Box::new(left), operator, Box::new(right));
            left = kind.at(self.span_from(start));
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Expression<'input>> {
        let (first, start) = (self.token, self.span.start);
        if let Token::Name | Token::LeftParenthesis = first {
            return self.prefix();
        }
        let text = self.token_text();
        self.advance();
        let kind = match first {
            Token::Nil => ExpressionKind::Nil,
            Token::False => ExpressionKind::Boolean(false),
            Token::True => ExpressionKind::Boolean(true),
            Token::Ellipsis => ExpressionKind::Varargs,
            Token::Numeral => ExpressionKind::Number(literal::number(text).ok()?),
            Token::ShortString => ExpressionKind::String(literal::short_string(text).ok()?),
            Token::LongString => ExpressionKind::String(literal::long_string(text)),
            Token::LeftBrace => ExpressionKind::Table(self.rest_of_table()?),
            Token::Function => ExpressionKind::Function(Box::new(self.function()?)),
            _ => {
                let operator = match first {
                    Token::Not => UnaryOperator::Not,
                    Token::Hash => UnaryOperator::Length,
                    Token::Binary(BinaryOperator::Subtract) => UnaryOperator::Negate,
                    Token::Binary(BinaryOperator::BitXor) => UnaryOperator::BitNot,
                    _ => return None,
                };
                ExpressionKind::Unary(operator, Box::new(self.operations_from(UNARY_LEVEL)?))
            }
        };
        Some(kind.at(self.span_from(start)))
    }

    fn expression_up_to(&mut self, closer: Token) -> Option<Expression<'input>> {
        let expression = self.expression()?;
        self.expect(closer)?;
        Some(expression)
    }

    fn rest_of_table(&mut self) -> Option<Vec<Field<'input>>> {
        let mut fields = Vec::new();
        while self.token != Token::RightBrace {
            fields.push(self.field()?);
            if !(self.accept(Token::Comma) || self.accept(Token::Semicolon)) {
                break;
            }
        }
        self.expect(Token::RightBrace)?;
        Some(fields)
    }

    fn field(&mut self) -> Option<Field<'input>> {
        if self.accept(Token::LeftBracket) {
            let key = self.expression_up_to(Token::RightBracket)?;
            self.expect(Token::Assign)?;
            return Some(Field::Keyed(key, self.expression()?));
        }
        let first = self.expression()?;
        if let ExpressionKind::Variable(name) = first.kind
            && self.accept(Token::Assign)
        {
            return Some(Field::Named(name, self.expression()?));
        }
        Some(Field::Positional(first))
    }

    /// A name or parentheses, with all the indices and calls after it.
    pub fn prefix(&mut self) -> Option<Expression<'input>> {
        let start = self.span.start;
        let mut kind = if self.accept(Token::LeftParenthesis) {
            let inner = self.expression_up_to(Token::RightParenthesis)?;
            ExpressionKind::Parenthesized(Box::new(inner))
        } else {
            ExpressionKind::Variable(self.name()?)
        };
        loop {
            let left = kind.at(self.span_from(start));
            kind = match self.token {
                Token::Dot => {
                    self.advance();
                    ExpressionKind::Field(Box::new(left), self.name()?)
                }
                Token::LeftBracket => {
                    self.advance();
                    let index = self.expression_up_to(Token::RightBracket)?;
                    ExpressionKind::Index(Box::new(left), Box::new(index))
                }
                Token::Colon => {
                    self.advance();
                    ExpressionKind::Call(Box::new(left), Some(self.name()?), self.arguments()?)
                }
                Token::LeftParenthesis
                | Token::LeftBrace
                | Token::ShortString
                | Token::LongString => {
                    ExpressionKind::Call(Box::new(left), None, self.arguments()?)
                }
                _ => return Some(left),
            };
        }
    }

    fn arguments(&mut self) -> Option<Vec<Expression<'input>>> {
        if let Token::LeftBrace | Token::ShortString | Token::LongString = self.token {
            return Some(vec![self.operand()?]);
        }
        self.expect(Token::LeftParenthesis)?;
        if self.accept(Token::RightParenthesis) {
            return Some(Vec::new());
        }
        let arguments = self.expressions()?;
        self.expect(Token::RightParenthesis)?;
        Some(arguments)
    }
}
