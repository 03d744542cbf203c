//! Takes the loop through conflicts, tokens that stand in for others, and the end of the input.

use alloc::vec::Vec;

use super::actions::{Actions, Merge, Observe};
use super::halt::{Halt, Halts};
use super::machine::Machine;
use super::slot::ForkSlot;
use super::viability::{expected_on, stack_reads, stack_takes};
use crate::error::{Details, Error, ErrorKind};
use crate::explain;
use crate::glr::{Ambiguity, Environment, Fork, PlanError, Predicates, Progress};
use crate::index::Terminal;
use crate::lazy::Lazy;
use crate::span::Span;
use crate::tables::probe;
use crate::token::{Pause, Source, Token};

const HAS_FORK: &str = "tables with conflicts have a slot for a fork";

pub struct Engine<A: Actions> {
    pub(super) machine: Machine<A>,
    fork: A::ForkSlot,
    pub(super) notes: Lazy<Notes>,
}

/// What is only known after an error.
#[derive(Default)]
pub(super) struct Notes {
    /// It is set once the lookahead is known to be an error, to what could have come in its place.
    /// The parser still goes on as yacc would, to where that meets the error.
    pub expected_instead: Option<Vec<Terminal>>,
    /// The tokens that recovery has made up. They have no text, and so cannot fall back.
    pub inserted: Vec<(Terminal, Span)>,
}

impl<A: Merge + Observe> Engine<A> {
    /// A parser for the start symbol with this index.
    #[inline]
    pub fn new(actions: A, start_symbol: usize) -> Self {
        Self {
            machine: Machine::new(actions, start_symbol),
            fork: A::ForkSlot::default(),
            notes: Lazy::new(),
        }
    }

    /// After a parse that has succeeded, they hold the start symbol's value.
    #[inline(always)]
    pub fn into_actions(self) -> A {
        self.machine.symbols.actions
    }

    #[inline]
    pub(super) fn begin(&mut self) -> Halts<A> {
        self.machine.symbols.actions.begin().map_err(|it| Halt::Failed(Error::at_beginning(it)))
    }

    /// Parses until it accepts, starves or meets an error.
    #[inline]
    pub(super) fn advance<const RECOVERING: bool>(
        &mut self,
        source: &mut impl Source<A>,
    ) -> Halts<A> {
        let tables = self.machine.tables();
        let may_be_unsettled = tables.has_stand_ins() || tables.features.end_rules;
        loop {
            if !self.is_forked() {
                match self.machine.run::<RECOVERING, _>(source) {
                    Ok(()) => return Ok(()),
                    Err(Halt::Conflict) if A::ForkSlot::EXISTS => {}
                    Err(Halt::Unsettled) if may_be_unsettled => {
                        self.settle::<RECOVERING>()?;
                        continue;
                    }
                    Err(Halt::Endless) if self.is_lookahead_wrong() => return Err(Halt::Rejected),
                    Err(halt) => return Err(halt),
                }
            }
            if A::ForkSlot::EXISTS && self.run_fork::<RECOVERING>(source)? == Progress::Accepted {
                return Ok(());
            }
        }
    }

    #[inline]
    pub(super) fn is_forked(&self) -> bool {
        self.fork.get().is_some_and(Fork::is_open)
    }

    fn is_error_known(&self) -> bool {
        self.notes.get().is_some_and(|notes| notes.expected_instead.is_some())
    }

    /// Whether the loop has gone on for ever only because it makes default reductions, or shifts an
    /// end that is known to come too early. In tables without conflicts, yacc's choice may be to blame.
    fn is_lookahead_wrong(&self) -> bool {
        let had_no_choice = !self.machine.tables().conflicts.is_empty();
        self.is_error_known() || had_no_choice && !self.machine.input.queue.is_empty()
    }

    fn settle<const RECOVERING: bool>(&mut self) -> Halts<A> {
        if self.machine.input.queue[0].terminal != Terminal::END {
            self.machine.input.is_keyword_settled = !self.fall_back(0)?;
            return Ok(());
        }
        self.machine.input.is_end_settled = true;
        if self.can_take(Terminal::END) {
            return Ok(());
        }
        if !self.is_error_known() {
            self.notes.force().expected_instead = Some(self.expected());
        }
        // A repair must start from a stack that the bad token has not changed.
        let features = self.machine.tables().features;
        if RECOVERING && !features.error_rules || features.lookahead_correction {
            Err(Halt::Rejected)
        } else {
            Ok(())
        }
    }

