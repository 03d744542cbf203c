//! Parses up to the first error, and says which error a halt stands for.

use super::actions::{Merge, Observe, Stop};
use super::driver::Engine;
use super::first_tokens::FirstTokens;
use super::halt::{Halt, Halts};
use super::machine::Machine;
use super::viability::expected_on;
use crate::error::{Details, Error, ErrorKind};
use crate::explain::{self, Pairs};
use crate::index::{Rule, Terminal};
use crate::span::Span;
use crate::tables::probe::View;
use crate::token::{Pause, Source, Token};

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
        if let Err(Halt::Rejected) = outcome
            && self.with_pairs(|pairs| pairs.innermost().is_some())
        {
            self.retrace(source, self.lookahead().1.start, None);
        }
        let reported = self.machine.symbols.context.log.force().errors.drain(..).next();
        let Some(mut error) = reported.or_else(|| self.error_for(outcome.err()?)) else {
            return Ok(());
        };
        let details = error.details();
        self.note_lost_closer(source, 0, details);
        details.locate(&mut |offset| source.locate(offset));
        // Nothing goes on after it.
        details.skipped = None;
        Err(error)
    }

    /// Finds the places of the symbols, if the parser has not kept them. It has shifted the tokens
    /// before `end`, and has made the reductions for `lookahead`.
    pub(super) fn retrace<S: Source<A>>(
        &mut self,
        source: &S,
        end: usize,
        lookahead: Option<Terminal>,
    ) {
        let (tables, Machine { symbols, stack, .. }) = (self.machine.tables(), &mut self.machine);
        if symbols.can_retrace::<S>()
            && let Some(text) = source.text(&mut symbols.actions)
        {
            symbols.first_tokens = FirstTokens::new();
            let start = stack.view().without(stack.now.depth).top;
            symbols.first_tokens.retrace(&tables, start, text, end, lookahead);
        }
    }

    /// `None` if the halt is no error, or its error has been reported.
    pub(super) fn error_for(&mut self, halt: Halt<A::Failure>) -> Option<Error<A::Failure>> {
        let (tables, last_span) = (self.machine.tables(), self.machine.input.last_span);
        let details = match halt {
            Halt::Stopped(_, Stop::Accepted) => return None,
            Halt::Reported | Halt::Paused(Pause::Starved) => return None,
            Halt::NoSlot(_) | Halt::Conflict | Halt::Unsettled | Halt::Gap(_) => {
                unreachable!("another layer deals with these")
            }
            Halt::Failed(error) => return Some(error),
            Halt::Paused(Pause::Failed(mut error)) => {
                if error.found().is_some() {
                    let (expected, stack) = (self.expected(), self.only_stack());
                    explain::add_expected(&tables, stack, &expected, error.details());
                    if let Some(stack) = stack {
                        explain::apply_message(
                            &tables,
                            stack,
                            Terminal::UNDEFINED,
                            error.details(),
                        );
                    }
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
        let (found, span) = self.lookahead();
        let known = self.notes.force().expected_instead.take();
        let is_current = known.is_some() || tables.features.reduced_expectations;
        let explain = |stack: View<'_>| {
            let expected = known.unwrap_or_else(|| expected_on::<A>(&tables, stack));
            (explain::unexpected(&tables, Some(stack), found, span, &expected), expected)
        };
        let stack = &mut self.machine.stack;
        let (details, expected) =
            if is_current { explain(stack.view()) } else { stack.at_checkpoint(explain) };
        self.with_context(details, found, &expected)
    }

    /// The error for a token that cannot be read, and that the parser has not been given.
    pub(super) fn refusal(&mut self, token: &Token<A::Value>) -> Error<A::Failure> {
        let (tables, expected) = (self.machine.tables(), self.expected());
        let details =
            explain::unexpected(&tables, self.only_stack(), token.terminal, token.span, &expected);
        Error::new(self.with_context(details, token.terminal, &expected))
    }

    /// Adds the `%message`, and what is still open. Reductions on a wrong token change neither.
    fn with_context(
        &self,
        mut details: Details,
        found: Terminal,
        expected: &[Terminal],
    ) -> Details {
        if let Some(stack) = self.only_stack() {
            explain::apply_message(&self.machine.tables(), stack, found, &mut details);
            self.with_pairs(|pairs| pairs.note_innermost(expected, &mut details));
        }
        details
    }

    pub(super) fn with_pairs<T>(&self, inspect: impl FnOnce(Pairs<'_>) -> T) -> T {
        let (tables, stack) = (self.machine.tables(), self.machine.stack.view());
        inspect(Pairs {
            tables: &tables,
            stack,
            span_of: &|it| self.machine.symbols.opener_span(it),
        })
    }

    /// The text before `clean_from` has errors.
    pub(super) fn note_lost_closer(
        &mut self,
        source: &impl Source<A>,
        clean_from: usize,
        details: &mut Details,
    ) {
        if details.kind != ErrorKind::Syntax || details.notes.is_empty() {
            return;
        }
        let (tables, depth) = (self.machine.tables(), self.machine.stack.now.depth);
        let Machine { symbols, stack, .. } = &mut self.machine;
        let span = details.notes[0].span;
        let index = (0..depth).rev().find(|&it| {
            symbols.opener_span(it) == span
                && explain::is_opener(&tables, stack.view().state_after(it))
        });
        if let (Some(index), Some(text)) = (index, source.text(&mut symbols.actions))
            && span.start >= clean_from
        {
            explain::note_lost_closer(
                &tables,
                stack.view().without(depth - index - 1),
                span,
                text,
                details,
            );
        }
    }

    /// The stack, unless there are several.
    pub(super) fn only_stack(&self) -> Option<View<'_>> {
        (!self.is_forked()).then(|| self.machine.stack.view())
    }

    /// The token at which the loop has halted.
    pub(super) fn lookahead(&self) -> (Terminal, Span) {
        match self.machine.input.queue.front() {
            Some(token) => (token.terminal, token.span),
            None => (Terminal::END, self.machine.input.last_span),
        }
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
