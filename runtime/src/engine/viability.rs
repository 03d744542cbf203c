//! Whether a token can come next. The answers are exact, whatever the kind of tables.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::actions::Actions;
use super::slot::ForkSlot;
use super::stack::Position;
use crate::glr::{Environment, Stacks};
use crate::index::{State, Terminal};
use crate::lazy::Lazy;
use crate::tables::probe::{self, Probe, Verdict, View};
use crate::tables::{Moves, Tables};
use crate::token::Takes;

/// The stack as the loop has it, in registers.
pub(super) struct LoopStack<'a, A> {
    tables: &'a Tables,
    moves: &'a Moves,
    slots: &'a [State],
    now: Position,
    scratch: &'a mut Lazy<Probe>,
    actions: PhantomData<A>,
}

impl<'a, A: Actions> LoopStack<'a, A> {
    #[inline(always)]
    pub fn new(
        tables: &'a Tables,
        moves: &'a Moves,
        slots: &'a [State],
        now: Position,
        scratch: &'a mut Lazy<Probe>,
    ) -> Self {
        Self { tables, moves, slots, now, scratch, actions: PhantomData }
    }

    #[inline(always)]
    fn view(&self) -> View<'a> {
        View { beneath: &self.slots[..self.now.depth], top: self.now.top }
    }

    /// Whether it takes a token, as far as that can be told without a probe's memory.
    #[inline(always)]
    pub fn is_sure_of(&self, terminal: Terminal) -> bool {
        let cell = self.moves.actions.get(self.now.top.index(), self.moves.column(terminal));
        self.tables.as_shift(cell).is_some()
            || probe::leads_to_shift(self.tables, self.moves, self.view(), terminal, cell)
    }
}

impl<A: Actions> Takes for LoopStack<'_, A> {
    #[inline(always)]
    fn takes(&mut self, terminal: Terminal) -> bool {
        self.is_sure_of(terminal)
            || stack_reads::<A>(self.tables, self.view(), terminal, self.scratch)
    }

    #[inline(always)]
    fn lend<T>(&mut self, ask: impl FnOnce(&mut dyn FnMut(Terminal) -> bool) -> T) -> T {
        let (tables, stack, scratch) = (self.tables, self.view(), &mut *self.scratch);
        ask(&mut move |terminal| stack_reads::<A>(tables, stack, terminal, scratch))
    }
}

/// Whether a stack can take `terminal`, by some choice in each conflict.
pub(super) fn stack_takes<A: Actions>(
    tables: &Tables,
    stack: View<'_>,
    terminal: Terminal,
    scratch: &mut Probe,
) -> bool {
    match scratch.verdict(tables, stack, terminal) {
        Verdict::Conflict(_) if A::ForkSlot::EXISTS => {
            let mut stacks = Stacks::default();
            stacks.reset(stack);
            let mut environment = Environment { tables, real: stack, predicates: None };
            stacks.can_take(&mut environment, terminal).unwrap_or(true)
        }
        verdict => verdict != Verdict::Rejected,
    }
}

pub(super) fn expected_on<A: Actions>(tables: &Tables, stack: View<'_>) -> Vec<Terminal> {
    let mut scratch = Probe::default();
    probe::expected(tables, &mut |terminal| stack_takes::<A>(tables, stack, terminal, &mut scratch))
}

/// Like [`stack_takes`], for a token that may also be read as one of its stand-ins.
#[cold]
#[inline(never)]
pub(super) fn stack_reads<A: Actions>(
    tables: &Tables,
    stack: View<'_>,
    terminal: Terminal,
    scratch: &mut Lazy<Probe>,
) -> bool {
    tables.readings(terminal).any(|it| stack_takes::<A>(tables, stack, it, scratch.force()))
}
