//! Blocks, statements and functions.

use crate::ast::*;
use crate::lexer::Token;
use crate::parser::Parser;

impl<'input> Parser<'input> {
    fn is_at_block_end(&self) -> bool {
        use Token::{Else, Elseif, End, EndOfInput, Until};
        matches!(self.token, Else | Elseif | End | EndOfInput | Until)
    }

    fn block(&mut self) -> Option<Block<'input>> {
        let mut block = Block { statements: Vec::new(), returns: None };
        while !self.is_at_block_end() {
            match self.token {
                Token::Semicolon => self.advance(),
                Token::Return => {
                    self.advance();
                    let is_bare = self.token == Token::Semicolon || self.is_at_block_end();
                    block.returns = Some(if is_bare { Vec::new() } else { self.expressions()? });
                    self.accept(Token::Semicolon);
                    break;
                }
                _ => {
                    let start = self.span.start;
                    let kind = self.statement()?;
                    block.statements.push(Statement { kind, span: self.span_from(start) });
                }
            }
        }
        Some(block)
    }

    pub fn block_up_to(&mut self, closer: Token) -> Option<Block<'input>> {
        let block = self.block()?;
        self.expect(closer)?;
        Some(block)
    }

    fn do_block(&mut self) -> Option<Block<'input>> {
        self.expect(Token::Do)?;
        self.block_up_to(Token::End)
    }

    fn statement(&mut self) -> Option<StatementKind<'input>> {
        let first = self.token;
        if let Token::Name | Token::LeftParenthesis = first {
            return self.call_or_assignment();
        }
        self.advance();
        Some(match first {
            Token::Local => return self.local_statement(),
            Token::For => return self.for_statement(),
            Token::If => {
                let branches = self.list(Token::Elseif, Self::branch)?;
                let otherwise = self.after(Token::Else, Self::block)?;
                self.expect(Token::End)?;
                StatementKind::If { branches, otherwise }
            }
            Token::Function => {
                let path = self.list(Token::Dot, Self::name)?;
                let name = FunctionName { path, method: self.after(Token::Colon, Self::name)? };
                StatementKind::Function { name, function: self.function()? }
            }
            Token::While => {
                StatementKind::While { condition: self.expression()?, body: self.do_block()? }
            }
            Token::Repeat => {
                let body = self.block_up_to(Token::Until)?;
                StatementKind::Repeat { body, condition: self.expression()? }
            }
            Token::Do => StatementKind::Do(self.block_up_to(Token::End)?),
            Token::Break => StatementKind::Break,
            Token::Goto => StatementKind::Goto(self.name()?),
            Token::DoubleColon => {
                let name = self.name()?;
                self.expect(Token::DoubleColon)?;
                StatementKind::Label(name)
            }
            _ => return None,
        })
    }

    fn call_or_assignment(&mut self) -> Option<StatementKind<'input>> {
        use ExpressionKind::{Call, Field, Index, Variable};
        let first = self.prefix()?;
        if let Call(..) = first.kind {
            return Some(StatementKind::Call(first));
        }
        let targets = self.list_from(first, Token::Comma, Self::prefix)?;
        if !targets.iter().all(|it| matches!(it.kind, Field(..) | Index(..) | Variable(_))) {
            return None;
        }
        self.expect(Token::Assign)?;
        Some(StatementKind::Assign { targets, values: self.expressions()? })
    }

    fn branch(&mut self) -> Option<Branch<'input>> {
        let condition = self.expression()?;
        self.expect(Token::Then)?;
        Some(Branch { condition, body: self.block()? })
    }

    fn for_statement(&mut self) -> Option<StatementKind<'input>> {
        let name = self.name()?;
        if !self.accept(Token::Assign) {
            let names = self.list_from(name, Token::Comma, Self::name)?;
            self.expect(Token::In)?;
            let values = self.expressions()?;
            return Some(StatementKind::GenericFor { names, values, body: self.do_block()? });
        }
        let start = self.expression()?;
        self.expect(Token::Comma)?;
        let limit = self.expression()?;
        let step = self.after(Token::Comma, Self::expression)?;
        let range = Box::new(Range { start, limit, step });
        Some(StatementKind::NumericFor { name, range, body: self.do_block()? })
    }

    fn local_statement(&mut self) -> Option<StatementKind<'input>> {
        if self.accept(Token::Function) {
            let name = self.name()?;
            return Some(StatementKind::LocalFunction { name, function: self.function()? });
        }
        let names = self.list(Token::Comma, Self::local)?;
        let values = self.after(Token::Assign, Self::expressions)?.unwrap_or_default();
        Some(StatementKind::Local { names, values })
    }

    fn local(&mut self) -> Option<Local<'input>> {
        let name = self.name()?;
        let attribute = self.after(Token::Binary(BinaryOperator::Less), |parser| {
            let attribute = Attribute::named(parser.name()?.text)?;
            parser.expect(Token::Binary(BinaryOperator::Greater))?;
            Some(attribute)
        })?;
        Some(Local { name, attribute })
    }

    pub fn function(&mut self) -> Option<Function<'input>> {
        self.expect(Token::LeftParenthesis)?;
        let (mut names, mut is_variadic) = (Vec::new(), false);
        let mut has_more = self.token != Token::RightParenthesis;
        while has_more {
            is_variadic = self.accept(Token::Ellipsis);
            if is_variadic {
                break;
            }
            names.push(self.name()?);
            has_more = self.accept(Token::Comma);
        }
        self.expect(Token::RightParenthesis)?;
        let body = self.block_up_to(Token::End)?;
        Some(Function { parameters: Parameters { names, is_variadic }, body })
    }
}
