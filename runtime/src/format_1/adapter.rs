//! The engine's traits, in terms of those of format 1.

use core::borrow::BorrowMut;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use super::lexing::{Fault, HasLexer, Lexed, Lexing, Match};
use super::semantics::{Context, ForkSlot, Semantics, Stop, Token, Tokens};
use super::table_types::Tables;
use crate::engine::{self, Actions, Merge, Observe, Recover};
use crate::index::{Code, Mode, Nonterminal, Rule, Symbol, Terminal};
use crate::lexer::{self, Reader, Scanned};
use crate::scanner;
use crate::span::Span;
use crate::span_stack::Spans;
use crate::tables;
use crate::token::{self, Classify, Host, Pause, Source, Takes};

/// Makes a [`Semantics`], its [`Context`] or its [`Tables`] what the engine wants.
#[derive(Clone, Copy)]
pub(super) struct Adapted<T>(pub T);

/// Holds a [`Context`] for the engine.
pub(super) struct HeldContext<Failure>(Context<Failure>);

/// Makes a [`Lexing`], which `B` owns or borrows, what the reader wants.
pub(super) struct AdaptedLexer<'input, B, L>(B, PhantomData<(L, &'input ())>);

impl<T: Deref<Target = Tables>> Deref for Adapted<T> {
    type Target = tables::Tables;

