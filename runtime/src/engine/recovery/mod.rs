//! Goes on after an error: as yacc does if the grammar has `error` rules, else by a repair.
//!
//! Recovery runs the engine until that halts, changes its stack or the tokens in its queue so that
//! it can go on, and runs it again. Here `Err` always means that parsing is over.

mod lookahead;

use alloc::vec::Vec;
use core::mem;

use crate::engine::actions::{Merge, Observe, Recover, Stop};
use crate::engine::context::Log;
use crate::engine::driver::Engine;
use crate::engine::halt::{Halt, Halts};
use crate::engine::repair::{self, Edit};
use crate::engine::stack::Stack;
use crate::error::{Details, Error, ErrorKind, Recovered};
use crate::index::{Rule, State, Terminal};
use crate::span::Span;
use crate::tables::Action;
use crate::token::{Pause, Source, Token};

/// After an error, yacc reports no other until it has shifted so many tokens.
const QUIET_SHIFTS: u16 = 3;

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
            last_error_depth: None,
            lexing_errors: Vec::new(),
            repair_steps_left: repair::STEPS_IN_TOTAL,
        };
        let outcome = recovery.run();
        recovery.finish(outcome)
    }
}

/// A lexing error that has caused no syntax error yet.
struct LexingError {
    /// Its place among the errors.
    index: usize,
    next_token: Span,
}

