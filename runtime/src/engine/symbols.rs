//! The values and spans of the symbols on the stack.
//!
//! Here are the only shift and the only reduction. The loop, the replay of a fork and recovery all
//! call them, and differ only in how they come by the next state.

use core::mem;

use super::actions::{Actions, Recover, Stop};
use super::context::Empty;
use crate::hint::rarely;
use crate::index::{Nonterminal, Rule, Symbol, Terminal};
use crate::span::Span;
use crate::stacks;
use crate::token::Token;

pub(super) struct Symbols<A: Actions> {
    pub actions: A,
    pub context: A::Context,
}

/// Where a reduction leaves the stack of states.
pub(super) struct Reduced<Goto> {
    pub length: usize,
    /// Whether the action may have left a [`Request`].
    pub steers: bool,
    pub goto: Goto,
}

pub(super) struct Request {
    /// `yyclearin!`
    pub discards_lookahead: bool,
    /// `yyerror!` has reported more errors than the parser goes on after.
    pub stops: bool,
}

impl<A: Actions> Symbols<A> {
    #[inline(always)]
    pub fn shift<const RECOVERING: bool>(&mut self, token: Token<A::Value>) {
        if A::SPANS {
            stacks::push(&mut self.context.spans, token.span);
        }
        if RECOVERING && self.actions.tables().features.error_rules {
            self.context.quiet_shifts = self.context.quiet_shifts.saturating_sub(1);
            // The end comes again and again, so its shift is no progress.
            self.context.has_advanced |= token.terminal != Terminal::END;
        }
        self.actions.shift(token);
    }

    /// Notes the lookahead, at which an empty symbol may have to lie.
    #[inline(always)]
    pub fn look_at(&mut self, terminal: Terminal, span: Span) {
        if A::SPANS && self.actions.tables().features.markers {
            self.context.empty = Empty::Ahead((terminal != Terminal::END).then_some(span.start));
        }
    }

    /// Runs the rule's action, and then `goto` with the rule's length and its nonterminal.
    #[inline(always)]
    pub fn reduce<Goto>(
        &mut self,
        rule: Rule,
        goto: impl FnOnce(usize, Nonterminal) -> Goto,
    ) -> Result<Reduced<Goto>, Stop<A::Failure>> {
        let reduced = self.actions.reduce(
            rule,
            &mut self.context,
            #[inline(always)]
            |length, left| Reduced { length, steers: A::steers(left), goto: goto(length, left) },
        )?;
        if A::SPANS && !A::REDUCES_SPANS {
            self.context.reduce_spans(reduced.length);
        }
        Ok(reduced)
    }

    /// What the last action has asked of the parser, if anything.
    #[inline(always)]
    pub fn take_request<const RECOVERING: bool>(&mut self) -> Option<Request> {
        if !self.context.has_steered {
            return None;
        }
        rarely();
        self.context.has_steered = false;
        let tolerated = if RECOVERING { self.actions.tables().max_errors } else { 0 };
        Some(Request {
            discards_lookahead: mem::take(&mut self.context.discards_lookahead),
            stops: self.context.errors().len() > tolerated,
        })
    }
}

impl<A: Recover> Symbols<A> {
    /// Drops the top symbol. Returns its span, if spans are kept.
    pub fn discard(&mut self, symbol: Symbol) -> Option<Span> {
        self.actions.discard(symbol);
        self.context.spans.pop()
    }
}
