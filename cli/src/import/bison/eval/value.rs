//! The values of a run, and those that names have before it.

use std::collections::HashMap;
use std::rc::Rc;

use crate::import::bison::c::ast::{Body, Expression, Variable};
use crate::import::bison::c::{Program, Token};
use crate::import::bison::effect::{Memory, Offset};
use crate::import::bison::vocabulary::Vocabulary;

/// How many constants may be defined by one another in a row.
const DEPTH: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(i64),
    /// It depends on the variable or function with this name. The number is what initial values give.
    Guess(Option<i64>, Token),
    /// A pointer into the matched text.
    Text(Offset),
    /// The length of the matched text, plus this.
    Length(i64),
    /// What `strcmp` makes of the matched text and a word.
    Order(Rc<Comparison>),
    String(Rc<[u8]>),
    /// A pointer to an element of the table with this number. A struct is a table too.
    Table(usize, i64),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// How many bytes of the text come before the part that is compared.
    pub skipped: usize,
    pub word: Vec<u8>,
    pub ignores_case: bool,
    /// The text may go on after the word.
    pub is_prefix: bool,
    /// The word is the first argument.
    pub is_reversed: bool,
}

impl Value {
    pub fn unknown(cause: &str) -> Self {
        Self::Guess(None, cause.into())
    }

    /// What is left of it after an operation that cannot be followed.
    pub fn blurred(&self) -> Self {
        match self {
            Self::Guess(_, cause) => Self::Guess(None, cause.clone()),
            Self::Text(_) | Self::Length(_) | Self::Order(_) => Self::unknown("yytext"),
            _ => Self::unknown(""),
        }
    }
}

pub struct Table {
    pub elements: Vec<Value>,
    /// Those of the struct that it or its rows are.
    pub fields: Rc<[Token]>,
    /// It is an element of another.
    pub is_row: bool,
}

pub struct Constants<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    variables: HashMap<Token, Rc<Variable>>,
    structs: HashMap<Token, Rc<[Token]>>,
    pub tables: Vec<Table>,
    table_values: HashMap<Token, Value>,
    /// What has been assigned before the first token.
    pub assigned: Memory,
}

impl<'a> Constants<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, program: &Program, bodies: &[Rc<Body>]) -> Self {
        let statics = bodies.iter().flat_map(|body| &body.statics);
        let variables = statics.chain(program.variables.values());
        let variables = variables.map(|it| (it.name.clone(), it.clone().into())).collect();
        let structs =
            program.structs.iter().map(|(name, it)| (name.clone(), it[..].into())).collect();
        Self {
            vocabulary,
            variables,
            structs,
            tables: Vec::new(),
            table_values: HashMap::new(),
            assigned: Memory::new(),
        }
    }

    /// The value of a name, if no code can change it. Tables are taken to be constant.
    pub fn value(&mut self, name: &Token, body: &Body) -> Option<Value> {
        if let Some(own) = body.statics.iter().find(|it| it.name == *name && is_table(it)) {
            return Some(self.initialiser(own.initial.as_ref()?, &own.type_name, false));
        }
        if let Some(number) = self.number(name, 0) {
            return Some(Value::Number(number));
        }
        let variable = self.variables.get(name).filter(|it| is_table(it))?.clone();
        if !self.table_values.contains_key(name) {
            let value = self.initialiser(variable.initial.as_ref()?, &variable.type_name, false);
            self.table_values.insert(name.clone(), value);
        }
        self.table_values.get(name).cloned()
    }

    fn number(&self, name: &Token, depth: usize) -> Option<i64> {
        if let Some(condition) = self.vocabulary.condition(name) {
            return Some(condition as i64);
        }
        self.vocabulary.token(name).or_else(|| match (self.variables.get(name), &**name) {
            (Some(variable), _) if variable.is_constant && depth < DEPTH => {
                variable.initial.as_ref()?.constant(&|name| self.number(name, depth + 1))
            }
            (Some(_), _) => None,
            (None, "NULL" | "nullptr" | "false" | "FALSE") => Some(0),
            (None, "true" | "TRUE") => Some(1),
            // Only `sizeof` takes a type, and each element has the size 1.
            (None, _) if self.structs.contains_key(name) => Some(1),
            (None, _) => self.vocabulary.unprefixed(name),
        })
    }

    /// What a variable starts with. A name with a capital is rather a constant of a missing header.
    pub fn initial(&self, name: &Token) -> Option<i64> {
        if let Some(&value) = self.assigned.get(name) {
            return Some(value);
        }
        match self.variables.get(name).map(|it| &it.initial) {
            Some(Some(Expression::List(one))) if one.len() == 1 => {
                one[0].constant(&|it| self.number(it, 0))
            }
            Some(Some(initial)) => initial.constant(&|name| self.number(name, 0)),
            Some(None) => Some(0),
            None => (!name.starts_with(char::is_uppercase)).then_some(0),
        }
    }

    fn initialiser(&mut self, initial: &Expression, type_name: &Token, is_row: bool) -> Value {
        match initial {
            Expression::String(text) => Value::String(text.clone()),
            Expression::List(all) => {
                let elements = all.iter().map(|it| self.initialiser(it, type_name, true)).collect();
                let fields = self.structs.get(type_name).cloned().unwrap_or_default();
                self.tables.push(Table { elements, fields, is_row });
                Value::Table(self.tables.len() - 1, 0)
            }
            _ => match initial.constant(&|name| self.number(name, 0)) {
                Some(number) => Value::Number(number),
                None => Value::unknown(type_name),
            },
        }
    }
}

fn is_table(variable: &Variable) -> bool {
    match &variable.initial {
        Some(Expression::List(all)) => {
            !matches!(all[..], [] | [Expression::Number(_) | Expression::Name(_)])
        }
        Some(Expression::String(text)) => !text.is_empty(),
        _ => false,
    }
}
