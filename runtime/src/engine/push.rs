//! The parser that is given one token at a time.

use alloc::vec::Vec;

use super::{Engine, Halt};
use crate::error::{Details, sorted_names};
use crate::semantics::{Semantics, Token};
use crate::source::Pause;
use crate::tables::{END, Tables};
use crate::{Error, ErrorKind, Span};

enum Status<Failure> {
    Reading,
    Accepted,
    /// With the error, until it has been returned.
    Failed(Option<Error<Failure>>),
}

pub struct PushParser<S: Semantics> {
    engine: Engine<S>,
    status: Status<S::Failure>,
    /// Where the last token ended.
    end: usize,
}

impl<S: Semantics> PushParser<S> {
    pub fn new(semantics: S, start: usize) -> Self {
        let mut parser =
            Self { engine: Engine::new(semantics, start), status: Status::Reading, end: 0 };
        let begun = match parser.engine.begin() {
            Some(halt) => parser.engine.conclude(halt, &mut None),
            None => parser.run(None),
        };
        if let Err(error) = begun {
            parser.status = Status::Failed(Some(error));
        }
        parser
    }

    /// A token that cannot come next is refused, and leaves the parser as it was.
    pub fn push(&mut self, token: Token<S::Value>) -> Result<(), Error<S::Failure>> {
        match &mut self.status {
            Status::Reading => {}
            Status::Accepted => return Ok(()),
            Status::Failed(error) => {
                let message = "the parser has stopped at an earlier error".into();
                return Err(error.take().unwrap_or_else(|| {
                    Error::new(Details::new(ErrorKind::Action, token.span, message))
                }));
            }
        }
        let tables = self.engine.semantics.tables();
        let mut terminals = [token.terminal].into_iter().chain(tables.fallback(token.terminal));
        if !terminals.any(|terminal| self.engine.can_take(terminal)) {
            return Err(Error::new(Details::unexpected(
                &tables,
                token.terminal,
                token.span,
                self.engine.expected(),
            )));
        }
        self.end = token.span.end;
        self.run(Some(token))
    }

    fn run(&mut self, mut token: Option<Token<S::Value>>) -> Result<(), Error<S::Failure>> {
        let halt = self.engine.advance::<false>(&mut token);
        if matches!(halt, Halt::Paused(Pause::Starved)) {
            return Ok(());
        }
        let outcome = self.engine.conclude(halt, &mut token);
        self.status = if outcome.is_ok() { Status::Accepted } else { Status::Failed(None) };
        outcome
    }

    /// Ends the input. The semantics then holds the start symbol's value.
    pub fn finish(mut self) -> Result<S, Error<S::Failure>> {
        self.push(Token { span: Span::new(self.end, self.end), ..Token::default() })?;
        Ok(self.engine.semantics)
    }

    fn expected_terminals(&self) -> Vec<usize> {
        match self.status {
            Status::Reading => self.engine.expected(),
            Status::Accepted => [END].into(),
            Status::Failed(_) => Vec::new(),
        }
    }

    /// The display names of the tokens that can come next. The end is no token.
    pub fn expected<'t>(&self, tables: &'t Tables) -> Vec<&'t str> {
        sorted_names(
            tables,
            self.expected_terminals().into_iter().filter(|&it| it != END).collect(),
        )
    }

    pub fn can_finish(&self) -> bool {
        self.expected_terminals().contains(&END)
    }
}
