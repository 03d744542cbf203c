//! The LR loop. All else in the runtime is for when this stops.

use core::mem;

use super::stack::Position;
use super::{Engine, Halt};
use crate::probe::{LoopGuard, Verdict, View, verdict};
use crate::rarely;
use crate::semantics::{Semantics, Token};
use crate::source::Source;
use crate::tables::{Action, END};

impl<S: Semantics> Engine<S> {
    /// Parses until something rare happens. A lookahead that was read is then first in the queue.
    ///
    /// What every step needs is in locals, and what only a halt needs goes straight to memory, since
    /// registers are scarce. There is one call each of the source and of `reduce`, so that both are
    /// inlined. A token is only read when a state needs it.
    #[inline(always)]
    pub(super) fn run<const RECOVERING: bool>(
        &mut self,
        source: &mut impl Source<S>,
    ) -> Halt<S::Failure> {
        let tables = self.semantics.tables();
        let moves = match &tables.shortcuts {
            Some(shortcuts) if S::TAKES_SHORTCUTS => shortcuts,
            _ => &tables.moves,
        };
        let target_count = tables.state_count + tables.rule_count;
        let Self { semantics, stack, context, queue, recovery, last_span, .. } = self;
        let Position { mut depth, mut top } = stack.now;
        let (mut terminal, mut value) = (END, S::Value::default());
        let (mut column, mut has_token, mut guard) = (0, false, LoopGuard::new());

        // A push that may allocate is made out here: a call would cost the inner loop its registers.
        let halt = 'parse: loop {
            let slots = stack.slots.as_mut(tables.max_depth);
            let unpushed = 'steps: loop {
                macro_rules! shift {
                    ($target:expr) => {
                        has_token = false;
                        if S::SPANS {
                            context.spans.push(*last_span);
                        }
                        if RECOVERING && tables.features.error_rules {
                            context.quiet_shifts = context.quiet_shifts.saturating_sub(1);
                            recovery.force().stalled_depth = usize::MAX;
                        }
                        let value = mem::take(&mut value);
                        semantics.shift(Token { terminal, span: *last_span, value });
                        if tables.features.cycles {
                            if terminal != END {
                                guard = LoopGuard::new();
                            } else if guard.trips(&tables, depth + 1) {
                                break 'parse Halt::Endless;
                            }
                        }
                        let Some(slot) = slots.get_mut(depth) else { break 'steps $target };
                        (*slot, depth, top) = (top as u32, depth + 1, $target);
                    };
                }

                // Shifts, up to a cell that does something else. Cells stay numbers, which
                // compiles to fewer branches than an `Action` does.
                let cell = 'cell: {
                    if tables.features.lookaheads && has_token {
                        if top >= tables.state_count {
                            break 'cell top + tables.rule_count;
                        }
                        let cell = moves.actions.get(top, column);
                        if cell >= target_count {
                            break 'cell cell;
                        }
                        shift!(cell);
                    }
                    while top < tables.lookahead_state_count {
                        // Only recovery and `%fallback` put tokens back. A fork shifts all it reads.
                        let may_queue = RECOVERING || !tables.fallbacks.is_empty();
                        let token = if !may_queue || queue.is_empty() {
                            match source.next(semantics) {
                                Ok(token) => token,
                                Err(pause) => break 'parse Halt::Paused(pause),
                            }
                        } else {
                            queue.pop_front().unwrap_or_default()
                        };
                        (terminal, *last_span, value) = (token.terminal, token.span, token.value);
                        (column, has_token) = (moves.column(terminal), true);
                        if tables.fallback(terminal).is_some()
                            && !mem::take(&mut recovery.force().is_keyword_settled)
                        {
                            break 'parse Halt::Keyword;
                        }
                        let cell = moves.actions.get(top, column);
                        if cell < target_count {
                            shift!(cell);
                            continue;
                        }
                        stack.checkpoint = Position { depth, top };
                        if tables.features.empty_rules {
                            stack.overwritten.clear();
                        }
                        // A repair must start from a stack that the bad token has not reduced.
                        if RECOVERING && !tables.features.error_rules {
                            let stack = View { beneath: &slots[..depth], top };
                            let scratch = &mut recovery.force().scratch;
                            if verdict(&tables, stack, terminal, scratch) == Verdict::Rejected {
                                break 'parse Halt::Rejected;
                            }
                        }
                        break 'cell cell;
                    }
                    if top >= tables.state_count {
                        top + tables.rule_count
                    } else {
                        rarely();
                        moves.actions.get(top, 0)
                    }
                };
                let rule = cell - target_count;
                if rule >= tables.rule_count {
                    rarely();
                    break 'parse match tables.decode(cell) {
                        Action::Accept => Halt::Accepted,
                        Action::Conflict(_) => Halt::Conflict,
                        _ => Halt::Rejected,
                    };
                }

                if tables.features.cycles && guard.trips(&tables, depth) {
                    break 'parse Halt::Endless;
                }
                if tables.features.predicates && !semantics.allows(rule) {
                    break 'parse Halt::Refused(rule);
                }
                let reduced = semantics.reduce(
                    rule,
                    context,
                    #[inline(always)]
                    |length, left| {
                        let uncovered =
                            if length == 0 { top } else { slots[depth - length] as usize };
                        (length, moves.gotos.get(left, uncovered))
                    },
                );
                let (length, target) = match reduced {
                    Ok(reduced) => reduced,
                    Err(stop) => break 'parse Halt::Stopped(rule, stop),
                };
                if S::SPANS {
                    context.reduce_spans(length);
                }
                if S::STEERS {
                    if mem::take(&mut context.discards_lookahead) {
                        // After an error, the lookahead waits in the queue.
                        if has_token {
                            has_token = terminal == END;
                        } else if queue.front().is_some_and(|next| next.terminal != END) {
                            queue.pop_front();
                        }
                    }
                    if context.errors().len() > if RECOVERING { tables.max_errors } else { 0 } {
                        break 'parse Halt::Reported;
                    }
                }
                if tables.features.empty_rules && length == 0 {
                    match slots.get_mut(depth) {
                        Some(slot) if !has_token || depth >= stack.checkpoint.depth => {
                            *slot = top as u32
                        }
                        _ => break target,
                    }
                }
                (depth, top) = (depth + 1 - length, target);
            };
            rarely();
            if tables.features.empty_rules
                && let Some(slot) = slots.get_mut(depth)
            {
                stack.overwritten.push((depth, mem::replace(slot, top as u32)));
            } else if !stack.slots.grow(depth, top, tables.max_depth) {
                break Halt::TooDeep;
            }
            (depth, top) = (depth + 1, unpushed);
        };

        stack.now = Position { depth, top };
        if has_token && !matches!(halt, Halt::Accepted) {
            queue.push_front(Token { terminal, span: *last_span, value });
        }
        halt
    }
}
