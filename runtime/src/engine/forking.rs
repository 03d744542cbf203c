//! Feeds tokens to a fork while their values wait in the queue, and then runs the surviving parse.

use alloc::vec::Vec;

use super::{Engine, Halt};
use crate::error::Details;
use crate::glr::{Ambiguity, Fork, ForkSlot, Progress, Step};
use crate::semantics::Semantics;
use crate::source::{Pause, Source};
use crate::{Error, ErrorKind, Span};

/// A symbol that `%merge` has taken off the stack.
struct Saved<Value> {
    value: Option<Value>,
    span: Span,
    target: usize,
}

impl<S: Semantics> Engine<S> {
    /// Parses with several stacks until one is left. `None` lets the deterministic loop go on.
    #[inline(never)]
    pub(super) fn run_fork<const RECOVERING: bool>(
        &mut self,
        source: &mut impl Source<S>,
    ) -> Option<Halt<S::Failure>> {
        let tables = self.semantics.tables();
        let progress = loop {
            let fork = self.fork.get_or_make(self.semantics.is_observed())?;
            if !fork.is_open() {
                fork.open(&tables, self.stack.view());
            }
            let index = fork.token_count();
            if index == self.queue.len() {
                match source.next(&mut self.semantics) {
                    Ok(token) => self.queue.push_back(token),
                    Err(Pause::Failed(error)) if RECOVERING => {
                        match self.note_lexing_error(error, source) {
                            Some(halt) => return Some(halt),
                            None => continue,
                        }
                    }
                    Err(pause) => return Some(Halt::Paused(pause)),
                }
            }
            if index > 0
                && !tables.fallbacks.is_empty()
                && let Some(halt) = self.settle_keyword(index)
            {
                return Some(halt);
            }
            let (fork, semantics) = (self.fork.get_mut()?, &mut self.semantics);
            let terminal = self.queue[index].terminal;
            let progress =
                fork.feed(&tables, self.stack.view(), terminal, &mut |rule| semantics.allows(rule));
            if semantics.is_observed() {
                fork.take_events().into_iter().for_each(|event| semantics.observe(event));
            }
            if progress != Progress::Open {
                break progress;
            }
        };

        let fork = self.fork.get_mut()?;
        let index = fork.token_count();
        let outcome = match progress {
            Progress::Open | Progress::Resolved => None,
            Progress::Accepted => Some(Halt::Accepted),
            Progress::Dead if index == 0 => {
                fork.close();
                return Some(Halt::Rejected);
            }
            Progress::Dead if RECOVERING => {
                self.recovery.force().expected_by_fork =
                    Some(fork.expected(&tables, self.stack.view()));
                None
            }
            Progress::Dead => {
                // No parse survives, so no action may run.
                self.queue.drain(..index);
                return Some(Halt::Exhausted(fork.expected(&tables, self.stack.view())));
            }
            Progress::TooCostly => return Some(self.too_costly()),
        };
        let steps = match fork.plan(&tables, self.stack.view(), progress, !S::TAKES_ANY_READING) {
            Ok(steps) => steps,
            Err(Some(ambiguity)) => return Some(self.ambiguous(ambiguity)),
            Err(None) => return Some(self.too_costly()),
        };
        let halt = self.replay::<RECOVERING>(&steps);
        self.fork.get_mut()?.recycle(steps);
        halt.or(outcome)
    }

    fn too_costly(&self) -> Halt<S::Failure> {
        let spans = self.queue.iter().map(|token| token.span);
        let span = spans.reduce(Span::cover).unwrap_or(self.last_span);
        Halt::Failed(Error::new(Fork::limit_error(&self.semantics.tables(), span)))
    }

