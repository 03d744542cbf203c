//! The actions that build a tree in place of values.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use super::builder::TreeBuilder;
use super::raw::RawTree;
use crate::engine::{Actions, Context, Engine, ForkSlot, Merge, Observe, Recover, Stop};
use crate::error::Error;
use crate::index::{Nonterminal, Rule, Symbol, Terminal};
use crate::lexer::{Lexing, Reader};
use crate::scanner::{Revision, Text};
use crate::span::Span;
use crate::span_stack::Spans;
use crate::tables::Tables;
use crate::text::Input;
use crate::token::{Host, Pause, Source, Takes, Token};

/// Token actions and predicates run, since they decide what is parsed. Rule actions do not.
pub struct Building<L, T, F> {
    lexer: L,
    tables: T,
    pub(crate) builder: TreeBuilder,
    fork_slot: PhantomData<F>,
}

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot> Building<L, T, F> {
    pub fn new(lexer: L, tables: T, input: &'input L::Input) -> Self {
        let builder = TreeBuilder::new(input.bytes(), &tables);
        Self { lexer, tables, builder, fork_slot: PhantomData }
    }

    pub(crate) fn reader(&self, input: &'input L::Input) -> Reader<'input, L::Input> {
        Reader::new(input, self.lexer.tables())
    }

    /// Parses as the start symbol with this index, which is `root`.
    pub fn tree(
        self,
        input: &'input L::Input,
        start_symbol: usize,
        root: Symbol,
    ) -> (RawTree, Vec<Error<L::Failure>>) {
        let mut reader = self.reader(input);
        let (Self { tables, builder, .. }, is_accepted, errors) =
            Engine::run_recovering(self, start_symbol, &mut reader);
        (builder.finish(&tables, root, is_accepted), errors)
    }
}

impl<L: Host, T, F> Host for Building<L, T, F> {
    type Value = L::Value;
    type Failure = L::Failure;

    fn begin(&mut self) -> Result<(), L::Failure> {
        self.lexer.begin()
    }

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.lexer.allows(rule, spans)
    }

    fn windows(&self) -> &[(usize, usize)] {
        self.lexer.windows()
    }
}

impl<L: Host, T: Deref<Target = Tables> + Copy, F: ForkSlot> Actions for Building<L, T, F> {
    type Tables = T;
    type Context = Box<Context<L::Failure>>;
    type ForkSlot = F;

    const SPANS: bool = true;

    #[inline(always)]
    fn tables(&self) -> T {
        self.tables
    }

    #[inline(always)]
    fn shift(&mut self, token: Token<L::Value>) {
        self.builder.shift(&self.tables, token.terminal, token.span);
    }

    #[inline(always)]
    fn reduce<R>(
        &mut self,
        rule: Rule,
        _: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<L::Failure>> {
        self.builder.reduce(&self.tables, rule);
        Ok(goto(self.tables.length(rule), self.tables.left(rule)))
    }
}

impl<L: Host, T: Deref<Target = Tables> + Copy, F: ForkSlot> Recover for Building<L, T, F> {
    fn discard(&mut self, _: Symbol) {
        self.builder.discard();
    }

    fn skip(&mut self, token: Token<L::Value>) {
        self.builder.skip(token.terminal, token.span);
    }

    fn placeholder(&mut self, terminal: Terminal, span: Span) -> Result<L::Value, L::Failure> {
        self.builder.make_up(terminal, span);
        Ok(L::Value::default())
    }
}

impl<L: Host, T: Deref<Target = Tables> + Copy, F: ForkSlot> Merge for Building<L, T, F> {
    type Saved = ();
}

impl<L, T, F> Observe for Building<L, T, F> {}

impl<'input, L: Lexing<'input>, T, F> Source<Building<L, T, F>> for Reader<'input, L::Input> {
    #[inline(always)]
    fn next(
        &mut self,
        host: &mut Building<L, T, F>,
        takes: &mut impl Takes,
    ) -> Result<Token<L::Value>, Pause<L::Failure>> {
        self.read::<L, false>(&mut host.lexer, Some(host.builder.trivia()), takes)
            .map_err(Pause::Failed)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.line_and_column(offset)
    }

    fn revise(&mut self, host: &mut Building<L, T, F>, terminal: Terminal, revision: Revision) {
        self.revise(host.lexer.tables(), terminal, revision);
    }

    fn text<'a>(&'a self, host: &'a mut Building<L, T, F>) -> Option<Text<'a>> {
        self.text(host.lexer.tables(), host.lexer.mode().0)
    }
}
