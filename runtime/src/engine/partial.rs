//! Parses as much of an input as can go on, and leaves the rest.
//!
//! A wrong token could set off reductions that the end of the input would not. So each token is
//! tried on a probe before the loop sees it, as in the push parser.

use super::actions::{Merge, Observe};
use super::driver::Engine;
use super::halt::{Halt, Halts};
use crate::error::Error;
use crate::index::Terminal;
use crate::token::{Pause, Source, Token};

/// Gives the actions, which hold the start symbol's value, and the end of the last token.
pub(crate) fn parse_partial<A: Merge + Observe>(
    actions: A,
    start_symbol: usize,
    source: &mut impl Source<A>,
) -> Result<(A, usize), Error<A::Failure>> {
    let (mut engine, mut end) = (Engine::new(actions, start_symbol), 0);
    let outcome = engine.begin().and_then(|()| engine.take_prefix(source, &mut end));
    engine.conclude(outcome, source)?;
    Ok((engine.into_actions(), end))
}

impl<A: Merge + Observe> Engine<A> {
    fn take_prefix(&mut self, source: &mut impl Source<A>, end: &mut usize) -> Halts<A> {
        let mut next: Option<Token<A::Value>> = None;
        loop {
            let given = next.as_ref().filter(|it| it.terminal != Terminal::END).map(|it| it.span);
            let outcome = self.advance::<false>(&mut next);
            let is_starved = matches!(outcome, Err(Halt::Paused(Pause::Starved)));
            // `YYACCEPT!` may leave its lookahead unread.
            if let Some(span) = given
                && (is_starved || self.machine.input.queue.is_empty())
            {
                *end = span.end;
            }
            if !is_starved {
                return outcome;
            }
            next = Some(match self.read(source) {
                Ok(token) if self.can_read(token.terminal) => token,
                _ if self.can_take(Terminal::END) => Token::end(*end),
                Ok(token) => return Err(Halt::Failed(self.refusal(&token))),
                Err(pause) => return Err(Halt::Paused(pause)),
            });
        }
    }
}
