//! The one parser that generated code and the command both run.
//!
//! | Module | Job |
//! |---|---|
//! | `deterministic` | The LR loop. |
//! | `forking` | Hands a conflict to GLR, and runs the actions of the parse that survives. |
//! | `recovery` | Goes on after an error, by `error` rules or by a repair. |
//! | `push` | Takes one token at a time. |

mod deterministic;
mod forking;
mod push;
mod recovery;
mod repair;
mod stack;

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

pub use push::PushParser;

use crate::error::Details;
use crate::glr::{self, Fork, ForkSlot};
use crate::lazy::Lazy;
use crate::probe::{self, Probe, Verdict, View};
use crate::semantics::{Context, Semantics, Stop, Token};
use crate::source::{IntoSource, Pause, Source};
use crate::tables::Tables;
use crate::{Error, ErrorKind, Span};
use recovery::Recovery;
use stack::Stack;

/// Why the parser has stopped.
enum Halt<Failure> {
    Accepted,
    Paused(Pause<Failure>),
    /// The lookahead has no action.
    Rejected,
    /// No stack of a fork has an action for the lookahead. These terminals had one.
    Exhausted(Vec<usize>),
    /// The lookahead has several actions.
    Conflict,
    /// The lookahead is a keyword that may have to fall back.
    Keyword,
    /// The predicate of this rule is false.
    Refused(usize),
    /// The action of this rule gave no value.
    Stopped(usize, Stop<Failure>),
    /// Parsing ends with the errors that have been reported.
    Reported,
    TooDeep,
    Endless,
    Failed(Error<Failure>),
}

/// Parses as the start symbol with index `start`, up to the first error.
///
/// The whole parser is inlined here. So this is not `#[inline]`, or each caller would get a copy.
pub fn parse<S: Semantics>(
    mut semantics: S,
    start: usize,
    input: impl IntoSource<S>,
) -> Result<S, Error<S::Failure>> {
    let mut source = input.into_source(&mut semantics);
    let mut engine = Engine::new(semantics, start);
    engine.parse(&mut source)?;
    // After a tiny input nothing has been allocated, and one test is cheaper than six drops.
    let Engine { stack, context, queue, recovery, .. } = &engine;
    if (stack.capacity() | context.spans.capacity() | queue.capacity() == 0)
        & context.log.get().is_none()
        & recovery.get().is_none()
    {
        mem::forget((engine.stack, engine.context, engine.queue, engine.recovery));
    }
    Ok(engine.semantics)
}

/// Like [`parse`], but goes on after errors.
pub fn parse_recovering<S: Semantics>(
    mut semantics: S,
    start: usize,
    input: impl IntoSource<S>,
) -> (Option<S>, Vec<Error<S::Failure>>) {
    let mut source = input.into_source(&mut semantics);
    let mut engine = Engine::new(semantics, start);
    let (has_value, errors) = engine.parse_recovering(&mut source);
    (has_value.then_some(engine.semantics), errors)
}

pub struct Engine<S: Semantics> {
    pub semantics: S,
    stack: Stack,
    context: Context<S::Failure>,
    /// Tokens that have been read and not shifted.
    queue: VecDeque<Token<S::Value>>,
    /// The span of the token that was read last.
    last_span: Span,
    recovery: Lazy<Recovery>,
    fork: S::ForkSlot,
}

impl<S: Semantics> Engine<S> {
    /// A parser for the start symbol with index `start`.
    #[inline]
    pub fn new(semantics: S, start: usize) -> Self {
        Self {
            stack: Stack::new(semantics.tables().starts.get(start)),
            semantics,
            context: Context::new(),
            queue: VecDeque::new(),
            last_span: Span::default(),
            recovery: Lazy::new(),
            fork: S::ForkSlot::default(),
        }
    }

    /// Parses up to the first error. On success the semantics holds the start symbol's value.
    #[inline]
    pub fn parse(&mut self, source: &mut impl Source<S>) -> Result<(), Error<S::Failure>> {
        let halt = self.begin().unwrap_or_else(|| self.advance::<false>(source));
        if matches!(halt, Halt::Accepted) && self.context.errors().is_empty() {
            // It owns nothing, and its `drop` would be a call.
            mem::forget(halt);
            return Ok(());
        }
        self.conclude(halt, source)
    }

    #[inline]
    fn begin(&mut self) -> Option<Halt<S::Failure>> {
        let failure = self.semantics.begin().err()?;
        Some(Halt::Failed(Error::failure(ErrorKind::Action, Span::default(), failure)))
    }

    /// Runs the loop, through forks and `%fallback`, until it accepts, starves or meets an error.
    #[inline]
    fn advance<const RECOVERING: bool>(&mut self, source: &mut impl Source<S>) -> Halt<S::Failure> {
        loop {
            let halt = if self.open_fork().is_some() {
                Halt::Conflict
            } else {
                self.run::<RECOVERING>(source)
            };
            let halt = match halt {
                Halt::Conflict if S::ForkSlot::EXISTS => self.run_fork::<RECOVERING>(source),
                Halt::Keyword if !self.semantics.tables().fallbacks.is_empty() => {
                    self.settle_keyword(0)
                }
                halt => Some(halt),
            };
            if let Some(halt) = halt {
                return halt;
            }
        }
    }

