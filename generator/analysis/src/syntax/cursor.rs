//! The parser's position among the tokens, and its ways to take them.

use std::collections::BTreeSet;
use std::mem;

use super::ast::{Code, Declaration, File, Name, Symbol, SymbolName, Tag};
use super::code::Dialect;
use super::habits::Situation;
use super::scanner;
use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{FileId, Source, Span, Spanned};

/// The directives that belong inside a rule and nowhere else.
pub const RULE_DIRECTIVES: [&str; 5] = ["%if", "%prec", "%empty", "%dprec", "%merge"];

/// An error has been reported, and the parser must look for a place to go on.
pub(super) struct Lost;

pub(super) type Parsed<T> = Result<T, Lost>;

pub(super) struct Cursor<'a> {
    pub source: &'a Source,
    tokens: Vec<Token>,
    position: usize,
    errors: &'a mut Vec<Diagnostic>,
    /// What has been read so far.
    pub file: File,
    /// The modes of the enclosing `%mode`.
    pub modes: Vec<Name>,
    pub is_among_rules: bool,
    /// The files that are being read, the outermost first.
    pub open_files: Vec<FileId>,
    /// The bytes of all files so far.
    pub size: usize,
    /// Whether a `#[cfg]` removes what is being read.
    pub is_removed: bool,
    pub has_glr_skeleton: bool,
    /// Where `%nondeterministic-parser` stands.
    pub nondeterministic: Option<Span>,
}

impl<'a> Cursor<'a> {
    /// A cursor in no file yet.
    pub fn new(source: &'a Source, dialect: Dialect, errors: &'a mut Vec<Diagnostic>) -> Self {
        let file = File {
            dialect,
            errors_as_rust: Vec::new(),
            declarations: Vec::new(),
            rules: Vec::new(),
            separator: None,
            removed_names: BTreeSet::new(),
            entries: Vec::new(),
            is_assembled: false,
            conditions: Vec::new(),
        };
        Self {
            source,
            tokens: Vec::new(),
            position: 0,
            errors,
            file,
            modes: Vec::new(),
            is_among_rules: false,
            open_files: Vec::new(),
            size: 0,
            is_removed: false,
            has_glr_skeleton: false,
            nondeterministic: None,
        }
    }

    /// All has been read.
    pub fn finish(mut self) -> File {
        let forking = self.nondeterministic.filter(|_| self.has_glr_skeleton);
        for declaration in self.file.declarations.iter_mut().filter(|it| Some(it.span) == forking) {
            declaration.value = Declaration::GlrParser;
        }
        self.file
    }

    /// Runs `parse` at the start of a file, and then comes back.
    pub fn in_file(&mut self, id: FileId, parse: fn(&mut Self)) {
        let file = self.source.file(id);
        let mut tokens = scanner::scan(file, self.file.dialect, self.errors);
        tokens.retain(|token| token.kind != Kind::Comment);
        drop_stray_commas(&mut tokens);
        // Conditions in a row are one token, so that one look ahead tells what they stand before.
        tokens.dedup_by(|next, first| {
            let is_row = first.kind == Kind::Condition && next.kind == Kind::Condition;
            if is_row {
                first.span = first.span.to(next.span);
            }
            is_row
        });
        let outer = (mem::replace(&mut self.tokens, tokens), mem::take(&mut self.position));
        self.size += file.text().len();
        self.open_files.push(id);
        self.file.entries.push(file.span(0..0));
        parse(self);
        self.open_files.pop();
        (self.tokens, self.position) = outer;
    }

    /// Runs `parse`, and if `is_removed` notes the names that it passes.
    pub fn removing<T>(&mut self, is_removed: bool, parse: impl FnOnce(&mut Self) -> T) -> T {
        let (start, was_removed) = (self.position, self.is_removed);
        self.is_removed |= is_removed;
        let parsed = parse(self);
        self.is_removed = was_removed;
        if is_removed && !was_removed {
            for token in &self.tokens[start..self.position] {
                if matches!(token.kind, Kind::Identifier | Kind::String | Kind::Character(_)) {
                    self.file.removed_names.insert(self.source.slice(token.span).to_owned());
                }
            }
        }
        parsed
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
        let start = self.after_conditions();
        let token = self.tokens[self.position + start];
        match token.kind {
            Kind::Directive => !RULE_DIRECTIVES.contains(&self.source.slice(token.span)),
            Kind::Prologue | Kind::Separator | Kind::End => true,
            Kind::Punctuation(b'}') => !self.modes.is_empty(),
            _ => self.at_rule(),
        }
    }

    /// Whether `name:` or `name[reference]:` starts here. That ends the rule before it.
    pub fn at_rule(&self) -> bool {
        let name = self.after_conditions();
        let colon = if self.kind_at(name + 1) == Kind::Punctuation(b'[') { 4 } else { 1 };
        self.kind_at(name) == Kind::Identifier
            && self.kind_at(name + colon) == Kind::Punctuation(b':')
    }

    fn after_conditions(&self) -> usize {
        usize::from(self.kind() == Kind::Condition)
    }

    /// The current directive. Old grammars write `_` for `-`.
    pub fn directive(&self) -> String {
        self.text().replace('_', "-")
    }

    pub fn at_rule_directive(&self) -> bool {
        RULE_DIRECTIVES.contains(&self.text())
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
        if self.kind() == kind { Some(self.advance()) } else { None }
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

    pub fn has_errors(&self) -> bool {
        self.errors.iter().any(|it| it.severity == Severity::Error)
    }

    /// What may have been meant by the current token, which cannot stand where it does.
    pub fn habit(&self) -> Option<&'static str> {
        let (source, is_among_rules) = (self.source, self.is_among_rules);
        Situation { source, previous: self.previous(), current: self.peek(), is_among_rules }
            .advice()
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
        if self.kind() == Kind::Identifier { Some(self.take(self.text().to_owned())) } else { None }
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

/// To Bison a comma is white space. The parser takes those between symbols, and these are the rest.
fn drop_stray_commas(tokens: &mut Vec<Token>) {
    const COMMA: Kind = Kind::Punctuation(b',');
    let (mut kept, mut depth): (Vec<Token>, usize) = (Vec::with_capacity(tokens.len()), 0);
    for (index, &token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Punctuation(b'(') => depth += 1,
            Kind::Punctuation(b')') => depth = depth.saturating_sub(1),
            COMMA if depth == 0 => {
                let back = |count: usize| kept.iter().nth_back(count).map(|it| it.kind);
                let next = tokens.get(index + 1).map(|it| it.kind);
                if matches!(back(0), Some(Kind::Directive | Kind::Tag | Kind::Separator | COMMA))
                    || matches!(next, Some(Kind::Integer(_) | Kind::Punctuation(b':')))
                    || back(1) == Some(Kind::Directive) && next == Some(Kind::Code)
                {
                    continue;
                }
            }
            _ => {}
        }
        kept.push(token);
    }
    *tokens = kept;
}
