//! Marks the statements that an action's token and mode depend on.
//!
//! Most of an action builds a value. To run that too would fork on every character that it copies.
//! So a statement matters if it steers the lexer, returns, or assigns a variable that is read by a
//! statement that matters. That is repeated until nothing changes.

mod calls;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub use calls::Callee;

use super::builtin::Builtin;
use crate::import::bison::c::ast::{Body, Call, Expression, Relevance, Statement, StatementKind};
use crate::import::bison::c::{Program, Token};
use crate::import::bison::vocabulary::Vocabulary;

const ROUNDS: usize = 60;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Place {
    /// With the number of its body.
    Local(usize, usize),
    /// Also a field, of whatever struct.
    Global(Token),
}

pub struct Slice<'a> {
    program: &'a Program,
    vocabulary: &'a Vocabulary<'a>,
    /// The actions, and then the functions that they call.
    pub bodies: Vec<Rc<Body>>,
    pub action_count: usize,
    /// By name and number of parameters.
    functions: HashMap<(Token, usize), usize>,
    pub needed: HashSet<Place>,
    /// The functions whose results are needed.
    valued: HashSet<usize>,
    /// The functions that report an error whenever they are called.
    reporters: HashSet<usize>,
    /// Large functions from the rest of the project. Fields are only known by their names, so to
    /// heed all that these assign would draw in the whole program.
    distant: HashSet<usize>,
    is_changed: bool,
    /// Calls nest too deeply, so some code that matters may be unmarked.
    pub is_incomplete: bool,
}

/// How much it matters to jump out of the loop, the switch or the body around a statement.
#[derive(Clone, Copy)]
struct Around {
    body: usize,
    breaks: Relevance,
    continues: Relevance,
    cases: Relevance,
    returns: Relevance,
}

pub fn slice<'a>(
    program: &'a Program,
    vocabulary: &'a Vocabulary<'a>,
    actions: Vec<Body>,
) -> Slice<'a> {
    let mut slice = Slice {
        program,
        vocabulary,
        action_count: actions.len(),
        valued: (0..actions.len()).collect(),
        bodies: actions.into_iter().map(Rc::new).collect(),
        functions: HashMap::new(),
        needed: HashSet::new(),
        reporters: HashSet::new(),
        distant: HashSet::new(),
        is_changed: true,
        is_incomplete: false,
    };
    for _ in 0..ROUNDS {
        if !std::mem::take(&mut slice.is_changed) {
            return slice;
        }
        let mut index = 0;
        while let Some(body) = slice.bodies.get(index).cloned() {
            slice.body(index, &body);
            index += 1;
        }
    }
    slice.is_incomplete = true;
    slice
}

pub fn place(body: usize, expression: &Expression) -> Option<Place> {
    match expression {
        Expression::Local(local) => Some(Place::Local(body, *local)),
        Expression::Name(name) | Expression::Member(_, name) => Some(Place::Global(name.clone())),
        _ => None,
    }
}

/// In a statement that cannot be read, the word that shows that it matters.
pub fn steering_word(tokens: &[Token]) -> Option<&Token> {
    tokens.iter().find(|&name| {
        let call = Call { name: name.clone(), receiver: None, arguments: Vec::new() };
        &**name == "return" || Builtin::of_flex(&call).is_some_and(Builtin::steers_lexer)
    })
}

