//! Gathers the lexer's rules: the declared ones, and one for each literal that has none.

use super::ids::SymbolId;
use super::lexicon::{LexicalRule, Lexicon, MadeTokens, Matches, ModeId, Outcome};
use super::model::{Origin, Production};
use super::symbols::SymbolTable;
use crate::collections::{IndexVec, sort_by_key};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, closest};
use crate::source::{Span, Spanned};
use crate::syntax::ast::{
    Declaration, File, FillerKind, Matcher, ModeChange, Name, SymbolName, TokenDeclaration,
};

impl Lexicon {
    pub(super) fn collect(
        file: &File,
        table: &SymbolTable,
        made: &MadeTokens,
        productions: &[Production],
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut lexicon = Self::default();
        lexicon.modes.push("initial".to_owned());
        let mut has_pattern = IndexVec::filled(false, table.symbols.len());
        let mut token_type = None;
        for declaration in &file.declarations {
            match &declaration.value {
                Declaration::Modes(names) => {
                    for name in names {
                        lexicon.declare_mode(name);
                    }
                }
                Declaration::Fragment { name, pattern } => {
                    lexicon.fragments.push((name.clone(), *pattern))
                }
                Declaration::TokenType(_) => token_type = Some(declaration.span),
                Declaration::Tokens(tokens) => {
                    let patterned = tokens.iter().filter(|token| token.matcher.pattern.is_some());
                    for token in patterned.filter_map(|it| table.get(&it.symbol.value)) {
                        has_pattern[token] = true;
                    }
                }
                _ => {}
            }
        }
        for declaration in &file.declarations {
            match &declaration.value {
                Declaration::Tokens(tokens) => {
                    for token in tokens {
                        lexicon.add_token(token, table, &has_pattern, diagnostics);
                    }
                }
                Declaration::Filler {
                    kind,
                    matcher: matcher @ Matcher { pattern: Some(pattern), .. },
                } => {
                    let outcome =
                        if *kind == FillerKind::Skip { Outcome::Skip } else { Outcome::More };
                    lexicon.add(
                        Matches::Pattern(*pattern),
                        outcome,
                        matcher,
                        pattern.span(),
                        diagnostics,
                    );
                }
                _ => {}
            }
        }

        let mut used = IndexVec::filled(false, table.symbols.len());
        for part in productions.iter().flat_map(|it| &it.right) {
            used[part.symbol] = true;
        }
        for &bracket in made.layout.iter().flat_map(|layout| &layout.brackets) {
            used[bracket] = true;
        }
        let mut is_matched = lexicon.add_undeclared_literals(table, &used, diagnostics);
        sort_by_key(&mut lexicon.rules, |rule| (rule.is_pattern(), file.order_of(rule.span)));
        lexicon.add_made_tokens(table, made, diagnostics);
        for token in table.symbols.ids().filter(|&it| made.contains(it)) {
            (is_matched[token], has_pattern[token]) = (true, true);
        }

        let explicit = lexicon.rules.iter().find(|rule| rule.is_pattern() || rule.action.is_some());
        if let (Some(rule), Some(token_type)) = (explicit, token_type) {
            let error = Diagnostic::error("a grammar with `%tokentype` has no lexer of its own");
            diagnostics
                .push(error.label(rule.span, "this needs one").label(token_type, "declared here"));
        }
        let literals_suffice =
            table.symbols.entries().take(table.terminal_count).all(|(token, symbol)| {
                token.is_predefined() || !used[token] || is_matched[token] && symbol.tag.is_none()
            });
        lexicon.has_lexer = token_type.is_none() && (explicit.is_some() || literals_suffice);
        if explicit.is_some() {
            let is_keyword = |token: SymbolId| is_matched[token] && !has_pattern[token];
            lexicon.keywords = table.symbols.ids().map(is_keyword).collect();
        }
        if !lexicon.has_lexer {
            lexicon.rules.clear();
        }
        for rule in &lexicon.rules {
            rule.warn_of_quoted_pattern(diagnostics);
        }
        lexicon
    }

    /// The alias of such a token is only its name in messages. A line end is no token where `%more`
    /// gathers text.
    fn add_made_tokens(
        &mut self,
        table: &SymbolTable,
        made: &MadeTokens,
        diagnostics: &mut Diagnostics,
    ) {
        for rule in self.rules.extract_if(.., |it| it.token().is_some_and(|it| made.contains(it))) {
            let is_alias =
                !rule.is_pattern() && rule.action.is_none() && rule.mode_change.is_none();
            if let Some(token) = rule.token().filter(|_| !is_alias) {
                let maker = if made.is_of_layout(token) { "%layout" } else { "%wildcard" };
                let name = &table.symbols[token].name;
                let message =
                    format!("`{maker}` makes `{name}`, so it cannot have a pattern or an action");
                diagnostics.push(Diagnostic::error(message).at(rule.span));
            }
        }
        let Some(layout) = &made.layout else { return };
        let has_more = |mode: &ModeId| {
            self.rules.iter().any(|rule| rule.outcome == Outcome::More && rule.modes.contains(mode))
        };
        self.rules.push(LexicalRule {
            modes: self.modes.ids().filter(|it| *it == ModeId::INITIAL || !has_more(it)).collect(),
            matches: Matches::LineEnd,
            outcome: Outcome::Token(layout.line),
            action: None,
            mode_change: None,
            span: layout.span,
        });
    }