    #[inline]
    fn open_fork(&self) -> Option<&Fork> {
        self.fork.get().filter(|fork| fork.is_open())
    }

    /// The outcome of a parse that stops at its first error.
    #[cold]
    fn conclude(
        &mut self,
        halt: Halt<S::Failure>,
        source: &mut impl Source<S>,
    ) -> Result<(), Error<S::Failure>> {
        let reported = self.context.log.force().errors.drain(..).next();
        let Some(mut error) = reported.or_else(|| self.error_for(halt)) else { return Ok(()) };
        error.details().line_and_column = source.locate(error.span().start);
        Err(error)
    }

    fn error_for(&mut self, halt: Halt<S::Failure>) -> Option<Error<S::Failure>> {
        let tables = self.semantics.tables();
        Some(Error::new(match halt {
            Halt::Accepted | Halt::Stopped(_, Stop::Accepted) => return None,
            Halt::Conflict | Halt::Keyword | Halt::Reported | Halt::Paused(Pause::Starved) => {
                return None;
            }
            Halt::Failed(error) => return Some(error),
            Halt::Paused(Pause::Failed(mut error)) => {
                if error.found().is_some() {
                    error.details().expect(&tables, self.expected());
                }
                return Some(error);
            }
            Halt::Stopped(rule, Stop::Failed(failure)) => {
                return Some(Error::failure(ErrorKind::Action, self.rule_span(rule), failure));
            }
            Halt::Rejected => {
                let expected = self.stack.at_checkpoint(|stack| expected_on::<S>(&tables, stack));
                self.unexpected(expected)
            }
            Halt::Exhausted(expected) => self.unexpected(expected),
            Halt::Refused(rule) | Halt::Stopped(rule, Stop::Raised) => {
                Details::new(ErrorKind::Syntax, self.rule_span(rule), "syntax error".into())
            }
            Halt::Stopped(rule, Stop::Aborted) => {
                Details::new(ErrorKind::Action, self.rule_span(rule), "parsing was aborted".into())
            }
            Halt::TooDeep => Details::limit(
                self.last_span,
                "the input is nested too deeply",
                "parse.max-depth",
                tables.max_depth,
            ),
            Halt::Endless => {
                let message = "the parser is caught in a cycle of the grammar";
                Details::new(ErrorKind::Limit, self.last_span, message.into())
            }
        }))
    }

    fn unexpected(&self, expected: Vec<usize>) -> Details {
        let (terminal, span) =
            self.queue.front().map_or((0, self.last_span), |it| (it.terminal, it.span));
        Details::unexpected(&self.semantics.tables(), terminal, span, expected)
    }

    /// The span of a rule whose symbols are on top of the stack.
    fn rule_span(&self, rule: usize) -> Span {
        if S::SPANS {
            self.context.span(self.semantics.tables().rule_lengths.get(rule), 0)
        } else {
            self.last_span
        }
    }

    /// The terminals that can come after all that has been read.
    fn expected(&self) -> Vec<usize> {
        let (tables, stack) = (self.semantics.tables(), self.stack.view());
        match self.open_fork() {
            Some(fork) if S::ForkSlot::EXISTS => fork.clone().expected(&tables, stack),
            _ => expected_on::<S>(&tables, stack),
        }
    }

    /// Whether `terminal` can come after all that has been parsed.
    fn can_take(&mut self, terminal: usize) -> bool {
        let (tables, stack) = (self.semantics.tables(), self.stack.view());
        match self.fork.get_mut() {
            Some(fork) if S::ForkSlot::EXISTS && fork.is_open() => {
                fork.can_take(&tables, stack, terminal)
            }
            _ => can_take::<S>(&tables, stack, terminal, &mut self.recovery.force().scratch),
        }
    }

    /// Lets the keyword at `index` of the queue fall back, if only that can continue the parse.
    fn settle_keyword(&mut self, index: usize) -> Option<Halt<S::Failure>> {
        let keyword = self.queue[index].terminal;
        let target = self.semantics.tables().fallback(keyword)?;
        if self.can_take(keyword) || !self.can_take(target) {
            self.recovery.force().is_keyword_settled = self.open_fork().is_none();
            return None;
        }
        let token = &mut self.queue[index];
        let outcome = self.semantics.fall_back(token);
        token.terminal = target;
        outcome
            .err()
            .map(|failure| Halt::Failed(Error::failure(ErrorKind::Lexing, token.span, failure)))
    }
}

fn can_take<S: Semantics>(
    tables: &Tables,
    stack: View<'_>,
    terminal: usize,
    scratch: &mut Probe,
) -> bool {
    match probe::verdict(tables, stack, terminal, scratch) {
        Verdict::Conflict(_) if S::ForkSlot::EXISTS => glr::can_take(tables, stack, terminal),
        verdict => verdict != Verdict::Rejected,
    }
}

fn expected_on<S: Semantics>(tables: &Tables, stack: View<'_>) -> Vec<usize> {
    let mut scratch = Probe::default();
    probe::expected(tables, &mut |terminal| can_take::<S>(tables, stack, terminal, &mut scratch))
}
