//! `%define parse.recovery lookahead`: recovery that lets the next token choose the `error` rule.
//!
//! Yacc takes the innermost `error` rule, and skips tokens until one fits it. This takes the first
//! token that fits any rule on the stack, and of those rules the innermost. It is the panic mode of
//! Aho and others, "Compilers", 4.8.3, and gives the results that LALRPOP's users know.

use alloc::vec::Vec;

use super::{Failed, Recovery};
use crate::engine::actions::{Merge, Observe, Recover};
use crate::engine::context::Cause;
use crate::engine::halt::{Halt, Halts};
use crate::engine::stack::Position;
use crate::error::Error;
use crate::explain;
use crate::glr::Step;
use crate::index::Terminal;
use crate::span::Span;
use crate::tables::Action;
use crate::tables::probe::LoopGuard;
use crate::token::Source;

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    pub(super) fn recover_by_lookahead(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        let (failed, is_rejected) = (Failed::of(&halt), matches!(halt, Halt::Rejected));
        if failed.is_none() && !is_rejected {
            return Err(halt);
        }
        let depth = self.engine.machine.stack.now.depth;
        let is_no_lower = self.last_error_depth.replace(depth).is_some_and(|it| depth >= it);
        // Only a predicate or an action can refuse a token that was found to fit.
        let is_stalled = !self.note_progress() && is_no_lower && !is_rejected;
        let mut error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
        self.note_lost_closer(error.details());
        let index = self.report(error);
        self.blamed = Some(index);
        self.forget_lookahead();
        let mut covered = self.pop_failed(failed);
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
                let details = explain::unexpected(&tables, None, terminal, span, &expected);
                return Err(Halt::Failed(Error::new(details)));
            }
            if !must_skip && !tried.contains(&terminal) {
                if let Some(resumption) = self.resumption(terminal, usize::MAX)? {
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
        self.log().causes.push((Cause::Reported(index), usize::MAX));
        self.resume(resumption, covered, next)
    }

    /// Finishes the rules that an `error` may follow, so that their values survive.
    fn reduce_before_error(&mut self) -> Halts<A> {
        let (machine, mut guard) = (&mut self.engine.machine, LoopGuard::new());
        let tables = machine.tables();
        while let Action::Reduce(rule) = tables.yacc_action(machine.stack.now.top, Terminal::ERROR)
        {
            let is_endless = tables.features.loops && guard.trips(&tables, machine.stack.now.depth);
            if is_endless || tables.features.predicates && !machine.symbols.allows(rule) {
                break;
            }
            machine.replay::<true>(&[Step::Reduce(rule)])?;
        }
        Ok(())
    }

    /// Shifts an `error` that covers what is popped and what is `covered`. If that is nothing, it
    /// covers the gap before the token that starts at `next`.
    fn resume(
        &mut self,
        Position { depth, top }: Position,
        mut covered: Option<Span>,
        next: Option<usize>,
    ) -> Halts<A> {
        let count = self.engine.machine.stack.now.depth - depth;
        let spans = &self.engine.machine.symbols.context.spans;
        if let (Some(first), Some(last)) = (spans.get(depth), spans.last()) {
            covered = Some(Span::new(first.start, covered.unwrap_or(*last).end));
        }
        let behind = spans.last().map_or(0, |span| span.end);
        self.pop_symbols(count);
        self.shift_error(top, covered.unwrap_or(Span::new(behind, next.unwrap_or(behind))))
    }
}
