//! A grammar file as it was written.

use std::collections::BTreeSet;

use super::code::Dialect;
use super::literal::{Unit, spell_character};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, Spanned};

/// The values of `%skeleton` with which Bison makes a GLR parser.
pub const FORKING_SKELETONS: [&str; 3] = ["glr.c", "glr.cc", "glr2.cc"];

pub type Name = Spanned<String>;
/// The text between `<` and `>`.
pub type Tag = Spanned<String>;

#[derive(Clone, Debug)]
pub struct File {
    /// The lexical rules by which the embedded code was read.
    pub dialect: Dialect,
    /// Why the code is not Rust, if nothing but these errors says so.
    pub errors_as_rust: Vec<Diagnostic>,
    /// Declarations from both sections, with the epilogue last.
    pub declarations: Vec<Spanned<Declaration>>,
    pub rules: Vec<RuleGroup>,
    /// The first `%%`.
    pub separator: Option<Span>,
    /// The names and literals in all that a `#[cfg]` has removed.
    pub removed_names: BTreeSet<String>,
    /// Each run of `#[cfg(…)]`.
    pub conditions: Vec<Span>,
    /// Each place from which reading has gone on in another file than before, in their order.
    pub entries: Vec<Span>,
    /// Whether it has a `#[cfg]` or an `%include`, so that the tree is not simply that of its text.
    pub is_assembled: bool,
}

impl File {
    /// What sorts places as they would be with each included file written in.
    pub fn order_of(&self, span: Span) -> (usize, usize) {
        let is_before = |entry: &Span| entry.file == span.file && entry.start <= span.start;
        (self.entries.iter().rposition(is_before).unwrap_or(0), span.start)
    }

    /// The code that goes into the generated module as it is.
    pub fn module_code(&self) -> impl Iterator<Item = Code> {
        self.declarations.iter().filter_map(|declaration| match declaration.value {
            Declaration::Code(code) => Some(code),
            _ => None,
        })
    }
}

/// Embedded code. The span leaves out its delimiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub span: Span,
}

impl Code {
    /// The span with the braces.
    pub fn outer_span(self) -> Span {
        self.span.with_range(self.span.start - 1..self.span.end + 1)
    }
}

/// How a symbol is referred to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SymbolName {
    Identifier(String),
    Character(char),
    /// With its quotes and escapes: as in Bison, two spellings of one text are two tokens.
    String(String),
}

pub type Symbol = Spanned<SymbolName>;

impl std::fmt::Display for SymbolName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Identifier(text) | Self::String(text) => formatter.write_str(text),
            Self::Character(character) => formatter.write_str(&spell_character(*character)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    NonAssociative,
    /// `%precedence`: a level, and nothing to say about ties.
    Unspecified,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    /// `%{ %}`, `%code` or the epilogue.
    Code(Code),
    Tokens(Vec<TokenDeclaration>),
    Precedence(Associativity, Vec<TokenDeclaration>),
    Types(Vec<TypedSymbol>),
    Nonterminals(Vec<TypedSymbol>),
    Union(Code),
    Start(Vec<Symbol>),
    Define {
        name: Name,
        value: Option<Spanned<String>>,
    },
    Expect(ConflictKind, usize),
    GlrParser,
    /// `%default-prec` or `%no-default-prec`.
    DefaultPrecedence(bool),
    Parameters(Vec<Code>),
    InitialAction(Code),
    Skeleton,
    /// `%skip` or `%more`.
    Filler {
        kind: FillerKind,
        matcher: Matcher,
    },
    Fragment {
        name: Name,
        pattern: Pattern,
    },
    /// `%mode` with no declarations in it still declares its modes.
    Modes(Vec<Name>),
    Template(Template),
    Inline(Vec<Symbol>),
    Fallback {
        target: Symbol,
        keywords: Vec<Symbol>,
    },
    /// The tokens for a line end, an indent and a dedent, and then pairs of brackets.
    Layout(Vec<Symbol>),
    Wildcard(Symbol),
    TokenType(Code),
    LocationType(Code),
    Generics(Code),
    Debug,
    Placeholder {
        code: Code,
        tokens: Vec<Symbol>,
    },
    /// Symbols, each with its name in messages.
    Display(Vec<(Symbol, Spanned<Vec<Unit>>)>),
    Message(Message),
    /// Advice to editors about these symbols. It changes nothing in the parser.
    Hint(Hint, Vec<Symbol>),
    /// A directive that only concerns Bison's own skeletons, with the symbols that it names.
    Ignored(Vec<Symbol>),
}

