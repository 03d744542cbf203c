//! The lexer as the grammar describes it: its modes, and its rules.

use super::ids::SymbolId;
use crate::collections::{Id, IndexVec, index_type};
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{Code, ModeChange, Name, Pattern};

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
    /// By priority: literals first, each kind in the order of the file, and a line end last.
    pub rules: Vec<LexicalRule>,
    pub(super) keywords: Vec<bool>,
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
    /// LF, CRLF or CR, for `%layout`.
    LineEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Token(SymbolId),
    Skip,
    More,
}

impl LexicalRule {
    pub fn is_pattern(&self) -> bool {
        !matches!(self.matches, Matches::Literal(_))
    }

    pub fn token(&self) -> Option<SymbolId> {
        if let Outcome::Token(token) = self.outcome { Some(token) } else { None }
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
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub line: SymbolId,
    pub indent: SymbolId,
    pub dedent: SymbolId,
    /// Each opener, and then its closer.
    pub brackets: Vec<SymbolId>,
    pub span: Span,
}

/// The tokens that no pattern gives.
#[derive(Clone, Debug, Default)]
pub struct MadeTokens {
    pub layout: Option<Layout>,
    pub wildcard: Option<SymbolId>,
}

impl Layout {
    pub fn own_tokens(&self) -> [SymbolId; 3] {
        [self.line, self.indent, self.dedent]
    }
}

impl MadeTokens {
    pub fn contains(&self, token: SymbolId) -> bool {
        self.wildcard == Some(token) || self.is_of_layout(token)
    }

    pub fn is_of_layout(&self, token: SymbolId) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.own_tokens().contains(&token))
    }
}
