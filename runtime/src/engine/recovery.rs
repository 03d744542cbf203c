//! Goes on after an error: as yacc does if the grammar has `error` rules, else by a repair.

use alloc::vec::Vec;

use super::repair::{self, Edit, Input};
use super::{Engine, Halt};
use crate::error::Details;
use crate::probe::Probe;
use crate::semantics::{Semantics, Stop, Token};
use crate::source::{Pause, Source};
use crate::tables::{Action, END, ERROR};
use crate::{Error, ErrorKind, Span};

/// After an error, yacc reports no other until it has shifted so many tokens.
const QUIET_SHIFTS: u8 = 3;

/// What the engine remembers for its rare paths.
#[derive(Debug)]
pub(super) struct Recovery {
    /// The keyword at the front of the queue has been found to be fine as it is.
    pub is_keyword_settled: bool,
    /// The depth of the last error, if no token has been shifted since.
    pub stalled_depth: usize,
    pub scratch: Probe,
    /// What a fork that has just died would have taken. One of its stacks goes on to the error.
    pub expected_by_fork: Option<Vec<usize>>,
    /// For each lexing error that has caused no syntax error yet, the next token and its own index.
    lexing_errors: Vec<(Span, usize)>,
    repair_steps_left: usize,
}

impl Default for Recovery {
    fn default() -> Self {
        Self {
            is_keyword_settled: false,
            stalled_depth: usize::MAX,
            scratch: Probe::default(),
            expected_by_fork: None,
            lexing_errors: Vec::new(),
            repair_steps_left: repair::STEPS_IN_TOTAL,
        }
    }
}

/// Parsing is over, with this halt.
type Over<Failure> = Option<Halt<Failure>>;

impl<S: Semantics> Engine<S> {
    /// Parses to the end if it can. Returns whether the semantics holds a value, and the errors.
    pub fn parse_recovering(
        &mut self,
        source: &mut impl Source<S>,
    ) -> (bool, Vec<Error<S::Failure>>) {
        let mut over = self.begin();
        while over.is_none() {
            let halt = self.advance::<true>(source);
            over = self.recover(halt, source).or_else(|| self.check_error_count());
        }
        let has_value = matches!(over, Some(Halt::Accepted | Halt::Stopped(_, Stop::Accepted)));
        if has_value && self.context.errors().is_empty() {
            return (true, Vec::new());
        }
        let mut last = self
            .check_error_count()
            .filter(|_| !has_value)
            .or(over)
            .and_then(|it| self.error_for(it));
        let mut errors = core::mem::take(&mut self.context.log.force().errors);
        if !has_value && errors.is_empty() {
            last = last.or_else(|| self.context.log.force().unreported.take());
        }
        // Forks and repairs read ahead, and so meet lexing errors early.
        errors.sort_by_key(|error| error.span().start);
        errors.truncate(self.semantics.tables().max_errors);
        errors.extend(last);
        for error in errors.iter_mut().filter(|error| error.line().is_none()) {
            error.details().line_and_column = source.locate(error.span().start);
        }
        (has_value, errors)
    }

    fn check_error_count(&self) -> Over<S::Failure> {
        let limit = self.semantics.tables().max_errors;
        let span = self.context.errors().get(limit)?.span();
        Some(Halt::Failed(Error::new(Details::limit(
            span,
            "too many errors",
            "parse.max-errors",
            limit,
        ))))
    }

