//! What the actions of the grammars call: values that count themselves, and a log of actions.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use zubr_runtime::{Location, Span};

/// The text of a token that a repair inserts.
pub const INSERTED: &str = "?";

/// A semantic value, whatever its type was.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Unit,
    Error,
    Token(Rc<str>),
    Span(usize, usize),
    /// The label of an action, and what it read.
    Node(usize, Rc<[Value]>),
    /// An `Option`, a `Vec` or a tuple.
    List(Rc<[Value]>),
    /// Sorted and flat, since the manual leaves the order of merges open.
    Merged(Rc<[Value]>),
}

impl Value {
    pub(super) fn merged(readings: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for reading in readings {
            match reading {
                Self::Merged(inner) => all.extend_from_slice(&inner),
                single => all.push(single),
            }
        }
        all.sort();
        Self::Merged(all.into())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => write!(formatter, "()"),
            Self::Error => write!(formatter, "error"),
            Self::Token(text) => write!(formatter, "{text}"),
            Self::Span(start, end) => write!(formatter, "{start}..{end}"),
            Self::Node(label, parts) => write!(formatter, "#{label}{parts:?}"),
            Self::List(parts) => write!(formatter, "{parts:?}"),
            Self::Merged(parts) => write!(formatter, "merged{parts:?}"),
        }
    }
}

/// What the code in a grammar is told during one call, and what it did.
#[derive(Default)]
pub(super) struct World {
    /// The predicate that is false.
    pub refusing: Option<usize>,
    /// The label of the action that fails.
    pub failing: Option<usize>,
    /// The node of each action that has run.
    pub log: Vec<Value>,
    pub made: usize,
    pub dropped: usize,
}

thread_local! {
    pub(super) static WORLD: RefCell<World> = RefCell::default();
}

struct Life;

impl Life {
    fn new() -> Self {
        WORLD.with_borrow_mut(|world| world.made += 1);
        Self
    }
}

impl Clone for Life {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl Drop for Life {
    fn drop(&mut self) {
        WORLD.with_borrow_mut(|world| world.dropped += 1);
    }
}

/// Each `Mark` makes a type of its own, and so a value stack.
#[derive(Clone)]
pub struct Counted<Mark> {
    value: Value,
    _life: (Life, PhantomData<Mark>),
}

pub struct NotClone;

pub type A = Counted<u8>;
pub type B = Counted<u16>;
pub type C = Counted<u32>;
pub type Unique = Counted<NotClone>;
pub type Borrowing<'a> = Counted<&'a ()>;

impl<Mark> PartialEq for Counted<Mark> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<Mark> Eq for Counted<Mark> {}

impl<Mark> fmt::Display for Counted<Mark> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:p}", self)
    }
}

impl<Mark> Counted<Mark> {
    fn new(value: Value) -> Self {
        Self { value, _life: (Life::new(), PhantomData) }
    }

    pub fn token(text: &str) -> Self {
        Self::new(text.value())
    }

    /// Makes the value the first part of a new node.
    pub fn wrap(&mut self, label: usize, parts: &[&dyn Part]) {
        self.value = record(label, &[&[self as &dyn Part], parts].concat());
    }
}

/// The `%tokentype`. Each token has the number of its terminal.
pub enum Own {
    Bare(usize),
    A(usize, A),
    B(usize, B),
    C(usize, C),
    Unique(usize, Unique),
}

/// The `%locationtype`. It is neither `Copy` nor ordered.
#[derive(Clone, Debug, Default)]
pub struct Place(pub Box<usize>);

/// A span, or what a `%locationtype` has in its place.
pub trait Stretch {
    fn span(&self) -> Span;
}

impl Stretch for Span {
    fn span(&self) -> Span {
        *self
    }
}

impl Stretch for Location<Place> {
    fn span(&self) -> Span {
        Span::new(*self.start.0, *self.end.0)
    }
}

pub struct Holder<T> {
    pub held: T,
}

/// Checks that a format string has shown this very value.
pub fn shown<'a, Mark>(text: &str, value: &'a Counted<Mark>) -> &'a Counted<Mark> {
    assert_eq!(text, value.to_string());
    value
}

/// Checks what `$input` and `$lines` say of a span. An input is one line of ASCII.
pub fn placed(span: Span, input: &str, position: (usize, usize)) -> Span {
    assert!(!input[span.range()].starts_with(' ') && position == (1, span.start + 1));
    span
}

pub fn record(label: usize, parts: &[&dyn Part]) -> Value {
    let node = Value::Node(label, parts.iter().map(|part| part.value()).collect());
    WORLD.with_borrow_mut(|world| world.log.push(node.clone()));
    node
}

pub fn node<Mark>(label: usize, parts: &[&dyn Part]) -> Counted<Mark> {
    Counted::new(record(label, parts))
}

pub fn merge<Mark>(first: Counted<Mark>, second: Counted<Mark>) -> Counted<Mark> {
    Counted::new(Value::merged([first.value, second.value]))
}

pub fn holds(predicate: usize) -> bool {
    WORLD.with_borrow(|world| world.refusing != Some(predicate))
}

pub fn attempt(label: usize) -> Result<(), &'static str> {
    if WORLD.with_borrow(|world| world.failing == Some(label)) { Err("it fails") } else { Ok(()) }
}

/// What an action can read.
pub trait Part {
    fn value(&self) -> Value;
}

impl<Mark> Part for Counted<Mark> {
    fn value(&self) -> Value {
        self.value.clone()
    }
}

impl Part for () {
    fn value(&self) -> Value {
        Value::Unit
    }
}

impl Part for str {
    fn value(&self) -> Value {
        Value::Token(self.into())
    }
}

impl Part for Span {
    fn value(&self) -> Value {
        Value::Span(self.start, self.end)
    }
}

impl Part for Location<Place> {
    fn value(&self) -> Value {
        self.span().value()
    }
}

impl<T: Part> Part for Holder<T> {
    fn value(&self) -> Value {
        self.held.value()
    }
}

impl<E, S> Part for zubr_runtime::Error<E, S> {
    fn value(&self) -> Value {
        Value::Error
    }
}

impl<T: Part + ?Sized> Part for &T {
    fn value(&self) -> Value {
        T::value(self)
    }
}

impl<T: Part> Part for Option<T> {
    fn value(&self) -> Value {
        Value::List(self.iter().map(T::value).collect())
    }
}

impl<T: Part> Part for Vec<T> {
    fn value(&self) -> Value {
        Value::List(self.iter().map(T::value).collect())
    }
}

impl<T: Part, U: Part> Part for (T, U) {
    fn value(&self) -> Value {
        Value::List([self.0.value(), self.1.value()].into())
    }
}