    /// Returns which tokens then have a rule.
    fn add_undeclared_literals(
        &mut self,
        table: &SymbolTable,
        used: &IndexVec<SymbolId, bool>,
        diagnostics: &mut Diagnostics,
    ) -> IndexVec<SymbolId, bool> {
        let mut is_matched = IndexVec::filled(false, table.symbols.len());
        for token in self.rules.iter().filter_map(LexicalRule::token) {
            is_matched[token] = true;
        }
        for (token, symbol) in table.symbols.entries().take(table.terminal_count) {
            // A literal that only lends a precedence, as in `%prec "unary"`, is no token.
            let is_token = (used[token] || symbol.fallback.is_some()) && !token.is_predefined();
            if is_token
                && !is_matched[token]
                && let Some(text) = symbol.literal()
            {
                let (matches, outcome) = (Matches::Literal(text), Outcome::Token(token));
                self.add(matches, outcome, &Matcher::default(), symbol.span, diagnostics);
                is_matched[token] = true;
            }
        }
        is_matched
    }

    fn declare_mode(&mut self, name: &Name) {
        if !self.modes.contains(&name.value) {
            self.modes.push(name.value.clone());
        }
    }

    fn mode(&self, name: &Name, diagnostics: &mut Diagnostics) -> ModeId {
        self.modes.ids().find(|&mode| self.modes[mode] == name.value).unwrap_or_else(|| {
            let error =
                Diagnostic::error(format!("no `%mode` is named `{}`", name.value)).at(name.span);
            diagnostics.push(
                error.did_you_mean(closest(&name.value, self.modes.iter().map(String::as_str))),
            );
            ModeId::INITIAL
        })
    }

    fn add_token(
        &mut self,
        declaration: &TokenDeclaration,
        table: &SymbolTable,
        has_pattern: &IndexVec<SymbolId, bool>,
        diagnostics: &mut Diagnostics,
    ) {
        let TokenDeclaration { symbol: Spanned { value: name, span }, matcher, alias, .. } =
            declaration;
        let Some(token) = table.get(name) else { return };
        let (symbol, outcome) = (&table.symbols[token], Outcome::Token(token));
        if let (SymbolName::Character(_), Some(alias), None) = (name, alias, matcher.pattern)
            && let (SymbolName::String(text), Some(units)) = (&alias.value, symbol.literal())
            && units.len() > 1
            && !text.contains(char::is_alphanumeric)
        {
            let message = format!("this makes `{name}` match `{}`, as its alias", alias.value);
            let warning = Diagnostic::warning(Lint::UnmatchableToken, message).at(alias.span);
            diagnostics.push(warning.help("for two tokens, give each a `%token` of its own"));
        }
        let does_something = matcher.action.is_some() || matcher.mode_change.is_some();
        // A bare `%token NAME` outside any mode only repeats the name, or gives a type.
        let wants_literal = does_something
            || !matcher.modes.is_empty()
            || !has_pattern[token]
                && (alias.is_some() || matches!(symbol.origin, Origin::Literal(_)));
        let error = match (matcher.pattern, symbol.literal()) {
            (Some(_), _) if token.is_predefined() && token != SymbolId::END => {
                Diagnostic::error(format!("`{name}` is predefined, so it cannot have a pattern"))
            }
            (Some(pattern), _) => {
                return self.add(
                    Matches::Pattern(pattern),
                    outcome,
                    matcher,
                    pattern.span(),
                    diagnostics,
                );
            }
            (None, Some(text)) if wants_literal && !token.is_predefined() => {
                return self.add(Matches::Literal(text), outcome, matcher, *span, diagnostics);
            }
            _ if does_something => Diagnostic::error(format!("`{name}` has nothing to match"))
                .help("give it a `/pattern/` or an \"alias\" before the action"),
            _ => return,
        };
        diagnostics.push(error.at(*span));
    }

    fn add(
        &mut self,
        matches: Matches,
        outcome: Outcome,
        matcher: &Matcher,
        span: Span,
        diagnostics: &mut Diagnostics,
    ) {
        let mut modes: Vec<ModeId> =
            matcher.modes.iter().map(|name| self.mode(name, diagnostics)).collect();
        if modes.is_empty() {
            modes.push(ModeId::INITIAL);
        }
        let mode_change = matcher.mode_change.as_ref().map(|change| match &change.value {
            ModeChange::Push(name) => ModeChange::Push(self.mode(name, diagnostics)),
            ModeChange::Begin(name) => ModeChange::Begin(self.mode(name, diagnostics)),
            ModeChange::Pop => ModeChange::Pop,
        });
        self.rules.push(LexicalRule {
            modes,
            matches,
            outcome,
            action: matcher.action,
            mode_change,
            span,
        });
    }
}

impl LexicalRule {
    /// Other tools write a pattern in quotes. No language has a keyword such as `[0-9]+`.
    fn warn_of_quoted_pattern(&self, diagnostics: &mut Diagnostics) {
        let Matches::Literal(units) = &self.matches else { return };
        let text: String = units.iter().map(|unit| unit.character).collect();
        let class = text.split_once('[').and_then(|(_, rest)| Some(rest.split_once(']')?.0));
        if class.is_some_and(|class| ["0-9", "a-z", "A-Z"].iter().any(|it| class.contains(it))) {
            let message =
                format!("this token matches only the very text `{}`", text.escape_debug());
            let warning = Diagnostic::warning(Lint::UnmatchableToken, message).at(self.span);
            diagnostics.push(warning.help("a pattern stands between slashes: `%token NAME /…/`"));
        }
    }
}
