//! The engine's traits, in terms of those of format 2.

use core::borrow::BorrowMut;
use core::marker::PhantomData;
use core::mem;
use core::ops::{Deref, DerefMut};

use super::actions::{self, Actions, Context, Forking, Hooks, Merge, Recover};
use super::lexing::Lexing;
use crate::engine::{self, Observe, Stop};
use crate::error::Error;
use crate::index::{Code, Mode, Nonterminal, Rule, Symbol, Terminal};
use crate::language::Language;
use crate::lexer::{self, Fault, Lexed, Reader, Scanned};
use crate::scanner::{LexerTables, Revision, Text};
use crate::span::Span;
use crate::span_stack::Spans;
use crate::tables::Tables;
use crate::token::{Classify, Host, Pause, Source, Takes, Token};

pub struct Adapted<A>(pub(super) A);

/// A [`Lexing`] that `B` owns or borrows.
pub(super) struct AdaptedLexer<B, L>(B, PhantomData<L>);

/// A [`Context`] as the engine holds it.
pub struct HeldContext<Failure>(Context<Failure>);

/// Stands for a language's tables, so that the compiler knows them wherever they are used.
#[derive(Clone, Copy)]
pub(super) struct TablesOf<K>(pub PhantomData<K>);

impl<K: Language> Deref for TablesOf<K> {
    type Target = Tables;

    #[inline(always)]
    fn deref(&self) -> &Tables {
        K::SYNTAX.tables
    }
}

impl<Failure> Default for HeldContext<Failure> {
    #[inline(always)]
    fn default() -> Self {
        Self(Context(engine::Context::default()))
    }
}

impl<Failure> Deref for HeldContext<Failure> {
    type Target = engine::Context<Failure>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0.0
    }
}

impl<Failure> DerefMut for HeldContext<Failure> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0.0
    }
}

impl<A: Actions> Host for Adapted<A> {
    type Value = A::Value;
    type Failure = A::Failure;

    #[inline(always)]
    fn begin(&mut self) -> Result<(), A::Failure> {
        self.0.hooks().begin()
    }

    #[inline(always)]
    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.0.hooks().allows(rule.index(), actions::Spans(spans))
    }

    fn windows(&self) -> &[(usize, usize)] {
        A::Hooks::WINDOWS
    }
}

impl<A: Actions> engine::Actions for Adapted<A> {
    type Tables = &'static Tables;
    type Context = HeldContext<A::Failure>;
    type ForkSlot = <A::Forking as Forking>::Slot;

    const SPANS: bool = A::SPANS;
    const REDUCES_SPANS: bool = true;
    const TAKES_SHORTCUTS: bool = true;
    const MAY_HAVE_GAPS: bool = A::TABLES.0.features.gaps;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        &A::TABLES.0
    }

    #[inline(always)]
    fn shift(&mut self, token: Token<A::Value>) {
        self.0.shift(token.value);
    }

    #[inline(always)]
    fn steers(left: Nonterminal) -> bool {
        A::steers(left.index())
    }

    #[inline(always)]
    fn reduce<R>(
        &mut self,
        rule: Rule,
        context: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<A::Failure>> {
        let reduced = self.0.reduce(
            rule.index(),
            &mut context.0,
            #[inline(always)]
            |length, left| goto(length, Nonterminal::new(left)),
        );
        reduced.map_err(|stop| stop.0)
    }

    fn fall_back(
        &mut self,
        token: &mut Token<A::Value>,
        other: Terminal,
    ) -> Result<(), A::Failure> {
        token.value = self.0.fall_back(other.index(), token.span, mem::take(&mut token.value))?;
        Ok(())
    }
}

impl<A: Recover> engine::Recover for Adapted<A> {
    const MAY_LOOK_AHEAD: bool = A::TABLES.0.features.lookahead_recovery;

    fn discard(&mut self, symbol: Symbol) {
        self.0.discard(symbol.index());
    }

    fn can_insert(&self, terminal: Terminal) -> bool {
        self.0.can_insert(terminal.index())
    }

    fn placeholder(&mut self, terminal: Terminal, span: Span) -> Result<A::Value, A::Failure> {
        self.0.placeholder(terminal.index(), span)
    }
}

