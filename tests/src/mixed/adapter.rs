//! The entry points of a generated module, behind types that are the same for every grammar.
//!
//! Only the few lines that `calls` writes are compiled for each grammar, and they give the parser
//! one type of iterator, since each type costs a copy of the engine.

use std::fmt::Display;

use zubr_runtime::{ErrorKind, Forest, Language, Recovered, Span, Tree, TreeCount, WalkEvent};

pub use super::inputs::{Input, Word};
use super::model::{Grammar, Mode};
use super::values::{Part, Stretch, Value};

/// An error of any parser, whatever its types of failures and spans.
#[derive(Debug)]
pub struct Error {
    pub kind: ErrorKind,
    pub span: Span,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub is_incomplete: bool,
    pub message: String,
}

impl<E: Display, S: Stretch + Clone> From<&zubr_runtime::Error<E, S>> for Error {
    fn from(error: &zubr_runtime::Error<E, S>) -> Self {
        Self {
            kind: error.kind(),
            span: error.span().span(),
            found: error.found().map(str::to_owned),
            expected: error.expected().map(str::to_owned).collect(),
            is_incomplete: error.is_incomplete(),
            message: error.message(),
        }
    }
}

pub struct Outcome {
    pub value: Option<Value>,
    pub errors: Vec<Error>,
}

impl<T: Part, E> From<Result<T, E>> for Outcome
where
    for<'a> &'a E: Into<Error>,
{
    fn from(result: Result<T, E>) -> Self {
        let errors = Vec::from_iter(result.as_ref().err().map(Into::into));
        Self { value: result.as_ref().ok().map(T::value), errors }
    }
}

impl<T: Part, E> From<Recovered<T, E>> for Outcome
where
    for<'a> &'a E: Into<Error>,
{
    fn from(Recovered { value, errors, .. }: Recovered<T, E>) -> Self {
        Self {
            value: value.as_ref().map(T::value),
            errors: errors.iter().map(Into::into).collect(),
        }
    }
}

/// A function that gives a value. Its name tells whether it takes tokens, and whether it recovers.
pub struct Entry {
    pub name: &'static str,
    pub start: usize,
    pub call: fn(&Input) -> Outcome,
}

/// What a push parser says between tokens.
#[derive(Debug)]
pub struct Prospect {
    pub expected: Vec<&'static str>,
    pub can_finish: bool,
}

pub trait Push {
    fn push(&mut self, word: &Word) -> Result<(), Error>;
    fn prospect(&self) -> Prospect;
    fn finish(self: Box<Self>) -> Outcome;
}

/// The methods of a generated `Parser`, whose type has a lifetime in some grammars and not in others.
pub struct Methods<P> {
    pub parser: P,
    pub push: fn(&mut P, &'static Word) -> Result<(), Error>,
    pub prospect: fn(&P) -> Prospect,
    pub finish: fn(P) -> Outcome,
}

impl<P> Push for Methods<P> {
    fn push(&mut self, word: &Word) -> Result<(), Error> {
        (self.push)(&mut self.parser, Box::leak(Box::new(word.clone())))
    }

    fn prospect(&self) -> Prospect {
        (self.prospect)(&self.parser)
    }

    fn finish(self: Box<Self>) -> Outcome {
        (self.finish)(self.parser)
    }
}

/// A step of the walk through a tree, with the name of a kind.
pub enum Event {
    Enter(String),
    Leaf(String, String),
    Leave,
}

fn events<K: Language, E>(tree: &Tree<K, E>) -> Vec<Event> {
    let mut events = Vec::new();
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(it) if it.is_leaf() => {
                events.push(Event::Leaf(format!("{:?}", it.kind()), it.text().to_owned()));
            }
            WalkEvent::Enter(it) => events.push(Event::Enter(format!("{:?}", it.kind()))),
            WalkEvent::Leave(it) if it.is_leaf() => {}
            WalkEvent::Leave(_) => events.push(Event::Leave),
        }
    }
    events
}

pub trait AnyTree {
    fn events(&self) -> Vec<Event>;
    fn errors(&self) -> Vec<Error>;
}

impl<K: Language, E: Display> AnyTree for Tree<K, E> {
    fn events(&self) -> Vec<Event> {
        events(self)
    }

    fn errors(&self) -> Vec<Error> {
        self.errors().iter().map(Error::from).collect()
    }
}

pub trait AnyForest {
    fn count(&self) -> TreeCount;
    fn trees(&self, most: usize) -> Vec<Vec<Event>>;
}

impl<K: Language> AnyForest for Forest<K> {
    fn count(&self) -> TreeCount {
        self.count()
    }

    fn trees(&self, most: usize) -> Vec<Vec<Event>> {
        self.trees().take(most).map(|tree| events(&tree)).collect()
    }
}

type Lex = fn(&str) -> Result<Vec<(&'static str, Span)>, Error>;
type ParseTree = fn(&'static str) -> Box<dyn AnyTree>;
type ParseForest = fn(&str) -> Result<Box<dyn AnyForest>, Error>;
/// With the end of the last token.
type ParsePartial = fn(&str) -> (Outcome, usize);

pub struct Adapter {
    pub entries: Vec<Entry>,
    /// For each start symbol, a parser of the same grammar in `yacc` mode.
    pub twins: Vec<Entry>,
    pub push: fn(&'static str) -> Box<dyn Push>,
    pub lex: Option<Lex>,
    /// Each with its start symbol, as the next.
    pub trees: Vec<(usize, ParseTree, ParseForest)>,
    pub partials: Vec<(usize, ParsePartial)>,
}

/// The grammar that `fallback` mode is compared with.
pub fn twin(grammar: &Grammar) -> Option<Grammar> {
    let mut twin = Grammar { mode: Mode::Yacc, has_trees: false, ..grammar.clone() };
    twin.spelling.traces = false;
    (grammar.mode == Mode::Fallback).then_some(twin)
}