    fn ambiguous(&self, Ambiguity { positions, message }: Ambiguity) -> Halt<S::Failure> {
        // A position counts the symbols on the stack, and then the tokens of the fork.
        let spans =
            || self.context.spans.iter().copied().chain(self.queue.iter().map(|token| token.span));
        let covered =
            spans().take(positions.end).skip(positions.start).filter(|span| !span.is_empty());
        let before = spans().take(positions.end).last().map_or(0, |span| span.end);
        let span = covered.reduce(Span::cover).unwrap_or(Span::new(before, before));
        Halt::Failed(Error::new(Details::new(ErrorKind::Ambiguity, span, message)))
    }

    fn replay<const RECOVERING: bool>(&mut self, steps: &[Step]) -> Option<Halt<S::Failure>> {
        let tables = self.semantics.tables();
        let mut saved: Vec<Option<Saved<S::Saved>>> = Vec::new();
        for &step in steps {
            let target = match step {
                Step::Shift(target) => {
                    let token = self.queue.pop_front().unwrap_or_default();
                    self.last_span = token.span;
                    if S::SPANS {
                        self.context.spans.push(token.span);
                    }
                    if RECOVERING {
                        self.context.quiet_shifts = self.context.quiet_shifts.saturating_sub(1);
                        self.recovery.force().stalled_depth = usize::MAX;
                    }
                    self.semantics.shift(token);
                    target as usize
                }
                Step::Reduce(rule) => {
                    let rule = rule as usize;
                    let (length, left) =
                        match self
                            .semantics
                            .reduce(rule, &mut self.context, |length, left| (length, left))
                        {
                            Ok(reduced) => reduced,
                            Err(stop) => return Some(Halt::Stopped(rule, stop)),
                        };
                    if S::SPANS {
                        self.context.reduce_spans(length);
                    }
                    if S::STEERS {
                        // The lookahead of a deferred action has long been parsed.
                        self.context.discards_lookahead = false;
                        if !RECOVERING && !self.context.errors().is_empty() {
                            return Some(Halt::Reported);
                        }
                    }
                    self.stack.pop(length);
                    tables.moves.gotos.get(left, self.stack.now.top)
                }
                _ if tables.features.merges => match self.merge_step(step, &mut saved) {
                    Some(target) => target,
                    None => continue,
                },
                _ => continue,
            };
            if !self.stack.push(target, tables.max_depth) {
                return Some(Halt::TooDeep);
            }
        }
        None
    }

    /// Returns the target to push, if the step puts a symbol on the stack.
    fn merge_step(
        &mut self,
        step: Step,
        saved: &mut Vec<Option<Saved<S::Saved>>>,
    ) -> Option<usize> {
        let symbol = match step {
            Step::Save(slot) | Step::Keep(slot) => {
                let (slot, target) = (slot as usize, self.stack.now.top);
                let value =
                    self.semantics.save(self.semantics.tables().accessing_symbols.get(target));
                let top =
                    Saved { value, span: self.context.spans.pop().unwrap_or_default(), target };
                self.stack.pop(1);
                let copy = matches!(step, Step::Keep(_)).then(|| self.duplicate(&top));
                saved.resize_with(saved.len().max(slot + 1), || None);
                saved[slot] = Some(top);
                copy?
            }
            Step::Restore(slot) => saved[slot as usize].take()?,
            Step::Share { slot, target } => {
                Saved { target: target as usize, ..self.duplicate(saved[slot as usize].as_ref()?) }
            }
            Step::Merge { rule, first } => {
                self.semantics.merge(rule as usize, saved[first as usize].take()?.value);
                return None;
            }
            Step::Shift(_) | Step::Reduce(_) => return None,
        };
        symbol.value.into_iter().for_each(|value| self.semantics.restore(value));
        self.context.spans.push(symbol.span);
        Some(symbol.target)
    }

    fn duplicate(&mut self, symbol: &Saved<S::Saved>) -> Saved<S::Saved> {
        let value = symbol.value.as_ref().and_then(|value| self.semantics.duplicate(value));
        Saved { value, span: symbol.span, target: symbol.target }
    }
}
