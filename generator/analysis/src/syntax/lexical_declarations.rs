//! Parses the declarations of tokens and of the lexer.

use super::ast::{
    Associativity, Declaration, FillerKind, Matcher, ModeChange, Name, Pattern, Symbol, SymbolName,
    TokenDeclaration,
};
use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use crate::source::Spanned;

impl Cursor<'_> {
    pub fn tokens(&mut self) -> Parsed<Vec<TokenDeclaration>> {
        self.token_list(|cursor, token| {
            // `%token "if" "else"` declares two tokens.
            if !matches!(token.symbol.value, SymbolName::String(_)) {
                token.alias = cursor.alias()?;
            }
            token.matcher = cursor.matcher()?;
            if cursor.eat_punctuation(b'=') {
                token.variant = Some(cursor.require("a Rust pattern in braces", Self::eat_code)?);
            }
            Ok(())
        })
    }

    pub fn precedence(&mut self, associativity: Associativity) -> Parsed<Declaration> {
        Ok(Declaration::Precedence(associativity, self.token_list(|_, _| Ok(()))?))
    }

    /// Tokens with tags and numbers. `finish` reads what else may follow each.
    fn token_list(
        &mut self,
        finish: fn(&mut Self, &mut TokenDeclaration) -> Parsed<()>,
    ) -> Parsed<Vec<TokenDeclaration>> {
        let (mut tokens, mut tag) = (Vec::new(), None);
        loop {
            let new_tag = self.eat_tag();
            let Some(symbol) = self.eat_symbol() else {
                let is_complete = new_tag.is_none() && !tokens.is_empty();
                return if is_complete { Ok(tokens) } else { Err(self.expected("a token")) };
            };
            tag = new_tag.or(tag);
            let mut token = TokenDeclaration {
                tag: tag.clone(),
                symbol,
                number: self.eat_integer().map(|number| number.value),
                alias: None,
                matcher: Matcher::default(),
                variant: None,
            };
            finish(self, &mut token)?;
            tokens.push(token);
            self.eat_punctuation(b',');
        }
    }

    /// `"alias"`, or `_("alias")` for one that Bison would translate.
    fn alias(&mut self) -> Parsed<Option<Symbol>> {
        let is_translated = self.text() == "_" && self.kind_at(1) == Kind::Punctuation(b'(');
        if is_translated {
            self.advance();
            self.advance();
        }
        let alias = if self.kind() == Kind::String { self.eat_symbol() } else { None };
        if is_translated {
            self.expect_punctuation(b')')?;
        }
        Ok(alias)
    }

    fn eat_pattern(&mut self) -> Option<Pattern> {
        let Kind::Pattern(pattern) = self.kind() else { return None };
        self.advance();
        Some(pattern)
    }

    fn matcher(&mut self) -> Parsed<Matcher> {
        let (pattern, action) = (self.eat_pattern(), self.eat_code());
        let mode_change = self.mode_change()?;
        Ok(Matcher { modes: self.modes.clone(), pattern, action, mode_change })
    }

    fn mode_change(&mut self) -> Parsed<Option<Spanned<ModeChange<Name>>>> {
        let Some(arrow) = self.eat(Kind::Arrow) else { return Ok(None) };
        let change: Option<fn(Name) -> ModeChange<Name>> = match self.text() {
            "push" => Some(ModeChange::Push),
            "begin" => Some(ModeChange::Begin),
            "pop" => None,
            _ => return Err(self.expected("`push(mode)`, `pop` or `begin(mode)`")),
        };
        self.advance();
        let mut value = ModeChange::Pop;
        if let Some(change) = change {
            self.expect_punctuation(b'(')?;
            value = change(self.require("a mode", Self::eat_name)?);
            self.expect_punctuation(b')')?;
        }
        Ok(Some(Spanned { value, span: arrow.to(self.previous_span()) }))
    }

    pub fn filler(&mut self, kind: FillerKind) -> Parsed<Declaration> {
        if !matches!(self.kind(), Kind::Pattern(_)) {
            return Err(self.expected("a pattern between slashes"));
        }
        Ok(Declaration::Filler { kind, matcher: self.matcher()? })
    }

    /// The name of a token that its declaration makes.
    pub fn new_token(&mut self, what: &str) -> Parsed<Symbol> {
        if self.kind() != Kind::Identifier || self.at_rule() {
            return Err(self.expected(what));
        }
        self.require(what, Self::eat_symbol)
    }

    pub fn layout(&mut self) -> Parsed<Declaration> {
        let mut tokens = Vec::new();
        for what in ["a line end", "an indent", "a dedent"] {
            tokens.push(self.new_token(&format!("the name of the token for {what}"))?);
            self.eat_punctuation(b',');
        }
        while let Some(opener) = self.eat_symbol() {
            tokens.extend([opener, self.require("the closing bracket", Self::eat_symbol)?]);
            self.eat_punctuation(b',');
        }
        Ok(Declaration::Layout(tokens))
    }

    pub fn fragment(&mut self) -> Parsed<Declaration> {
        let name = self.require("a name", Self::eat_name)?;
        let pattern = self.require("a pattern between slashes", Self::eat_pattern)?;
        Ok(Declaration::Fragment { name, pattern })
    }
}
