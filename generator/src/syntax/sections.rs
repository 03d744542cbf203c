//! Parses a whole file: declarations, `%%`, rules, and perhaps an epilogue.

use super::ast::{Code, Declaration, File};
use super::code::Dialect;
use super::cursor::Cursor;
use super::token::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Spanned;

impl Cursor<'_> {
    pub fn file(mut self, dialect: Dialect) -> File {
        while !matches!(self.kind(), Kind::Separator | Kind::End) && !self.at_rule() {
            self.recovering(Self::declaration);
        }
        let separator = self.eat(Kind::Separator);
        if separator.is_none() && (self.at_rule() || !self.has_errors()) {
            let span = self.peek().span;
            let error =
                Diagnostic::error("expected `%%` between the declarations and the rules").at(span);
            self.report(match self.habit() {
                Some(advice) => error.help(advice),
                None => error.fix("Add `%%`", span.before(), "%%\n"),
            });
        }
        self.is_among_rules = true;
        let mut rules = Vec::new();
        while !matches!(self.kind(), Kind::Separator | Kind::End) {
            self.recovering(|cursor| match cursor.kind() {
                Kind::Directive | Kind::Punctuation(b';') => cursor.declaration(),
                _ => cursor.rule_group(&mut rules),
            });
        }
        if let Some(span) = separator
            && rules.is_empty()
            && !self.has_errors()
        {
            self.report(
                Diagnostic::error("the grammar has no rules").label(span, "none follows this"),
            );
        }
        self.eat(Kind::Separator);
        if let Some(span) = self.eat(Kind::Epilogue) {
            self.declarations.push(Spanned { value: Declaration::Code(Code { span }), span });
        }
        File {
            dialect,
            errors_as_rust: Vec::new(),
            declarations: self.declarations,
            rules,
            separator,
        }
    }
}
