//! What the public functions of a file call.
//!
//! `start` is the index of a start symbol, and `take` takes its value off the stacks. The whole
//! parser is inlined into the functions here that are not `#[inline]` themselves. They do not depend
//! on `take`, so all start symbols and all callers share one copy.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::actions::{Actions, Forking, Merge, Recover};
use super::adapter::{Adapted, AdaptedLexer, TablesOf};
use super::lexing::Lexing;
use crate::engine;
use crate::error::{Error, Recovered};
use crate::index::Symbol;
use crate::language::{Forest, Language, Tree};
use crate::lexer::{self, Reader};
use crate::span::Span;
use crate::token::{Classify, Iterated, Token, TokenItem};
use crate::tree::Building;

pub(super) type Text<'input, A> = &'input <<A as Actions>::Hooks as Lexing<'input>>::Input;

#[inline]
pub fn parse<'input, A: Merge<Hooks: Lexing<'input>>, T>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
    take: impl FnOnce(&mut A) -> T,
) -> Result<T, Error<A::Failure>> {
    Ok(take(&mut read(actions, start, input)?.0))
}

fn read<'input, A: Merge<Hooks: Lexing<'input>>>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
) -> Result<Adapted<A>, Error<A::Failure>> {
    engine::parse(Adapted(actions), start, &mut Reader::new(input, &A::Hooks::TABLES.0))
}

#[inline]
pub fn parse_recovering<'input, A: Merge<Hooks: Lexing<'input>> + Recover, T>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, Error<A::Failure>> {
    let mut reader = Reader::new(input, &A::Hooks::TABLES.0);
    taken(engine::parse_recovering(Adapted(actions), start, &mut reader), take)
}

pub fn parse_partial<'input, A: Merge<Hooks: Lexing<'input>>, T>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
    take: impl FnOnce(&mut A) -> T,
) -> Result<(T, usize), Error<A::Failure>> {
    let mut reader = Reader::new(input, &A::Hooks::TABLES.0);
    let (mut adapted, end) = engine::parse_partial(Adapted(actions), start, &mut reader)?;
    Ok((take(&mut adapted.0), end))
}

#[inline]
pub fn parse_tokens<A: Merge, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form>>,
    take: impl FnOnce(&mut A) -> T,
) -> Result<T, Error<A::Failure>> {
    Ok(take(&mut iterate(actions, start, tokens.into_iter())?.0))
}

fn iterate<A: Merge, Form>(
    actions: A,
    start: usize,
    tokens: impl Iterator<Item: TokenItem<A::Token, A::Failure, Form>>,
) -> Result<Adapted<A>, Error<A::Failure>> {
    let actions = Adapted(actions);
    // To fuse costs a test with each token, so only parsers that go on after the end do it.
    if const { A::TABLES.0.features.end_rules || A::TABLES.0.features.loops } {
        engine::parse(actions, start, &mut Iterated::<_, A::Token, Form>::new(tokens.fuse()))
    } else {
        engine::parse(actions, start, &mut Iterated::<_, A::Token, Form>::new(tokens))
    }
}

#[inline]
pub fn parse_tokens_recovering<A: Merge + Recover, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form>>,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, Error<A::Failure>> {
    let mut source = Iterated::<_, A::Token, Form>::new(tokens.into_iter().fuse());
    taken(engine::parse_recovering(Adapted(actions), start, &mut source), take)
}

#[inline]
fn taken<A, T, E>(
    Recovered { value, errors }: Recovered<Adapted<A>, E>,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, E> {
    Recovered { value: value.map(|mut adapted| take(&mut adapted.0)), errors }
}

pub struct PushParser<A: Actions>(pub(super) engine::PushParser<Adapted<A>>);

impl<A: Merge> PushParser<A> {
    pub fn new(actions: A, start: usize) -> Self {
        Self(engine::PushParser::new(Adapted(actions), start))
    }

    pub fn push(&mut self, token: A::Token, span: Span) -> Result<(), Error<A::Failure>> {
        let (terminal, value) = self.0.actions().classify(token);
        self.0.push(Token { terminal, span, value })
    }

    pub fn expected(&self) -> Vec<&'static str> {
        self.0.expected(&A::TABLES.0)
    }

    pub fn can_finish(&self) -> bool {
        self.0.can_finish()
    }

    pub fn finish<T>(mut self, take: impl FnOnce(&mut A) -> T) -> Result<T, Error<A::Failure>> {
        self.0.finish()?;
        Ok(take(&mut self.0.actions().0))
    }
}

/// `join` makes a token of a terminal and its value.
#[inline]
pub fn lex<'input, L: Lexing<'input>, T, Join: Fn(usize, L::Value) -> T>(
    lexer: L,
    input: &'input L::Input,
    join: Join,
) -> impl Iterator<Item = Result<(T, Span), Error<L::Failure>>> + use<'input, L, T, Join> {
    lexer::tokens(AdaptedLexer::<L, L>::new(lexer), input).map(move |token| {
        let Token { terminal, span, value } = token?;
        Ok((join(terminal.index(), value), span))
    })
}

/// `input` is `text`, as the lexer wants it. `root` is the start symbol's number among all symbols.
pub fn parse_tree<'input, K: Language, F: Forking, L: Lexing<'input>>(
    lexer: L,
    start: usize,
    root: usize,
    text: &str,
    input: &'input L::Input,
) -> Tree<K, L::Failure> {
    Tree::new(text, building::<K, F, L>(lexer, input).tree(input, start, Symbol::new(root)))
}

pub fn parse_forest<'input, K: Language, F: Forking, L: Lexing<'input>>(
    lexer: L,
    start: usize,
    text: &str,
    input: &'input L::Input,
) -> Result<Forest<K>, Error<L::Failure>> {
    Ok(Forest::new(text, building::<K, F, L>(lexer, input).forest(input, start)?))
}

fn building<'input, K: Language, F: Forking, L: Lexing<'input>>(
    lexer: L,
    input: &'input L::Input,
) -> Building<AdaptedLexer<L, L>, TablesOf<K>, F::Slot> {
    Building::new(AdaptedLexer::new(lexer), TablesOf(PhantomData), input)
}
