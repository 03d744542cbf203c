//! The syntax tree of a Lua chunk. Names, and strings without escapes, borrow from the input.

use std::borrow::Cow;

use zubr_runtime::Span;

#[derive(Debug, PartialEq)]
pub struct Block<'input> {
    pub statements: Vec<Statement<'input>>,
    /// The values of the `return` that ends the block, if one does.
    pub returns: Option<Vec<Expression<'input>>>,
}

#[derive(Debug, PartialEq)]
pub struct Statement<'input> {
    pub kind: StatementKind<'input>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'input> {
    Call(Expression<'input>),
    Assign { targets: Vec<Expression<'input>>, values: Vec<Expression<'input>> },
    Label(Name<'input>),
    Goto(Name<'input>),
    Break,
    Do(Block<'input>),
    While { condition: Expression<'input>, body: Block<'input> },
    Repeat { body: Block<'input>, condition: Expression<'input> },
    If { branches: Vec<Branch<'input>>, otherwise: Option<Block<'input>> },
    NumericFor { name: Name<'input>, range: Box<Range<'input>>, body: Block<'input> },
    GenericFor { names: Vec<Name<'input>>, values: Vec<Expression<'input>>, body: Block<'input> },
    Function { name: FunctionName<'input>, function: Function<'input> },
    LocalFunction { name: Name<'input>, function: Function<'input> },
    Local { names: Vec<Local<'input>>, values: Vec<Expression<'input>> },
}

#[derive(Debug, PartialEq)]
pub struct Branch<'input> {
    pub condition: Expression<'input>,
    pub body: Block<'input>,
}

#[derive(Debug, PartialEq)]
pub struct Range<'input> {
    pub start: Expression<'input>,
    pub limit: Expression<'input>,
    pub step: Option<Expression<'input>>,
}

#[derive(Debug, PartialEq)]
pub struct Local<'input> {
    pub name: Name<'input>,
    pub attribute: Option<Attribute>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

/// `a.b.c:method`
#[derive(Debug, PartialEq)]
pub struct FunctionName<'input> {
    pub path: Vec<Name<'input>>,
    pub method: Option<Name<'input>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'input> {
    pub parameters: Parameters<'input>,
    pub body: Block<'input>,
}

#[derive(Debug, PartialEq)]
pub struct Parameters<'input> {
    pub names: Vec<Name<'input>>,
    pub is_variadic: bool,
}

#[derive(Debug, PartialEq)]
pub struct Expression<'input> {
    pub kind: ExpressionKind<'input>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum ExpressionKind<'input> {
    Nil,
    Boolean(bool),
    Varargs,
    Number(Number),
    String(Cow<'input, [u8]>),
    Table(Vec<Field<'input>>),
    Function(Box<Function<'input>>),
    Variable(Name<'input>),
    /// It cuts a call's results down to one.
    Parenthesized(Box<Expression<'input>>),
    Index(Box<Expression<'input>>, Box<Expression<'input>>),
    Field(Box<Expression<'input>>, Name<'input>),
    /// The callee, the method after a `:`, and the arguments.
    Call(Box<Expression<'input>>, Option<Name<'input>>, Vec<Expression<'input>>),
    Unary(UnaryOperator, Box<Expression<'input>>),
    Binary(Box<Expression<'input>>, BinaryOperator, Box<Expression<'input>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'input> {
    Positional(Expression<'input>),
    Named(Name<'input>, Expression<'input>),
    Keyed(Expression<'input>, Expression<'input>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name<'input> {
    pub text: &'input str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOperator {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOperator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl Attribute {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "const" => Some(Self::Const),
            "close" => Some(Self::Close),
            _ => None,
        }
    }
}

impl<'input> Name<'input> {
    /// The lexer only lets ASCII through.
    pub(crate) fn new(text: &'input [u8], span: Span) -> Self {
        Self { text: str::from_utf8(text).unwrap_or_default(), span }
    }

    /// Whether a repair has made it up.
    pub fn is_missing(self) -> bool {
        self.text.is_empty()
    }
}

impl<'input> ExpressionKind<'input> {
    pub(crate) fn at(self, span: Span) -> Expression<'input> {
        Expression { kind: self, span }
    }

    fn take_left_operand(&mut self) -> Option<Self> {
        match self {
            Self::Index(left, _)
            | Self::Field(left, _)
            | Self::Call(left, ..)
            | Self::Binary(left, ..) => Some(std::mem::replace(&mut left.kind, Self::Nil)),
            _ => None,
        }
    }
}

/// `a.b.c` and `1 + 2 + 3` lean to the left, which takes no depth to parse. So they can be too long
/// for the compiler's own `drop`, which recurses.
impl Drop for Expression<'_> {
    fn drop(&mut self) {
        let mut next = self.kind.take_left_operand();
        while let Some(mut kind) = next {
            next = kind.take_left_operand();
        }
    }
}