    fn recover(&mut self, halt: Halt<S::Failure>, source: &mut impl Source<S>) -> Over<S::Failure> {
        let tables = self.semantics.tables();
        let has_error_rules = tables.features.error_rules;
        let (halt, raised_by) = match (halt, self.recovery.force().expected_by_fork.take()) {
            (halt @ Halt::Paused(Pause::Failed(_)), _) => {
                let error = self.error_for(halt)?;
                return self.note_lexing_error(error, source);
            }
            (Halt::Rejected, Some(expected)) => (Halt::Exhausted(expected), None),
            (halt @ (Halt::Rejected | Halt::Refused(_)), _) => (halt, None),
            (halt @ Halt::Stopped(rule, Stop::Raised), _) => (halt, Some(rule)),
            (halt, _) => return Some(halt),
        };
        let is_about_lookahead = matches!(halt, Halt::Rejected | Halt::Exhausted(_));
        // `yyerrok!` and `YYERROR!` can make yacc recover for ever in one place.
        let is_stalled =
            has_error_rules && self.stack.now.depth >= self.recovery.force().stalled_depth;
        self.recovery.force().stalled_depth = self.stack.now.depth;

        if raised_by.is_some() && has_error_rules {
            let error = self.error_for(halt);
            let log = self.context.log.force();
            (log.unreported, log.current) = (error, None);
        } else if !(self.follows_lexing_error() || is_stalled || self.context.is_recovering()) {
            let mut error = self.error_for(halt)?;
            error.details().line_and_column = source.locate(error.span().start);
            let log = self.context.log.force();
            log.current = Some(log.errors.len());
            log.errors.push(error);
        }
        let rejected = raised_by.map(|rule| {
            // The action has consumed the values of the rule's symbols.
            let (span, length) = (self.rule_span(rule), tables.rule_lengths.get(rule));
            self.stack.pop(length);
            self.context.spans.truncate(self.context.spans.len().saturating_sub(length));
            span
        });
        if has_error_rules {
            let has_just_recovered =
                raised_by.is_none() && self.context.quiet_shifts == QUIET_SHIFTS;
            self.shift_error(is_stalled || has_just_recovered, rejected, source)
        } else {
            self.repair(is_about_lookahead, source)
        }
    }

    /// Records `error` and those that follow it, up to the next token, which it queues.
    pub(super) fn note_lexing_error(
        &mut self,
        mut error: Error<S::Failure>,
        source: &mut impl Source<S>,
    ) -> Over<S::Failure> {
        loop {
            let next = source.next(&mut self.semantics);
            // A run of stray characters is one error.
            if let Err(Pause::Failed(next)) = &next
                && error.found().and(next.found()).is_some()
                && error.span().end == next.span().start
            {
                error.details().span.end = next.span().end;
                continue;
            }
            error.details().line_and_column = source.locate(error.span().start);
            self.context.log.force().errors.push(error);
            match next {
                Ok(token) => {
                    self.recovery
                        .force()
                        .lexing_errors
                        .push((token.span, self.context.errors().len() - 1));
                    self.queue.push_back(token);
                    return self.check_error_count();
                }
                Err(Pause::Failed(next)) if self.check_error_count().is_none() => error = next,
                Err(_) => return Some(Halt::Reported),
            }
        }
    }

    /// Whether the lookahead comes straight after a lexing error, which then is the cause.
    fn follows_lexing_error(&mut self) -> bool {
        let lookahead = self.queue.front().map(|token| token.span);
        let causes = &mut self.recovery.force().lexing_errors;
        let Some(index) = causes.iter().rposition(|&(next, _)| Some(next) == lookahead) else {
            return false;
        };
        self.context.log.force().current =
            causes.drain(..=index).next_back().map(|(_, error)| error);
        true
    }

    /// Reads until the queue has a token at `index`, and returns its terminal.
    fn peek(
        &mut self,
        index: usize,
        source: &mut impl Source<S>,
    ) -> Result<usize, Halt<S::Failure>> {
        while self.queue.len() <= index {
            match source.next(&mut self.semantics) {
                Ok(token) => self.queue.push_back(token),
                Err(Pause::Failed(error)) => {
                    self.note_lexing_error(error, source).map_or(Ok(()), Err)?
                }
                Err(pause) => return Err(Halt::Paused(pause)),
            }
        }
        Ok(self.queue[index].terminal)
    }

    /// Returns the span of the symbol.
    fn pop_symbol(&mut self) -> Option<Span> {
        self.semantics.discard(self.semantics.tables().accessing_symbols.get(self.stack.now.top));
        self.stack.pop(1);
        self.context.spans.pop()
    }

    fn skip_token(&mut self) {
        if let Some(token) = self.queue.pop_front() {
            self.semantics.skip(token);
        }
    }

