//! Runs the C of an action on all texts of its rule at once, to find what it does for each.
//!
//! The matched text is a regular set. Where the code looks at it, the run forks and the set is cut.
//! Where the code reads on, the run forks on each byte; runs that reach the same state are joined,
//! so a loop becomes an automaton. Where the code tests what cannot be known, the run forks too,
//! and the branch that initial values would take is the likely one.
//!
//! | Module | Job |
//! |---|---|
//! | `builtin` | Knows the functions of flex and of C's library by name. |
//! | `slice` | Marks the code that tokens and modes depend on. Nothing else is run. |
//! | `compile` | Turns that code into instructions, so that a run is a value and can be copied. |
//! | `value` | Values, and the initial ones of variables and tables. |
//! | `text` | Sets of texts, and the questions that cut them. |
//! | `state` | All that one run knows. |
//! | `machine`, `operators`, `calls` | Execute one instruction. |
//! | `explore` | Follows all forks, and gives the graph of the runs. |
//! | `resolve` | Picks an effect for each text, and says where that is a guess. |

mod builtin;
mod calls;
mod compile;
mod explore;
mod machine;
mod operators;
mod resolve;
mod slice;
mod state;
mod text;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use super::budget::{Budget, Spent};
use super::c::ast::Body;
use super::c::{Program, Token};
use super::effect::{Change, Effect, Memory, Outcome};
use super::expression::Expression;
use super::language::Language;
use super::vocabulary::Vocabulary;
use compile::Code;
use machine::{Machine, Precision};
use value::Constants;

/// For one try at one action, and for all.
const STEPS: usize = 2_000_000;
const ALL_STEPS: usize = 40_000_000;
/// Each try has these even when all the others are spent, since most actions need no more.
const FEWEST_STEPS: usize = 5_000;

pub struct Evaluator<'a> {
    vocabulary: &'a Vocabulary<'a>,
    constants: Constants<'a>,
    /// The actions, and then the functions that they call.
    code: Vec<Code>,
    budget: Budget,
}

/// What is known when an action starts.
#[derive(Clone, Default)]
pub struct Situation<'a> {
    /// `None` where nothing has been matched.
    pub pattern: Option<&'a Expression>,
    /// The action is that of `<<EOF>>`.
    pub is_at_end: bool,
    /// The pattern matches words, as that for identifiers does.
    pub is_for_names: bool,
    pub condition: Option<usize>,
    /// The variables that are followed.
    pub memory: Memory,
}

#[derive(Clone, Default)]
pub struct Behaviour {
    /// In the order in which they have to be tried.
    pub cases: Vec<Case>,
    /// What else it may do, and the variable or function on which that depends.
    pub alternatives: BTreeSet<(Effect, Token)>,
    pub doubts: BTreeSet<String>,
    /// A token is only what an unknown function is given, or what a variable starts with.
    pub is_token_guessed: bool,
    pub usage: Usage,
}

/// What an action does for some of its texts.
#[derive(Clone, PartialEq)]
pub struct Case {
    /// `None` for all that no earlier case has.
    pub text: Option<Expression>,
    /// `None` if the action has had no reason to tell.
    pub language: Option<Language>,
    /// What it reads after the text, if anything, and what it then does.
    pub endings: Vec<(Option<Expression>, Effect)>,
}

/// What any run of an action touches.
#[derive(Clone, Default)]
pub struct Usage {
    pub reads_condition: bool,
    pub reads_start_of_text: bool,
    /// The variables whose earlier values it reads.
    pub reads: BTreeSet<Token>,
    /// The values that it leaves in variables. `None` is one that is not known.
    pub writes: BTreeMap<Token, BTreeSet<Option<i64>>>,
    pub increments: BTreeSet<Token>,
    pub decrements: BTreeSet<Token>,
    /// Each way to end without an error: its changes, and the variables that it has assigned.
    pub exits: BTreeSet<(Vec<Change>, BTreeSet<Token>)>,
}

impl Behaviour {
    pub fn effects(&self) -> impl Iterator<Item = &Effect> {
        self.cases.iter().flat_map(|case| &case.endings).map(|(_, effect)| effect)
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &Program, vocabulary: &'a Vocabulary<'a>, actions: Vec<Body>) -> Self {
        let slice = slice::slice(program, vocabulary, actions);
        let mut constants = Constants::new(vocabulary, program, &slice.bodies);
        let code = compile::compile(&slice, &mut constants);
        Self { vocabulary, constants, code, budget: Budget::new(ALL_STEPS) }
    }

    /// Gives variables the values that code has assigned before the first token.
    pub fn initialise(&mut self, memory: Memory) {
        self.constants.assigned = memory;
    }

    pub fn initial_value(&self, variable: &Token) -> i64 {
        self.constants.initial(variable).unwrap_or(0)
    }

    /// What is too much work is tried again with less precision.
    pub fn evaluate(&self, action: usize, situation: &Situation<'_>) -> Behaviour {
        for precision in Precision::ALL {
            let attempt = |budget: &Budget| -> Result<Behaviour, Spent> {
                let mut machine = Machine::new(self, situation, precision, budget);
                let graph = explore::explore(&mut machine, action)?;
                resolve::resolve(machine, &graph)
            };
            let steps = if situation.pattern.is_some() { STEPS } else { STEPS / 20 };
            let result = attempt(&Budget::new(FEWEST_STEPS))
                .or_else(|_| self.budget.with_part(steps, attempt));
            if let Ok(behaviour) = result {
                return behaviour;
            }
        }
        let effect = Effect { outcome: Outcome::Unknown, ..Effect::default() };
        Behaviour {
            cases: vec![Case { text: None, language: None, endings: vec![(None, effect)] }],
            doubts: ["the action is too intricate to follow".to_owned()].into(),
            ..Behaviour::default()
        }
    }
}
