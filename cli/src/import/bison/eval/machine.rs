//! Executes one instruction of a run.

use std::collections::{BTreeSet, HashMap};

use super::compile::Instruction;
use super::state::{Finish, Frame, Next, State};
use super::text::Texts;
use super::value::Value;
use super::{Evaluator, Situation, Usage};
use crate::import::bison::budget::{Budget, Spent};
use crate::import::bison::c::Token;
use crate::import::bison::effect::Offset;

const CALL_DEPTH: usize = 12;
/// Where counters are not exact, they are followed this far from 0.
const LARGEST_COUNT: u64 = 3;

/// Each gives up what the one before it has, and more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Exact,
    /// Counters stay small, and only one byte of the text is looked at.
    Bounded,
    /// No byte is.
    NoBytes,
    /// No function is entered, and no input is read.
    Shallow,
}

impl Precision {
    pub const ALL: [Self; 4] = [Self::Exact, Self::Bounded, Self::NoBytes, Self::Shallow];
}

pub struct Machine<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub situation: &'a Situation<'a>,
    pub precision: Precision,
    pub budget: &'a Budget,
    pub texts: Texts<'a>,
    pub usage: Usage,
    pub doubts: BTreeSet<String>,
    /// By body and place.
    live_locals: HashMap<(usize, usize), Vec<bool>>,
}

