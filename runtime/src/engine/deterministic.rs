//! The LR loop. All else in the runtime is for when this stops.

use core::mem;

use super::stack::Position;
use super::{Engine, Halt};
use crate::probe::{self, LoopGuard, Probe, Verdict, View};
use crate::semantics::{Semantics, Token};
use crate::source::Source;
use crate::tables::{Action, END};

impl<S: Semantics> Engine<S> {
    /// Parses until something rare happens. A lookahead that was read is then first in the queue.
    ///
    /// The position is in locals so that it stays in registers, and there is one call each of the
    /// source and of `reduce` so that both are inlined. A token is only read when a state needs it.
    pub(super) fn run<const RECOVERING: bool>(
        &mut self,
        source: &mut impl Source<S>,
    ) -> Halt<S::Failure> {
        let tables = self.semantics.tables();
        let Self { semantics, stack, context, queue, recovery, .. } = self;
        let mut slots = stack.slots.as_mut(tables.max_depth);
        let Position { mut depth, mut top } = stack.now;
        let mut checkpoint = stack.now;
        let (mut token, mut has_token) = (Token::default(), false);
        let (mut guard, mut scratch) = (LoopGuard::new(), Probe::default());

        let halt = 'parse: loop {
            let rule = loop {
                if top >= tables.state_count {
                    break top - tables.state_count;
                }
                if !has_token && top < tables.lookahead_state_count {
                    checkpoint = Position { depth, top };
                    if tables.features.empty_rules {
                        stack.overwritten.clear();
                    }
                    // Only recovery and `%fallback` put tokens back. A fork shifts all that it reads.
                    let may_queue = RECOVERING || !tables.fallbacks.is_empty();
                    let is_fresh = !may_queue || queue.is_empty();
                    token = if is_fresh {
                        match source.next(semantics) {
                            Ok(token) => token,
                            Err(pause) => break 'parse Halt::Paused(pause),
                        }
                    } else {
                        queue.pop_front().unwrap_or_default()
                    };
                    has_token = true;
                    if tables.fallback(token.terminal).is_some()
                        && !mem::take(&mut recovery.is_keyword_settled)
                    {
                        break 'parse Halt::Keyword;
                    }
                    // A repair must start from a stack that the bad token has not reduced.
                    if RECOVERING
                        && !tables.features.error_rules
                        && !matches!(tables.state_action(top, token.terminal), Action::Shift(_))
                    {
                        let stack = View { beneath: &slots[..depth], top };
                        if probe::verdict(&tables, stack, token.terminal, &mut scratch)
                            == Verdict::Rejected
                        {
                            break 'parse Halt::Rejected;
                        }
                    }
                }
                match tables.state_action(top, token.terminal) {
                    Action::Shift(target) => {
                        match slots.get_mut(depth) {
                            Some(slot) => *slot = top as u32,
                            None => match stack.slots.grow(depth, top, tables.max_depth) {
                                Some(grown) => slots = grown,
                                None => break 'parse Halt::TooDeep,
                            },
                        }
                        (depth, top, has_token) = (depth + 1, target, false);
                        if S::SPANS {
                            context.spans.push(token.span);
                        }
                        if RECOVERING && tables.features.error_rules {
                            context.quiet_shifts = context.quiet_shifts.saturating_sub(1);
                            recovery.stalled_depth = usize::MAX;
                        }
                        if tables.features.cycles {
                            if token.terminal != END {
                                guard = LoopGuard::new();
                            } else if guard.trips(&tables, depth) {
                                break 'parse Halt::Endless;
                            }
                        }
                        semantics.shift(Token { value: mem::take(&mut token.value), ..token });
                    }
                    Action::Reduce(rule) => break rule,
                    Action::Become(state) => top = state,
                    Action::Error => break 'parse Halt::Rejected,
                    Action::Accept => break 'parse Halt::Accepted,
                    Action::Conflict(_) => break 'parse Halt::Conflict,
                }
            };

            if tables.features.cycles && guard.trips(&tables, depth) {
                break Halt::Endless;
            }
            if tables.features.predicates && !semantics.allows(rule) {
                break Halt::Refused(rule);
            }
            let (length, left) = match semantics.reduce(rule, context) {
                Ok(reduced) => reduced,
                Err(stop) => break Halt::Stopped(rule, stop),
            };
            if S::SPANS {
                context.reduce_spans(length);
            }
            if tables.features.empty_rules && length == 0 {
                match slots.get_mut(depth) {
                    Some(slot) if depth < checkpoint.depth && has_token => {
                        stack.overwritten.push((depth, mem::replace(slot, top as u32)));
                    }
                    Some(slot) => *slot = top as u32,
                    None => match stack.slots.grow(depth, top, tables.max_depth) {
                        Some(grown) => slots = grown,
                        None => break Halt::TooDeep,
                    },
                }
            }
            depth = depth + 1 - length;
            let gotos = match &tables.shortcuts {
                Some(shortcuts) if S::TAKES_SHORTCUTS => shortcuts,
                _ => &tables.gotos,
            };
            top = gotos.get(left, slots[depth - 1] as usize);

            if S::STEERS {
                if mem::take(&mut context.discards_lookahead) {
                    // After an error, the lookahead waits in the queue.
                    if has_token {
                        has_token = token.terminal == END;
                    } else if queue.front().is_some_and(|next| next.terminal != END) {
                        queue.pop_front();
                    }
                }
                if context.errors.len() > if RECOVERING { tables.max_errors } else { 0 } {
                    break Halt::Reported;
                }
            }
        };

        (stack.now, stack.checkpoint) = (Position { depth, top }, checkpoint);
        self.last_span = token.span;
        if has_token && !matches!(halt, Halt::Accepted) {
            queue.push_front(token);
        }
        halt
    }
}