/// `%message "text" "example"`
#[derive(Clone, Debug)]
pub struct Message {
    pub text: Spanned<Vec<Unit>>,
    pub example: Spanned<Vec<Unit>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// With one of [`CLASSES`].
    Highlight(&'static str),
    Outline(&'static str),
    Indent,
    Fold,
    /// An opening token and its closing one.
    Pair,
}

/// What `%highlight` and `%outline` can call a symbol: token types of the Language Server Protocol.
pub const CLASSES: [&str; 20] = [
    "keyword",
    "operator",
    "string",
    "number",
    "comment",
    "regexp",
    "variable",
    "parameter",
    "property",
    "function",
    "method",
    "macro",
    "type",
    "class",
    "struct",
    "enum",
    "interface",
    "namespace",
    "modifier",
    "decorator",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillerKind {
    Skip,
    More,
}

#[derive(Clone, Debug)]
pub struct TypedSymbol {
    pub tag: Option<Tag>,
    pub symbol: Symbol,
}

#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    pub tag: Option<Tag>,
    pub symbol: Symbol,
    pub number: Option<usize>,
    pub alias: Option<Symbol>,
    pub matcher: Matcher,
    /// The Rust pattern after `=`, for `%tokentype`.
    pub variant: Option<Code>,
}

/// The part of a declaration that concerns the lexer.
#[derive(Clone, Debug, Default)]
pub struct Matcher {
    /// Those of the enclosing `%mode`, or none outside one.
    pub modes: Vec<Name>,
    pub pattern: Option<Pattern>,
    pub action: Option<Code>,
    pub mode_change: Option<Spanned<ModeChange<Name>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange<Mode> {
    Push(Mode),
    Pop,
    Begin(Mode),
}

/// A regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The text between the slashes.
    pub body: Span,
    pub flags: Span,
}

impl Pattern {
    pub fn span(self) -> Span {
        self.body.with_range(self.body.start - 1..self.flags.end)
    }
}

/// A `%rule`.
#[derive(Clone, Debug)]
pub struct Template {
    pub tag: Option<Tag>,
    pub parameters: Vec<Name>,
    pub rules: RuleGroup,
}

/// `name: alternative | alternative ;`
#[derive(Clone, Debug)]
pub struct RuleGroup {
    pub name: Name,
    /// The `[name]` by which actions may refer to the result.
    pub reference: Option<Name>,
    pub alternatives: Vec<Alternative>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Symbols and actions, the final action included.
    pub elements: Vec<Element>,
    pub precedence: Option<Symbol>,
    pub dynamic_precedence: Option<Spanned<usize>>,
    pub merge: Option<Tag>,
    pub expectations: Vec<Spanned<(ConflictKind, usize)>>,
    pub condition: Option<Condition>,
    /// The `n` of each `$n`, if this is all of a group and its action only picks values.
    pub picks: Vec<usize>,
    /// Without the final action. For a blank alternative, the `:` or `|` before it.
    pub span: Span,
}

/// `%if Parameter == "a" "b"`
#[derive(Clone, Debug)]
pub struct Condition {
    pub parameter: Name,
    /// Whether it holds for these arguments, or for all others.
    pub is_equality: bool,
    pub arguments: Vec<Symbol>,
}

/// A symbol that matches nothing, and has a place for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// `@L`: the start of what follows.
    Left,
    /// `@R`: the end of what came before.
    Right,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub kind: ElementKind,
    pub reference: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Symbol(SymbolName),
    Call { template: Name, arguments: Vec<Element> },
    Group(Vec<Alternative>),
    Repeat(Box<Element>, Repetition),
    Action { tag: Option<Tag>, code: Code },
    Predicate(Code),
    Marker(Marker),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    ZeroOrMore,
    OneOrMore,
}

impl Alternative {
    /// Visits every element, those inside shorthands too, in the order of the source.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Element)) {
        for element in &self.elements {
            element.visit(visitor);
        }
    }
}

impl Element {
    pub fn is_code(&self) -> bool {
        matches!(self.kind, ElementKind::Action { .. } | ElementKind::Predicate(_))
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Element)) {
        visitor(self);
        match &self.kind {
            ElementKind::Call { arguments, .. } => {
                for argument in arguments {
                    argument.visit(visitor);
                }
            }
            ElementKind::Group(alternatives) => {
                for alternative in alternatives {
                    alternative.visit(visitor);
                }
            }
            ElementKind::Repeat(element, _) => element.visit(visitor),
            ElementKind::Symbol(_)
            | ElementKind::Marker(_)
            | ElementKind::Action { .. }
            | ElementKind::Predicate(_) => {}
        }
    }
}
