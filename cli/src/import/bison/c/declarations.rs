//! Parses declarations. Without a table of types, they are told from expressions by their shape.

use super::ast::{Expression, Variable};
use super::expressions::Parser;
use super::token::{Token, is_word};

/// In tokens.
const LONGEST_TYPE: usize = 60;

const TYPE_WORDS: [&str; 13] = [
    "int", "char", "short", "long", "unsigned", "signed", "bool", "void", "float", "double",
    "const", "struct", "size_t",
];

const KEYWORDS: [&str; 18] = [
    "return", "if", "else", "for", "while", "do", "switch", "case", "default", "break", "continue",
    "goto", "throw", "new", "delete", "sizeof", "BEGIN", "REJECT",
];

pub(super) fn is_keyword(token: &str) -> bool {
    KEYWORDS.contains(&token)
}

impl Parser<'_> {
    /// The length of the `<…>` at `start`, if it can be the arguments of a template.
    pub(super) fn template_length(&self, start: usize) -> Option<usize> {
        let mut depth = 0_usize;
        for length in 1..LONGEST_TYPE {
            match self.peek(start + length - 1) {
                "<" => depth += 1,
                _ if depth == 0 => return None,
                ">" => depth -= 1,
                ">>" => depth = depth.checked_sub(2)?,
                "::" | "," | "*" | "&" => {}
                token if token.starts_with(|it: char| it == '_' || it.is_ascii_alphanumeric()) => {}
                _ => return None,
            }
            if depth == 0 {
                return Some(length);
            }
        }
        None
    }

    /// How many tokens from `start` on can be a type, perhaps with the name that it declares.
    pub(super) fn type_length(&self, start: usize) -> Option<usize> {
        let mut length = 0;
        while length < LONGEST_TYPE {
            length += match self.peek(start + length) {
                "::" => 1,
                "*" | "&" if length > 0 => 1,
                "<" if length > 0 => self.template_length(start + length)?,
                token if is_word(token) && !is_keyword(token) => 1,
                _ => return Some(length),
            };
        }
        None
    }

    /// The length of the cast that comes next.
    pub(super) fn cast_length(&self) -> Option<usize> {
        if self.peek(0) != "(" || self.scope.contains_key(self.peek(1)) {
            return None;
        }
        let length = self.type_length(1).filter(|&it| it > 0 && self.peek(it + 1) == ")")?;
        let is_type = TYPE_WORDS.contains(&self.peek(1)) || self.peek(length) == "*";
        let next = self.peek(length + 2);
        let starts_operand = !is_keyword(next)
            && next.starts_with(|it: char| it.is_ascii_alphanumeric() || "_'\"($".contains(it));
        let takes_text = next == "*" && self.peek(length + 3) == "yytext";
        (is_type || starts_operand || takes_text).then_some(length + 2)
    }

    /// If a declaration comes next, the number of tokens before its first name.
    pub(super) fn specifier_length(&self) -> Option<usize> {
        let last = self.type_length(0)?.checked_sub(1)?;
        let (before, name) = (self.peek(last.checked_sub(1)?), self.peek(last));
        // `MACRO yyless(0);` is two statements.
        let is_call = name.starts_with("yy") && self.peek(last + 1) == "(";
        let ends = ["=", ";", ",", "[", "(", "{", ""];
        let is_declared = before != "::" && is_word(name) && ends.contains(&self.peek(last + 1));
        (is_declared && !is_call).then_some(last)
    }

    /// The variables of a declaration, up to its semicolon. Local ones are numbered in order.
    pub(super) fn declaration(
        &mut self,
        specifier_length: usize,
        is_local: bool,
    ) -> Option<Vec<Variable>> {
        let specifiers = &self.rest[..specifier_length];
        let has = |word: &str| specifiers.iter().any(|token| **token == *word);
        let is_type = |token: &&Token| is_word(token) && !matches!(&***token, "const" | "static");
        let type_name = specifiers.iter().rfind(is_type).cloned().unwrap_or_default();
        let is_constant = has("constexpr") || has("const") && !has("*");
        self.advance(specifier_length);
        let mut variables = Vec::new();
        loop {
            while self.eat("*") || self.eat("&") || self.eat("const") {}
            let name = self.rest.first().filter(|it| is_word(it))?.clone();
            self.advance(1);
            // Later initialisers of the same declaration can name it.
            if is_local {
                self.declare(&name);
            }
            while self.peek(0) == "[" {
                self.skip_group();
            }
            self.operators = 0;
            let initial = if self.eat("=") || self.peek(0) == "{" {
                Some(self.initialiser()?)
            } else if self.eat("(") {
                Some(Expression::call(&type_name, self.arguments(")")?))
            } else {
                None
            };
            let (type_name, is_static) = (type_name.clone(), has("static"));
            variables.push(Variable { name, type_name, initial, is_constant, is_static });
            if !self.eat(",") {
                return Some(variables);
            }
        }
    }

    fn initialiser(&mut self) -> Option<Expression> {
        self.operators = 0;
        if !self.eat("{") {
            return self.assignment();
        }
        let mut elements = Vec::new();
        while !self.eat("}") {
            elements.push(self.nested(Self::initialiser)?);
            self.eat(",");
        }
        Some(Expression::List(elements))
    }
}