    /// Lets the token at `index` of the queue fall back, if only that can continue the parse.
    /// Returns whether it did.
    fn fall_back(&mut self, index: usize) -> Halts<A, bool> {
        let Token { terminal, span, .. } = self.machine.input.queue[index];
        let tables = self.machine.tables();
        let is_inserted =
            self.notes.get().is_some_and(|it| it.inserted.contains(&(terminal, span)));
        let fallback = tables.fallback(terminal).filter(|_| !is_inserted);
        let mut others = fallback.into_iter().chain(tables.wildcard_for(terminal)).peekable();
        if others.peek().is_none() || self.can_take(terminal) {
            return Ok(false);
        }
        let Some(other) = others.find(|&other| self.can_take(other)) else { return Ok(false) };
        let token = &mut self.machine.input.queue[index];
        let converted = self.machine.symbols.actions.fall_back(token, other);
        token.terminal = other;
        match converted {
            Ok(()) => Ok(true),
            Err(it) => Err(Halt::Failed(Error::failure(ErrorKind::Lexing, token.span, it))),
        }
    }

    /// Parses with several stacks until one is left, and then runs the actions of that one.
    #[inline(never)]
    fn run_fork<const RECOVERING: bool>(
        &mut self,
        source: &mut impl Source<A>,
    ) -> Halts<A, Progress> {
        let tables = self.machine.tables();
        let is_observed = self.machine.symbols.actions.is_observing();
        let fork = self.fork.get_or_make(is_observed).expect(HAS_FORK);
        if !fork.is_open() {
            fork.open(&tables, self.machine.stack.view());
        }
        let mut progress = Progress::Open;
        while progress == Progress::Open {
            progress = self.feed_fork(source)?;
        }

        match progress {
            Progress::TooCostly => return Err(self.too_costly()),
            Progress::Dead => self.note_dead_fork::<RECOVERING>()?,
            _ => {}
        }
        let fork = self.fork.get_mut().expect(HAS_FORK);
        match fork.plan(&tables, self.machine.stack.view(), progress, A::MERGES) {
            Ok(steps) => self.machine.replay::<RECOVERING>(steps)?,
            Err(PlanError::Ambiguous(ambiguity)) => return Err(self.ambiguous(ambiguity)),
            Err(PlanError::TooCostly) => return Err(self.too_costly()),
        }
        Ok(progress)
    }

    /// Gives the fork its next token. The tokens stay in the queue, with their values.
    #[inline(always)]
    fn feed_fork(&mut self, source: &mut impl Source<A>) -> Halts<A, Progress> {
        let tables = self.machine.tables();
        let index = self.fork.get().expect(HAS_FORK).token_count();
        if index == self.machine.input.queue.len() {
            let token = self.read(source).map_err(Halt::Paused)?;
            self.machine.input.queue.push_back(token);
        }
        // The loop has settled the first.
        if index > 0 && tables.has_stand_ins() {
            self.fall_back(index)?;
        }

        let fork = self.fork.get_mut().expect(HAS_FORK);
        let terminal = self.machine.input.queue[index].terminal;
        let recalled = fork.recall(self.machine.stack.view(), terminal);
        Ok(recalled.unwrap_or_else(|| self.parse_in_fork(index)))
    }

    /// Gives the fork's stacks the token at `index` of the queue. The tables are constants in here.
    #[inline(never)]
    fn parse_in_fork(&mut self, index: usize) -> Progress {
        let fork = self.fork.get_mut().expect(HAS_FORK);
        let Token { terminal, span, .. } = self.machine.input.queue[index];
        let progress = self.machine.with_environment(
            #[inline(always)]
            |environment| fork.feed(environment, terminal),
        );
        let Machine { symbols, input, .. } = &mut self.machine;
        if terminal == Terminal::END {
            for _ in index..fork.token_count() {
                input.queue.insert(index + 1, Token { span, ..Token::end(0) });
            }
        }
        if symbols.actions.is_observing() {
            for event in fork.take_events() {
                symbols.actions.observe(event);
            }
        }
        progress
    }

    /// No stack of the fork takes its lookahead. Recovery follows one of them up to the error.
    #[cold]
    fn note_dead_fork<const RECOVERING: bool>(&mut self) -> Halts<A> {
        let token_count = self.fork.get().expect(HAS_FORK).token_count();
        if token_count > 0 {
            self.notes.force().expected_instead = Some(self.expected());
            if RECOVERING {
                return Ok(());
            }
        }
        // No parse survives, so no action may run. But the error wants to know what is open.
        let (tables, fork) = (self.machine.tables(), self.fork.get_mut().expect(HAS_FORK));
        if token_count == 0 {
            fork.close();
        } else if let Ok(steps) =
            fork.plan(&tables, self.machine.stack.view(), Progress::Dead, false)
        {
            self.machine.replay_without_values(steps)?;
        } else {
            self.machine.input.queue.drain(..token_count);
        }
        Err(Halt::Rejected)
    }