impl<A: Merge> engine::Merge for Adapted<A> {
    type Saved = A::Saved;

    const MERGES: bool = A::TABLES.0.features.merges;

    fn save(&mut self, symbol: Symbol) -> Option<A::Saved> {
        self.0.save(symbol.index())
    }

    fn restore(&mut self, saved: A::Saved) {
        self.0.restore(saved);
    }

    fn duplicate(&mut self, saved: &A::Saved) -> Option<A::Saved> {
        self.0.duplicate(saved)
    }

    fn merge(&mut self, rule: Rule, first: Option<A::Saved>) {
        self.0.merge(rule.index(), first);
    }
}

impl<A> Observe for Adapted<A> {}

impl<A: Actions> Classify<A::Token> for Adapted<A> {
    #[inline(always)]
    fn classify(&mut self, token: A::Token) -> (Terminal, A::Value) {
        let (terminal, value) = self.0.classify(token);
        (Terminal::new(terminal), value)
    }

    fn unwrap(failure: A::Failure) -> Result<Error<A::Failure>, A::Failure> {
        A::unwrap(failure)
    }
}

impl<'input, A: Actions<Hooks: Lexing<'input>>> Source<Adapted<A>>
    for Reader<'input, <A::Hooks as Lexing<'input>>::Input>
{
    const HAS_TEXT: bool = !A::Hooks::TABLES.0.extensions.are_used;

    #[inline(always)]
    fn next(
        &mut self,
        host: &mut Adapted<A>,
        takes: &mut impl Takes,
    ) -> Result<Token<A::Value>, Pause<A::Failure>> {
        let mut lexer = AdaptedLexer::<_, A::Hooks>::new(host.0.hooks());
        self.read::<_, false>(&mut lexer, None, takes).map_err(Pause::Failed)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.line_and_column(offset)
    }

    fn revise(&mut self, _: &mut Adapted<A>, terminal: Terminal, revision: Revision) {
        self.revise(&A::Hooks::TABLES.0, terminal, revision);
    }

    fn text<'a>(&'a self, host: &'a mut Adapted<A>) -> Option<Text<'a>> {
        self.text(&A::Hooks::TABLES.0, Mode::new(host.0.hooks().mode().0))
    }
}

impl<B: BorrowMut<L>, L> AdaptedLexer<B, L> {
    #[inline(always)]
    pub fn new(lexer: B) -> Self {
        Self(lexer, PhantomData)
    }
}

impl<B: BorrowMut<L>, L: Hooks> Host for AdaptedLexer<B, L> {
    type Value = L::Value;
    type Failure = L::Failure;

    fn begin(&mut self) -> Result<(), L::Failure> {
        self.0.borrow_mut().begin()
    }

    fn allows(&mut self, rule: Rule, spans: Spans<'_>) -> bool {
        self.0.borrow_mut().allows(rule.index(), actions::Spans(spans))
    }

    fn windows(&self) -> &[(usize, usize)] {
        L::WINDOWS
    }
}

impl<'input, B: BorrowMut<L>, L: Lexing<'input>> lexer::Lexing<'input> for AdaptedLexer<B, L> {
    type Input = L::Input;

    const HAS_MORE: bool = L::HAS_MORE;
    const MAY_HAVE_EXTENSIONS: bool = L::TABLES.0.extensions.are_used;

    #[inline(always)]
    fn tables(&self) -> &LexerTables {
        &L::TABLES.0
    }

    #[inline(always)]
    fn mode(&self) -> (Mode, bool) {
        let (mode, is_pushed) = self.0.borrow().mode();
        (Mode::new(mode), is_pushed)
    }

    #[inline(always)]
    fn scan<const SKIPS: bool>(&self, bytes: &[u8], position: usize) -> Scanned {
        self.0.borrow().scan::<SKIPS>(bytes, position).0
    }

    #[inline(always)]
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: Code,
        input: &'input L::Input,
        span: &mut Span,
    ) -> Result<Lexed<L::Value>, Fault<L::Failure>> {
        match self.0.borrow_mut().act::<ALL_VALUES>(code.index(), input, span) {
            Ok(lexed) => Ok(lexed.0),
            Err(fault) => Err(fault.0),
        }
    }
}
