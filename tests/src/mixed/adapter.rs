//! The entry points of a generated module, behind types that are the same for every grammar.
//!
//! Only the few lines that [`source`] writes are compiled for each grammar, and they give the parser
//! one type of iterator, since each type costs a copy of the engine.

use zubr_runtime::{Error, Forest, Language, Recovered, Span, Tree, TreeCount, WalkEvent};

pub use super::inputs::{Input, Word};
use super::model::{Grammar, Mode};
use super::values::{Part, Value};

pub struct Outcome {
    pub value: Option<Value>,
    pub errors: Vec<Error>,
}

impl<T: Part> From<Result<T, Error>> for Outcome {
    fn from(result: Result<T, Error>) -> Self {
        Self { value: result.as_ref().ok().map(T::value), errors: Vec::from_iter(result.err()) }
    }
}

impl<T: Part> From<Recovered<T, Error>> for Outcome {
    fn from(recovered: Recovered<T, Error>) -> Self {
        Self { value: recovered.value.as_ref().map(T::value), errors: recovered.errors }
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

/// A tree or forest is for any kind, but always has the default type of errors.
pub trait Kind: Language<ActionError = Box<dyn std::error::Error + Send + Sync>> {}

impl<K: Language<ActionError = Box<dyn std::error::Error + Send + Sync>>> Kind for K {}

fn events<K: Kind>(tree: &Tree<K>) -> Vec<Event> {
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
    fn errors(&self) -> &[Error];
}

impl<K: Kind> AnyTree for Tree<K> {
    fn events(&self) -> Vec<Event> {
        events(self)
    }

    fn errors(&self) -> &[Error] {
        self.errors()
    }
}

pub trait AnyForest {
    fn count(&self) -> TreeCount;
    fn trees(&self, most: usize) -> Vec<Vec<Event>>;
}

impl<K: Kind> AnyForest for Forest<K> {
    fn count(&self) -> TreeCount {
        self.count()
    }

    fn trees(&self, most: usize) -> Vec<Vec<Event>> {
        self.trees().take(most).map(|tree| events(&tree)).collect()
    }
}

type Lex = fn(&str) -> Result<Vec<(&'static str, Span)>, Error>;
type ParseTree = fn(&str) -> Box<dyn AnyTree>;
type ParseForest = fn(&str) -> Result<Box<dyn AnyForest>, Error>;

pub struct Adapter {
    pub entries: Vec<Entry>,
    /// For each start symbol, a parser of the same grammar in `yacc` mode.
    pub twins: Vec<Entry>,
    pub push: fn() -> Box<dyn Push>,
    pub lex: Option<Lex>,
    pub trees: Option<(ParseTree, ParseForest)>,
}

/// The grammar that `fallback` mode is compared with.
pub fn twin(grammar: &Grammar) -> Option<Grammar> {
    let twin = Grammar { mode: Mode::Yacc, has_trees: false, ..grammar.clone() };
    (grammar.mode == Mode::Fallback).then_some(twin)
}

/// An expression for the [`Adapter`] of the modules `parser` and `twin`.
pub fn source(grammar: &Grammar) -> String {
    let (token_type, token) = if grammar.has_lexer {
        ("parser::Token", "parser::lex(&word.text).next().unwrap().unwrap().0")
    } else {
        ("checker::mixed::values::Own", "word.own()")
    };
    let entry = |module: &str, name: String, start: usize| {
        let argument = if name.contains("_tokens") { "tokens(input)" } else { "&input.text" };
        let call = format!("|input| {module}::{name}({argument}).into()");
        format!("Entry {{ name: {name:?}, start: {start}, call: {call} }},\n")
    };
    let forms = ["_tokens", "_tokens_recovering", "", "_recovering"];
    let forms = &forms[..if grammar.has_lexer { 4 } else { 2 }];
    let mut stems = vec![("parse".to_owned(), 0)];
    if grammar.starts.len() > 1 {
        stems.extend(grammar.starts.iter().map(|&start| (format!("parse_n{start}"), start)));
    }
    let (mut entries, mut twins) = (String::new(), String::new());
    for (stem, start) in stems {
        for form in forms {
            entries += &entry("parser", format!("{stem}{form}"), start);
        }
        if grammar.mode == Mode::Fallback {
            let form = if grammar.has_lexer { "" } else { "_tokens" };
            twins += &entry("twin", format!("{stem}{form}"), start);
        }
    }
    let optional = |is_there: bool, code: &str| match is_there {
        true => format!("Some({code})"),
        false => "None".to_owned(),
    };
    let lex = optional(
        grammar.has_lexer,
        "|text| { let mut all = Vec::new(); for item in parser::lex(text) { \
         let (token, span) = item?; all.push((token.name(), span)); } Ok(all) }",
    );
    let trees = optional(
        grammar.has_trees,
        "(|text| Box::new(parser::parse_tree(text)), |text| Ok(Box::new(parser::parse_forest(text)?)))",
    );
    format!(
        "{{
    fn tokens(input: &Input) -> Vec<({token_type}, zubr_runtime::Span)> {{
        let mut tokens = Vec::new();
        for word in &input.words {{
            tokens.push(({token}, word.span));
        }}
        tokens
    }}
    Adapter {{
        entries: vec![{entries}],
        twins: vec![{twins}],
        push: || Box::new(Methods {{
            parser: parser::Parser::new(),
            push: |parser, word| parser.push({token}, word.span),
            prospect: |it| Prospect {{ expected: it.expected().collect(), can_finish: it.can_finish() }},
            finish: |parser| parser.finish().into(),
        }}),
        lex: {lex},
        trees: {trees},
    }}
}}"
    )
}
