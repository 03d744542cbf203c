//! The parser that is given its input bit by bit: one token at a time, or what a stream has so far.

use alloc::vec::Vec;

use super::actions::{Actions, Merge, Observe};
use super::driver::Engine;
use super::halt::Halt;
use super::machine::Machine;
use crate::error::{Details, Error, ErrorKind};
use crate::explain;
use crate::index::Terminal;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::{Pause, Source, Token};

enum Status<Failure> {
    Reading,
    Accepted,
    /// With the error, until it has been returned.
    Failed(Option<Error<Failure>>),
}

pub struct PushParser<A: Actions> {
    engine: Engine<A>,
    status: Status<A::Failure>,
    /// Where the last token ended.
    end: usize,
}

impl<A: Merge + Observe> PushParser<A> {
    pub fn new(actions: A, start_symbol: usize) -> Self {
        Self::reading(actions, start_symbol, &mut None)
    }

    /// It reads from `source` until that starves.
    pub(crate) fn reading(actions: A, start_symbol: usize, source: &mut impl Source<A>) -> Self {
        let engine = Engine::new(actions, start_symbol);
        let mut parser = Self { engine, status: Status::Reading, end: 0 };
        let begun = match parser.engine.begin() {
            Ok(()) => parser.read_from(source),
            Err(halt) => parser.engine.conclude(Err(halt), source),
        };
        if let Err(error) = begun {
            parser.status = Status::Failed(Some(error));
        }
        parser
    }

    /// A token that cannot come next is refused, and leaves the parser as it was.
    pub fn push(&mut self, token: Token<A::Value>) -> Result<(), Error<A::Failure>> {
        let Token { terminal, span, .. } = token;
        if !self.is_reading(span)? {
            return Ok(());
        }
        if !self.engine.can_read(terminal) {
            return Err(self.engine.refusal(&token));
        }
        self.end = span.end;
        self.read_from(&mut Some(token))
    }

    /// It is not once it has accepted. After a failure, it gives an error at `span`.
    #[inline]
    pub(crate) fn is_reading(&mut self, span: Span) -> Result<bool, Error<A::Failure>> {
        match &mut self.status {
            Status::Reading => Ok(true),
            Status::Accepted => Ok(false),
            Status::Failed(error) => Err(error.take().unwrap_or_else(|| {
                let message = "the parser has stopped at an earlier error";
                Error::new(Details::new(ErrorKind::Action, span, message.into()))
            })),
        }
    }

    pub(crate) fn read_from(
        &mut self,
        source: &mut impl Source<A>,
    ) -> Result<(), Error<A::Failure>> {
        let advanced = self.engine.advance::<false>(source);
        if matches!(advanced, Err(Halt::Paused(Pause::Starved))) {
            return Ok(());
        }
        let outcome = self.engine.conclude(advanced, source);
        self.status = if outcome.is_ok() { Status::Accepted } else { Status::Failed(None) };
        outcome
    }

    /// Stops with an error of the source's, unless the parser has accepted.
    pub(crate) fn fail(
        &mut self,
        error: Error<A::Failure>,
        source: &mut impl Source<A>,
    ) -> Result<(), Error<A::Failure>> {
        if matches!(self.status, Status::Accepted) {
            return Ok(());
        }
        self.status = Status::Failed(None);
        self.engine.conclude(Err(Halt::Failed(error)), source)
    }

    /// The symbols on the stack, and the tokens that wait.
    pub(crate) fn symbol_count(&self) -> usize {
        self.engine.machine.stack.now.depth + self.engine.machine.input.queue.len()
    }

    /// Each span that a later error could start or end with.
    pub(crate) fn spans_in_use(&self) -> impl Iterator<Item = Span> {
        let Machine { symbols, stack, input, .. } = &self.engine.machine;
        let openers = (0..stack.now.depth).map(|index| symbols.opener_span(index));
        let waiting = input.queue.iter().map(|token| token.span).chain([input.last_span]);
        symbols.context.spans_in_use().chain(openers).chain(waiting)
    }

    /// Ends the input. If that is no error, the actions then hold the start symbol's value.
    pub fn finish(&mut self) -> Result<(), Error<A::Failure>> {
        self.push(Token::end(self.end))
    }

    pub fn actions(&mut self) -> &mut A {
        &mut self.engine.machine.symbols.actions
    }

    pub fn into_actions(self) -> A {
        self.engine.into_actions()
    }

    fn expected_terminals(&self) -> Vec<Terminal> {
        match self.status {
            Status::Reading => self.engine.expected_unchanged(),
            Status::Accepted => [Terminal::END].into(),
            Status::Failed(_) => Vec::new(),
        }
    }

    /// The display names of the tokens that can come next. The end is no token.
    pub fn expected<'t>(&self, tables: &'t Tables) -> Vec<&'t str> {
        let mut expected = self.expected_terminals();
        expected.retain(|&terminal| terminal != Terminal::END);
        explain::sorted_names(tables, &expected)
    }

    pub fn can_finish(&self) -> bool {
        self.expected_terminals().contains(&Terminal::END)
    }
}
