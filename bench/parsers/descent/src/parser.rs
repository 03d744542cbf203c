//! The lookahead, and what all rules do with it.

use zubr_runtime::Span;

use crate::ast::{Block, Name};
use crate::lexer::{self, Token};

pub struct Parser<'input> {
    text: &'input [u8],
    pub token: Token,
    pub span: Span,
    previous_end: usize,
}

pub fn parse(text: &[u8]) -> Option<Block<'_>> {
    let (token, span) = lexer::next_token(text, 0);
    Parser { text, token, span, previous_end: 0 }.block_up_to(Token::EndOfInput)
}

impl<'input> Parser<'input> {
    pub fn advance(&mut self) {
        self.previous_end = self.span.end;
        (self.token, self.span) = lexer::next_token(self.text, self.span.end);
    }

    #[inline]
    pub fn accept(&mut self, token: Token) -> bool {
        let is_next = self.token == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    #[inline]
    pub fn expect(&mut self, token: Token) -> Option<()> {
        self.accept(token).then_some(())
    }

    #[inline]
    pub fn token_text(&self) -> &'input [u8] {
        &self.text[self.span.range()]
    }

    /// From `start` to the end of the last token that was taken.
    #[inline]
    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.previous_end)
    }

    #[inline]
    pub fn name(&mut self) -> Option<Name<'input>> {
        let name = Name::new(self.token_text(), self.span);
        self.expect(Token::Name)?;
        Some(name)
    }

    /// `first`, and one more element after each separator.
    #[inline]
    pub fn list_from<T>(
        &mut self,
        first: T,
        separator: Token,
        element: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut list = vec![first];
        while self.accept(separator) {
            list.push(element(self)?);
        }
        Some(list)
    }

    #[inline]
    pub fn list<T>(
        &mut self,
        separator: Token,
        element: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let first = element(self)?;
        self.list_from(first, separator, element)
    }

    /// What `rule` parses, if `lead` comes next.
    #[inline]
    pub fn after<T>(
        &mut self,
        lead: Token,
        rule: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        Some(if self.accept(lead) { Some(rule(self)?) } else { None })
    }
}
