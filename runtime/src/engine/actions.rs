//! What the engine asks of a grammar's code, with a trait for each job.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use super::context::Context;
use super::slot::ForkSlot;
use crate::glr::Event;
use crate::index::{Nonterminal, Rule, Symbol, Terminal};
use crate::span::Span;
use crate::tables::Tables;
use crate::token::{Host, Token};

/// Why a rule's action did not give a value.
#[derive(Debug)]
pub enum Stop<Failure> {
    /// In a box, or the loop would copy the room for one after every reduction.
    Failed(Box<Failure>),
    /// `YYERROR`
    Raised,
    /// `YYABORT`
    Aborted,
    /// `YYACCEPT`
    Accepted,
}

/// Keeps the values of the symbols on the stack, and makes new ones of them.
pub trait Actions: Host {
    type Tables: Deref<Target = Tables> + Copy;
    /// The context, inside whatever type the actions know it by.
    type Context: Default + DerefMut<Target = Context<Self::Failure>>;
    type ForkSlot: ForkSlot;

    /// Whether the span of each symbol is needed.
    const SPANS: bool;
    /// Whether `reduce` joins the spans itself, where the rule's length is a constant.
    const REDUCES_SPANS: bool = false;
    /// Whether unit rules without an action may go unreported.
    const TAKES_SHORTCUTS: bool = false;
    /// Whether a repair may insert a token for which [`Recover::can_insert`] does not hold.
    const MAY_HAVE_GAPS: bool = false;

    fn tables(&self) -> Self::Tables;

    fn shift(&mut self, token: Token<Self::Value>);

    /// Whether an action for this nonterminal uses `yyclearin!` or `yyerror!`. Each arm has its
    /// nonterminal as a constant, so the others pay nothing.
    #[inline(always)]
    fn steers(_left: Nonterminal) -> bool {
        false
    }

    /// Replaces the values of the rule's right side by that of its left. Then it calls `goto`
    /// with the rule's length and its nonterminal, which each arm of generated code has as constants.
    fn reduce<R>(
        &mut self,
        rule: Rule,
        context: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<Self::Failure>>;

    /// Turns a token's value into that of another, which is its `%fallback` or the wildcard.
    fn fall_back(
        &mut self,
        _token: &mut Token<Self::Value>,
        _other: Terminal,
    ) -> Result<(), Self::Failure> {
        Ok(())
    }
}

/// Gives values up, and makes them up, after an error.
pub trait Recover: Actions {
    /// If not, `lookahead` recovery is not compiled, with its own copy of the actions.
    const MAY_LOOK_AHEAD: bool = true;

    /// Drops the topmost value, which belongs to `symbol`.
    fn discard(&mut self, symbol: Symbol);

    /// This token is left out.
    fn skip(&mut self, _token: Token<Self::Value>) {}

    /// Whether a value can be made up for this token.
    fn can_insert(&self, _terminal: Terminal) -> bool {
        true
    }

    /// The value of a token that a repair inserts.
    fn placeholder(&mut self, _: Terminal, _: Span) -> Result<Self::Value, Self::Failure> {
        Ok(Self::Value::default())
    }
}

/// Evaluates several readings of one text, for `%merge`.
pub trait Merge: Actions {
    /// The value of any symbol, while it is off the stack.
    type Saved;

    /// If not, one reading stands for all, as it does in a tree, and no method here is called.
    const MERGES: bool = false;

    /// Takes the topmost value, which belongs to `symbol`, if that has one.
    fn save(&mut self, _symbol: Symbol) -> Option<Self::Saved> {
        None
    }

    fn restore(&mut self, _saved: Self::Saved) {}

    fn duplicate(&mut self, _saved: &Self::Saved) -> Option<Self::Saved> {
        None
    }

    /// Replaces the topmost value by the rule's `%merge` of `first` and it.
    fn merge(&mut self, _rule: Rule, _first: Option<Self::Saved>) {}
}

/// Watches the stacks of a fork, which [`Actions`] never see.
pub trait Observe {
    /// Whether [`observe`](Self::observe) is wanted.
    #[inline(always)]
    fn is_observing(&self) -> bool {
        false
    }

    fn observe(&mut self, _event: Event) {}
}
