//! Yacc's recovery: pops to a state that can shift `error`, and skips tokens until one fits.

use super::{Failed, Recovery};
use crate::engine::actions::{Merge, Observe, Recover};
use crate::engine::context::Cause;
use crate::engine::halt::{Halt, Halts};
use crate::engine::machine::Machine;
use crate::engine::stack::Position;
use crate::engine::viability::stack_takes;
use crate::error::Error;
use crate::explain;
use crate::index::{State, Terminal};
use crate::tables::Action;
use crate::tables::probe::View;
use crate::token::Source;

/// After an error, yacc reports no other until it has shifted so many tokens.
const QUIET_SHIFTS: u16 = 3;

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    pub(super) fn recover_as_yacc(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        let failed = Failed::of(&halt);
        let quiet_shifts = self.engine.machine.symbols.context.quiet_shifts;
        if self.note_progress() {
            self.tries.clear();
        }
        let has_just_recovered = failed.is_none() && quiet_shifts == QUIET_SHIFTS;
        let popped_first = failed.map_or(0, |it| self.engine.machine.tables().length(it.rule()));
        let innermost = self.innermost_rule(popped_first);
        let is_stalled = !has_just_recovered && self.is_stalled(innermost);
        if !has_just_recovered {
            self.blamed = None;
        }
        if !(has_just_recovered && self.has_error_on_top()) {
            let cause = self.cause_of(halt, is_stalled || quiet_shifts > 0)?;
            if let Cause::Reported(index) = cause {
                self.blamed = Some(index);
            }
            self.log().causes.push((cause, usize::MAX));
        }
        self.forget_lookahead();

        let failed_span = self.pop_failed(failed);
        let must_skip = is_stalled || has_just_recovered;
        let has_ended = must_skip && self.peek(0)? == Terminal::END;
        let span = failed_span.unwrap_or(self.engine.lookahead().1);
        if must_skip && !has_ended {
            self.skip_token(0);
            self.tries.clear();
            // This is the first try at the next token.
            _ = self.is_stalled(innermost);
        }
        let resumption = if has_ended { self.outer_rule_for_end()? } else { innermost };
        let Some(Position { depth, top }) = resumption else {
            self.pop_symbols(if has_ended { 0 } else { self.engine.machine.stack.now.depth });
            return Err(Halt::Reported);
        };
        let popped = self.pop_symbols(self.engine.machine.stack.now.depth - depth);
        self.engine.machine.symbols.context.quiet_shifts = QUIET_SHIFTS;
        self.shift_error(top, if popped.is_empty() { span } else { popped.cover(span) })
    }

    /// Notes where the parser is to go on, and returns whether it would never get past its lookahead.
    fn is_stalled(&mut self, resumption: Option<Position>) -> bool {
        let Machine { stack, input, .. } = &self.engine.machine;
        resumption.is_some_and(|Position { depth, .. }| {
            let beneath = stack.view().without(stack.now.depth - depth);
            self.tries.is_stalled(beneath, !input.queue.is_empty())
        })
    }

    /// Whether the last `error` is still waiting for a token that fits, with only empty symbols above it.
    fn has_error_on_top(&mut self) -> bool {
        let Some(&(_, depth)) = self.log().causes.last() else { return false };
        let (tables, stack) = (self.engine.machine.tables(), self.engine.machine.stack.view());
        let is_error = |state| tables.accessing_symbol(state) == Terminal::ERROR.into();
        depth <= stack.beneath.len() && is_error(stack.state_after(depth - 1))
    }

    /// The error for a halt. It is reported unless it comes too soon, or is raised by an action.
    fn cause_of(
        &mut self,
        halt: Halt<A::Failure>,
        is_too_soon: bool,
    ) -> Halts<A, Cause<A::Failure>> {
        let is_raised = matches!(halt, Halt::Stopped(..));
        if !is_raised && let Some(index) = self.earlier_error_to_blame() {
            return Ok(Cause::Reported(index));
        }
        let tables = self.engine.machine.tables();
        if is_too_soon && !is_raised {
            if !tables.features.error_values {
                return Ok(Cause::Unread);
            }
            // No limit counts these errors, and each may cost the depth of the stack.
            let cost = self.engine.machine.stack.now.depth + tables.terminal_count;
            self.steps_left = self.steps_left.saturating_sub(cost);
        }
        let mut error = match halt {
            Halt::Rejected if is_too_soon && self.steps_left == 0 => {
                let (found, span) = self.engine.lookahead();
                Error::new(explain::unexpected(&tables, None, found, span, &[]))
            }
            _ => self.engine.error_for(halt).ok_or(Halt::Reported)?,
        };
        if is_raised {
            self.raised = Some(Error::new(error.details().clone()));
        } else if !is_too_soon {
            self.note_lost_closer(error.details());
            return Ok(Cause::Reported(self.report(error)));
        }
        error.details().locate(&mut |offset| self.source.locate(offset));
        Ok(Cause::Unreported(error))
    }

    /// The number of symbols that stay on the stack, and the state after `error`. At least `popped` go.
    fn innermost_rule(&self, popped: usize) -> Option<Position> {
        let (tables, stack) = (self.engine.machine.tables(), self.engine.machine.stack.view());
        (popped..=stack.beneath.len()).find_map(|count| {
            let View { beneath, top } = stack.without(count);
            let Action::Shift(top) = tables.yacc_action(top, Terminal::ERROR) else { return None };
            Some(Position { depth: beneath.len(), top })
        })
    }

    /// The input has ended during recovery, where yacc gives up. But a rule further out may be able
    /// to end with it. Each try is further out than the last, so an action that refuses cannot loop.
    fn outer_rule_for_end(&mut self) -> Halts<A, Option<Position>> {
        let found = self.resumption(Terminal::END, self.outermost_try)?;
        self.outermost_try = found.map_or(0, |it| it.depth);
        Ok(found)
    }

    /// The topmost state that can shift `error`, and then `terminal`, with fewer than `limit` symbols beneath.
    pub(super) fn resumption(
        &mut self,
        terminal: Terminal,
        limit: usize,
    ) -> Halts<A, Option<Position>> {
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        // With one more on top, all states are in a slice.
        machine.stack.push(State::default(), usize::MAX).map_err(|_| Halt::TooDeep)?;
        let (states, scratch) = (machine.stack.view().beneath, machine.scratch.force());
        let found = (0..states.len().min(limit)).rev().find_map(|depth| {
            let Action::Shift(top) = tables.yacc_action(states[depth], Terminal::ERROR) else {
                return None;
            };
            let stack = View { beneath: &states[..=depth], top };
            let mut readings = tables.readings(terminal);
            readings
                .any(|it| stack_takes::<A>(&tables, stack, it, scratch))
                .then_some(Position { depth, top })
        });
        machine.stack.pop(1);
        Ok(found)
    }
}
