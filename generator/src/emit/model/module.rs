//! A module as a whole, and the parts of it that are neither code nor lexer.

use zubr_runtime::__private::{Legend, Rules, Tables};

use super::code::{Arm, Call, Expression, Layout, StackId, Statement};
use super::function::{Exit, Function, FunctionId, Merger};
use super::lexer::Lexer;
use crate::collections::{IdMap, IndexVec, SortedSet};
use crate::grammar::{ModeId, RuleId, SymbolId};
use crate::rust::Generics;
use crate::source::Span;
use crate::values::{Interface, Pattern, RustType, TypeId};

#[derive(Clone, Debug)]
pub struct Module<'a> {
    /// Each generated name that the user's code can see starts with this, and none of the user's does.
    pub prefix: String,
    /// The public items.
    pub exports: Vec<String>,
    pub interface: &'a Interface,
    pub types: &'a IndexVec<TypeId, RustType>,
    pub scopes: Scopes,
    pub is_byte_input: bool,
    /// Whether the parameters belong to the hooks. Only then do `lex` and `parse_tree` take them.
    pub hooks_have_parameters: bool,
    /// Whether some code has `$input`, and whether some has `$lines`.
    pub reads_input: bool,
    pub reads_lines: bool,
    /// It is set if the module has a `Stream`.
    pub longest_streamed_token: Option<usize>,
    /// Whether the user's code is to be linted as any other.
    pub is_linted: bool,
    pub globs: Option<Globs>,

    pub starts: Vec<Start>,
    pub entry_points: Vec<EntryPoint>,
    pub tokens: Tokens<'a>,
    /// Empty if the lexer has only one.
    pub modes: IndexVec<ModeId, Variant>,
    pub trees: Option<Trees>,

    pub functions: IndexVec<FunctionId, Function<'a>>,
    pub hooks: Hooks,
    pub actions: Actions,
    pub recovery: Recovery,
    pub merging: Option<Merging>,
    pub lexer: Option<Lexer>,
    pub tables: &'a Tables,
    pub legend: Option<&'a Legend>,
}

/// The generated names that a glob import of the user's may bring too.
#[derive(Clone, Debug)]
pub struct Globs {
    /// Those that stand in a type or an action, and mean what the glob brings if it does.
    pub yielding: Vec<String>,
}

/// The generic parameters of each item. Those of public items are released, order and all.
#[derive(Clone, Debug)]
pub struct Scopes {
    /// The parse functions, and the value stacks.
    pub all: Generics,
    /// `Parser`
    pub push_parser: Generics,
    /// The hooks, `lex` and the functions for trees.
    pub hooks: Generics,
    /// `Token`, and the value that a token carries.
    pub token: Generics,
    /// `Error`
    pub error: Generics,
}

#[derive(Clone, Debug)]
pub struct Start {
    pub symbol: SymbolId,
    /// As the grammar spells it.
    pub name: String,
    pub value_type: Option<TypeId>,
}

/// A public function that parses.
#[derive(Clone, Debug)]
pub struct EntryPoint {
    pub name: String,
    /// The index of its start symbol.
    pub start: usize,
    pub job: Job,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Value { takes_tokens: bool, recovers: bool, traces: bool },
    Partial,
    Tree,
    Forest,
}

impl Job {
    /// What follows `parse`, and the start symbol if that is named, in the function's name.
    pub fn ending(self) -> String {
        match self {
            Self::Value { takes_tokens, recovers, traces } => {
                let words =
                    [(takes_tokens, "_tokens"), (recovers, "_recovering"), (traces, "_traced")];
                words.map(|(is_there, word)| if is_there { word } else { "" }).concat()
            }
            Self::Partial => "_partial".to_owned(),
            Self::Tree => "_tree".to_owned(),
            Self::Forest => "_forest".to_owned(),
        }
    }
}

/// A variant of a public enum.
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// What it stands for, as the grammar spells it.
    pub spelling: String,
}

#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    pub all: IdMap<SymbolId, Token>,
    pub token_type: TokenType<'a>,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub variant: Variant,
    pub payload: Option<Payload>,
    /// If not, only `lex` needs the payload.
    pub is_read: bool,
}