    /// Whether `terminal` can come after all that has been read.
    pub(super) fn can_take(&mut self, terminal: Terminal) -> bool {
        if let Some(fork) = self.fork.get_mut().filter(|fork| fork.is_open()) {
            return self.machine.with_environment(|it| fork.can_take(it, terminal));
        }
        let (tables, stack) = (self.machine.tables(), self.machine.stack.view());
        stack_takes::<A>(&tables, stack, terminal, self.machine.scratch.force())
    }

    /// Like [`can_take`](Self::can_take), for a token that may fall back.
    pub(super) fn can_read(&mut self, terminal: Terminal) -> bool {
        self.machine.tables().readings(terminal).any(|it| self.can_take(it))
    }

    /// The next token of the source. If others wait before it, it is not known which can come.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        source: &mut impl Source<A>,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        // Predicates cannot be asked while the lexer runs, so a fork that has put them off asks now.
        let features = self.machine.tables().features;
        if features.contextual && features.predicates && self.is_forked() {
            let fork = self.fork.get_mut().expect(HAS_FORK);
            self.machine.with_environment(|environment| fork.bring_up_to_date(environment));
        }
        let (tables, Machine { symbols, stack, input, scratch }) =
            (self.machine.tables(), &mut self.machine);
        let slot = &mut self.fork;
        source.next(&mut symbols.actions, &mut |terminal| match slot
            .get_mut()
            .filter(|it| it.is_open())
        {
            Some(fork) => {
                let environment =
                    &mut Environment { tables: &tables, real: stack.view(), predicates: None };
                input.queue.len() > fork.token_count()
                    || tables.readings(terminal).any(|it| fork.can_take(environment, it))
            }
            None => {
                !input.queue.is_empty()
                    || stack_reads::<A>(&tables, stack.view(), terminal, scratch)
            }
        })
    }

    /// The terminals that can come after all that has been read.
    pub(super) fn expected(&mut self) -> Vec<Terminal> {
        probe::expected(&self.machine.tables(), &mut |terminal| self.can_take(terminal))
    }

    /// Like [`expected`](Self::expected), at the price of a copy of the fork.
    pub(super) fn expected_unchanged(&self) -> Vec<Terminal> {
        let (tables, stack) = (self.machine.tables(), self.machine.stack.view());
        match self.fork.get() {
            Some(fork) if fork.is_open() => {
                let mut fork = fork.clone();
                let environment =
                    &mut Environment { tables: &tables, real: stack, predicates: None };
                probe::expected(&tables, &mut |terminal| fork.can_take(environment, terminal))
            }
            _ => expected_on::<A>(&tables, stack),
        }
    }

    fn too_costly(&self) -> Halt<A::Failure> {
        let input = &self.machine.input;
        let span = input.queue.iter().map(|token| token.span).reduce(Span::cover);
        let span = span.unwrap_or(input.last_span);
        Halt::Failed(Error::new(explain::too_many_readings(&self.machine.tables(), span)))
    }

    fn ambiguous(&self, Ambiguity { positions, message }: Ambiguity) -> Halt<A::Failure> {
        let on_stack = self.machine.symbols.context.spans.iter().copied();
        let in_fork = self.machine.input.queue.iter().map(|token| token.span);
        let spans = on_stack.chain(in_fork).take(positions.end);
        let end = spans.clone().last().map_or(0, |span| span.end);
        let covered = spans.skip(positions.start).filter(|span| !span.is_empty());
        let span = covered.fold(Span::new(end, end), Span::cover);
        Halt::Failed(Error::new(Details::new(ErrorKind::Ambiguity, span, message)))
    }
}

impl<A: Actions> Machine<A> {
    /// Lends a fork what it needs. Its tokens are those of the queue.
    #[inline(always)]
    fn with_environment<T>(&mut self, run: impl FnOnce(&mut Environment<'_>) -> T) -> T {
        let (tables, Self { symbols, stack, input, .. }) = (self.tables(), self);
        let token = |index: usize| {
            let token = input.queue.get(index).or(input.queue.back());
            token.map_or((Terminal::END, input.last_span), |it| (it.terminal, it.span))
        };
        let predicates = tables.features.predicates.then_some(Predicates {
            conditions: &mut symbols.actions,
            real_spans: &symbols.context.spans,
            token: &token,
        });
        run(&mut Environment { tables: &tables, real: stack.view(), predicates })
    }
}
