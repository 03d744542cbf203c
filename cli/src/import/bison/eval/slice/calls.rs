//! What a call runs, and how much that matters.

use super::{Place, Slice};
use crate::import::bison::c;
use crate::import::bison::c::ast::{Call, Expression, Relevance};
use crate::import::bison::eval::builtin::{self, Builtin};

const FUNCTIONS: usize = 2_000;
/// In tokens: the longest function that is taken for a setter.
const SETTER: usize = 24;

pub enum Callee {
    Builtin(Builtin),
    /// The number of its body.
    Function(usize),
    /// It is not defined, but its call suggests that it does this.
    Presumed(Builtin, Option<usize>),
    Unknown,
}

impl Slice<'_> {
    pub fn callee(&self, call: &Call) -> Callee {
        if let Some(builtin) = Builtin::of(call) {
            return Callee::Builtin(builtin);
        }
        let function = self.program.function(&call.name, call.arguments.len());
        let body =
            function.and_then(|it| self.functions.get(&(call.name.clone(), it.parameters.len())));
        match body {
            Some(&body) if self.bodies[body].statement.relevance.get() == Relevance::Tokens => {
                Callee::Function(body)
            }
            _ if builtin::is_report(call) || body.is_some_and(|it| self.reporters.contains(it)) => {
                Callee::Builtin(Builtin::Report)
            }
            Some(_) => Callee::Unknown,
            None => self.presume(call),
        }
    }

    fn presume(&self, call: &Call) -> Callee {
        let name = call.name.to_lowercase();
        let condition = call.arguments.iter().find_map(|argument| match argument {
            Expression::Name(name) => self.vocabulary.condition(name),
            _ => None,
        });
        match condition {
            Some(_) if name.contains("push") => Callee::Presumed(Builtin::Push, condition),
            Some(_) if ["state", "begin", "mode", "cond"].iter().any(|it| name.contains(it)) => {
                Callee::Presumed(Builtin::Begin, condition)
            }
            Some(_) => Callee::Builtin(Builtin::Unsupported),
            None if name.replace('_', "").ends_with("popstate") => {
                Callee::Presumed(Builtin::Pop, None)
            }
            None => Callee::Unknown,
        }
    }

    /// Whether a statement is a macro, by its capitals, which no file at hand defines.
    pub fn is_unknown_macro(&self, statement: &Expression) -> bool {
        let name = match statement {
            Expression::Name(name) => name,
            Expression::Call(call) if matches!(self.callee(call), Callee::Unknown) => &call.name,
            _ => return false,
        };
        !name.contains(char::is_lowercase) && self.program.function(name, 0).is_none()
    }

    pub(super) fn call(&mut self, call: &Call, body: usize, is_needed: bool) -> Relevance {
        if let Some(function) = self.load(call).filter(|_| is_needed) {
            self.is_changed |= self.valued.insert(function);
        }
        let callee = self.callee(call);
        let mut relevance = match callee {
            Callee::Builtin(Builtin::Stop | Builtin::Report) => Relevance::Errors,
            Callee::Builtin(builtin) if builtin.steers_lexer() => Relevance::Tokens,
            Callee::Function(_) | Callee::Presumed(..) => Relevance::Tokens,
            Callee::Builtin(_) | Callee::Unknown => Relevance::None,
        };
        for (index, argument) in call.arguments.iter().enumerate() {
            let is_read = match callee {
                Callee::Function(function) => self.needed.contains(&Place::Local(function, index)),
                Callee::Builtin(
                    Builtin::Begin | Builtin::Push | Builtin::Less | Builtin::Unput,
                ) => index == 0,
                Callee::Builtin(Builtin::Identity) => is_needed && index == 0,
                Callee::Builtin(Builtin::Stop | Builtin::Report | Builtin::Container(_))
                | Callee::Presumed(..) => false,
                Callee::Builtin(_) => is_needed,
                // It may pass a token on, but what else it is given cannot help.
                Callee::Unknown => is_needed && matches!(argument, Expression::Local(_)),
            };
            relevance = relevance.max(self.expression(argument, body, is_read));
        }
        if let Some(receiver) = &call.receiver {
            let is_read = is_needed && matches!(callee, Callee::Builtin(_));
            relevance = relevance.max(self.expression(receiver, body, is_read));
        }
        relevance
    }

    /// The number of the body that a call runs. It is parsed at the first call.
    fn load(&mut self, call: &Call) -> Option<usize> {
        if Builtin::of(call).is_some() {
            return None;
        }
        let function = self.program.function(&call.name, call.arguments.len())?;
        let key = (call.name.clone(), function.parameters.len());
        if !self.functions.contains_key(&key) && self.functions.len() < FUNCTIONS {
            self.functions.insert(key.clone(), self.bodies.len());
            if !function.is_own && function.body.len() > SETTER {
                self.distant.insert(self.bodies.len());
            }
            self.bodies.push(c::parse_body(&function.parameters, &function.body).into());
            self.is_changed = true;
        }
        self.functions.get(&key).copied()
    }
}
