//! Tries tokens on a stack without touching it, and without running actions.

use alloc::vec::Vec;

use crate::tables::{Action, END, Tables};

/// The states of a parser: those beneath the top, and the top.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'a> {
    pub beneath: &'a [u32],
    pub top: usize,
}

/// A stack that shares its lower part with the real one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    top: usize,
    /// How many states of the real stack are still part of this one.
    shared: usize,
    own: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Rejected,
    /// The probe has stopped before [`Action::Conflict`] with this index.
    Conflict(usize),
}

impl Probe {
    #[inline]
    pub fn new(stack: View<'_>) -> Self {
        Self { top: stack.top, shared: stack.beneath.len(), own: Vec::new() }
    }

    /// Like `new`, but keeps the allocation.
    #[inline]
    pub fn reset(&mut self, stack: View<'_>) {
        (self.top, self.shared) = (stack.top, stack.beneath.len());
        self.own.clear();
    }

    pub fn top(&self) -> usize {
        self.top
    }

    /// What a copy costs.
    pub fn size(&self) -> usize {
        1 + self.own.len()
    }

    /// Parses up to the shift of `terminal`. `approve` sees each reduction, and may refuse it.
    #[inline]
    pub fn feed(
        &mut self,
        tables: &Tables,
        real: &[u32],
        terminal: usize,
        approve: impl FnMut(usize) -> bool,
    ) -> Verdict {
        self.take(tables, real, terminal, tables.action(self.top, terminal), false, approve)
    }

    /// Like `feed`, beginning with `action`. With `as_yacc` it takes yacc's choice in a conflict.
    pub fn take(
        &mut self,
        tables: &Tables,
        real: &[u32],
        terminal: usize,
        mut action: Action,
        as_yacc: bool,
        mut approve: impl FnMut(usize) -> bool,
    ) -> Verdict {
        let mut guard = LoopGuard::new();
        loop {
            match action {
                Action::Shift(target) => {
                    self.own.push(self.top as u32);
                    self.top = target;
                    return Verdict::Shifted;
                }
                Action::Reduce(rule) => {
                    if guard.trips(tables, self.shared + self.own.len()) || !approve(rule) {
                        return Verdict::Rejected;
                    }
                    self.reduce(tables, real, rule);
                }
                Action::Accept => return Verdict::Accepted,
                Action::Error => return Verdict::Rejected,
                Action::Conflict(index) if !as_yacc => return Verdict::Conflict(index),
                Action::Conflict(_) => {
                    action = tables.first_action(self.top, terminal);
                    continue;
                }
            }
            action = tables.action(self.top, terminal);
        }
    }

    #[inline]
    fn reduce(&mut self, tables: &Tables, real: &[u32], rule: usize) {
        match tables.rule_lengths.get(rule).checked_sub(1) {
            None => self.own.push(self.top as u32),
            Some(popped) => {
                self.shared -= popped.saturating_sub(self.own.len());
                self.own.truncate(self.own.len().saturating_sub(popped));
            }
        }
        let uncovered = self.own.last().copied().unwrap_or_else(|| real[self.shared - 1]);
        self.top = tables.goto(uncovered as usize, rule);
    }
}

/// What a stack does with `terminal`, up to its shift or the first conflict.
pub(crate) fn verdict(
    tables: &Tables,
    stack: View<'_>,
    terminal: usize,
    scratch: &mut Probe,
) -> Verdict {
    scratch.reset(stack);
    scratch.feed(tables, stack.beneath, terminal, |_| true)
}

/// The terminals that `can_take` approves, or for whose `%fallback` it does.
pub(crate) fn expected(tables: &Tables, can_take: &mut dyn FnMut(usize) -> bool) -> Vec<usize> {
    let mut is_expected = |terminal: usize| {
        can_take(terminal)
            || terminal != END && tables.fallback(terminal).is_some_and(&mut *can_take)
    };
    tables.input_terminals().filter(|&terminal| is_expected(terminal)).collect()
}

/// Notices a run of reductions on one lookahead that will never end. Yacc's choices make such
/// runs of a cycle in the grammar, and of hidden left recursion.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopGuard {
    lowest: usize,
    steps_since_lowest: usize,
}

impl LoopGuard {
    #[inline]
    pub fn new() -> Self {
        Self { lowest: usize::MAX, steps_since_lowest: 0 }
    }

    #[inline]
    pub fn trips(&mut self, tables: &Tables, depth: usize) -> bool {
        if depth < self.lowest {
            *self = Self { lowest: depth, steps_since_lowest: 0 };
        }
        self.steps_since_lowest += 1;
        // Among more new states than there are states, one has led to itself.
        depth - self.lowest > tables.state_count
            || tables.features.cycles
                && self.steps_since_lowest > 16 * (tables.state_count + tables.rule_count)
    }
}