/// What a token carries from the lexer to its shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payload {
    Typed(TypeId),
    /// A keyword's text, for the token that it may fall back to.
    KeywordText,
}

#[derive(Clone, Debug)]
pub enum TokenType<'a> {
    /// `Token`, with the paths of the traits that it derives.
    Generated { derives: Vec<String> },
    /// That of `%tokentype`.
    Own { rust_type: &'a RustType, stages: Vec<Stage<'a>> },
}

/// A step in telling the user's tokens apart. A token that it does not know goes on to the next.
#[derive(Clone, Debug)]
pub enum Stage<'a> {
    /// One `match`.
    Patterns(&'a [Pattern]),
    /// A pattern with a guard is a function, so that the guard sees what it binds, and the parameters.
    Guarded(SymbolId, Call),
}

#[derive(Clone, Debug)]
pub struct Trees {
    /// By symbol. `None` is in no tree.
    pub kinds: IndexVec<SymbolId, Option<Variant>>,
    pub rules: Rules,
}

/// The code that runs whether the parser builds values or a tree, other than the lexer's.
#[derive(Clone, Debug)]
pub struct Hooks {
    pub initial_actions: Vec<Call>,
    pub predicates: IdMap<RuleId, Call>,
    /// For each predicate that reads a span, how many symbols it looks back on.
    pub windows: IdMap<RuleId, usize>,
}

#[derive(Clone, Debug)]
pub struct Actions {
    /// The symbols whose values each stack holds.
    pub stacks: IdMap<StackId, Vec<SymbolId>>,
    /// The open lists whose elements each stack holds.
    pub open_lists: IdMap<StackId, Vec<SymbolId>>,
    pub arms: Vec<Arm>,
    pub layout: Layout,
    pub fallbacks: Vec<Fallback>,
    /// The wildcard, if its text is read.
    pub wildcard: Option<(SymbolId, TypeId)>,
    pub needs_spans: bool,
    /// The nonterminals, counted from the first, with an action that uses `yyclearin!` or `yyerror!`.
    pub steering: Vec<usize>,
    /// Whether an action uses `YYACCEPT!`.
    pub accepts: bool,
}

/// A token with a value, to which keywords fall back. A keyword of its type keeps its own value.
#[derive(Clone, Debug)]
pub struct Fallback {
    pub token: SymbolId,
    pub value_type: TypeId,
    /// The value for a keyword that only has its text.
    pub from_text: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Recovery {
    /// The tokens whose value a repair could not make up.
    pub not_insertable: SortedSet<SymbolId>,
    pub placeholders: Vec<(SymbolId, TypeId, Call)>,
}

#[derive(Clone, Debug)]
pub struct Merging {
    /// Each with the rules that name it.
    pub mergers: Vec<(Merger, Vec<RuleId>)>,
    /// The types that must be `Clone`, each with the `%merge` that asks for it.
    pub shared: IdMap<TypeId, Span>,
}

impl Module<'_> {
    pub fn forks(&self) -> bool {
        !self.tables.conflicts.is_empty()
    }

    /// Whether one of the statements calls code that can end the parse.
    pub fn can_stop(&self, statements: &[Statement]) -> bool {
        statements.iter().any(|statement| match statement {
            Statement::Call(_, call) => self.functions[call.function].exit != Exit::Returns,
            Statement::Block(inner, _) => self.can_stop(inner),
            _ => false,
        })
    }

    pub fn is_located(&self) -> bool {
        self.interface.location_type.is_some()
    }

    pub fn has_stream(&self) -> bool {
        self.longest_streamed_token.is_some()
    }

    /// Whether the hooks are made with the input.
    pub fn keeps_input(&self) -> bool {
        self.reads_input || self.reads_lines
    }

    /// Each once, in the order of the tokens.
    pub fn payloads(&self) -> Vec<Payload> {
        let mut payloads = Vec::new();
        for payload in self.tokens.all.values().filter_map(|token| token.payload) {
            if !payloads.contains(&payload) {
                payloads.push(payload);
            }
        }
        payloads
    }
}
