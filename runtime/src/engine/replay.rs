//! Runs the actions of the parse that has survived a fork, while its tokens wait in the queue.

use alloc::vec::Vec;

use super::actions::Merge;
use super::halt::{Halt, Halts};
use super::machine::Machine;
use super::symbols::Reduced;
use crate::glr::Step;
use crate::index::{Rule, State};
use crate::span::Span;
use crate::token::Token;

const HAS_READ: &str = "a token is read before it is shifted";

/// A symbol that `%merge` has taken off the stack.
struct Saved<Value> {
    value: Option<Value>,
    span: Span,
    state: State,
}

impl<A: Merge> Machine<A> {
    pub(super) fn replay<const RECOVERING: bool>(&mut self, steps: &[Step]) -> Halts<A> {
        let tables = self.tables();
        let mut slots = Vec::new();
        // The readings of a `%merge` can share an `error`, so none is forgotten before all have run.
        let shares =
            A::MERGES && steps.iter().any(|it| !matches!(it, Step::Shift(_) | Step::Reduce(_)));
        let mut lowest = usize::MAX;
        for &step in steps {
            let state = match step {
                Step::Shift(state) => self.replay_shift::<RECOVERING>(state)?,
                Step::Reduce(rule) => {
                    let state = self.replay_reduction::<RECOVERING>(rule)?;
                    let depth = self.stack.now.depth + 1;
                    lowest = lowest.min(depth);
                    if !shares {
                        self.symbols.after_reduction::<RECOVERING>(tables.length(rule), depth);
                    }
                    state
                }
                _ if A::MERGES && tables.features.merges => match self.merge_step(step, &mut slots)
                {
                    Some(state) => state,
                    None => continue,
                },
                _ => unreachable!("only a plan for `%merge` has slots"),
            };
            if self.stack.push(state, tables.max_depth).is_err() {
                return Err(Halt::TooDeep);
            }
        }
        if shares && tables.features.nested_errors {
            self.symbols.context.forget_causes(lowest);
        }
        Ok(())
    }

    #[inline(always)]
    fn replay_shift<const RECOVERING: bool>(&mut self, state: State) -> Halts<A, State> {
        let Token { terminal, span, .. } = *self.input.queue.front().expect(HAS_READ);
        if self.symbols.is_gap::<RECOVERING>(terminal, span) {
            return Err(Halt::Gap(state));
        }
        self.input.last_span = span;
        self.symbols.push_span::<RECOVERING>(terminal, span, self.stack.now.depth);
        self.symbols.shift::<RECOVERING>(self.input.queue.pop_front().expect(HAS_READ));
        Ok(state)
    }

    /// Returns the state to push.
    #[inline(always)]
    fn replay_reduction<const RECOVERING: bool>(&mut self, rule: Rule) -> Halts<A, State> {
        if let Some(&Token { terminal, span, .. }) = self.input.queue.front() {
            self.symbols.look_at(terminal, span);
        }
        let reduced = self.symbols.reduce(rule, |_, left| left);
        // The lookahead of an action that has waited has long been parsed.
        let Reduced { length, goto: left, steers } = reduced.map_err(|stop| {
            self.symbols.context.discards_lookahead = false;
            Halt::Stopped(rule, stop)
        })?;
        if steers && self.symbols.take_request::<RECOVERING>().is_some_and(|it| it.stops) {
            return Err(Halt::Reported);
        }
        self.stack.pop(length);
        Ok(self.tables().moves.goto(self.stack.now.top, left))
    }

    /// Takes the steps with the states and the spans alone, when no value is wanted any more.
    pub(super) fn replay_without_values(&mut self, steps: &[Step]) -> Halts<A> {
        for &step in steps {
            match step {
                Step::Shift(state) => _ = self.shift_without_value(state)?,
                Step::Reduce(rule) => self.reduce_without_value(rule)?,
                _ => unreachable!("only a plan for `%merge` has slots"),
            }
        }
        Ok(())
    }

    pub(super) fn shift_without_value(&mut self, state: State) -> Halts<A, Token<A::Value>> {
        let depth = self.stack.now.depth;
        self.stack.push(state, self.tables().max_depth).map_err(|_| Halt::TooDeep)?;
        let token = self.input.queue.pop_front().expect(HAS_READ);
        self.input.last_span = token.span;
        self.symbols.push_span::<true>(token.terminal, token.span, depth);
        Ok(token)
    }

    pub(super) fn reduce_without_value(&mut self, rule: Rule) -> Halts<A> {
        let tables = self.tables();
        let length = tables.length(rule);
        self.stack.pop(length);
        let state = tables.moves.goto(self.stack.now.top, tables.left(rule));
        self.stack.push(state, tables.max_depth).map_err(|_| Halt::TooDeep)?;
        if A::SPANS {
            self.symbols.context.reduce_spans(length);
        }
        self.symbols.after_reduction::<true>(length, self.stack.now.depth);
        Ok(())
    }

    /// Returns the state to push, if the step puts a symbol on the stack.
    fn merge_step(
        &mut self,
        step: Step,
        slots: &mut Vec<Option<Saved<A::Saved>>>,
    ) -> Option<State> {
        const FILLED: &str = "a plan fills a slot before it reads it";
        let pushed = match step {
            Step::Save(slot) | Step::Keep(slot) => {
                if slots.len() <= slot.index() {
                    slots.resize_with(slot.index() + 1, || None);
                }
                let saved = slots[slot.index()].insert(self.save());
                if let Step::Save(_) = step {
                    return None;
                }
                self.duplicate(saved)
            }
            Step::Restore(slot) => slots[slot.index()].take().expect(FILLED),
            Step::Share(slot, state) => {
                Saved { state, ..self.duplicate(slots[slot.index()].as_ref().expect(FILLED)) }
            }
            Step::Merge(slot, rule) => {
                self.symbols.actions.merge(rule, slots[slot.index()].take().expect(FILLED).value);
                return None;
            }
            Step::Shift(_) | Step::Reduce(_) => unreachable!("these need no slot"),
        };
        if let Some(value) = pushed.value {
            self.symbols.actions.restore(value);
        }
        self.symbols.context.spans.push(pushed.span);
        Some(pushed.state)
    }

    fn save(&mut self) -> Saved<A::Saved> {
        debug_assert!(A::SPANS, "an ambiguity is reported with its span");
        let state = self.stack.now.top;
        let symbol = self.tables().accessing_symbol(state);
        self.stack.pop(1);
        let span = self.symbols.context.spans.pop().unwrap_or_default();
        Saved { value: self.symbols.actions.save(symbol), span, state }
    }

    fn duplicate(&mut self, saved: &Saved<A::Saved>) -> Saved<A::Saved> {
        let value = saved.value.as_ref().and_then(|value| self.symbols.actions.duplicate(value));
        Saved { value, span: saved.span, state: saved.state }
    }
}
