//! A LALRPOP grammar as it was written.

use zubr::internals::source::{Span, Spanned};

use crate::import::port::Frame;

#[derive(Debug, Default)]
pub struct Grammar {
    /// Those before the first `use`.
    pub opening_comments: String,
    /// The `use` items, with their comments.
    pub imports: String,
    /// Those that only concern LALRPOP or its code.
    pub idle_attributes: Vec<Spanned<String>>,
    /// The comments around `grammar`.
    pub frame: Frame,
    pub span: Span,
    /// Lifetimes and types, each with its bounds.
    pub generics: Vec<String>,
    pub bounds: Option<String>,
    pub parameters: Vec<Parameter>,
    pub external: External,
    /// The blocks of `match`, from the highest priority down.
    pub rungs: Vec<Vec<Entry>>,
    pub nonterminals: Vec<Nonterminal>,
    pub closing_comments: String,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: String,
    pub rust_type: String,
}

/// The `extern` block.
#[derive(Debug, Default)]
pub struct External {
    pub comments: String,
    pub location: Option<String>,
    pub error: Option<String>,
    pub token_type: Option<String>,
    pub conversions: Vec<Conversion>,
}

/// `"+" => Token::Plus`
#[derive(Debug)]
pub struct Conversion {
    pub frame: Frame,
    pub terminal: Spanned<Terminal>,
    /// With `$$` for each `<Type>`.
    pub pattern: String,
    pub types: Vec<String>,
}

/// A line of `match`.
#[derive(Debug)]
pub struct Entry {
    pub frame: Frame,
    pub span: Span,
    /// `None` is `_`.
    pub matched: Option<Terminal>,
    /// What the rules call it. `None` if it is skipped.
    pub name: Option<Terminal>,
}

/// Their order is that in which LALRPOP numbers them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    Regex(String),
    Quoted(String),
    Bare(String),
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub frame: Frame,
    /// `pub` or the like, if it is a start symbol.
    pub visibility: Option<String>,
    pub is_inline: bool,
    pub name: Spanned<String>,
    /// With any, it is a macro.
    pub parameters: Vec<String>,
    pub rust_type: Option<String>,
    pub alternatives: Vec<Alternative>,
    pub closing_comments: String,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub frame: Frame,
    pub span: Span,
    pub level: Option<u32>,
    pub associativity: Option<Associativity>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
    All,
}

/// `if Goal != "all"`
#[derive(Clone, Debug)]
pub struct Condition {
    pub parameter: Spanned<String>,
    pub is_negated: bool,
    /// Whether `text` is a pattern to search for.
    pub is_search: bool,
    pub text: Spanned<String>,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub code: Spanned<String>,
    /// `=>?`
    pub is_fallible: bool,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: Kind,
    pub selection: Selection,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A literal or a pattern.
    Terminal(Terminal),
    /// A nonterminal, a bare terminal or a macro's parameter.
    Name(String),
    Call(String, Vec<Symbol>),
    Group(Vec<Symbol>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`
    Marker(&'static str),
    /// `!`
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selection {
    None,
    /// `<X>`
    Chosen,
    /// `<name:X>`
    Named(String),
    /// `<(a, b):X>`
    Destructured(String),
}

impl Grammar {
    /// The terminals that `match` names, each with its place.
    pub fn matched(&self) -> impl Iterator<Item = (&Terminal, Span)> {
        self.rungs.iter().flatten().filter_map(|entry| Some((entry.name.as_ref()?, entry.span)))
    }

    /// The same, and those of `extern`.
    pub fn declared(&self) -> impl Iterator<Item = (&Terminal, Span)> {
        let converted = self.external.conversions.iter().map(|it| &it.terminal);
        self.matched().chain(converted.map(|it| (&it.value, it.span)))
    }

    pub fn has_lexer(&self) -> bool {
        self.external.token_type.is_none()
    }

    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.alternatives)
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.alternatives().filter_map(|alternative| alternative.action.as_ref())
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives().flat_map(|alternative| all_within(&alternative.symbols))
    }
}

impl Terminal {
    /// As LALRPOP lists it among the expected tokens.
    pub fn spelling(&self) -> String {
        match self {
            Self::Regex(text) => format!("r#{text:?}#"),
            Self::Quoted(text) => format!("{text:?}"),
            Self::Bare(name) => name.clone(),
        }
    }
}

impl Symbol {
    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Call(_, parts) | Kind::Group(parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }
}

/// The symbols and all in them, in the order of the text.
pub fn all_within(symbols: &[Symbol]) -> impl Iterator<Item = &Symbol> {
    let mut pending: Vec<&Symbol> = symbols.iter().rev().collect();
    std::iter::from_fn(move || {
        let symbol = pending.pop()?;
        pending.extend(symbol.parts().iter().rev());
        Some(symbol)
    })
}

/// The indices of the symbols that `<>` stands for: those in angle brackets, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let has_selection = symbols.iter().any(|symbol| symbol.selection != Selection::None);
    (0..symbols.len())
        .filter(|&it| !has_selection || symbols[it].selection != Selection::None)
        .collect()
}
