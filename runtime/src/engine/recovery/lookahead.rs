//! `%define parse.recovery lookahead`: recovery that lets the next token choose the `error` rule.
//!
//! Yacc takes the innermost `error` rule, and skips tokens until one fits it. This takes the first
//! token that fits any rule on the stack, and of those rules the innermost. It is the panic mode of
//! Aho and others, "Compilers", 4.8.3, and gives the results that LALRPOP's users know.

use alloc::vec::Vec;

use super::Recovery;
use crate::engine::actions::{Merge, Observe, Recover, Stop};
use crate::engine::driver::stack_takes;
use crate::engine::halt::{Halt, Halts};
use crate::error::Error;
use crate::glr::Step;
use crate::index::{State, Terminal};
use crate::span::Span;
use crate::tables::probe::{LoopGuard, View};
use crate::tables::{Action, wording};
use crate::token::{Source, Token};

/// Where the parser goes on.
struct Resumption {
    /// The number of symbols that stay on the stack.
    depth: usize,
    /// The state after `error`.
    state: State,
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    pub(super) fn recover_by_lookahead(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        let raised_by = match halt {
            Halt::Rejected | Halt::Refused(_) => None,
            Halt::Stopped(rule, Stop::Raised) => Some(rule),
            _ => return Err(halt),
        };
        let is_rejected = matches!(halt, Halt::Rejected);
        // Only a predicate or an action can refuse a token that was found to fit.
        let is_stalled = self.note_depth() && !is_rejected;
        let error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
        let index = self.report(error);
        self.log().current = Some(index);
        self.engine.machine.input.is_end_settled = false;
        let mut covered = raised_by.map(|rule| self.pop_consumed(rule));
        if is_rejected {
            if self.lookahead()?.0 == Terminal::UNDEFINED {
                return Err(Halt::Reported);
            }
            self.reduce_before_error()?;
        }

        let (mut tried, mut must_skip) = (Vec::new(), is_stalled);
        let (resumption, next) = loop {
            let (terminal, span) = self.lookahead()?;
            if terminal == Terminal::UNDEFINED {
                let (tables, expected) = (self.engine.machine.tables(), self.engine.expected());
                return Err(Halt::Failed(Error::new(wording::unexpected(
                    &tables, terminal, span, expected,
                ))));
            }
            if !must_skip && !tried.contains(&terminal) {
                if let Some(resumption) = self.resumption(terminal)? {
                    break (resumption, (terminal != Terminal::END).then_some(span.start));
                }
                tried.push(terminal);
            }
            if terminal == Terminal::END {
                return Err(Halt::Reported);
            }
            self.skip_token(0);
            self.log().errors[index].details().skipped_tokens += 1;
            covered = Some(Span::new(covered.unwrap_or(span).start, span.end));
            (must_skip, self.last_error_depth) = (false, None);
        };
        self.resume(resumption, covered, next)
    }

    /// The next token. Text that gives none ends the parse.
    fn lookahead(&mut self) -> Halts<A, (Terminal, Span)> {
        let machine = &mut self.engine.machine;
        if machine.input.queue.is_empty() {
            let token = self.source.next(&mut machine.symbols.actions).map_err(Halt::Paused)?;
            machine.input.queue.push_back(token);
        }
        let Token { terminal, span, .. } = machine.input.queue[0];
        Ok((terminal, span))
    }

    /// Finishes the rules that an `error` may follow, so that their values survive.
    fn reduce_before_error(&mut self) -> Halts<A> {
        let (machine, mut guard) = (&mut self.engine.machine, LoopGuard::new());
        let tables = machine.tables();
        while let Action::Reduce(rule) = tables.yacc_action(machine.stack.now.top, Terminal::ERROR)
        {
            let is_endless = tables.features.loops && guard.trips(&tables, machine.stack.now.depth);
            if is_endless || tables.features.predicates && !machine.symbols.actions.allows(rule) {
                break;
            }
            machine.replay::<true>(&[Step::Reduce(rule)])?;
        }
        Ok(())
    }

    /// The topmost state that can shift `error`, and then `terminal`.
    fn resumption(&mut self, terminal: Terminal) -> Halts<A, Option<Resumption>> {
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        // With one more on top, all states are in a slice.
        machine.stack.push(State::default(), usize::MAX).map_err(|_| Halt::TooDeep)?;
        let (states, scratch) = (machine.stack.view().beneath, machine.scratch.force());
        let found = (0..states.len()).rev().find_map(|depth| {
            let Action::Shift(state) = tables.yacc_action(states[depth], Terminal::ERROR) else {
                return None;
            };
            let stack = View { beneath: &states[..=depth], top: state };
            let mut readings = [terminal].into_iter().chain(tables.fallback(terminal));
            readings
                .any(|it| stack_takes::<A>(&tables, stack, it, scratch))
                .then_some(Resumption { depth, state })
        });
        machine.stack.pop(1);
        Ok(found)
    }

    /// Shifts an `error` that covers what is popped and what is `covered`. If that is nothing, it
    /// covers the gap before the token that starts at `next`.
    fn resume(
        &mut self,
        Resumption { depth, state }: Resumption,
        mut covered: Option<Span>,
        next: Option<usize>,
    ) -> Halts<A> {
        while self.engine.machine.stack.now.depth > depth {
            if let Some(popped) = self.pop_symbol() {
                covered = Some(Span::new(popped.start, covered.unwrap_or(popped).end));
            }
        }
        let machine = &mut self.engine.machine;
        let behind = machine.symbols.context.spans.last().map_or(0, |span| span.end);
        let span = covered.unwrap_or(Span::new(behind, next.unwrap_or(behind)));
        let error = Token { terminal: Terminal::ERROR, span, value: A::Value::default() };
        machine.symbols.shift::<false>(error);
        machine.stack.push(state, machine.tables().max_depth).map_err(|_| Halt::TooDeep)
    }
}
