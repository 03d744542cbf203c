//! The state of one run. It is a value, so runs can be copied, and compared to join them.

use std::collections::BTreeMap;

use super::text::TextId;
use super::value::Value;
use crate::import::bison::c::Token;
use crate::import::bison::effect::{Change, Offset};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Frame {
    pub body: usize,
    pub next: usize,
    pub locals: Vec<Option<Value>>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct State {
    pub frames: Vec<Frame>,
    pub stack: Vec<Value>,
    /// Those that have been assigned.
    pub globals: BTreeMap<Token, Value>,
    pub text: TextId,
    pub is_text_overwritten: bool,
    pub changes: Vec<Change>,
    pub given_back: Option<Offset>,
    pub wants_more: bool,
    pub has_reported: bool,
    pub has_read: bool,
    pub last_read: Option<i64>,
    /// The last byte that was read, after `unput`.
    pub put_back: Option<i64>,
    /// What `input` gives from now on, once the input has ended.
    pub end_of_input: Option<i64>,
}

/// How a run goes on after an instruction.
pub enum Next {
    Continue,
    /// Other runs may come to the same state.
    Join,
    /// One run for each set of texts, with this value pushed.
    Cut(Vec<(TextId, Value)>),
    /// The places of the likely and of the unlikely branch, and what the choice depends on.
    Guess(usize, usize, Token),
    /// The unknown value with this name is compared with a token. If they are equal, which is unlikely, it is known
    /// from there on. The flag says whether the comparison is then true.
    Identify(Token, i64, bool),
    Read,
    Finish(Finish),
    /// This run is not followed further.
    Abandon,
}

pub enum Finish {
    Return(Value),
    Leave,
    Stop,
    Reject,
}

impl State {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a run ends with its last frame")
    }

    pub fn pop(&mut self) -> Value {
        self.stack.pop().expect("each expression leaves a value")
    }

    pub fn top(&self) -> Value {
        self.stack[self.stack.len() - 1].clone()
    }

    pub fn push(&mut self, value: Value) -> Next {
        self.stack.push(value);
        Next::Continue
    }

    pub fn take(&mut self, count: usize) -> Vec<Value> {
        self.stack.split_off(self.stack.len() - count)
    }

    pub fn replace_all(&mut self, old: &Value, new: &Value) {
        let locals = self.frames.iter_mut().flat_map(|frame| frame.locals.iter_mut().flatten());
        for value in locals.chain(&mut self.stack).chain(self.globals.values_mut()) {
            if value == old {
                value.clone_from(new);
            }
        }
    }

    pub fn size(&self) -> usize {
        self.stack.len()
            + self.globals.len()
            + self.frames.iter().map(|it| it.locals.len()).sum::<usize>()
    }
}
