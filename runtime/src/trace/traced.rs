//! Runs the engine on actions and a source that record what passes through them.

use alloc::vec::Vec;

use super::legend::Legend;
use super::recording::{Recording, Step};
use super::rows::{SHOWN, Trace, Writer};
use crate::engine::{Actions, Engine, Merge, Observe, Recover, Stop};
use crate::error::Error;
use crate::glr::Event;
use crate::index::{Nonterminal, Rule, Symbol, Terminal};
use crate::scanner::{Revision, Text};
use crate::span::Span;
use crate::span_stack::Spans;
use crate::token::{Host, Pause, Source, Takes, Token};

/// Parses as the engine does, and fills in a trace. The actions must report each rule on its own.
#[derive(Debug)]
pub struct Tracer<'a> {
    pub legend: &'a Legend,
    pub trace: &'a mut Trace,
}

impl Tracer<'_> {
    /// Like [`Engine::run`].
    pub fn parse<A: Merge>(
        self,
        actions: A,
        start_symbol: usize,
        source: &mut impl Source<A>,
    ) -> (A, Result<(), Error<A::Failure>>) {
        let mut source = TracedSource(source);
        let (traced, outcome) = Engine::run(Traced::new(actions), start_symbol, &mut source);
        (self.finish(traced, start_symbol, source, outcome.is_ok()), outcome)
    }

    /// Like [`Engine::run_recovering`].
    pub fn parse_recovering<A: Merge + Recover>(
        self,
        actions: A,
        start_symbol: usize,
        source: &mut impl Source<A>,
    ) -> (A, bool, Vec<Error<A::Failure>>) {
        let mut source = TracedSource(source);
        let (traced, has_value, errors) =
            Engine::run_recovering(Traced::new(actions), start_symbol, &mut source);
        let actions = self.finish(traced, start_symbol, source, errors.is_empty());
        (actions, has_value, errors)
    }

    fn finish<A: Actions>(
        self,
        mut traced: Traced<A>,
        start_symbol: usize,
        mut source: impl Source<Traced<A>>,
        is_valid: bool,
    ) -> A {
        // The last rows show tokens after the error. Those of a fork may lie beyond its position.
        for _ in 0..=SHOWN {
            if !traced.recording.has_ended {
                _ = source.next(&mut traced, &mut |_| true);
            }
        }
        let tables = traced.actions.tables();
        *self.trace =
            Writer::new(self.legend, &tables, &traced.recording, start_symbol).write(is_valid);
        traced.actions
    }
}

struct Traced<A> {
    actions: A,
    recording: Recording,
}

impl<A> Traced<A> {
    fn new(actions: A) -> Self {
        Self { actions, recording: Recording::default() }
    }
}

struct TracedSource<'a, S>(&'a mut S);

impl<A: Host, S: Source<A>> Source<Traced<A>> for TracedSource<'_, S> {
    const HAS_TEXT: bool = S::HAS_TEXT;

    fn next(
        &mut self,
        host: &mut Traced<A>,
        takes: &mut impl Takes,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        let (next, recording) = (self.0.next(&mut host.actions, takes), &mut host.recording);
        match &next {
            Ok(token) if token.terminal == Terminal::END => recording.has_ended = true,
            Ok(token) => recording.tokens.push((Some(token.terminal), token.span)),
            Err(Pause::Failed(error)) => recording.tokens.push((None, error.span())),
            Err(Pause::Starved) => {}
        }
        next
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.0.locate(offset)
    }

    fn revise(&mut self, host: &mut Traced<A>, terminal: Terminal, revision: Revision) {
        self.0.revise(&mut host.actions, terminal, revision);
    }

    fn text<'a>(&'a self, host: &'a mut Traced<A>) -> Option<Text<'a>> {
        self.0.text(&mut host.actions)
    }
}

impl<A: Host> Host for Traced<A> {
    type Value = A::Value;
    type Failure = A::Failure;

    fn begin(&mut self) -> Result<(), A::Failure> {
        self.actions.begin()
    }

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.actions.allows(rule, spans)
    }

    fn windows(&self) -> &[(usize, usize)] {
        self.actions.windows()
    }
}

impl<A: Actions> Actions for Traced<A> {
    type Tables = A::Tables;
    type Context = A::Context;
    type ForkSlot = A::ForkSlot;

    const SPANS: bool = A::SPANS;
    const REDUCES_SPANS: bool = A::REDUCES_SPANS;
    const MAY_HAVE_GAPS: bool = A::MAY_HAVE_GAPS;

    fn tables(&self) -> A::Tables {
        self.actions.tables()
    }

    fn shift(&mut self, token: Token<A::Value>) {
        self.recording.shift(token.terminal, token.span);
        self.actions.shift(token);
    }

    fn steers(left: Nonterminal) -> bool {
        A::steers(left)
    }

    fn reduce<R>(
        &mut self,
        rule: Rule,
        context: &mut A::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<A::Failure>> {
        let reduced = self.actions.reduce(rule, context, goto);
        self.recording.add(if reduced.is_ok() { Step::Reduce(rule) } else { Step::Stop(rule) });
        reduced
    }

    fn fall_back(
        &mut self,
        token: &mut Token<A::Value>,
        other: Terminal,
    ) -> Result<(), A::Failure> {
        self.actions.fall_back(token, other)
    }
}

impl<A: Recover> Recover for Traced<A> {
    const MAY_LOOK_AHEAD: bool = A::MAY_LOOK_AHEAD;

    fn discard(&mut self, symbol: Symbol) {
        self.recording.add(Step::Pop);
        self.actions.discard(symbol);
    }

    fn skip(&mut self, token: Token<A::Value>) {
        self.recording.skip(token.terminal, token.span);
        self.actions.skip(token);
    }

    fn can_insert(&self, terminal: Terminal) -> bool {
        self.actions.can_insert(terminal)
    }

    fn placeholder(&mut self, terminal: Terminal, span: Span) -> Result<A::Value, A::Failure> {
        self.actions.placeholder(terminal, span)
    }
}

/// A symbol without a value is saved too, so that the rows' stack can follow.
impl<A: Merge> Merge for Traced<A> {
    type Saved = (Symbol, Option<A::Saved>);

    const MERGES: bool = A::MERGES;

    fn save(&mut self, symbol: Symbol) -> Option<Self::Saved> {
        self.recording.add(Step::Save);
        Some((symbol, self.actions.save(symbol)))
    }

    fn restore(&mut self, (symbol, value): Self::Saved) {
        self.recording.add(Step::Restore(symbol));
        if let Some(value) = value {
            self.actions.restore(value);
        }
    }

    fn duplicate(&mut self, (symbol, value): &Self::Saved) -> Option<Self::Saved> {
        Some((*symbol, value.as_ref().and_then(|value| self.actions.duplicate(value))))
    }

    fn merge(&mut self, rule: Rule, first: Option<Self::Saved>) {
        self.actions.merge(rule, first.and_then(|(_, value)| value));
    }
}

impl<A> Observe for Traced<A> {
    fn is_observing(&self) -> bool {
        true
    }

    fn observe(&mut self, event: Event) {
        self.recording.add(Step::Fork(event));
    }
}
