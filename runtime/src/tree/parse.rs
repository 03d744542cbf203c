//! The semantics that builds a tree in place of values.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use super::{RawTree, TreeBuilder};
use crate::engine::Engine;
use crate::glr::{ForkSlot, RawForest};
use crate::lexer::{HasLexer, Input, Lexing, Reader};
use crate::semantics::{Context, Semantics, Stop, Token};
use crate::tables::Tables;
use crate::{Error, ErrorKind, Span};

/// Token actions and predicates run, since they decide what is parsed. Rule actions do not.
pub struct Building<'input, L: Lexing<'input>, T, F> {
    lexer: L,
    input: &'input L::Input,
    tables: T,
    builder: TreeBuilder,
    /// The symbol at the root.
    start: usize,
    fork_slot: PhantomData<F>,
}

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot>
    Building<'input, L, T, F>
{
    /// A parser for the first start symbol, which is `start`.
    pub fn new(lexer: L, tables: T, input: &'input L::Input, start: usize) -> Self {
        Self {
            lexer,
            input,
            tables,
            builder: TreeBuilder::new(input.bytes()),
            start,
            fork_slot: PhantomData,
        }
    }

    fn reader(&self) -> Reader<'input, L::Input> {
        Reader::new(self.input, &self.lexer.tables())
    }

    pub fn tree(self) -> (RawTree, Vec<Error<L::Failure>>) {
        let mut reader = self.reader();
        let mut engine = Engine::new(self, 0);
        let (is_accepted, errors) = engine.parse_recovering(&mut reader);
        let Self { tables, builder, start, .. } = engine.semantics;
        (builder.finish(&tables, start, is_accepted), errors)
    }

    /// The builder has the trivia, for the forest's trees.
    pub fn forest(mut self) -> Result<(RawForest, TreeBuilder), Error<L::Failure>> {
        self.begin()
            .map_err(|failure| Error::failure(ErrorKind::Action, Span::default(), failure))?;
        let mut reader = self.reader();
        Ok((RawForest::parse(&mut self, &mut reader, 0)?, self.builder))
    }
}

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot> Semantics
    for Building<'input, L, T, F>
{
    type Value = L::Value;
    type Failure = L::Failure;
    type Tables = T;
    type Saved = ();
    type ForkSlot = F;

    const SPANS: bool = true;
    const TAKES_ANY_READING: bool = true;

    #[inline(always)]
    fn tables(&self) -> T {
        self.tables
    }

    fn begin(&mut self) -> Result<(), L::Failure> {
        self.lexer.begin()
    }

    #[inline]
    fn shift(&mut self, token: Token<L::Value>) {
        self.builder.shift(token.terminal, token.span);
    }

    #[inline]
    fn reduce<R>(
        &mut self,
        rule: usize,
        _: &mut Context<L::Failure>,
        goto: impl FnOnce(usize, usize) -> R,
    ) -> Result<R, Stop<L::Failure>> {
        self.builder.reduce(&self.tables, rule);
        Ok(goto(self.tables.rule_lengths.get(rule), self.tables.rule_lefts.get(rule)))
    }

    fn discard(&mut self, _symbol: usize) {
        self.builder.discard();
    }

    fn skip(&mut self, token: Token<L::Value>) {
        self.builder.skip(token.terminal, token.span);
    }

    fn allows(&mut self, rule: usize) -> bool {
        self.lexer.allows(rule)
    }

    fn can_insert(&self, _terminal: usize) -> bool {
        true
    }
}

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot> HasLexer<'input>
    for Building<'input, L, T, F>
{
    type Lexer = L;

    #[inline(always)]
    fn lexer(&mut self) -> (&mut L, Option<&mut Vec<Span>>) {
        (&mut self.lexer, Some(&mut self.builder.trivia))
    }
}
