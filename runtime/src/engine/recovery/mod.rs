//! Goes on after an error.
//!
//! Recovery runs the engine until that halts, changes its stack or the tokens in its queue so that
//! it can go on, and runs it again. Here `Err` always means that parsing is over.
//!
//! | Module | Job |
//! |---|---|
//! | `reading` | Reads ahead, and gets past text that is no token. |
//! | `yacc`, `lookahead` | The two ways to use a grammar's `error` rules. |
//! | `stall` | Notices where the first of those would go on for ever. |
//! | `repairing` | Edits the tokens, in a grammar that has none. |
//! | `gap` | Leaves out what cannot get a value, since a token in it has none. |

mod gap;
mod lookahead;
mod reading;
mod repairing;
mod stall;
mod yacc;

use alloc::vec::Vec;
use core::mem;

use self::gap::Gap;
use self::reading::{Aftermath, Sketch};
use self::stall::Tries;
use crate::engine::actions::{Merge, Observe, Recover, Stop};
use crate::engine::context::{Cause, Log};
use crate::engine::driver::Engine;
use crate::engine::halt::{Halt, Halts};
use crate::engine::machine::Machine;
use crate::error::{Details, Error, Recovered};
use crate::index::{Rule, State, Terminal};
use crate::repair;
use crate::span::Span;
use crate::token::{Pause, Source, Token};

/// Parses as the start symbol with this index. If the actions are returned, they hold its value.
pub(crate) fn parse_recovering<A: Recover + Merge + Observe>(
    actions: A,
    start_symbol: usize,
    source: &mut impl Source<A>,
) -> Recovered<A, Error<A::Failure>> {
    let mut engine = Engine::new(actions, start_symbol);
    let (has_value, errors) = engine.parse_recovering(source);
    Recovered { value: has_value.then(|| engine.into_actions()), errors }
}

impl<A: Recover + Merge + Observe> Engine<A> {
    /// Like [`parse_recovering`], but it always gives the actions back, and whether they hold a value.
    pub fn run_recovering(
        actions: A,
        start_symbol: usize,
        source: &mut impl Source<A>,
    ) -> (A, bool, Vec<Error<A::Failure>>) {
        let mut engine = Self::new(actions, start_symbol);
        let (has_value, errors) = engine.parse_recovering(source);
        (engine.into_actions(), has_value, errors)
    }

    /// Parses to the end if it can. Returns whether the actions hold a value, and the errors.
    fn parse_recovering(&mut self, source: &mut impl Source<A>) -> (bool, Vec<Error<A::Failure>>) {
        let mut recovery = Recovery {
            engine: self,
            source,
            blamed: None,
            raised: None,
            last_error_depth: None,
            tries: Tries::default(),
            outermost_try: usize::MAX,
            consumed_end: 0,
            clean_from: 0,
            aftermaths: Vec::new(),
            sketch: Sketch::default(),
            gap: None,
            steps_left: repair::STEPS_IN_TOTAL,
        };
        let outcome = recovery.run();
        recovery.finish(outcome)
    }
}

/// A rule that has been parsed, and is an error all the same.
#[derive(Clone, Copy)]
enum Failed {
    /// By `YYERROR!`. Its action has taken the values.
    Action(Rule),
    Predicate(Rule),
}

impl Failed {
    fn of<Failure>(halt: &Halt<Failure>) -> Option<Self> {
        match *halt {
            Halt::Stopped(rule, Stop::Raised) => Some(Self::Action(rule)),
            Halt::Refused(rule) => Some(Self::Predicate(rule)),
            _ => None,
        }
    }

    fn rule(self) -> Rule {
        let (Self::Action(rule) | Self::Predicate(rule)) = self;
        rule
    }
}