impl Slice<'_> {
    fn body(&mut self, index: usize, body: &Body) {
        let is_valued = self.valued.contains(&index);
        let returns = if is_valued { Relevance::Tokens } else { body.statement.relevance.get() };
        let around =
            Around { body: index, breaks: returns, continues: returns, cases: returns, returns };
        self.statement(&body.statement, around);
        if let StatementKind::Block(all) = &body.statement.kind {
            let is_straight = |it: &&Statement| matches!(it.kind, StatementKind::Expression(_));
            let reports = |it: &Statement| it.relevance.get() == Relevance::Errors;
            if all
                .iter()
                .take_while(|it| is_straight(it) || it.relevance.get() == Relevance::None)
                .any(reports)
            {
                self.is_changed |= self.reporters.insert(index);
            }
        }
    }

    fn statement(&mut self, statement: &Statement, mut around: Around) -> Relevance {
        let before = statement.relevance.get();
        let relevance = match &statement.kind {
            StatementKind::Expression(it)
                if self.is_unknown_macro(it) && around.body < self.action_count =>
            {
                Relevance::Tokens
            }
            StatementKind::Expression(expression) => {
                self.expression(expression, around.body, false)
            }
            StatementKind::Block(all) => {
                all.iter().map(|it| self.statement(it, around)).max().unwrap_or_default()
            }
            StatementKind::If(arms) => {
                let mut rest = Relevance::None;
                for (condition, arm) in arms.iter().rev() {
                    rest = rest.max(self.statement(arm, around));
                    rest = rest.max(self.expression(
                        condition,
                        around.body,
                        rest == Relevance::Tokens,
                    ));
                }
                rest
            }
            StatementKind::Loop(it) => {
                (around.breaks, around.continues) = (before, before);
                let condition =
                    self.expression(&it.condition, around.body, before == Relevance::Tokens);
                let step = self.expression(&it.step, around.body, false);
                condition.max(step).max(self.statement(&it.body, around))
            }
            StatementKind::Switch(value, body) => {
                (around.breaks, around.cases) = (before, before);
                let value = self.expression(value, around.body, before == Relevance::Tokens);
                value.max(self.statement(body, around))
            }
            StatementKind::Case(_) => around.cases,
            StatementKind::Break => around.breaks,
            StatementKind::Continue => around.continues,
            StatementKind::Label(_) | StatementKind::Goto(_) | StatementKind::Return(None) => {
                around.returns
            }
            StatementKind::Return(Some(value)) => {
                let is_needed = self.valued.contains(&around.body);
                around.returns.max(self.expression(value, around.body, is_needed))
            }
            StatementKind::Unreadable(tokens) => match steering_word(tokens) {
                Some(word) if &**word == "return" => around.returns,
                Some(_) => Relevance::Tokens,
                None => Relevance::None,
            },
        };
        self.is_changed |= relevance > before;
        statement.relevance.set(relevance.max(before));
        relevance.max(before)
    }

    /// How much its side effects matter. `is_needed` says whether its value does.
    fn expression(&mut self, expression: &Expression, body: usize, is_needed: bool) -> Relevance {
        match place(body, expression).filter(|_| is_needed) {
            Some(Place::Global(_)) if self.distant.contains(&body) => {}
            Some(place) => self.is_changed |= self.needed.insert(place),
            None => {}
        }
        match expression {
            Expression::Name(name) if &**name == "cerr" => Relevance::Errors,
            Expression::Unary("&", target) if self.is_needed(body, target) => Relevance::Tokens,
            Expression::Member(inner, _) | Expression::Unary(_, inner) => {
                self.expression(inner, body, is_needed)
            }
            Expression::Index(left, right) | Expression::Binary(_, left, right) => {
                self.expression(left, body, is_needed).max(self.expression(right, body, is_needed))
            }
            Expression::Conditional(parts) => {
                let arms = self.all(&parts[1..], body, is_needed);
                arms.max(self.expression(&parts[0], body, is_needed || arms == Relevance::Tokens))
            }
            Expression::List(all) => self.all(all, body, false),
            Expression::Assign(it) => {
                let target =
                    if let Expression::Index(array, _) = &it.target { array } else { &it.target };
                let is_stored = self.is_needed(body, target);
                let is_plain = place(body, &it.target).is_some();
                let reads_target = is_needed && it.operator.is_some();
                let value = self.expression(&it.value, body, is_needed || is_stored && is_plain);
                let relevance = value.max(self.expression(&it.target, body, reads_target));
                if is_stored { Relevance::Tokens } else { relevance }
            }
            Expression::Call(call) => self.call(call, body, is_needed),
            _ => Relevance::None,
        }
    }

    fn is_needed(&self, body: usize, target: &Expression) -> bool {
        match place(body, target) {
            Some(Place::Global(_))
                if self.distant.contains(&body) && !self.valued.contains(&body) =>
            {
                false
            }
            place => place.is_some_and(|place| self.needed.contains(&place)),
        }
    }

    fn all(&mut self, all: &[Expression], body: usize, is_needed: bool) -> Relevance {
        all.iter().map(|it| self.expression(it, body, is_needed)).max().unwrap_or_default()
    }
}
