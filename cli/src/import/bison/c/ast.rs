//! Statements and expressions, without types.

use std::cell::Cell;
use std::rc::Rc;

use super::token::Token;

#[derive(Clone, Debug)]
pub enum Expression {
    Number(i64),
    String(Rc<[u8]>),
    /// A parameter or a local variable, by its number in the body.
    Local(usize),
    /// Any other name, without its scopes.
    Name(Token),
    /// With `.` or `->`.
    Member(Box<Expression>, Token),
    /// Also `*pointer`.
    Index(Box<Expression>, Box<Expression>),
    Call(Call),
    /// `!`, `-`, `~`, `&` or `sizeof`.
    Unary(&'static str, Box<Expression>),
    Binary(&'static str, Box<Expression>, Box<Expression>),
    /// Also `&&` and `||`.
    Conditional(Box<[Expression; 3]>),
    Assign(Box<Assignment>),
    /// An initialiser in braces.
    List(Vec<Expression>),
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Token,
    /// What a method is called on.
    pub receiver: Option<Box<Expression>>,
    pub arguments: Vec<Expression>,
}

/// Also `++` and `--`.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: Expression,
    pub operator: Option<&'static str>,
    pub value: Expression,
    pub is_postfix: bool,
}

/// How much some code matters to the tokens that the lexer gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relevance {
    #[default]
    None,
    /// It can only report an error.
    Errors,
    Tokens,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The parser leaves this to the slicer.
    pub relevance: Cell<Relevance>,
}

#[derive(Debug)]
pub enum StatementKind {
    Expression(Expression),
    Block(Vec<Statement>),
    /// A chain of `else if`. A last `else` has a condition that is 1.
    If(Vec<(Expression, Statement)>),
    Loop(Box<Loop>),
    Switch(Expression, Box<Statement>),
    /// Without a value, `default`. With two, a range.
    Case(Vec<Expression>),
    Label(Token),
    Goto(Token),
    Break,
    Continue,
    Return(Option<Expression>),
    Unreadable(Vec<Token>),
}

#[derive(Debug)]
pub struct Loop {
    pub condition: Expression,
    pub step: Expression,
    pub body: Statement,
    pub tests_first: bool,
}

/// A function or an action.
#[derive(Debug)]
pub struct Body {
    pub statement: Statement,
    /// The names of the parameters, and then of the local variables.
    pub locals: Vec<Token>,
    /// Its static variables and its tables.
    pub statics: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Token,
    /// The last word of its type.
    pub type_name: Token,
    pub initial: Option<Expression>,
    pub is_constant: bool,
    pub is_static: bool,
}

impl From<StatementKind> for Statement {
    fn from(kind: StatementKind) -> Self {
        Self { kind, relevance: Cell::default() }
    }
}

impl Expression {
    pub fn call(name: &str, arguments: Vec<Self>) -> Self {
        Self::Call(Call { name: name.into(), receiver: None, arguments })
    }

    pub fn assign(target: Self, operator: Option<&'static str>, value: Self) -> Self {
        Self::Assign(Assignment { target, operator, value, is_postfix: false }.into())
    }

    /// Its value, if it is made of numbers and of names that `value_of` knows.
    pub fn constant(&self, value_of: &dyn Fn(&Token) -> Option<i64>) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Name(name) => value_of(name),
            Self::Unary(operator, operand) => unary(operator, operand.constant(value_of)?),
            Self::Binary(operator, left, right) => {
                binary(operator, left.constant(value_of)?, right.constant(value_of)?)
            }
            Self::Conditional(parts) => {
                parts[if parts[0].constant(value_of)? != 0 { 1 } else { 2 }].constant(value_of)
            }
            _ => None,
        }
    }
}

pub fn unary(operator: &str, operand: i64) -> Option<i64> {
    match operator {
        "!" => Some((operand == 0).into()),
        "-" => operand.checked_neg(),
        "~" => Some(!operand),
        _ => None,
    }
}

pub fn binary(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "<<" => left.checked_shl(right.try_into().ok()?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "==" => Some((left == right).into()),
        "!=" => Some((left != right).into()),
        "<" => Some((left < right).into()),
        "<=" => Some((left <= right).into()),
        ">" => Some((left > right).into()),
        ">=" => Some((left >= right).into()),
        "," => Some(right),
        _ => None,
    }
}
