//! What the functions that fill in a trace call. They mirror those of `entry_points`.

use alloc::vec::Vec;

use super::actions::{Merge, Recover};
use super::adapter::Adapted;
use super::entry_points::Text;
use super::lexing::Lexing;
use super::table_builders::Legend;
use crate::engine::Engine;
use crate::error::{Error, Recovered};
use crate::lexer::Reader;
use crate::token::{Iterated, Source, TokenItem};
use crate::trace::{Trace, Tracer};

/// A trace with its legend, or `()` for none. Either way the actions come back, also after an error.
pub trait Tracing {
    fn parse<A: Merge>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, Result<(), Error<A::Failure>>);

    fn parse_recovering<A: Merge + Recover>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, bool, Vec<Error<A::Failure>>);
}

impl Tracing for () {
    fn parse<A: Merge>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, Result<(), Error<A::Failure>>) {
        let (adapted, outcome) = Engine::run(Adapted(actions), start, source);
        (adapted.0, outcome)
    }

    fn parse_recovering<A: Merge + Recover>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, bool, Vec<Error<A::Failure>>) {
        let (adapted, has_value, errors) = Engine::run_recovering(Adapted(actions), start, source);
        (adapted.0, has_value, errors)
    }
}

impl Tracing for (&mut Trace, &Legend) {
    fn parse<A: Merge>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, Result<(), Error<A::Failure>>) {
        let tracer = Tracer { trace: self.0, legend: &self.1.0 };
        let (adapted, outcome) = tracer.parse(Adapted(actions), start, source);
        (adapted.0, outcome)
    }

    fn parse_recovering<A: Merge + Recover>(
        self,
        actions: A,
        start: usize,
        source: &mut impl Source<Adapted<A>>,
    ) -> (A, bool, Vec<Error<A::Failure>>) {
        let tracer = Tracer { trace: self.0, legend: &self.1.0 };
        let (adapted, has_value, errors) = tracer.parse_recovering(Adapted(actions), start, source);
        (adapted.0, has_value, errors)
    }
}

pub fn parse_traced<'input, A: Merge<Hooks: Lexing<'input>>, T>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Result<T, Error<A::Failure>> {
    let mut reader = Reader::new(input, &A::Hooks::TABLES.0);
    let (mut actions, outcome) = tracing.parse(actions, start, &mut reader);
    outcome.map(|()| take(&mut actions))
}

pub fn parse_recovering_traced<'input, A: Merge<Hooks: Lexing<'input>> + Recover, T>(
    actions: A,
    start: usize,
    input: Text<'input, A>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, Error<A::Failure>> {
    let mut reader = Reader::new(input, &A::Hooks::TABLES.0);
    let (mut actions, has_value, errors) = tracing.parse_recovering(actions, start, &mut reader);
    Recovered { value: has_value.then(|| take(&mut actions)), errors }
}

pub fn parse_tokens_traced<A: Merge, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form>>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Result<T, Error<A::Failure>> {
    let mut source = Iterated::<_, A::Token, Form>::new(tokens.into_iter().fuse());
    let (mut actions, outcome) = tracing.parse(actions, start, &mut source);
    outcome.map(|()| take(&mut actions))
}

pub fn parse_tokens_recovering_traced<A: Merge + Recover, T, Form>(
    actions: A,
    start: usize,
    tokens: impl IntoIterator<Item: TokenItem<A::Token, A::Failure, Form>>,
    tracing: impl Tracing,
    take: impl FnOnce(&mut A) -> T,
) -> Recovered<T, Error<A::Failure>> {
    let mut source = Iterated::<_, A::Token, Form>::new(tokens.into_iter().fuse());
    let (mut actions, has_value, errors) = tracing.parse_recovering(actions, start, &mut source);
    Recovered { value: has_value.then(|| take(&mut actions)), errors }
}
