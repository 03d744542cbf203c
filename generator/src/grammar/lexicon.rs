//! Gathers the lexer's rules: the declared ones, and one for each literal that has none.

use super::symbols::SymbolTable;
use super::{Origin, Production, SymbolId};
use crate::collections::{Id, IndexVec, index_type, sort_by_key};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, closest};
use crate::source::{Span, Spanned};
use crate::syntax::Unit;
use crate::syntax::ast::{
    Code, Declaration, File, FillerKind, Matcher, ModeChange, Name, Pattern, TokenDeclaration,
};

index_type!(ModeId);

impl ModeId {
    pub const INITIAL: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// Whether the grammar reads text by itself. If not, it has no lexical rules.
    pub has_lexer: bool,
    pub modes: IndexVec<ModeId, String>,
    pub fragments: Vec<(Name, Pattern)>,
    /// By priority: literals first, and each kind in the order of the file.
    pub rules: Vec<LexicalRule>,
    keywords: Vec<bool>,
}

#[derive(Clone, Debug)]
pub struct LexicalRule {
    pub modes: Vec<ModeId>,
    pub matches: Matches,
    pub outcome: Outcome,
    pub action: Option<Code>,
    pub mode_change: Option<ModeChange<ModeId>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Matches {
    Literal(Vec<Unit>),
    Pattern(Pattern),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Token(SymbolId),
    Skip,
    More,
}

impl LexicalRule {
    pub fn is_pattern(&self) -> bool {
        matches!(self.matches, Matches::Pattern(_))
    }

    pub fn token(&self) -> Option<SymbolId> {
        if let Outcome::Token(token) = self.outcome { Some(token) } else { None }
    }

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

impl Lexicon {
    /// Whether the token is known to be fixed text. Without a single pattern in the grammar, an
    /// alias may as well be a description for a lexer that lives elsewhere.
    pub fn is_keyword(&self, token: SymbolId) -> bool {
        self.keywords.get(token.index()) == Some(&true)
    }

    pub fn has_modes(&self) -> bool {
        self.has_lexer
            && (self.modes.len() > 1 || self.rules.iter().any(|rule| rule.mode_change.is_some()))
    }

    pub(super) fn collect(
        file: &File,
        table: &SymbolTable,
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
                    names.iter().for_each(|name| lexicon.declare_mode(name))
                }
                Declaration::Fragment { name, pattern } => {
                    lexicon.fragments.push((name.clone(), *pattern))
                }
                Declaration::TokenType(_) => token_type = Some(declaration.span),
                Declaration::Tokens(tokens) => {
                    let patterned = tokens.iter().filter(|token| token.matcher.pattern.is_some());
                    patterned
                        .flat_map(|it| table.get(&it.symbol.value))
                        .for_each(|it| has_pattern[it] = true);
                }
                _ => {}
            }
        }
        for declaration in &file.declarations {
            match &declaration.value {
                Declaration::Tokens(tokens) => {
                    tokens.iter().for_each(|token| {
                        lexicon.add_token(token, table, &has_pattern, diagnostics)
                    });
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
        productions.iter().flat_map(|it| &it.right).for_each(|part| used[part.symbol] = true);
        let is_matched = lexicon.add_undeclared_literals(table, &used, diagnostics);
        sort_by_key(&mut lexicon.rules, |rule| (rule.is_pattern(), rule.span.start));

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
        lexicon.rules.iter().for_each(|rule| rule.warn_of_quoted_pattern(diagnostics));
        lexicon
    }

    /// Returns which tokens then have a rule.
    fn add_undeclared_literals(
        &mut self,
        table: &SymbolTable,
        used: &IndexVec<SymbolId, bool>,
        diagnostics: &mut Diagnostics,
    ) -> IndexVec<SymbolId, bool> {
        let mut is_matched = IndexVec::filled(false, table.symbols.len());
        self.rules.iter().flat_map(LexicalRule::token).for_each(|token| is_matched[token] = true);
        for (token, symbol) in table.symbols.entries().take(table.terminal_count) {
            // A literal that only lends a precedence, as in `%prec "unary"`, is no token.
            let is_token = (used[token] || symbol.fallback.is_some()) && !token.is_predefined();
            if let Some(text) = symbol.literal().filter(|_| is_token && !is_matched[token]) {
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
        modes.extend(modes.is_empty().then_some(ModeId::INITIAL));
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