struct Recovery<'a, A: Recover, S> {
    engine: &'a mut Engine<A>,
    source: &'a mut S,
    /// The index of the error for which text is now popped and skipped, if that has been reported.
    blamed: Option<usize>,
    /// The last `YYERROR!`, which is only reported if parsing fails without another error.
    raised: Option<Error<A::Failure>>,
    /// For `lookahead`: the depth of the stack at the last error, unless a token has gone since.
    last_error_depth: Option<usize>,
    tries: Tries,
    /// The depth of the last `error` rule that has taken over at the end of the input.
    outermost_try: usize,
    /// Where the last token ends that has been shifted or skipped.
    consumed_end: usize,
    /// No error has been reported after this offset.
    clean_from: usize,
    aftermaths: Vec<Aftermath>,
    sketch: Sketch,
    gap: Option<Gap>,
    /// For all repairs, and for the errors that only `$error` sees.
    steps_left: usize,
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    #[inline(always)]
    fn run(&mut self) -> Halts<A> {
        self.engine.begin()?;
        while let Err(halt) = self.engine.advance::<true>(self.source) {
            self.recover(halt)?;
            while A::MAY_HAVE_GAPS
                && let Err(halt) = self.pass_gap()
            {
                self.recover(halt)?;
            }
        }
        Ok(())
    }

    fn finish(mut self, mut outcome: Halts<A>) -> (bool, Vec<Error<A::Failure>>) {
        let has_value = matches!(outcome, Ok(()) | Err(Halt::Stopped(_, Stop::Accepted)));
        if has_value && self.errors().is_empty() {
            return (true, Vec::new());
        }
        if !has_value {
            outcome = self.check_error_count().and(outcome);
        }
        let mut last = outcome.err().and_then(|halt| self.engine.error_for(halt));
        let mut errors = mem::take(&mut self.log().errors);
        if !has_value && errors.is_empty() && last.is_none() {
            last = self.raised.take();
        }
        // Forks and repairs read ahead, and so meet lexing errors early.
        if !self.engine.machine.tables().features.lookahead_recovery {
            errors.sort_by_key(|error| error.span().start);
        }
        errors.truncate(self.engine.machine.tables().max_errors);
        errors.extend(last);
        for error in &mut errors {
            error.details().locate(&mut |offset| self.source.locate(offset));
        }
        (has_value, errors)
    }

    fn errors(&self) -> &[Error<A::Failure>] {
        self.engine.machine.symbols.context.errors()
    }

    fn log(&mut self) -> &mut Log<A::Failure> {
        self.engine.machine.symbols.context.log.force()
    }

    /// Returns the error's index.
    fn report(&mut self, mut error: Error<A::Failure>) -> usize {
        error.details().locate(&mut |offset| self.source.locate(offset));
        self.log().errors.push(error);
        self.errors().len() - 1
    }

    /// Says which opener has lost its closer, if the indentation shows that. A probe could not pass
    /// an earlier error, so all errors together parse the text again only once.
    fn note_lost_closer(&mut self, details: &mut Details) {
        let clean_from = mem::replace(&mut self.clean_from, details.span.start);
        self.engine.note_lost_closer(self.source, clean_from, details);
    }

    fn check_error_count(&self) -> Halts<A> {
        let limit = self.engine.machine.tables().max_errors;
        let Some(error) = self.errors().get(limit) else { return Ok(()) };
        let details = Details::limit(error.span(), "too many errors", "parse.max-errors", limit);
        Err(Halt::Failed(Error::new(details)))
    }

    #[inline(never)]
    fn recover(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        let features = self.engine.machine.tables().features;
        if !self.engine.machine.symbols.has_log() {
            let (terminal, span) = self.engine.lookahead();
            match &halt {
                Halt::Paused(Pause::Failed(error)) => {
                    self.engine.retrace(self.source, error.span().start, None)
                }
                // Before a repair, the parser makes no reduction for a wrong token.
                Halt::Rejected => self.engine.retrace(
                    self.source,
                    span.start,
                    (features.error_rules && !features.lookahead_correction).then_some(terminal),
                ),
                _ => {}
            }
        }
        if let Halt::Stopped(_, Stop::Raised) = halt {
            self.grant_request();
        }
        match halt {
            _ if A::MAY_LOOK_AHEAD && features.lookahead_recovery => {
                self.recover_by_lookahead(halt)
            }
            Halt::Paused(Pause::Failed(_)) => {
                let error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
                self.skip_bad_text(error)
            }
            Halt::Gap(state) if A::MAY_HAVE_GAPS => self.open_gap(state),
            Halt::Rejected | Halt::Refused(_) | Halt::Stopped(_, Stop::Raised) => {
                if features.error_rules { self.recover_as_yacc(halt) } else { self.repair(halt) }
            }
            _ => Err(halt),
        }?;
        self.check_error_count()
    }

    /// Does what an action has asked for before its `YYERROR!`.
    fn grant_request(&mut self) {
        let Machine { symbols, input, .. } = &mut self.engine.machine;
        if symbols.take_request::<true>().is_some_and(|it| it.discards_lookahead) {
            symbols.context.has_advanced |= input.discard_lookahead();
        }
    }

    /// The stack is about to change, and with it what is known of the lookahead.
    fn forget_lookahead(&mut self) {
        self.engine.notes.force().expected_instead = None;
        self.engine.machine.input.is_end_settled = false;
    }

    /// Returns whether the parser is rid of a token since the last error.
    fn note_progress(&mut self) -> bool {
        let has_advanced = mem::take(&mut self.engine.machine.symbols.context.has_advanced);
        // Otherwise the top of the stack may be an `error`, which covers the lookahead too.
        if has_advanced {
            self.consumed_end = self.top_span(0).end;
        }
        has_advanced
    }

    /// The text of the topmost `count` symbols.
    fn top_span(&self, count: usize) -> Span {
        let machine = &self.engine.machine;
        let span = machine
            .symbols
            .top_span(count.max(1).min(machine.stack.now.depth), machine.stack.now.depth);
        if count == 0 { Span::new(span.end, span.end) } else { span }
    }

    /// Adds text to what has been lost for the error that is being recovered from.
    fn lose(&mut self, span: Span) {
        let (blamed, log) = (self.blamed, self.log());
        if let Some(index) = blamed {
            log.errors[index].details().skip(span);
        }
        if let Some((Cause::Unreported(error), _)) = log.causes.last_mut() {
            error.details().skip(span);
        }
    }

    /// Pops the symbols of a rule whose action has taken their values. Returns their span.
    fn pop_consumed(&mut self, rule: Rule) -> Span {
        let span = self.engine.rule_span(rule);
        let machine = &mut self.engine.machine;
        let length = machine.tables().length(rule);
        machine.stack.pop(length);
        let spans = &mut machine.symbols.context.spans;
        spans.truncate(spans.len().saturating_sub(length));
        span
    }

    /// Pops the symbols of the rule that has failed by `YYERROR!` or by its predicate, if one has.
    /// Returns their span.
    fn pop_failed(&mut self, failed: Option<Failed>) -> Option<Span> {
        let tables = self.engine.machine.tables();
        Some(match failed? {
            Failed::Action(rule) => {
                self.lose(self.top_span(tables.length(rule)));
                self.pop_consumed(rule)
            }
            Failed::Predicate(rule) => self.pop_symbols(tables.length(rule)),
        })
    }

    /// Pops symbols and drops their values. Returns their span.
    fn pop_symbols(&mut self, count: usize) -> Span {
        let span = self.top_span(count);
        self.lose(Span::new(span.start, span.end.min(self.consumed_end)));
        let depth = self.engine.machine.stack.now.depth - count;
        self.discard_values(depth);
        self.engine.machine.stack.pop(count);
        self.engine.machine.symbols.context.spans.truncate(depth);
        span
    }

    /// Drops the values of the symbols from this index on.
    fn discard_values(&mut self, first: usize) {
        let machine = &mut self.engine.machine;
        let (tables, stack) = (machine.tables(), machine.stack.view());
        let end = match &mut self.gap {
            Some(gap) => gap.extend_down_to(first),
            None => stack.beneath.len(),
        };
        for index in (first..end).rev() {
            machine.symbols.actions.discard(tables.accessing_symbol(stack.state_after(index)));
        }
    }

    fn skip_token(&mut self, index: usize) {
        if let Some(token) = self.engine.machine.input.queue.remove(index) {
            self.leave_out(token);
        }
    }

    fn leave_out(&mut self, token: Token<A::Value>) {
        let Token { terminal, span, .. } = token;
        if span.is_empty() && self.engine.notes.force().inserted.contains(&(terminal, span)) {
            // One repair can make up two that are alike.
            let mut queue = self.engine.machine.input.queue.iter();
            if !queue.any(|it| (it.terminal, it.span) == (terminal, span)) {
                self.log().gaps.retain(|gap| (gap.0, gap.1) != (terminal, span));
            }
            return;
        }
        self.lose(span);
        self.consumed_end = span.end;
        self.engine.machine.symbols.actions.skip(token);
    }

    /// Shifts the token `error`, for the last of the causes.
    fn shift_error(&mut self, state: State, span: Span) -> Halts<A> {
        let machine = &mut self.engine.machine;
        let (depth, symbols) = (machine.stack.now.depth, &mut machine.symbols);
        if let Some((cause, _)) = symbols.context.log.force().causes.pop() {
            symbols.context.forget_causes(depth + 1);
            symbols.context.log.force().causes.push((cause, depth + 1));
        }
        symbols.push_span::<true>(Terminal::ERROR, span, depth);
        symbols.actions.shift(Token {
            terminal: Terminal::ERROR,
            span,
            value: A::Value::default(),
        });
        machine.stack.push(state, machine.tables().max_depth).map_err(|_| Halt::TooDeep)
    }
}
