//! What a grammar is made of.

use std::ops::Range;

use super::ids::{ProductionId, RuleId, SymbolId};
use super::lexicon::{Lexicon, MadeTokens};
use super::settings::{Define, Settings};
use crate::collections::{Id, IndexVec};
use crate::source::{Span, Spanned};
use crate::syntax::ast::{
    Associativity, Code, ConflictKind, Hint, Marker, Message, SymbolName, Tag,
};
use crate::syntax::{Unit, unescape};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub settings: Settings,
    /// What has taken the place of the file's own `%define`s.
    pub overrides: Vec<Define>,
    /// A useless or inlined nonterminal stays here, and has no rules.
    pub symbols: IndexVec<SymbolId, Symbol>,
    pub terminal_count: usize,
    pub starts: Vec<SymbolId>,
    /// The alternatives as written, and those that shorthands stand for. Actions belong to these.
    pub productions: IndexVec<ProductionId, Production>,
    /// The useful productions after inlining. The automaton is built from these.
    pub rules: IndexVec<RuleId, Rule>,
    pub rules_of: IndexVec<SymbolId, Vec<RuleId>>,
    pub nullable: IndexVec<SymbolId, bool>,
    pub lexicon: Lexicon,
    pub made_tokens: MadeTokens,
    /// Advice to editors, with the symbols that it is about.
    pub hints: Vec<(Hint, Vec<SymbolId>)>,
    pub messages: Vec<Message>,
    /// The first `%%`, before which a fix can add a declaration.
    pub separator: Span,
    /// It is set in a grammar whose rules have some shorthands written out.
    pub unfolding: Option<Unfolding>,
}

/// How to get the trees of the rules as they were, from a parse by those that have replaced them.
#[derive(Clone, Debug)]
pub struct Unfolding {
    pub written: IndexVec<RuleId, Rule>,
    /// For each new rule, a recipe of written ones.
    pub nodes: IndexVec<RuleId, Vec<Step<RuleId>>>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    /// The identifier, literal or shorthand, as the user spells it.
    pub name: String,
    /// With its quotes.
    pub alias: Option<String>,
    pub origin: Origin,
    /// Its declaration, or else its first mention. Empty for a predefined symbol.
    pub span: Span,
    pub tag: Option<Tag>,
    /// Whether its alternatives are to say what its type is.
    pub is_inferred: bool,
    pub precedence: Option<Precedence>,
    pub is_inline: bool,
    /// Whether something that a `#[cfg]` has removed names it, so that it is not unused.
    pub is_conditional: bool,
    /// The token that `%fallback` tries in place of this one.
    pub fallback: Option<SymbolId>,
    /// The Rust pattern that recognises this token under `%tokentype`.
    pub variant: Option<Code>,
    /// The value to use when a repair inserts this token.
    pub placeholder: Option<Code>,
    /// The name that `%display` gives it.
    pub display: Option<Spanned<String>>,
}

/// Why a symbol exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Predefined,
    Named,
    Literal(SymbolName),
    MidRule,
    Optional(SymbolId),
    /// A repetition of this element, separated or not.
    List(SymbolId),
    Group,
    Marker(Marker),
    /// A call of a `%rule`, with the argument for each parameter.
    Instance(Vec<(String, SymbolId)>),
}

impl Origin {
    /// Whether it is a shorthand that has no name in the grammar.
    pub fn can_be_written_out(&self) -> bool {
        matches!(self, Self::Optional(_) | Self::List(_) | Self::Group)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds more tightly.
    pub level: usize,
    pub associativity: Associativity,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub left: Occurrence,
    pub right: Vec<Occurrence>,
    pub action: Action,
    pub predicate: Option<Code>,
    /// The token after `%prec`.
    pub precedence: Option<SymbolId>,
    pub dynamic_precedence: Option<Spanned<usize>>,
    pub merge: Option<Tag>,
    pub expectations: Vec<Spanned<(ConflictKind, usize)>>,
    /// Set if this is the empty production that a mid-rule action stands for.
    pub mid_rule: Option<MidRule>,
    /// The positions whose values make that of a group, if its action does no more than pick them.
    pub picks: Vec<usize>,
    pub span: Span,
}

/// A symbol at one place in a production.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub symbol: SymbolId,
    /// What `$name` may call it.
    pub name: Option<String>,
    /// Whether that name stands in brackets.
    pub is_labelled: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct MidRule {
    /// How many productions further on the rule that holds the action is.
    pub distance_to_host: usize,
    /// How many symbols of that rule come before the action.
    pub position: usize,
}

/// How a production gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// `$$ = $1`
    Default,
    Code(Code),
    /// `None`
    Absent,
    /// `Some($1)`
    Present,
    /// `vec![]`
    EmptyList,
    /// `vec![$1]`
    FirstElement,
    /// `$1` with the last symbol pushed.
    NextElement,
    /// The one symbol that has a value, or a tuple of all that do.
    Tuple,
    /// The place of a marker.
    Place,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: SymbolId,
    pub right: Vec<SymbolId>,
    /// The token that lends the rule its precedence, if that token has any.
    pub precedence_token: Option<SymbolId>,
    pub production: ProductionId,
    /// How to get the value, in postfix order. It is longer where productions were inlined.
    pub recipe: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Step<Part = ProductionId> {
    /// The value of the symbol at this position of the right side.
    Take(usize),
    /// The action of a production that covers these positions.
    Apply(Part, Range<usize>),
}

impl<Part: Copy> Step<Part> {
    /// The same step, so many positions further on.
    pub fn shifted(&self, offset: usize) -> Self {
        match self {
            Self::Take(position) => Self::Take(offset + position),
            Self::Apply(part, range) => {
                Self::Apply(*part, offset + range.start..offset + range.end)
            }
        }
    }
}

impl Symbol {
    /// The characters of its alias, or of the literal that it is.
    pub fn literal(&self) -> Option<Vec<Unit>> {
        match (&self.alias, &self.origin) {
            (Some(text), _) | (None, Origin::Literal(SymbolName::String(text))) => {
                unescape(text).ok()
            }
            (None, &Origin::Literal(SymbolName::Character(character))) => {
                Some(vec![Unit { character, is_byte: character <= '\u{ff}' }])
            }
            _ => None,
        }
    }

