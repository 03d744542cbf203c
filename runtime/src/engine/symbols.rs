//! The values and spans of the symbols on the stack.
//!
//! Here are the only shift and the only reduction. The loop, the replay of a fork and recovery all
//! call them, and differ only in how they come by the next state.

use core::mem;

use super::actions::{Actions, Stop};
use super::first_tokens::FirstTokens;
use crate::hint::rarely;
use crate::index::{Nonterminal, Rule, Terminal};
use crate::span::Span;
use crate::span_stack::Empty;
use crate::stacks;
use crate::token::{Source, Token};

pub(super) struct Symbols<A: Actions> {
    pub actions: A,
    pub context: A::Context,
    /// It is in use unless the context has spans.
    pub first_tokens: FirstTokens,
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
    #[inline]
    pub fn new(actions: A) -> Self {
        Self { actions, context: A::Context::default(), first_tokens: FirstTokens::new() }
    }

    /// Whether the places of symbols need not be kept before the first error.
    #[inline(always)]
    pub fn can_retrace<S: Source<A>>(&self) -> bool {
        S::HAS_TEXT && !A::SPANS && self.actions.tables().features.retraceable
    }

    /// Whether there has been an error.
    #[inline(always)]
    pub fn has_log(&self) -> bool {
        self.context.log.get().is_some()
    }

    /// The caller sees to its span, with [`push_span`](Self::push_span).
    #[inline(always)]
    pub fn shift<const RECOVERING: bool>(&mut self, token: Token<A::Value>) {
        if RECOVERING && self.actions.tables().features.error_rules {
            self.context.quiet_shifts = self.context.quiet_shifts.saturating_sub(1);
            // The end comes again and again, so its shift is no progress.
            self.context.has_advanced |= token.terminal != Terminal::END;
        }
        self.actions.shift(token);
    }

    /// `depth` is the number of symbols before the token. A parser that stops at its first error only
    /// needs to know where the openers are.
    #[inline(always)]
    pub fn push_span<const RECOVERING: bool>(
        &mut self,
        terminal: Terminal,
        span: Span,
        depth: usize,
    ) {
        let tables = self.actions.tables();
        if A::SPANS {
            stacks::push(&mut self.context.spans, span);
        } else if RECOVERING {
            self.first_tokens.shift(depth, span, tables.features.empty_rules);
        } else if tables.guide.may_open(terminal) {
            self.first_tokens.set(depth, span);
        }
    }

    /// A rule of this length has been reduced, and has left `depth` symbols.
    #[inline(always)]
    pub fn after_reduction<const RECOVERING: bool>(&mut self, length: usize, depth: usize) {
        let features = self.actions.tables().features;
        if RECOVERING && !A::SPANS && features.empty_rules && length == 0 {
            self.first_tokens.push_empty(depth - 1);
        }
        if RECOVERING && features.nested_errors {
            self.context.forget_causes(depth);
        }
    }

    /// Whether a repair has inserted this token without its value.
    #[inline(always)]
    pub fn is_gap<const RECOVERING: bool>(&self, terminal: Terminal, span: Span) -> bool {
        RECOVERING
            && A::MAY_HAVE_GAPS
            && self.context.log.get().is_some_and(|log| log.gap(terminal, span).is_some())
    }

    /// The span of the opener at this index of the stack.
    pub fn opener_span(&self, index: usize) -> Span {
        if A::SPANS {
            self.context.spans.get(index).copied().unwrap_or_default()
        } else {
            self.first_tokens.get(index)
        }
    }

    /// The text of the topmost `count` of `depth` symbols, in a parser that recovers.
    pub fn top_span(&self, count: usize, depth: usize) -> Span {
        if A::SPANS {
            self.context.span(count, 0)
        } else {
            self.first_tokens.text(depth - count, depth)
        }
    }

    /// Notes the lookahead, at which an empty symbol may have to lie.
    #[inline(always)]
    pub fn look_at(&mut self, terminal: Terminal, span: Span) {
        if A::SPANS && self.actions.tables().features.markers {
            self.context.empty = Empty::ahead(terminal, span);
        }
    }

    /// Whether the rule has no predicate, or one that holds.
    #[inline(always)]
    pub fn allows(&mut self, rule: Rule) -> bool {
        self.actions.allows(rule, self.context.view())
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
