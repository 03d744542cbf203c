//! The parser that is given one token at a time.

use alloc::vec::Vec;

use super::actions::{Actions, Merge, Observe};
use super::driver::Engine;
use super::halt::Halt;
use crate::error::{Details, Error, ErrorKind};
use crate::explain;
use crate::index::Terminal;
use crate::tables::Tables;
use crate::token::{Pause, Token};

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
        let engine = Engine::new(actions, start_symbol);
        let mut parser = Self { engine, status: Status::Reading, end: 0 };
        let begun = match parser.engine.begin() {
            Ok(()) => parser.run(None),
            Err(halt) => parser.engine.conclude(Err(halt), &mut None),
        };
        if let Err(error) = begun {
            parser.status = Status::Failed(Some(error));
        }
        parser
    }

    /// A token that cannot come next is refused, and leaves the parser as it was.
    pub fn push(&mut self, token: Token<A::Value>) -> Result<(), Error<A::Failure>> {
        let Token { terminal, span, .. } = token;
        match &mut self.status {
            Status::Reading => {}
            Status::Accepted => return Ok(()),
            Status::Failed(error) => {
                return Err(error.take().unwrap_or_else(|| {
                    let message = "the parser has stopped at an earlier error";
                    Error::new(Details::new(ErrorKind::Action, span, message.into()))
                }));
            }
        }
        if !self.engine.can_read(terminal) {
            return Err(self.engine.refusal(&token));
        }
        self.end = span.end;
        self.run(Some(token))
    }

    fn run(&mut self, mut token: Option<Token<A::Value>>) -> Result<(), Error<A::Failure>> {
        let advanced = self.engine.advance::<false>(&mut token);
        if matches!(advanced, Err(Halt::Paused(Pause::Starved))) {
            return Ok(());
        }
        let outcome = self.engine.conclude(advanced, &mut token);
        self.status = if outcome.is_ok() { Status::Accepted } else { Status::Failed(None) };
        outcome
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
