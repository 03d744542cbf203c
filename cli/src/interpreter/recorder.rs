//! The interpreter's semantics: it builds a tree, and perhaps a trace.

use std::convert::Infallible;

use zubr_runtime::__private::{Context, Event, Forks, Semantics, Stop, Tables, Token, TreeBuilder};

use super::{Lexed, Trace};

pub(super) struct Recorder<'a, 't> {
    tables: &'a Tables,
    pub builder: TreeBuilder,
    trace: Option<&'a mut Trace<'t>>,
}

impl<'a, 't> Recorder<'a, 't> {
    pub fn new(tables: &'a Tables, lexed: &Lexed<'_>, trace: Option<&'a mut Trace<'t>>) -> Self {
        Self { tables, builder: TreeBuilder::new(&lexed.input.bytes), trace }
    }
}

impl<'a> Semantics for Recorder<'a, '_> {
    type Value = ();
    type Failure = Infallible;
    type Tables = &'a Tables;
    type Saved = ();
    type ForkSlot = Forks;

    const SPANS: bool = true;
    const TAKES_ANY_READING: bool = true;

    fn tables(&self) -> &'a Tables {
        self.tables
    }

    fn shift(&mut self, token: Token<()>) {
        self.trace.iter_mut().for_each(|trace| trace.shift(&token));
        self.builder.shift(token.terminal, token.span);
    }

    fn reduce<R>(
        &mut self,
        rule: usize,
        _: &mut Context<Infallible>,
        goto: impl FnOnce(usize, usize) -> R,
    ) -> Result<R, Stop<Infallible>> {
        self.trace.iter_mut().for_each(|trace| trace.reduce(rule));
        self.builder.reduce(self.tables, rule);
        Ok(goto(self.tables.rule_lengths.get(rule), self.tables.rule_lefts.get(rule)))
    }

    fn discard(&mut self, _symbol: usize) {
        self.trace.iter_mut().for_each(|trace| trace.pop());
        self.builder.discard();
    }

    fn skip(&mut self, token: Token<()>) {
        self.trace.iter_mut().for_each(|trace| trace.skip(&token));
        self.builder.skip(token.terminal, token.span);
    }

    fn can_insert(&self, _terminal: usize) -> bool {
        true
    }

    fn is_observed(&self) -> bool {
        self.trace.is_some()
    }

    fn observe(&mut self, event: Event) {
        self.trace.iter_mut().for_each(|trace| trace.fork_event(event));
    }
}