impl<'a> Machine<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        situation: &'a Situation<'a>,
        precision: Precision,
        budget: &'a Budget,
    ) -> Self {
        let texts = Texts::new(situation.pattern, budget);
        let (usage, doubts, live_locals) = Default::default();
        Self { evaluator, situation, precision, budget, texts, usage, doubts, live_locals }
    }

    pub fn frame_of(&self, body: usize, arguments: Vec<Value>) -> Frame {
        let mut locals: Vec<_> = arguments.into_iter().map(Some).collect();
        locals.resize(self.evaluator.code[body].local_count, None);
        Frame { body, next: 0, locals }
    }

    pub fn step(&mut self, state: &mut State) -> Result<Next, Spent> {
        self.budget.spend(1)?;
        let frame = state.frame();
        let (code, place) = (&self.evaluator.code[frame.body], frame.next);
        frame.next += 1;
        let value = match &code.instructions[place] {
            Instruction::Push(value) => value.clone(),
            Instruction::Copy => state.top(),
            Instruction::LoadLocal(local) => {
                frame.locals[*local].clone().unwrap_or_else(|| Value::unknown(""))
            }
            Instruction::LoadGlobal(name) => self.global(state, name),
            Instruction::Pop => {
                state.pop();
                return Ok(Next::Continue);
            }
            Instruction::StoreLocal(local) => {
                state.frame().locals[*local] = Some(state.top());
                state.pop()
            }
            Instruction::StoreGlobal(name) => {
                state.globals.insert(name.clone(), state.top());
                state.pop()
            }
            Instruction::StoreElement => {
                state.is_text_overwritten |= matches!(state.pop(), Value::Text(_));
                state.pop()
            }
            Instruction::Member(name) => match self.field(&state.pop(), name) {
                Some(value) => value,
                None => self.global(state, name),
            },
            Instruction::Unary(operator) => self.unary(operator, &state.pop()),
            Instruction::Index => {
                let (index, array) = (state.pop(), state.pop());
                // To cut by the answer gives two sets, where to cut by the byte gives one for each.
                if let [Instruction::Push(Value::Number(number)), Instruction::Binary(operator), ..] =
                    code.instructions[place + 1..]
                    && let Some(next) = self.compare_byte(
                        state,
                        &self.arithmetic("+", &array, &index),
                        operator,
                        number,
                    )?
                {
                    state.frame().next += 2;
                    return Ok(next);
                }
                return self.index(state, &array, &index);
            }
            Instruction::Binary(operator) => {
                let (right, left) = (state.pop(), state.pop());
                return self.binary(state, operator, &left, &right);
            }
            Instruction::Count { global, is_down } => {
                let counted =
                    if *is_down { &mut self.usage.decrements } else { &mut self.usage.increments };
                counted.extend(global.clone());
                return Ok(self.bound_count(state, code.counts_down));
            }
            Instruction::Jump(label) => {
                frame.next = code.labels[*label];
                return Ok(if frame.next <= place { Next::Join } else { Next::Continue });
            }
            Instruction::JumpUnless(label) => {
                return self.branch(state, place, code.labels[*label]);
            }
            Instruction::Call(body, name, count) => {
                let arguments = state.take(*count);
                return Ok(self.call(state, *body, name, arguments));
            }
            Instruction::Builtin(builtin, name, count) => {
                let arguments = state.take(*count);
                return self.builtin(state, *builtin, name, &arguments);
            }
            Instruction::CallUnknown(name, count) => {
                Value::Guess(self.token_among(&state.take(*count)), name.clone())
            }
            Instruction::UnknownMacro(name, count) => {
                return Ok(self.unknown_macro(name, &state.take(*count)));
            }
            Instruction::Join => return self.forget_dead_values(state),
            Instruction::Doubt(message) => {
                self.doubts.insert(message.clone());
                return Ok(Next::Continue);
            }
            Instruction::Return if state.frames.len() == 1 => {
                return Ok(Next::Finish(Finish::Return(state.pop())));
            }
            Instruction::Leave if state.frames.len() == 1 => {
                return Ok(Next::Finish(Finish::Leave));
            }
            Instruction::Return => {
                state.frames.pop();
                state.pop()
            }
            Instruction::Leave => {
                state.frames.pop();
                Value::unknown("")
            }
        };
        Ok(state.push(value))
    }

    fn global(&mut self, state: &State, name: &Token) -> Value {
        if let Some(value) = state.globals.get(name) {
            return value.clone();
        }
        self.usage.reads.insert(name.clone());
        match self.situation.memory.get(name) {
            Some(&number) => Value::Number(number),
            None => Value::Guess(self.evaluator.constants.initial(name), name.clone()),
        }
    }

    fn branch(&mut self, state: &mut State, place: usize, otherwise: usize) -> Result<Next, Spent> {
        match state.pop() {
            Value::Number(0) => state.frame().next = otherwise,
            Value::Guess(None | Some(0), cause) => {
                return Ok(Next::Guess(otherwise, place + 1, cause));
            }
            Value::Guess(_, cause) => return Ok(Next::Guess(place + 1, otherwise, cause)),
            value @ (Value::Length(_) | Value::Order(_)) => {
                // The answer is a number, on which the same instruction branches again.
                state.frame().next = place;
                return self.binary(state, "!=", &value, &Value::Number(0));
            }
            _ => {}
        }
        Ok(Next::Continue)
    }

    fn call(
        &mut self,
        state: &mut State,
        body: usize,
        name: &Token,
        arguments: Vec<Value>,
    ) -> Next {
        if self.precision == Precision::Shallow || state.frames.len() > CALL_DEPTH {
            self.doubts.insert(format!("`{name}` is too intricate to follow"));
            return state.push(Value::Guess(self.token_among(&arguments), name.clone()));
        }
        state.frames.push(self.frame_of(body, arguments));
        Next::Continue
    }

    /// A loop has few states only if its counters have few values.
    fn bound_count(&mut self, state: &mut State, is_depth: bool) -> Next {
        let mut value = state.pop();
        // A depth that is counted down was hardly still at its initial 0.
        if let Value::Guess(Some(number @ -1), _) = &mut value {
            *number = 0;
        }
        let size = match value {
            Value::Number(number) | Value::Guess(Some(number), _) | Value::Length(number) => {
                number.unsigned_abs()
            }
            Value::Text(Offset::Start(count) | Offset::End(count)) => count as u64,
            _ => 0,
        };
        if self.precision == Precision::Exact || size <= LARGEST_COUNT {
            return state.push(value);
        }
        if state.has_read && is_depth {
            self.doubts.insert(format!(
                "what the action reads is taken to nest at most {LARGEST_COUNT} deep"
            ));
            return Next::Abandon;
        }
        state.push(value.blurred())
    }

    /// Otherwise a loop that reads would have a state for each byte that it has read last.
    fn forget_dead_values(&mut self, state: &mut State) -> Result<Next, Spent> {
        for frame in &mut state.frames {
            let (code, key) = (&self.evaluator.code[frame.body], (frame.body, frame.next));
            if !self.live_locals.contains_key(&key) {
                self.budget.spend(code.instructions.len() * code.local_count / 8)?;
            }
            let live = self.live_locals.entry(key).or_insert_with(|| code.live_locals(frame.next));
            for (local, _) in frame.locals.iter_mut().zip(live).filter(|(_, is_live)| !**is_live) {
                *local = None;
            }
        }
        state.last_read = None;
        Ok(Next::Join)
    }
}