struct Recovery<'a, A: Recover, S> {
    engine: &'a mut Engine<A>,
    source: &'a mut S,
    /// The depth of the stack at the last error, unless a token has been skipped since.
    last_error_depth: Option<usize>,
    lexing_errors: Vec<LexingError>,
    repair_steps_left: usize,
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    #[inline(always)]
    fn run(&mut self) -> Halts<A> {
        self.engine.begin()?;
        while let Err(halt) = self.engine.advance::<true>(self.source) {
            self.recover(halt)?;
            self.check_error_count()?;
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
            last = self.log().unreported.take();
        }
        // Forks and repairs read ahead, and so meet lexing errors early.
        if !self.engine.machine.tables().features.lookahead_recovery {
            errors.sort_by_key(|error| error.span().start);
        }
        errors.truncate(self.engine.machine.tables().max_errors);
        errors.extend(last);
        for error in &mut errors {
            if error.line().is_none() {
                self.locate(error);
            }
        }
        (has_value, errors)
    }

    fn errors(&self) -> &[Error<A::Failure>] {
        self.engine.machine.symbols.context.errors()
    }

    fn log(&mut self) -> &mut Log<A::Failure> {
        self.engine.machine.symbols.context.log.force()
    }

    fn locate(&mut self, error: &mut Error<A::Failure>) {
        error.details().line_and_column = self.source.locate(error.span().start);
    }

    /// Returns the error's index.
    fn report(&mut self, mut error: Error<A::Failure>) -> usize {
        self.locate(&mut error);
        self.log().errors.push(error);
        self.errors().len() - 1
    }

    fn check_error_count(&self) -> Halts<A> {
        let limit = self.engine.machine.tables().max_errors;
        let Some(error) = self.errors().get(limit) else { return Ok(()) };
        let details = Details::limit(error.span(), "too many errors", "parse.max-errors", limit);
        Err(Halt::Failed(Error::new(details)))
    }

    fn recover(&mut self, halt: Halt<A::Failure>) -> Halts<A> {
        if A::MAY_LOOK_AHEAD && self.engine.machine.tables().features.lookahead_recovery {
            return self.recover_by_lookahead(halt);
        }
        let raised_by = match halt {
            Halt::Paused(Pause::Failed(_)) => {
                let error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
                return self.skip_bad_text(error);
            }
            Halt::Rejected | Halt::Refused(_) => None,
            Halt::Stopped(rule, Stop::Raised) => Some(rule),
            _ => return Err(halt),
        };
        let features = self.engine.machine.tables().features;
        let has_error_rules = features.error_rules;
        let is_stalled = has_error_rules && self.note_depth();
        let is_consequence = if has_error_rules {
            is_stalled || self.engine.machine.symbols.context.is_recovering()
        } else {
            features.predicates && raised_by.is_none() && !self.has_passed_last_error()
        };
        let is_about_lookahead = matches!(halt, Halt::Rejected) && !is_consequence;

        if raised_by.is_some() && has_error_rules {
            self.log().unreported = self.engine.error_for(halt);
            self.log().current = None;
        } else if let Some(cause) = self.take_lexing_error_before_lookahead() {
            self.log().current = Some(cause);
        } else if !is_consequence {
            let error = self.engine.error_for(halt).ok_or(Halt::Reported)?;
            self.log().current = Some(self.report(error));
        }
        // The stack is about to change, and with it what is known of the lookahead.
        self.engine.notes.force().expected_instead = None;
        self.engine.machine.input.is_end_settled = false;

        let rejected = raised_by.map(|rule| self.pop_consumed(rule));
        if has_error_rules {
            let quiet_shifts = self.engine.machine.symbols.context.quiet_shifts;
            let has_just_recovered = raised_by.is_none() && quiet_shifts == QUIET_SHIFTS;
            self.shift_error(is_stalled || has_just_recovered, rejected)
        } else {
            self.repair(is_about_lookahead)
        }
    }

    /// Returns whether the parser is no further than at the last error. `yyerrok!`, `YYERROR!` and
    /// rules that shift the end can make yacc recover for ever in one place.
    fn note_depth(&mut self) -> bool {
        let machine = &mut self.engine.machine;
        let has_advanced = mem::take(&mut machine.symbols.context.has_advanced);
        let before = self.last_error_depth.replace(machine.stack.now.depth);
        !has_advanced && before.is_some_and(|before| machine.stack.now.depth >= before)
    }

    /// Whether the parser has come to a token that lies after the last syntax error. A repair asks
    /// no predicate, so one that fails before that has only refused the repair.
    fn has_passed_last_error(&mut self) -> bool {
        let Some(index) = self.log().current else { return true };
        let input = &self.engine.machine.input;
        let reached = input.queue.front().map_or(input.last_span, |token| token.span);
        reached.start > self.errors()[index].span().start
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

    /// Reports `error` and those that follow it, up to the next token, which it queues.
    fn skip_bad_text(&mut self, mut error: Error<A::Failure>) -> Halts<A> {
        loop {
            let next = self.source.next(&mut self.engine.machine.symbols.actions);
            // A run of stray characters is one error.
            if let Err(Pause::Failed(next)) = &next
                && error.found().is_some()
                && next.found().is_some()
                && error.span().end == next.span().start
            {
                error.extend_to(next.span().end);
                continue;
            }
            let index = self.report(error);
            match next {
                Ok(token) => {
                    self.lexing_errors.push(LexingError { index, next_token: token.span });
                    self.engine.machine.input.queue.push_back(token);
                    return self.check_error_count();
                }
                Err(Pause::Failed(next)) => error = next,
                Err(Pause::Starved) => return Err(Halt::Reported),
            }
            self.check_error_count()?;
        }
    }

    /// If the lookahead comes straight after a lexing error, that is the cause of its own error.
    fn take_lexing_error_before_lookahead(&mut self) -> Option<usize> {
        let lookahead = self.engine.machine.input.queue.front()?.span;
        let position = self.lexing_errors.iter().rposition(|it| it.next_token == lookahead)?;
        let index = self.lexing_errors[position].index;
        self.lexing_errors.drain(..=position);
        Some(index)
    }

    /// Reads until the queue has a token at `index`, and returns its terminal.
    fn peek(&mut self, index: usize) -> Halts<A, Terminal> {
        while self.engine.machine.input.queue.len() <= index {
            match self.source.next(&mut self.engine.machine.symbols.actions) {
                Ok(token) => self.engine.machine.input.queue.push_back(token),
                Err(Pause::Failed(error)) => self.skip_bad_text(error)?,
                Err(pause) => return Err(Halt::Paused(pause)),
            }
        }
        Ok(self.engine.machine.input.queue[index].terminal)
    }

    /// Returns the span of the symbol, if spans are kept.
    fn pop_symbol(&mut self) -> Option<Span> {
        let machine = &mut self.engine.machine;
        let symbol = machine.tables().accessing_symbol(machine.stack.now.top);
        machine.stack.pop(1);
        machine.symbols.discard(symbol)
    }

    fn skip_token(&mut self, index: usize) {
        let machine = &mut self.engine.machine;
        if let Some(token) = machine.input.queue.remove(index) {
            machine.symbols.actions.skip(token);
        }
    }

    /// Yacc's recovery: pops to a state that can shift `error`, and shifts it.
    fn shift_error(&mut self, must_skip: bool, rejected: Option<Span>) -> Halts<A> {
        if must_skip && self.peek(0)? == Terminal::END {
            return Err(Halt::Reported);
        }
        let (tables, input) = (self.engine.machine.tables(), &self.engine.machine.input);
        let lookahead = input.queue.front().map_or(input.last_span, |token| token.span);
        let mut span = rejected.unwrap_or(lookahead);
        if must_skip {
            self.skip_token(0);
            self.last_error_depth = None;
        }
        let state = loop {
            let now = self.engine.machine.stack.now;
            if let Action::Shift(state) = tables.yacc_action(now.top, Terminal::ERROR) {
                break state;
            }
            if now.depth == 0 {
                return Err(Halt::Reported);
            }
            if let Some(popped) = self.pop_symbol()
                && !popped.is_empty()
            {
                span = popped.cover(span);
            }
        };
        let machine = &mut self.engine.machine;
        let error = Token { terminal: Terminal::ERROR, span, value: A::Value::default() };
        machine.symbols.shift::<false>(error);
        machine.symbols.context.quiet_shifts = QUIET_SHIFTS;
        machine.stack.push(state, tables.max_depth).map_err(|_| Halt::TooDeep)
    }

    /// Edits the tokens ahead so that they parse. Failing that, skips input.
    fn repair(&mut self, is_about_lookahead: bool) -> Halts<A> {
        if is_about_lookahead && let Some(edits) = self.search_repair()? {
            return self.apply(&edits);
        }
        self.skip_input(is_about_lookahead)
    }

    fn search_repair(&mut self) -> Halts<A, Option<Vec<Edit>>> {
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        let can_insert =
            |&it: &Terminal| it != Terminal::END && machine.symbols.actions.can_insert(it);
        let insertable: Vec<Terminal> = tables.input_terminals().filter(can_insert).collect();

        // The search reads tokens, which takes the whole engine, so it gets the stack to itself.
        let stack = mem::replace(&mut machine.stack, Stack::new(State::default()));
        let mut budget = self.repair_steps_left;
        let mut reading = Ok(());
        let mut terminal_at = |index: usize| {
            if reading.is_ok() {
                match self.peek(index) {
                    Ok(terminal) => return terminal,
                    Err(halt) => reading = Err(halt),
                }
            }
            Terminal::END
        };
        let edits =
            repair::search(&tables, stack.view(), &mut terminal_at, &insertable, &mut budget);
        self.engine.machine.stack = stack;
        self.repair_steps_left = budget;
        reading.map(|()| edits)
    }

    fn apply(&mut self, edits: &[Edit]) -> Halts<A> {
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        let log = machine.symbols.context.log.force();
        if let Some(error) = log.current.map(|index| &mut log.errors[index])
            && error.kind() == ErrorKind::Syntax
        {
            let ahead: Vec<Terminal> = machine.input.queue.iter().map(|it| it.terminal).collect();
            error.details().message = repair::describe(&tables, edits, &ahead);
        }
        let mut end = machine.symbols.context.spans.last().map_or(0, |span| span.end);
        let mut index = 0;
        for &edit in edits {
            let machine = &mut self.engine.machine;
            match edit {
                Edit::Keep => {
                    end = machine.input.queue[index].span.end;
                    index += 1;
                }
                Edit::Delete => self.skip_token(index),
                Edit::Insert(terminal) => {
                    let span = Span::new(end, end);
                    let failed = |it| Halt::Failed(Error::failure(ErrorKind::Action, span, it));
                    let value =
                        machine.symbols.actions.placeholder(terminal, span).map_err(failed)?;
                    machine.input.queue.insert(index, Token { terminal, span, value });
                    if tables.fallback(terminal).is_some() {
                        self.engine.notes.force().inserted.push((terminal, span));
                    }
                    index += 1;
                }
            }
        }
        Ok(())
    }

    /// Skips tokens until some state near the top of the stack can go on with the next three.
    fn skip_input(&mut self, mut may_keep_lookahead: bool) -> Halts<A> {
        let tables = self.engine.machine.tables();
        loop {
            let mut ahead = [Terminal::END; repair::SHIFTS_FOR_SUCCESS];
            for (index, terminal) in ahead.iter_mut().enumerate() {
                *terminal = self.peek(index)?;
            }
            let stack = self.engine.machine.stack.view();
            if may_keep_lookahead && let Some(count) = repair::states_to_pop(&tables, stack, &ahead)
            {
                for _ in 0..count {
                    self.pop_symbol();
                }
                return Ok(());
            }
            if ahead[0] == Terminal::END {
                return Err(Halt::Reported);
            }
            self.skip_token(0);
            may_keep_lookahead = true;
        }
    }
}
