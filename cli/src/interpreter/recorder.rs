//! The interpreter's actions, which build a tree.

use std::convert::Infallible;

use zubr_runtime::__private::{
    Actions, Context, Forks, Host, Merge, Nonterminal, Observe, Recover, Rule, Spans, Stop, Symbol,
    Tables, Terminal, Token, TreeBuilder,
};
use zubr_runtime::Span;

use super::predicates::Predicates;
use super::{Interpreter, Lexed};

pub(super) struct Recorder<'a> {
    tables: &'a Tables,
    predicates: &'a Predicates,
    pub builder: TreeBuilder,
}

impl<'a> Recorder<'a> {
    pub fn new(interpreter: &'a Interpreter, lexed: &Lexed<'_>) -> Self {
        let Interpreter { tables, predicates, .. } = interpreter;
        Self { tables, predicates, builder: TreeBuilder::new(&lexed.input.bytes, tables) }
    }
}

impl Host for Recorder<'_> {
    type Value = ();
    type Failure = Infallible;

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.predicates.allows(rule.index(), spans)
    }

    fn windows(&self) -> &[(usize, usize)] {
        &self.predicates.windows
    }
}

impl<'a> Actions for Recorder<'a> {
    type Tables = &'a Tables;
    type Context = Box<Context<Infallible>>;
    type ForkSlot = Forks;

    const SPANS: bool = true;

    fn tables(&self) -> &'a Tables {
        self.tables
    }

    fn shift(&mut self, token: Token<()>) {
        self.builder.shift(self.tables, token.terminal, token.span);
    }

    fn reduce<R>(
        &mut self,
        rule: Rule,
        _: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<Infallible>> {
        self.builder.reduce(self.tables, rule);
        Ok(goto(self.tables.length(rule), self.tables.left(rule)))
    }
}

impl Recover for Recorder<'_> {
    fn discard(&mut self, _: Symbol) {
        self.builder.discard();
    }

    fn skip(&mut self, token: Token<()>) {
        self.builder.skip(token.terminal, token.span);
    }

    fn placeholder(&mut self, terminal: Terminal, span: Span) -> Result<(), Infallible> {
        self.builder.make_up(terminal, span);
        Ok(())
    }
}

impl Merge for Recorder<'_> {
    type Saved = ();
}

impl Observe for Recorder<'_> {}
