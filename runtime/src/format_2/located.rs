//! What the public functions of a file with a `%locationtype` call.

use core::marker::PhantomData;

use super::actions::{Actions, Merge, Recover};
use super::adapter::Adapted;
use super::entry_points::PushParser;
use super::places::Places;
use super::traced::Tracing;
use crate::error::{Error, Recovered};
use crate::location::Location;
use crate::token::{Classify, Item, Pause, Source, Takes, Token, TokenItem, item_error};

/// Actions whose tokens come with places of the user's type.
pub trait Locate: Actions {
    type Place: Clone + Default;

    fn places(&mut self) -> &mut Places<Self::Place, Self::Failure>;
}

type At<A> = Location<<A as Locate>::Place>;
type LocatedError<A> = Error<<A as Actions>::Failure, At<A>>;

struct LocatedTokens<I, Form>(I, PhantomData<fn() -> Form>);

impl<A: Locate, I, Form> Source<Adapted<A>> for LocatedTokens<I, Form>
where
    I: Iterator<Item: TokenItem<A::Token, A::Failure, Form, At<A>>>,
{
    #[inline]
    fn next(
        &mut self,
        host: &mut Adapted<A>,
        _: &mut impl Takes,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        let places = host.0.places();
        let Some(Item(token, location)) = self.0.next().map(TokenItem::split) else {
            return Ok(Token::end(places.end().end));
        };
        let span = location.map_or(places.end(), |location| places.add(location));
        match token {
            Ok(token) => {
                let (terminal, value) = host.classify(token);
                Ok(Token { terminal, span, value })
            }
            Err(fault) => Err(Pause::Failed(item_error::<Adapted<A>, A::Token>(fault, span))),
        }
    }
}

pub fn parse_located<A: Merge + Locate, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form, At<A>>>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Result<T, LocatedError<A>> {
    let mut source = LocatedTokens::<_, Form>(tokens.into_iter().fuse(), PhantomData);
    match tracing.parse(actions, start, &mut source) {
        (mut actions, Ok(())) => Ok(take(&mut actions)),
        (mut actions, Err(mut error)) => Err(actions.places().locate(&mut error)),
    }
}

pub fn parse_located_recovering<A: Merge + Recover + Locate, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form, At<A>>>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, LocatedError<A>> {
    let mut source = LocatedTokens::<_, Form>(tokens.into_iter().fuse(), PhantomData);
    let (mut actions, has_value, mut errors) =
        tracing.parse_recovering(actions, start, &mut source);
    let errors = errors.iter_mut().map(|error| actions.places().locate(error)).collect();
    Recovered { value: has_value.then(|| take(&mut actions)), errors }
}

impl<A: Merge + Locate> PushParser<A> {
    pub fn push_located(&mut self, token: A::Token, at: At<A>) -> Result<(), LocatedError<A>> {
        let span = self.places().add(at);
        self.push(token, span).map_err(|mut error| self.places().locate(&mut error))
    }

    pub fn finish_located<T>(
        mut self,
        take: impl FnOnce(&mut A) -> T,
    ) -> Result<T, LocatedError<A>> {
        self.0.finish().map_err(|mut error| self.places().locate(&mut error))?;
        Ok(take(&mut self.0.actions().0))
    }

    fn places(&mut self) -> &mut Places<A::Place, A::Failure> {
        self.0.actions().0.places()
    }
}
