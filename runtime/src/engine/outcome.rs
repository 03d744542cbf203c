//! Parses up to the first error, and says which error a halt stands for.

use super::actions::{Merge, Observe, Stop};
use super::driver::{Engine, expected_on};
use super::halt::{Halt, Halts};
use crate::error::{Details, Error, ErrorKind};
use crate::index::{Rule, Terminal};
use crate::span::Span;
use crate::tables::wording;
use crate::token::{Pause, Source};

/// Parses as the start symbol with this index. The actions then hold its value.
#[inline(always)]
pub(crate) fn parse<A: Merge + Observe>(
    actions: A,
    start_symbol: usize,
    source: &mut impl Source<A>,
) -> Result<A, Error<A::Failure>> {
    let mut engine = Engine::new(actions, start_symbol);
    engine.parse(source)?;
    // Not `into_actions`, which would copy the whole engine first.
    Ok(engine.machine.symbols.actions)
}

impl<A: Merge + Observe> Engine<A> {
    /// Like [`parse`], but it gives the actions back after an error too.
    pub fn run(
        actions: A,
        start_symbol: usize,
        source: &mut impl Source<A>,
    ) -> (A, Result<(), Error<A::Failure>>) {
        let mut engine = Self::new(actions, start_symbol);
        let outcome = engine.parse(source);
        (engine.into_actions(), outcome)
    }

    /// Parses up to the first error.
    #[inline(always)]
    fn parse(&mut self, source: &mut impl Source<A>) -> Result<(), Error<A::Failure>> {
        if let Err(halt) = self.begin() {
            return self.conclude(Err(halt), source);
        }
        match self.advance::<false>(source) {
            Ok(()) if self.machine.symbols.context.errors().is_empty() => Ok(()),
            Ok(()) => self.conclude(Ok(()), source),
            Err(halt) => self.conclude(Err(halt), source),
        }
    }

    /// The outcome of a parse that stops at its first error.
    #[cold]
    pub(super) fn conclude(
        &mut self,
        outcome: Halts<A>,
        source: &mut impl Source<A>,
    ) -> Result<(), Error<A::Failure>> {
        let reported = self.machine.symbols.context.log.force().errors.drain(..).next();
        let Some(mut error) = reported.or_else(|| self.error_for(outcome.err()?)) else {
            return Ok(());
        };
        if error.line().is_none() {
            error.details().line_and_column = source.locate(error.span().start);
        }
        Err(error)
    }

    /// `None` if the halt is no error, or its error has been reported.
    pub(super) fn error_for(&mut self, halt: Halt<A::Failure>) -> Option<Error<A::Failure>> {
        let (tables, last_span) = (self.machine.tables(), self.machine.input.last_span);
        let details = match halt {
            Halt::Stopped(_, Stop::Accepted) => return None,
            Halt::Reported | Halt::Paused(Pause::Starved) => return None,
            Halt::NoSlot(_) | Halt::Conflict | Halt::Unsettled => {
                unreachable!("a lower layer deals with these")
            }
            Halt::Failed(error) => return Some(error),
            Halt::Paused(Pause::Failed(mut error)) => {
                if error.found().is_some() {
                    wording::add_expected(&tables, &self.expected(), error.details());
                }
                return Some(error);
            }
            Halt::Stopped(rule, Stop::Failed(failure)) => {
                return Some(Error::failure(ErrorKind::Action, self.rule_span(rule), *failure));
            }
            Halt::Rejected => self.unexpected(),
            Halt::Refused(rule) | Halt::Stopped(rule, Stop::Raised) => {
                Details::new(ErrorKind::Syntax, self.rule_span(rule), "syntax error".into())
            }
            Halt::Stopped(rule, Stop::Aborted) => {
                Details::new(ErrorKind::Action, self.rule_span(rule), "parsing was aborted".into())
            }
            Halt::TooDeep => {
                let message = "the input is nested too deeply";
                Details::limit(last_span, message, "parse.max-depth", tables.max_depth)
            }
            Halt::Endless => {
                let message = "the parser is caught in a cycle of the grammar";
                Details::new(ErrorKind::Limit, last_span, message.into())
            }
        };
        Some(Error::new(details))
    }

    fn unexpected(&mut self) -> Details {
        let tables = self.machine.tables();
        let expected = match self.notes.force().expected_instead.take() {
            Some(expected) => expected,
            None if tables.features.reduced_expectations => {
                expected_on::<A>(&tables, self.machine.stack.view())
            }
            None => self.machine.stack.at_checkpoint(|stack| expected_on::<A>(&tables, stack)),
        };
        let (found, span) = match self.machine.input.queue.front() {
            Some(token) => (token.terminal, token.span),
            None => (Terminal::END, self.machine.input.last_span),
        };
        wording::unexpected(&tables, found, span, expected)
    }

    /// The span of a rule whose symbols are on top of the stack.
    pub(super) fn rule_span(&self, rule: Rule) -> Span {
        if A::SPANS {
            self.machine.symbols.context.span(self.machine.tables().length(rule), 0)
        } else {
            self.machine.input.last_span
        }
    }
}
