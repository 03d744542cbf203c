//! Reads ahead of the parser, and gets past text that is no token.

use alloc::vec::Vec;
use core::mem;
use core::ops::RangeInclusive;

use super::Recovery;
use crate::engine::actions::{Merge, Observe, Recover};
use crate::engine::halt::{Halt, Halts};
use crate::engine::stack::Stack;
use crate::error::{Details, Error};
use crate::index::{State, Terminal};
use crate::repair::{self, Purpose, Upcoming};
use crate::scanner::Text;
use crate::span::Span;
use crate::tables::probe::View;
use crate::tables::{Role, Tables};
use crate::token::{Pause, Source, Token};

/// An error that later ones may come from.
pub(super) struct Aftermath {
    /// Its place among the errors.
    pub index: usize,
    /// A syntax error at a token that starts here is its consequence.
    pub reach: RangeInclusive<usize>,
}

/// Tokens that the lexer has not come to.
#[derive(Default)]
pub(super) struct Sketch {
    /// The lexer's position when they were read.
    position: usize,
    /// Each with its start.
    tokens: Vec<(Terminal, usize)>,
}

impl Sketch {
    fn get(&mut self, tables: &Tables, text: Text<'_>, index: usize) -> (Terminal, usize) {
        let end = (Terminal::END, text.bytes.len());
        let is_short = index >= self.tokens.len() && self.tokens.last() != Some(&end);
        if is_short || self.position != text.position {
            // Text that is left out counts too, so that a long run of it is not read again and again.
            let tokens = text.sketch().map(|token| match token {
                Ok((terminal, span)) => Some((terminal, span.start)),
                Err(bad) => {
                    Some((stand_in(tables, bad.intended, bad.found.is_some())?, bad.span.end))
                }
            });
            let tokens = tokens.chain([Some(end)]).take(4 * (index + 1)).flatten();
            *self = Self { position: text.position, tokens: tokens.collect() };
        }
        self.tokens.get(index).copied().unwrap_or(end)
    }
}

/// The token to put in place of faulty text. Some letters of a keyword do not say enough.
fn stand_in(tables: &Tables, intended: Option<Terminal>, is_stray: bool) -> Option<Terminal> {
    intended.filter(|&it| is_stray || tables.guide.role(it).is_some_and(Role::is_value))
}

/// Whether both are stray characters, with nothing between them.
fn are_stray_neighbours(error: &Details, next: &Details) -> bool {
    error.found.is_some() && next.found.is_some() && error.span.end == next.span.start
}

