//! Why a layer of the engine has stopped short of accepting the input.

use super::actions::Stop;
use crate::error::Error;
use crate::index::{Rule, State};
use crate::token::{Host, Pause};

/// The result of a step that may halt.
pub(super) type Halts<A, T = ()> = Result<T, Halt<<A as Host>::Failure>>;

pub(super) enum Halt<Failure> {
    Paused(Pause<Failure>),

    /// The loop cannot push this state by itself. Its symbol has been shifted or reduced.
    NoSlot(State),
    /// The lookahead has several actions.
    Conflict,
    /// The lookahead is a token that may need a stand-in, or an end that may come too early.
    Unsettled,

    /// The lookahead is to be shifted to this state, but has been made up and has no value.
    Gap(State),
    /// The lookahead has no action.
    Rejected,
    /// The predicate of this rule is false.
    Refused(Rule),
    /// The action of this rule gave no value.
    Stopped(Rule, Stop<Failure>),

    /// Parsing ends with the errors that have been reported.
    Reported,
    TooDeep,
    Endless,
    Failed(Error<Failure>),
}
