//! Follows every run of an action. Runs that come to the same state are one from there on, so
//! they make a graph, and a loop whose states repeat ends by itself.

use std::collections::{HashMap, VecDeque};

use super::machine::Machine;
use super::state::{Finish, Next, State};
use super::text::HIGH_BYTE;
use super::value::Value;
use crate::import::bison::budget::Spent;
use crate::import::bison::c::Token;

/// What `input` gives at the end. It depends on the version of flex, and code tests for either.
const ENDS_OF_INPUT: [i64; 2] = [-1, 0];
/// To keep a state is as much work as this many instructions.
const STEPS_OF_STATE: usize = 12;

/// How a state was first reached.
#[derive(Clone, Default)]
pub struct Origin {
    /// The number of unlikely branches on the way.
    pub surprises: usize,
    /// What the last of those depends on, or if there is none, the last guess. It may have no name.
    pub cause: Token,
}

impl Origin {
    fn expected(&self, cause: &Token) -> Self {
        let is_kept = self.surprises > 0 || cause.is_empty();
        Self { surprises: self.surprises, cause: if is_kept { &self.cause } else { cause }.clone() }
    }

    fn surprised(&self, cause: &Token) -> Self {
        Self { surprises: self.surprises + 1, cause: cause.clone() }
    }
}

pub struct Run {
    pub node: usize,
    pub origin: Origin,
    pub state: State,
    pub finish: Finish,
}

/// The first node is the start.
#[derive(Default)]
pub struct Graph {
    pub node_count: usize,
    /// Those that are no surprise, each with the byte that it reads.
    pub edges: Vec<(usize, Option<u8>, usize)>,
    /// The likelier ones come first.
    pub runs: Vec<Run>,
}

/// A state to look at, and the edge that leads to it.
struct Pending {
    state: State,
    origin: Origin,
    source: Option<(usize, Option<u8>)>,
}

pub fn explore(machine: &mut Machine<'_>, action: usize) -> Result<Graph, Spent> {
    let state = State { frames: vec![machine.frame_of(action, Vec::new())], ..State::default() };
    let mut likely = VecDeque::from([Pending { state, origin: Origin::default(), source: None }]);
    let (mut unlikely, mut graph) = (VecDeque::new(), Graph::default());
    let mut nodes: HashMap<State, usize> = HashMap::new();
    while let Some(pending) = likely.pop_front().or_else(|| unlikely.pop_front()) {
        let Pending { mut state, origin, source } = pending;
        let known = nodes.get(&state).copied();
        let node = known.unwrap_or(nodes.len());
        graph.edges.extend(source.map(|(source, byte)| (source, byte, node)));
        if known.is_some() {
            continue;
        }
        nodes.insert(state.clone(), node);
        let next = loop {
            match machine.step(&mut state)? {
                Next::Continue => {}
                next => break next,
            }
        };
        let mut follow = |byte: Option<u8>, origin: &Origin, change: &dyn Fn(&mut State)| {
            let mut state = state.clone();
            change(&mut state);
            let size = state.size();
            likely.push_back(Pending { state, origin: origin.clone(), source: Some((node, byte)) });
            machine.budget.spend(STEPS_OF_STATE + size)
        };
        match next {
            Next::Continue | Next::Join => follow(None, &origin, &|_| {})?,
            Next::Cut(parts) => {
                for (text, value) in parts {
                    follow(None, &origin, &|state| {
                        state.text = text;
                        state.stack.push(value.clone());
                    })?;
                }
            }
            Next::Read => {
                for byte in 0..=HIGH_BYTE {
                    follow(Some(byte), &origin, &|state| read(state, byte.into(), false))?;
                }
                for end in ENDS_OF_INPUT {
                    follow(None, &origin, &|state| read(state, end, true))?;
                }
            }
            Next::Guess(likely_place, unlikely_place, cause) => {
                follow(None, &origin.expected(&cause), &|state| state.frame().next = likely_place)?;
                state.frame().next = unlikely_place;
                unlikely.push_back(Pending {
                    state,
                    origin: origin.surprised(&cause),
                    source: None,
                });
            }
            Next::Identify(cause, token, if_equal) => {
                let answer = |is_equal: bool| Value::Number((is_equal == if_equal).into());
                follow(None, &origin.expected(&cause), &|state| state.stack.push(answer(false)))?;
                state.replace_all(&Value::Guess(None, cause.clone()), &Value::Number(token));
                state.stack.push(answer(true));
                unlikely.push_back(Pending {
                    state,
                    origin: origin.surprised(&cause),
                    source: None,
                });
            }
            Next::Finish(finish) => graph.runs.push(Run { node, origin, state, finish }),
            Next::Abandon => {}
        }
    }
    graph.node_count = nodes.len();
    Ok(graph)
}

fn read(state: &mut State, value: i64, is_end: bool) {
    *(if is_end { &mut state.end_of_input } else { &mut state.last_read }) = Some(value);
    state.has_read = true;
    state.stack.push(Value::Number(value));
}