    pub fn describe(&self) -> &str {
        if self.origin == Origin::MidRule { "{…}" } else { &self.name }
    }
}

impl Grammar {
    #[inline(always)]
    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.terminal_count
    }

    pub fn terminals(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.terminal_count).map(SymbolId::new)
    }

    /// Every nonterminal, also the useless and the inlined.
    pub fn nonterminal_range(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (self.terminal_count..self.symbols.len()).map(SymbolId::new)
    }

    /// The nonterminals that have rules, `$accept` first.
    pub fn nonterminals(&self) -> impl Iterator<Item = SymbolId> {
        self.symbols.ids().filter(|&symbol| !self.rules_of[symbol].is_empty())
    }

    /// The nonterminal `$accept`.
    pub fn accept(&self) -> SymbolId {
        SymbolId::new(self.terminal_count)
    }

    /// The rules other than those of `$accept`.
    pub fn own_rules(&self) -> &[Rule] {
        self.rules.split_at(self.starts.len()).1
    }

    pub fn is_accepting(&self, rule: RuleId) -> bool {
        rule.index() < self.starts.len()
    }

    /// A symbol as Bison's reports show it: by its alias, if it has one.
    pub fn spelling(&self, symbol: SymbolId) -> &str {
        let symbol = &self.symbols[symbol];
        symbol.alias.as_deref().unwrap_or(&symbol.name)
    }

    /// A symbol for a diagnostic, in which an invented name would mean nothing.
    pub fn describe(&self, symbol: SymbolId) -> &str {
        self.symbols[symbol].describe()
    }

    /// `left: right`, with a dot before the symbol at `dot`.
    pub fn show_rule(&self, rule: RuleId, dot: Option<usize>) -> String {
        self.show_rule_with(rule, dot, Self::describe)
    }

    pub fn show_rule_with(
        &self,
        rule: RuleId,
        dot: Option<usize>,
        name: fn(&Self, SymbolId) -> &str,
    ) -> String {
        let rule = &self.rules[rule];
        let mut words: Vec<&str> = rule.right.iter().map(|&symbol| name(self, symbol)).collect();
        match dot {
            _ if words.is_empty() => words.extend(["%empty"].into_iter().chain(dot.map(|_| "•"))),
            Some(dot) => words.insert(dot, "•"),
            None => {}
        }
        format!("{}: {}", name(self, rule.left), words.join(" "))
    }

    pub fn production_of(&self, rule: RuleId) -> &Production {
        &self.productions[self.rules[rule].production]
    }

    pub fn precedence_of(&self, rule: RuleId) -> Option<Precedence> {
        self.symbols[self.rules[rule].precedence_token?].precedence
    }

    /// The production whose symbols an action's `$n` counts, and how many of them it may see.
    pub fn scope_of(&self, production: ProductionId) -> (ProductionId, usize) {
        match self.productions[production].mid_rule {
            Some(mid_rule) => (
                ProductionId::new(production.index() + mid_rule.distance_to_host),
                mid_rule.position,
            ),
            None => (production, self.productions[production].right.len()),
        }
    }

    /// The text that a literal token, or a token's alias, stands for.
    pub fn literal_text(&self, token: SymbolId) -> Option<String> {
        Some(Unit::text(&self.symbols[token].literal()?))
    }

    /// How a parse error names a terminal, or a nonterminal that has a `%display`.
    pub fn display_name(&self, token: SymbolId) -> String {
        let symbol = &self.symbols[token];
        if let Some(name) = &symbol.display {
            return name.value.clone();
        }
        let Some(text) = self.literal_text(token) else {
            return match token {
                SymbolId::END => "end of input".to_owned(),
                SymbolId::UNDEFINED => "invalid token".to_owned(),
                _ if self.made_tokens.wildcard == Some(token) => "any token".to_owned(),
                _ => symbol.name.clone(),
            };
        };
        let is_description = symbol.alias.is_some() && text.contains(char::is_alphabetic);
        if is_description && !self.lexicon.is_keyword(token) {
            return text;
        }
        quoted(&text)
    }

    /// Whether it has `@L` or `@R`. What is empty then lies at the start of the next token.
    pub fn has_markers(&self) -> bool {
        self.symbols.iter().any(|symbol| matches!(symbol.origin, Origin::Marker(_)))
    }

    /// What is tried in place of a token that cannot go on as itself: its `%fallback`, and the `%wildcard`.
    pub fn stand_ins(&self, token: SymbolId) -> impl Iterator<Item = SymbolId> + use<> {
        let is_own =
            |&wildcard: &SymbolId| ![SymbolId::END, SymbolId::ERROR, wildcard].contains(&token);
        self.symbols[token].fallback.into_iter().chain(self.made_tokens.wildcard.filter(is_own))
    }

    pub fn has_stand_ins(&self) -> bool {
        self.made_tokens.wildcard.is_some() || self.symbols.iter().any(|it| it.fallback.is_some())
    }

    pub fn has_error_rules(&self) -> bool {
        self.rules.iter().any(|rule| rule.right.contains(&SymbolId::ERROR))
    }
}

/// How a parse error names a literal.
pub fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}
