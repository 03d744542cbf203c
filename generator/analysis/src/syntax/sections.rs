//! Parses a whole file: declarations, `%%`, rules, and perhaps an epilogue.

use super::ast::{Code, Declaration};
use super::cursor::{Cursor, Parsed};
use super::includes::INCLUDE;
use super::token::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Spanned;

impl Cursor<'_> {
    pub fn sections(&mut self) {
        while !matches!(self.kind(), Kind::Separator | Kind::End) && !self.at_rule() {
            self.item();
        }
        self.file.separator = self.eat(Kind::Separator);
        if self.file.separator.is_none() && (self.at_rule() || !self.has_errors()) {
            let span = self.peek().span;
            let error =
                Diagnostic::error("expected `%%` between the declarations and the rules").at(span);
            self.report(match self.habit() {
                Some(advice) => error.help(advice),
                None => error.fix("Add `%%`", span.before(), "%%\n"),
            });
        }
        self.is_among_rules = true;
        while !matches!(self.kind(), Kind::Separator | Kind::End) {
            self.item();
        }
        if let Some(span) = self.file.separator
            && self.file.rules.is_empty()
            && !self.has_errors()
        {
            self.report(
                Diagnostic::error("the grammar has no rules").label(span, "none follows this"),
            );
        }
        self.eat(Kind::Separator);
        if let Some(span) = self.eat(Kind::Epilogue) {
            self.file.declarations.push(Spanned { value: Declaration::Code(Code { span }), span });
        }
    }

    /// A declaration or a rule, with the conditions before it.
    pub fn item(&mut self) {
        self.recovering(|cursor| {
            let counts = (cursor.file.declarations.len(), cursor.file.rules.len());
            let holds = cursor.conditions();
            let outcome = cursor.removing(!holds, Self::plain_item);
            if !holds {
                cursor.file.declarations.truncate(counts.0);
                cursor.file.rules.truncate(counts.1);
            }
            outcome
        });
    }

    fn plain_item(&mut self) -> Parsed<()> {
        match self.kind() {
            Kind::Directive if self.text() == INCLUDE => self.include(),
            Kind::Directive | Kind::Punctuation(b';') => self.declaration(),
            _ if self.is_among_rules && self.modes.is_empty() => self.rule_group(),
            _ => self.declaration(),
        }
    }
}
