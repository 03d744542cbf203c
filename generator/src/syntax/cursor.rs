//! The parser's position among the tokens, and the sections of a file.

use super::Dialect;
use super::ast::{Code, Declaration, File, Name, Symbol, SymbolName, Tag};
use super::scanner::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span, Spanned};

/// An error has been reported, and the parser must look for a place to go on.
pub(super) struct Lost;

pub(super) type Parsed<T> = Result<T, Lost>;

pub(super) struct Cursor<'a> {
    pub source: &'a Source,
    tokens: Vec<Token>,
    position: usize,
    errors: &'a mut Vec<Diagnostic>,
    pub declarations: Vec<Spanned<Declaration>>,
    /// The modes of the enclosing `%mode`.
    pub modes: Vec<Name>,
    pub is_among_rules: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(
        source: &'a Source,
        mut tokens: Vec<Token>,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        tokens.retain(|token| token.kind != Kind::Comment);
        Self {
            source,
            tokens,
            position: 0,
            errors,
            declarations: Vec::new(),
            modes: Vec::new(),
            is_among_rules: false,
        }
    }

    pub fn file(mut self, dialect: Dialect) -> File {
        while !matches!(self.kind(), Kind::Separator | Kind::End) && !self.at_rule() {
            self.recovering(Self::declaration);
        }
        let separator = self.eat(Kind::Separator);
        if separator.is_none() && (self.at_rule() || self.errors.is_empty()) {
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
        if let Some(span) = separator.filter(|_| rules.is_empty() && self.errors.is_empty()) {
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

    /// Runs `parse`. If it fails, skips to the next declaration or rule.
    pub fn recovering(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) {
        let start = self.position;
        if parse(self).is_ok() {
            return;
        }
        if self.position == start && self.kind() != Kind::Separator {
            self.advance();
        }
        while !self.at_boundary() {
            self.advance();
        }
    }

    /// Whether a declaration, a rule or a section starts here.
    pub fn at_boundary(&self) -> bool {
        match self.kind() {
            Kind::Directive => !self.at_rule_directive(),
            Kind::Prologue | Kind::Separator | Kind::End => true,
            Kind::Punctuation(b'}') => !self.modes.is_empty(),
            _ => self.at_rule(),
        }
    }

    /// Whether `name:` or `name[reference]:` starts here. That ends the rule before it.
    pub fn at_rule(&self) -> bool {
        let colon = if self.kind_at(1) == Kind::Punctuation(b'[') { 4 } else { 1 };
        self.kind() == Kind::Identifier && self.kind_at(colon) == Kind::Punctuation(b':')
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    pub fn kind(&self) -> Kind {
        self.peek().kind
    }

    pub fn kind_at(&self, distance: usize) -> Kind {
        self.tokens.get(self.position + distance).map_or(Kind::End, |token| token.kind)
    }

    /// The text of the current token.
    pub fn text(&self) -> &'a str {
        self.source.slice(self.peek().span)
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    pub fn previous_span(&self) -> Span {
        self.previous().span
    }

    pub fn advance(&mut self) -> Span {
        let span = self.peek().span;
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, kind: Kind) -> Option<Span> {
        (self.kind() == kind).then(|| self.advance())
    }

    pub fn eat_punctuation(&mut self, punctuation: u8) -> bool {
        self.eat(Kind::Punctuation(punctuation)).is_some()
    }

    pub fn expect_punctuation(&mut self, punctuation: u8) -> Parsed<Span> {
        let found = self.eat(Kind::Punctuation(punctuation));
        found.ok_or_else(|| self.expected(&format!("`{}`", char::from(punctuation))))
    }

    pub fn report(&mut self, error: Diagnostic) -> Lost {
        self.errors.push(error);
        Lost
    }

    pub fn expected(&mut self, wanted: &str) -> Lost {
        let found = match self.kind() {
            Kind::Invalid => return Lost,
            Kind::End => "the end of the file".to_owned(),
            Kind::Code | Kind::Prologue => "code".to_owned(),
            Kind::Pattern(_) => "a pattern".to_owned(),
            _ => format!("`{}`", self.text()),
        };
        let error = Diagnostic::error(format!("expected {wanted}, found {found}"));
        let (before, here) = (self.previous_span(), self.peek().span);
        // What comes on a later line and could start something new is not at fault.
        let is_cut_short =
            self.at_boundary() && self.source.line_of(before.after()) < self.source.line_of(here);
        let error = match is_cut_short {
            true => error.label(before, "it must come after this"),
            false => error.at(here),
        };
        self.report(self.habit().into_iter().fold(error, Diagnostic::help))
    }

    /// The result of `eat`, which must find `wanted`.
    pub fn require<T>(&mut self, wanted: &str, eat: fn(&mut Self) -> Option<T>) -> Parsed<T> {
        eat(self).ok_or_else(|| self.expected(wanted))
    }

    /// One or more of what `eat` finds. Like Bison, it overlooks commas between them.
    pub fn one_or_more<T>(
        &mut self,
        wanted: &str,
        eat: fn(&mut Self) -> Option<T>,
    ) -> Parsed<Vec<T>> {
        let mut found = vec![self.require(wanted, eat)?];
        loop {
            self.eat_punctuation(b',');
            let Some(next) = eat(self) else { return Ok(found) };
            found.push(next);
        }
    }

    fn take<T>(&mut self, value: T) -> Spanned<T> {
        Spanned { value, span: self.advance() }
    }

    /// Any identifier, also one that starts a rule.
    pub fn eat_identifier(&mut self) -> Option<Name> {
        (self.kind() == Kind::Identifier).then(|| self.take(self.text().to_owned()))
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        if self.at_rule() { None } else { self.eat_identifier() }
    }

    pub fn eat_symbol(&mut self) -> Option<Symbol> {
        let name = match self.kind() {
            Kind::Identifier if !self.at_rule() => SymbolName::Identifier(self.text().to_owned()),
            Kind::Character(character) => SymbolName::Character(character),
            Kind::String => SymbolName::String(self.text().to_owned()),
            _ => return None,
        };
        Some(self.take(name))
    }

    pub fn eat_integer(&mut self) -> Option<Spanned<usize>> {
        let Kind::Integer(value) = self.kind() else { return None };
        Some(self.take(value))
    }

    pub fn eat_tag(&mut self) -> Option<Tag> {
        let span = self.eat(Kind::Tag)?;
        let value = self.source.slice(span.inside(1)).trim().to_owned();
        Some(Spanned { value, span })
    }

    pub fn eat_code(&mut self) -> Option<Code> {
        self.eat(Kind::Code).map(|span| Code { span: span.inside(1) })
    }
}