/// Whether `next` is only more of the same faulty text.
fn goes_on(error: &Details, next: &Details) -> bool {
    let is_unmatched = |it: &Details| it.skipped.is_some() && !it.is_incomplete;
    let touches = error.skipped.is_some_and(|it| it.end == next.span.start);
    are_stray_neighbours(error, next) || touches && is_unmatched(error) && is_unmatched(next)
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    /// The one call of the lexer outside the loop, which has all of it inlined.
    #[inline(never)]
    fn read(&mut self) -> Result<Token<A::Value>, Pause<A::Failure>> {
        self.engine.read(self.source)
    }

    pub(super) fn text(&mut self) -> Option<Text<'_>> {
        self.source.text(&mut self.engine.machine.symbols.actions)
    }

    /// The next token. Text that gives none is a halt.
    pub(super) fn lookahead(&mut self) -> Halts<A, (Terminal, Span)> {
        if self.engine.machine.input.queue.is_empty() {
            let token = self.read().map_err(Halt::Paused)?;
            self.engine.machine.input.queue.push_back(token);
        }
        Ok(self.engine.lookahead())
    }

    /// Reads until the queue has a token at `index`, and returns its terminal.
    pub(super) fn peek(&mut self, index: usize) -> Halts<A, Terminal> {
        while self.engine.machine.input.queue.len() <= index {
            match self.read() {
                Ok(token) => self.engine.machine.input.queue.push_back(token),
                Err(Pause::Failed(error)) => self.skip_bad_text(error)?,
                Err(pause) => return Err(Halt::Paused(pause)),
            }
        }
        Ok(self.engine.machine.input.queue[index].terminal)
    }

    /// The token at `index` from the lookahead, and its start. It is only sketched if a guess will do,
    /// or if its action must wait for those of the rules before it.
    pub(super) fn upcoming(
        &mut self,
        index: usize,
        purpose: Purpose,
    ) -> Halts<A, (Upcoming, usize)> {
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        if let Some(beyond) = index.checked_sub(machine.input.queue.len())
            && (purpose == Purpose::Ranking || tables.features.feedback)
            && let Some(text) = self.source.text(&mut machine.symbols.actions)
        {
            let (terminal, start) = self.sketch.get(&tables, text, beyond);
            return Ok((Upcoming { terminal, is_sketched: true }, start));
        }
        let terminal = self.peek(index)?;
        Ok((terminal.into(), self.engine.machine.input.queue[index].span.start))
    }

    /// Lets `explore` have the stack and the upcoming tokens at once.
    pub(super) fn exploring<T>(
        &mut self,
        explore: impl FnOnce(View<'_>, &mut dyn FnMut(usize, Purpose) -> Upcoming) -> T,
    ) -> Halts<A, T> {
        // To read takes the whole engine. With a token in the queue, it does not look at the stack.
        debug_assert!(!self.engine.machine.input.queue.is_empty());
        let stack = mem::replace(&mut self.engine.machine.stack, Stack::new(State::default()));
        let mut reading = Ok(());
        let found = explore(stack.view(), &mut |index, purpose| {
            if reading.is_ok() {
                match self.upcoming(index, purpose) {
                    Ok((token, _)) => return token,
                    Err(halt) => reading = Err(halt),
                }
            }
            Terminal::END.into()
        });
        self.engine.machine.stack = stack;
        reading.map(|()| found)
    }

    /// Reports `error` and those that follow it, up to the next token, which it queues.
    pub(super) fn skip_bad_text(&mut self, mut error: Error<A::Failure>) -> Halts<A> {
        let features = self.engine.machine.tables().features;
        let junk_end = self.end_of_junk(error.details());
        let is_junk = |span: Span| junk_end.is_some_and(|end| span.start < end);
        let mut stand_ins = Vec::new();
        loop {
            let mut next = self.read();
            if let Err(Pause::Failed(next)) = &mut next
                && (is_junk(next.span()) || goes_on(error.details(), next.details()))
            {
                if are_stray_neighbours(error.details(), next.details()) {
                    error.extend_to(next.span().end);
                }
                let text = next.skipped().unwrap_or(next.span());
                error.details().skip(text);
                continue;
            }
            let span = error.span();
            error.details().skip(span);
            if !features.error_rules
                && let Ok(token) = next.as_ref()
                && is_junk(token.span)
            {
                error.details().skip(token.span);
                if let Ok(token) = next {
                    self.engine.machine.symbols.actions.skip(token);
                }
                continue;
            }
            let end = error.skipped().unwrap_or(span).end;
            let (intended, is_stray) = (error.details().intended, error.found().is_some());
            let index = self.report(error);
            self.check_error_count()?;
            if !features.error_rules && junk_end.is_none() {
                let terminal = stand_in(&self.engine.machine.tables(), intended, is_stray);
                stand_ins.extend(terminal.map(|terminal| (terminal, end, index)));
            }
            match next {
                Ok(token) => {
                    let first = stand_ins.first().map_or(token.span.start, |it| it.1);
                    let reach = first..=token.span.start.max(junk_end.unwrap_or(0));
                    self.aftermaths.push(Aftermath { index, reach });
                    for (terminal, end, index) in stand_ins {
                        let place = self.engine.machine.input.queue.len();
                        self.insert(place, terminal, end, index)?;
                    }
                    self.engine.machine.input.queue.push_back(token);
                    return Ok(());
                }
                Err(Pause::Failed(next)) => error = next,
                Err(Pause::Starved) => return Err(Halt::Reported),
            }
        }
    }

    /// Where the foreign text ends that starts with this error, if there is any.
    fn end_of_junk(&mut self, error: &Details) -> Option<usize> {
        let is_next = self.engine.machine.input.queue.is_empty() && !self.engine.is_forked();
        let machine = &mut self.engine.machine;
        let tables = machine.tables();
        let is_unmatched = error.skipped.is_some() && !error.is_incomplete;
        if !is_next
            || !is_unmatched
            || stand_in(&tables, error.intended, error.found.is_some()).is_some()
        {
            return None;
        }
        let text = self.source.text(&mut machine.symbols.actions)?;
        repair::end_of_junk(&tables, machine.stack.view(), text, error.span)
    }

    /// The index of an error that is to blame if the lookahead does not fit.
    pub(super) fn earlier_error_to_blame(&mut self) -> Option<usize> {
        let start = self.engine.machine.input.queue.front()?.span.start;
        let position = self.aftermaths.iter().rposition(|it| it.reach.contains(&start))?;
        let Aftermath { index, ref reach } = self.aftermaths[position];
        let is_last = start == *reach.end();
        self.aftermaths.drain(..position + usize::from(is_last));
        Some(index)
    }
}