    /// Yacc's recovery: pops to a state that can shift `error`, and shifts it.
    fn shift_error(
        &mut self,
        must_skip: bool,
        rejected: Option<Span>,
        source: &mut impl Source<S>,
    ) -> Over<S::Failure> {
        let tables = self.semantics.tables();
        if must_skip {
            match self.peek(0, source) {
                Ok(END) => return Some(Halt::Reported),
                Ok(_) => {}
                Err(halt) => return Some(halt),
            }
        }
        let mut span =
            rejected.or(self.queue.front().map(|token| token.span)).unwrap_or(self.last_span);
        if must_skip {
            self.skip_token();
            self.recovery.force().stalled_depth = usize::MAX;
        }
        let target = loop {
            match tables.first_action(self.stack.now.top, ERROR) {
                Action::Shift(target) => break target,
                _ if self.stack.now.depth == 0 => return Some(Halt::Reported),
                _ => {
                    span = self
                        .pop_symbol()
                        .filter(|popped| !popped.is_empty())
                        .map_or(span, |it| it.cover(span))
                }
            }
        };
        self.context.quiet_shifts = QUIET_SHIFTS;
        self.context.spans.extend(S::SPANS.then_some(span));
        self.semantics.shift(Token { terminal: ERROR, span, value: S::Value::default() });
        (!self.stack.push(target, tables.max_depth)).then_some(Halt::TooDeep)
    }

    /// Edits the tokens ahead so that they parse. Failing that, skips input.
    fn repair(&mut self, may_edit: bool, source: &mut impl Source<S>) -> Over<S::Failure> {
        let tables = self.semantics.tables();
        let insertable: Vec<usize> = tables
            .input_terminals()
            .filter(|&it| it != END && self.semantics.can_insert(it))
            .collect();
        // The search reads tokens, which needs the whole engine, so it gets the stack to itself.
        let mut stack = core::mem::replace(&mut self.stack, super::Stack::new(0));
        let (mut budget, mut over) = (self.recovery.force().repair_steps_left, None);
        let mut terminal_at = |index: usize| {
            if over.is_some() {
                END
            } else {
                self.peek(index, source).unwrap_or_else(|halt| {
                    over = Some(halt);
                    END
                })
            }
        };
        let mut input =
            Input { tables: &tables, stack: stack.view(), terminal_at: &mut terminal_at };
        let edits =
            if may_edit { repair::search(&mut input, &insertable, &mut budget) } else { None };
        core::mem::swap(&mut self.stack, &mut stack);
        self.recovery.force().repair_steps_left = budget;
        match edits {
            _ if over.is_some() => over,
            Some(edits) => self.apply(&edits),
            None => self.skip_input(may_edit, source).err(),
        }
    }

    fn apply(&mut self, edits: &[Edit]) -> Over<S::Failure> {
        let tables = self.semantics.tables();
        let log = self.context.log.force();
        if let Some(error) = log.current.map(|index| &mut log.errors[index])
            && error.kind() == ErrorKind::Syntax
        {
            error.details().message =
                repair::describe(&tables, edits, self.queue.iter().map(|it| it.terminal).collect());
        }
        let (mut index, mut end) = (0, self.context.spans.last().map_or(0, |span| span.end));
        for &edit in edits {
            match edit {
                Edit::Keep => (index, end) = (index + 1, self.queue[index].span.end),
                Edit::Delete => self
                    .queue
                    .remove(index)
                    .into_iter()
                    .for_each(|token| self.semantics.skip(token)),
                Edit::Insert(terminal) => {
                    let span = Span::new(end, end);
                    match self.semantics.placeholder(terminal, span) {
                        Ok(value) => self.queue.insert(index, Token { terminal, span, value }),
                        Err(failure) => {
                            return Some(Halt::Failed(Error::failure(
                                ErrorKind::Action,
                                span,
                                failure,
                            )));
                        }
                    }
                    index += 1;
                }
            }
        }
        None
    }

    /// Skips tokens until some state near the top of the stack can go on with the next three.
    fn skip_input(
        &mut self,
        mut may_stay: bool,
        source: &mut impl Source<S>,
    ) -> Result<(), Halt<S::Failure>> {
        let tables = self.semantics.tables();
        loop {
            let mut ahead = [END; repair::SHIFTS_FOR_SUCCESS];
            for (index, terminal) in ahead.iter_mut().enumerate() {
                *terminal = self.peek(index, source)?;
            }
            if may_stay
                && let Some(count) = repair::states_to_pop(&tables, self.stack.view(), &ahead)
            {
                (0..count).for_each(|_| _ = self.pop_symbol());
                return Ok(());
            }
            if ahead[0] == END {
                return Err(Halt::Reported);
            }
            self.skip_token();
            may_stay = true;
        }
    }
}
