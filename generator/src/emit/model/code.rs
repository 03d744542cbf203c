//! The code around the user's: pop, call, push.

use super::function::{FunctionId, Shared};
use crate::grammar::RuleId;
use crate::values::TypeId;

/// Each type has one value stack.
pub type StackId = TypeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Local {
    /// The value of the symbol at this index of the right side.
    Value(usize),
    /// What a call has returned. They are numbered within a rule.
    Result(usize),
    /// A reference to the value with so many above it on its stack.
    Place(StackId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Local(Local),
    Call(Call),
    /// `()` if it is empty.
    Tuple(Vec<Expression>),
    Option(Option<Box<Expression>>),
    EmptyList,
    /// A list with one more element.
    Appended(Box<Expression>, Box<Expression>),
    /// `&mut ()`
    UnitPlace,
    /// The span of `count` symbols, which end `above` symbols below the top of the stack.
    StackSpan {
        count: usize,
        above: usize,
    },
    /// The value of a marker.
    Place(Anchor),
    /// The span of the token at hand.
    TokenSpan,
    /// The empty span at the start of the input.
    InitialSpan,
    /// The text of the token at hand.
    TokenText,
    /// The token at hand, as the caller gave it.
    Token,
    Shared(Shared),
}

/// An edge of a symbol that has so many above it on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start {
        above: usize,
    },
    End {
        above: usize,
    },
    /// Where an empty rule lies.
    Ahead,
}

impl Expression {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// Whether a marker's value is a part of this one.
    pub fn has_place(&self) -> bool {
        match self {
            Self::Place(_) => true,
            Self::Tuple(parts) => parts.iter().any(Self::has_place),
            Self::Option(Some(inner)) => inner.has_place(),
            Self::Appended(list, element) => list.has_place() || element.has_place(),
            _ => false,
        }
    }
}

/// It has an argument for each of the function's inputs, and passes a failure on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub function: FunctionId,
    pub arguments: Vec<Expression>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Pop(Local, StackId),
    /// Makes a [`Local::Place`] for each of these depths.
    Borrow(StackId, Vec<usize>),
    /// Without a local, the result is dropped at once.
    Call(Option<Local>, Call),
    Let(Local, Expression),
    /// Makes room for a `Put`.
    Reserve(StackId),
    Put(StackId, Expression),
    /// Starts an open list with so many elements.
    OpenList(usize),
    /// Counts one more element into the topmost open list.
    ExtendList,
    /// Takes the topmost open list off the stack of its elements.
    CloseList(Local, StackId),
    /// Joins the spans of so many symbols.
    ReduceSpans(usize),
    /// Its locals are dropped at its end. It may leave a value in a local outside it.
    Block(Vec<Statement>, Option<(Local, Expression)>),
}

/// What is done to reduce by a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    pub statements: Vec<Statement>,
    /// How many symbols leave the parser's stack.
    pub length: usize,
    /// The nonterminal that takes their place, counted from the first.
    pub left: usize,
}

/// An arm of the `match` on a rule.
#[derive(Clone, Debug)]
pub struct Arm {
    pub rules: Vec<RuleId>,
    pub reduction: Reduction,
    /// The rule as it was written, if it has statements.
    pub comment: Option<String>,
    /// Whether its statements are a function, which only an optimised build inlines.
    pub is_apart: bool,
}

/// Where the arms stand, and who makes the goto. A faster layout takes longer to compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One `match` in the parser's loop, in which each arm makes its own goto.
    GotoInEachArm,
    /// One `match` in the parser's loop, and one goto after it.
    GotoAfterMatch,
    /// A function for every so many rules. The goto looks the rule up in the tables.
    Split { rules_per_function: usize },
}
