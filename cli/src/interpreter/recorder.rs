//! The interpreter's actions: they build a tree, and perhaps a trace.

use std::convert::Infallible;

use zubr_runtime::__private::{
    Actions, Context, Event, Forks, Host, Merge, Nonterminal, Observe, Recover, Rule, Stop, Symbol,
    Tables, Token, TreeBuilder,
};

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

impl Host for Recorder<'_, '_> {
    type Value = ();
    type Failure = Infallible;
}

impl<'a> Actions for Recorder<'a, '_> {
    type Tables = &'a Tables;
    type Context = Box<Context<Infallible>>;
    type ForkSlot = Forks;

    const SPANS: bool = true;

    fn tables(&self) -> &'a Tables {
        self.tables
    }

    fn shift(&mut self, token: Token<()>) {
        if let Some(trace) = &mut self.trace {
            trace.shift(&token);
        }
        self.builder.shift(token.terminal, token.span);
    }

    fn reduce<R>(
        &mut self,
        rule: Rule,
        _: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<Infallible>> {
        if let Some(trace) = &mut self.trace {
            trace.reduce(rule.into());
        }
        self.builder.reduce(self.tables, rule);
        Ok(goto(self.tables.length(rule), self.tables.left(rule)))
    }
}

impl Recover for Recorder<'_, '_> {
    fn discard(&mut self, _: Symbol) {
        if let Some(trace) = &mut self.trace {
            trace.pop();
        }
        self.builder.discard();
    }

    fn skip(&mut self, token: Token<()>) {
        if let Some(trace) = &mut self.trace {
            trace.skip(&token);
        }
        self.builder.skip(token.terminal, token.span);
    }
}

impl Merge for Recorder<'_, '_> {
    type Saved = ();
}

impl Observe for Recorder<'_, '_> {
    fn is_observing(&self) -> bool {
        self.trace.is_some()
    }

    fn observe(&mut self, event: Event) {
        if let Some(trace) = &mut self.trace {
            trace.fork_event(event);
        }
    }
}