    #[inline(always)]
    fn deref(&self) -> &tables::Tables {
        self.0.adapted()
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

impl<Value> Token<Value> {
    #[inline(always)]
    pub(super) fn new(token::Token { terminal, span, value }: token::Token<Value>) -> Self {
        Self { terminal: terminal.index(), span, value }
    }

    #[inline(always)]
    pub(super) fn adapted(self) -> token::Token<Value> {
        token::Token { terminal: Terminal::new(self.terminal), span: self.span, value: self.value }
    }
}

impl<S: Semantics> Host for Adapted<S> {
    type Value = S::Value;
    type Failure = S::Failure;

    #[inline(always)]
    fn begin(&mut self) -> Result<(), S::Failure> {
        self.0.begin()
    }

    #[inline(always)]
    fn allows(&mut self, rule: Rule, _: Spans<'_>) -> bool {
        self.0.allows(rule.index())
    }
}

impl<S: Semantics> Actions for Adapted<S> {
    type Tables = Adapted<S::Tables>;
    type Context = HeldContext<S::Failure>;
    type ForkSlot = <S::ForkSlot as ForkSlot>::Adapted;

    const SPANS: bool = S::SPANS;
    const TAKES_SHORTCUTS: bool = S::TAKES_SHORTCUTS;

    #[inline(always)]
    fn tables(&self) -> Self::Tables {
        Adapted(self.0.tables())
    }

    #[inline(always)]
    fn shift(&mut self, token: token::Token<S::Value>) {
        self.0.shift(Token::new(token));
    }

    #[inline(always)]
    fn steers(_: Nonterminal) -> bool {
        S::STEERS
    }

    #[inline(always)]
    fn reduce<R>(
        &mut self,
        rule: Rule,
        context: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, engine::Stop<S::Failure>> {
        let reduced = self.0.reduce(
            rule.index(),
            &mut context.0,
            #[inline(always)]
            |length, left| goto(length, Nonterminal::new(left)),
        );
        reduced.map_err(|stop| match stop {
            Stop::Failed(failure) => engine::Stop::Failed(failure.into()),
            Stop::Raised => engine::Stop::Raised,
            Stop::Aborted => engine::Stop::Aborted,
            Stop::Accepted => engine::Stop::Accepted,
        })
    }

    fn fall_back(
        &mut self,
        keyword: &mut token::Token<S::Value>,
        _: Terminal,
    ) -> Result<(), S::Failure> {
        let mut token = Token::new(core::mem::replace(keyword, token::Token::end(0)));
        let outcome = self.0.fall_back(&mut token);
        *keyword = token.adapted();
        outcome
    }
}

impl<S: Semantics> Recover for Adapted<S> {
    const MAY_LOOK_AHEAD: bool = false;

    fn discard(&mut self, symbol: Symbol) {
        self.0.discard(symbol.index());
    }

    fn can_insert(&self, terminal: Terminal) -> bool {
        self.0.can_insert(terminal.index())
    }

    fn placeholder(&mut self, terminal: Terminal, span: Span) -> Result<S::Value, S::Failure> {
        self.0.placeholder(terminal.index(), span)
    }
}

impl<S: Semantics> Merge for Adapted<S> {
    type Saved = S::Saved;

    const MERGES: bool = true;

    fn save(&mut self, symbol: Symbol) -> Option<S::Saved> {
        self.0.save(symbol.index())
    }

    fn restore(&mut self, saved: S::Saved) {
        self.0.restore(saved);
    }

    fn duplicate(&mut self, saved: &S::Saved) -> Option<S::Saved> {
        self.0.duplicate(saved)
    }

    fn merge(&mut self, rule: Rule, first: Option<S::Saved>) {
        self.0.merge(rule.index(), first);
    }
}

impl<S> Observe for Adapted<S> {}

impl<T, S: Tokens<T>> Classify<T> for Adapted<S> {
    #[inline(always)]
    fn classify(&mut self, token: T) -> (Terminal, S::Value) {
        let (terminal, value) = S::classify(token);
        (Terminal::new(terminal), value)
    }
}

impl<'input, S: HasLexer<'input>> Source<Adapted<S>>
    for Reader<'input, <S::Lexer as Lexing<'input>>::Input>
{
    #[inline(always)]
    fn next(
        &mut self,
        host: &mut Adapted<S>,
        _: &mut impl Takes,
    ) -> Result<token::Token<S::Value>, Pause<S::Failure>> {
        let mut lexer = AdaptedLexer::<_, S::Lexer>::new(host.0.lexer().0);
        self.read::<_, false>(&mut lexer, None, &mut |_| true).map_err(Pause::Failed)
    }

    fn locate(&mut self, offset: usize) -> Option<(usize, usize)> {
        self.line_and_column(offset)
    }
}

impl<B: BorrowMut<L>, L> AdaptedLexer<'_, B, L> {
    #[inline(always)]
    pub fn new(lexer: B) -> Self {
        Self(lexer, PhantomData)
    }
}

impl<'input, B: BorrowMut<L>, L: Lexing<'input>> Host for AdaptedLexer<'input, B, L> {
    type Value = L::Value;
    type Failure = L::Failure;

    fn begin(&mut self) -> Result<(), L::Failure> {
        self.0.borrow_mut().begin()
    }

    fn allows(&mut self, rule: Rule, _: Spans<'_>) -> bool {
        self.0.borrow_mut().allows(rule.index())
    }
}

impl<'input, B: BorrowMut<L>, L: Lexing<'input>> lexer::Lexing<'input>
    for AdaptedLexer<'input, B, L>
{
    type Input = L::Input;

    const HAS_MORE: bool = L::HAS_MORE;

    #[inline(always)]
    fn tables(&self) -> &scanner::LexerTables {
        &self.0.borrow().tables().into().adapted
    }

    #[inline(always)]
    fn mode(&self) -> (Mode, bool) {
        let (mode, is_pushed) = self.0.borrow().mode();
        (Mode::new(mode), is_pushed)
    }

    #[inline(always)]
    fn scan<const SKIPS: bool>(&self, bytes: &[u8], position: usize) -> Scanned {
        if !SKIPS {
            return Scanned::Undecided(position);
        }
        let Match { code, start, end } = self.0.borrow().scan(bytes, position);
        match code {
            Match::UNDECIDED => Scanned::Undecided(start),
            _ => Scanned::Match(scanner::Match { code: Code::new(code), start, end }),
        }
    }

    #[inline(always)]
    fn act<const ALL_VALUES: bool>(
        &mut self,
        code: Code,
        input: &'input L::Input,
        span: &mut Span,
    ) -> Result<lexer::Lexed<L::Value>, lexer::Fault<L::Failure>> {
        match self.0.borrow_mut().act::<ALL_VALUES>(code.index(), input, span) {
            Ok(Lexed::Token(terminal, value)) => {
                Ok(lexer::Lexed::Token(Terminal::new(terminal), value))
            }
            Ok(Lexed::Skip) => Ok(lexer::Lexed::Skip),
            Ok(Lexed::More) => Ok(lexer::Lexed::More),
            Err(Fault::Failed(failure)) => Err(lexer::Fault::Failed(failure)),
            Err(Fault::NothingToPop) => Err(lexer::Fault::NothingToPop),
        }
    }
}
