//! What the public functions of a file of format 1 call.

use alloc::vec::Vec;
use core::ops::Deref;

use super::adapter::{Adapted, AdaptedLexer};
use super::lexing::{HasLexer, Lexing};
use super::semantics::{ForkSlot, Semantics, Token, Tokens};
use super::table_types::Tables;
use crate::engine;
use crate::error::Error;
use crate::forest::RawForest;
use crate::index::Symbol;
use crate::lexer::{self, Reader};
use crate::token::{self, TokenItem};
use crate::tree::{self, RawTree, TreeBuilder};

/// A text, or [`Iterated`] tokens.
pub trait Parsable<S: Semantics> {
    fn parse(self, semantics: S, start: usize) -> Result<S, Error<S::Failure>>;

    fn parse_recovering(self, semantics: S, start: usize) -> (Option<S>, Vec<Error<S::Failure>>);
}

#[inline]
pub fn parse<S: Semantics>(
    semantics: S,
    start: usize,
    input: impl Parsable<S>,
) -> Result<S, Error<S::Failure>> {
    input.parse(semantics, start)
}

#[inline]
pub fn parse_recovering<S: Semantics>(
    semantics: S,
    start: usize,
    input: impl Parsable<S>,
) -> (Option<S>, Vec<Error<S::Failure>>) {
    input.parse_recovering(semantics, start)
}

impl<'input, S: HasLexer<'input>> Parsable<S> for &'input <S::Lexer as Lexing<'input>>::Input {
    fn parse(self, mut semantics: S, start: usize) -> Result<S, Error<S::Failure>> {
        let mut reader = Reader::new(self, &semantics.lexer().0.tables().into().adapted);
        engine::parse(Adapted(semantics), start, &mut reader).map(|adapted| adapted.0)
    }

    fn parse_recovering(
        self,
        mut semantics: S,
        start: usize,
    ) -> (Option<S>, Vec<Error<S::Failure>>) {
        let mut reader = Reader::new(self, &semantics.lexer().0.tables().into().adapted);
        let recovered = engine::parse_recovering(Adapted(semantics), start, &mut reader);
        (recovered.value.map(|adapted| adapted.0), recovered.errors)
    }
}

pub struct Iterated<I, T, Form>(token::Iterated<I, T, Form>);

impl<I: Iterator, T, Form> Iterated<I, T, Form> {
    #[inline]
    pub fn new(items: I) -> Self {
        Self(token::Iterated::new(items))
    }
}

impl<S, I, T, Form> Parsable<S> for Iterated<I, T, Form>
where
    S: Tokens<T>,
    I: Iterator<Item: TokenItem<T, S::Failure, Form>>,
{
    fn parse(self, semantics: S, start: usize) -> Result<S, Error<S::Failure>> {
        let Self(mut source) = self;
        engine::parse(Adapted(semantics), start, &mut source).map(|adapted| adapted.0)
    }

    fn parse_recovering(
        mut self,
        semantics: S,
        start: usize,
    ) -> (Option<S>, Vec<Error<S::Failure>>) {
        let recovered = engine::parse_recovering(Adapted(semantics), start, &mut self.0);
        (recovered.value.map(|adapted| adapted.0), recovered.errors)
    }
}

pub struct PushParser<S: Semantics>(engine::PushParser<Adapted<S>>);

impl<S: Semantics> PushParser<S> {
    pub fn new(semantics: S, start: usize) -> Self {
        Self(engine::PushParser::new(Adapted(semantics), start))
    }

    pub fn push(&mut self, token: Token<S::Value>) -> Result<(), Error<S::Failure>> {
        self.0.push(token.adapted())
    }

    pub fn expected<'t>(&self, tables: &'t Tables) -> Vec<&'t str> {
        self.0.expected(tables.adapted())
    }

    pub fn can_finish(&self) -> bool {
        self.0.can_finish()
    }

    pub fn finish(mut self) -> Result<S, Error<S::Failure>> {
        self.0.finish()?;
        Ok(self.0.into_actions().0)
    }
}

pub fn tokens<'input, L: Lexing<'input>>(
    lexer: L,
    input: &'input L::Input,
) -> impl Iterator<Item = Result<Token<L::Value>, Error<L::Failure>>> + use<'input, L> {
    lexer::tokens(AdaptedLexer::<L, L>::new(lexer), input).map(|token| token.map(Token::new))
}

pub struct Building<'input, L: Lexing<'input>, T, F: ForkSlot> {
    adapted: tree::Building<AdaptedLexer<'input, L, L>, Adapted<T>, F::Adapted>,
    input: &'input L::Input,
    root: Symbol,
}

/// For `Tree::from_parts`.
pub struct TreeParts<Failure>(pub(crate) (RawTree, Vec<Error<Failure>>));

/// For `Forest::from_parts`.
pub struct ForestParts(pub(crate) (RawForest, TreeBuilder));

impl<'input, L: Lexing<'input>, T: Deref<Target = Tables> + Copy, F: ForkSlot>
    Building<'input, L, T, F>
{
    /// A parser for the first start symbol, which is `root`.
    pub fn new(lexer: L, tables: T, input: &'input L::Input, root: usize) -> Self {
        let adapted = tree::Building::new(AdaptedLexer::new(lexer), Adapted(tables), input);
        Self { adapted, input, root: Symbol::new(root) }
    }

    pub fn tree(self) -> TreeParts<L::Failure> {
        TreeParts(self.adapted.tree(self.input, 0, self.root))
    }

    pub fn forest(self) -> Result<ForestParts, Error<L::Failure>> {
        self.adapted.forest(self.input, 0).map(ForestParts)
    }
}
