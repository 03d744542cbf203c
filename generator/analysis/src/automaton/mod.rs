//! Grammar to LR automaton.
//!
//! | Module | Job |
//! |---|---|
//! | `item`, `state` | What an automaton is made of. |
//! | `lr0` | The states and their transitions. |
//! | `lookahead` | The tokens on which each state reduces. |
//! | `inadequacy`, `split` | More states, where IELR or canonical LR needs them. |
//! | `precedence` | What a state does on each token, and which conflicts remain. |
//! | `simulation` | Runs the automaton, for the passes that try examples. |

mod inadequacy;
mod item;
mod lookahead;
mod lr0;
mod precedence;
pub mod simulation;
mod split;
mod state;

pub use item::{Item, closure};
pub use precedence::{Choice, Conflict, Decision};
pub use state::{Reduction, Settlement, State, StateId, TooLarge, Transition, Verdict};

use crate::collections::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Grammar, TableKind};
use crate::syntax::ast::ConflictKind;
use state::{States, predecessors, without_unreachable};

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: States,
    /// The conflicts that precedence did not settle, by state and then by token.
    pub conflicts: Vec<Conflict>,
    /// About how much work it has been to build, in units of what one transition takes.
    pub effort: usize,
}

pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Automaton, Reported> {
    Automaton::new(grammar, grammar.settings.table_kind).map_err(|TooLarge| {
        let limit = grammar.settings.max_states;
        let error =
            Diagnostic::error(format!("the automaton is too large for a limit of {limit} states"))
                .help("`%define lr.max-states N` raises the limit");
        diagnostics.fail(match grammar.settings.table_kind {
            TableKind::CanonicalLr => {
                error.help("`%define lr.type ielr` parses alike with far fewer states")
            }
            _ => error,
        })
    })
}

impl Automaton {
    pub fn new(grammar: &Grammar, kind: TableKind) -> Result<Self, TooLarge> {
        let (mut states, mut effort) = (lr0::build(grammar)?, 0);
        match kind {
            TableKind::Lr0 => lookahead::assign_every_token(grammar, &mut states),
            TableKind::Slr => lookahead::assign_follow_sets(grammar, &mut states),
            TableKind::Lalr | TableKind::Ielr | TableKind::CanonicalLr => {
                let follows = lookahead::assign_lalr(grammar, &mut states);
                if let Some(split) = split::states(grammar, &states, &follows, kind, &mut effort)? {
                    states = split;
                    lookahead::assign_lalr(grammar, &mut states);
                }
            }
        }
        for state in states.iter_mut() {
            effort += state.transitions.len();
            precedence::settle(grammar, state);
        }
        if !grammar.settings.keep_unreachable_states {
            states = without_unreachable(grammar, states);
        }
        let conflicts =
            states.entries().flat_map(|(id, state)| precedence::conflicts(grammar, id, state));
        Ok(Self { conflicts: conflicts.collect(), states, effort })
    }

    /// The number of conflicts of a kind, as Bison counts them.
    pub fn count(&self, kind: ConflictKind) -> usize {
        self.conflicts.iter().map(|conflict| conflict.count(kind)).sum()
    }

    /// For each state, those that have a transition to it.
    pub fn predecessors(&self) -> IndexVec<StateId, Vec<StateId>> {
        predecessors(&self.states)
    }
}
