//! Tries tokens on a stack without touching it, and without running actions.
//!
//! A probe is a stack that shares its lower part with the real one, so it costs nothing to start:
//!
//! ```text
//! real:   0  4  7  2  9
//! probe:  0  4 ─┐            `shared` is 2
//!               └ 5  8       `own`, and then `top`
//! ```

use alloc::vec::Vec;

use super::parser::{Action, Moves, Tables};
use crate::index::{Rule, State, Terminal};

/// The states of a parser: those beneath the top, and the top.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'a> {
    pub beneath: &'a [State],
    pub top: State,
}

impl View<'_> {
    /// The stack after `count` pops.
    #[inline(always)]
    pub fn without(self, count: usize) -> Self {
        if count == 0 {
            return self;
        }
        let depth = self.beneath.len() - count;
        Self { beneath: &self.beneath[..depth], top: self.beneath[depth] }
    }

    /// The state that the symbol with this index has led to.
    pub fn state_after(self, symbol: usize) -> State {
        self.beneath.get(symbol + 1).copied().unwrap_or(self.top)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    top: State,
    /// How many states of the real stack are still part of this one.
    shared: usize,
    own: Vec<State>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Rejected,
    /// The probe has stopped before [`Action::Conflict`] with this index.
    Conflict(usize),
}

/// A step that a probe is about to take.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Shift(State),
    Reduce(Rule),
}

impl Probe {
    #[inline]
    pub fn new(stack: View<'_>) -> Self {
        Self { top: stack.top, shared: stack.beneath.len(), own: Vec::new() }
    }

    /// Like `new`, but keeps the allocation.
    #[inline]
    pub fn reset(&mut self, stack: View<'_>) {
        self.top = stack.top;
        self.shared = stack.beneath.len();
        self.own.clear();
    }

    pub fn top(&self) -> State {
        self.top
    }

    /// The number of symbols on it.
    pub fn depth(&self) -> usize {
        self.shared + self.own.len()
    }

    /// What a copy costs.
    pub fn size(&self) -> usize {
        1 + self.own.len()
    }

    /// What `stack` does with `terminal`. The probe only lends its memory.
    #[inline]
    pub fn verdict(&mut self, tables: &Tables, stack: View<'_>, terminal: Terminal) -> Verdict {
        self.reset(stack);
        self.feed(tables, stack.beneath, terminal, tables.action(stack.top, terminal), |_| true)
    }

    /// Takes `action`, and goes on up to the shift of `terminal` or to a conflict. `approve` sees
    /// each move, and may refuse it.
    pub fn feed(
        &mut self,
        tables: &Tables,
        real: &[State],
        terminal: Terminal,
        action: Action,
        approve: impl FnMut(Move) -> bool,
    ) -> Verdict {
        let repeats = terminal == Terminal::END && tables.features.end_rules;
        self.run(tables, real, action, repeats, |state| tables.action(state, terminal), approve)
    }

    /// Like `feed`, but makes yacc's choice in each conflict. It takes the end as often as it can.
    pub fn feed_as_yacc(
        &mut self,
        tables: &Tables,
        real: &[State],
        terminal: Terminal,
        approve: impl FnMut(Move) -> bool,
    ) -> Verdict {
        let action_in = |state| tables.yacc_action(state, terminal);
        self.run(tables, real, action_in(self.top), terminal == Terminal::END, action_in, approve)
    }

    /// With `repeats`, the token comes again after its shift.
    #[inline]
    fn run(
        &mut self,
        tables: &Tables,
        real: &[State],
        mut action: Action,
        repeats: bool,
        action_in: impl Fn(State) -> Action,
        mut approve: impl FnMut(Move) -> bool,
    ) -> Verdict {
        let mut guard = LoopGuard::new();
        loop {
            let next = match action {
                Action::Shift(state) => Move::Shift(state),
                Action::Reduce(rule) => Move::Reduce(rule),
                Action::Accept => return Verdict::Accepted,
                Action::Error => return Verdict::Rejected,
                Action::Conflict(conflict) => return Verdict::Conflict(conflict),
            };
            let is_last = matches!(next, Move::Shift(_)) && !repeats;
            if !is_last && guard.trips(tables, self.depth()) {
                return Verdict::Rejected;
            }
            if !approve(next) {
                return Verdict::Rejected;
            }
            match next {
                Move::Shift(state) => self.push(state),
                Move::Reduce(rule) => self.reduce(tables, real, rule),
            }
            if is_last {
                return Verdict::Shifted;
            }
            action = action_in(self.top);
        }
    }

    #[inline]
    fn push(&mut self, state: State) {
        self.own.push(self.top);
        self.top = state;
    }

    #[inline]
    pub fn reduce(&mut self, tables: &Tables, real: &[State], rule: Rule) {
        match tables.length(rule) {
            0 => self.own.push(self.top),
            length => {
                let beneath_top = length - 1;
                self.shared -= beneath_top.saturating_sub(self.own.len());
                self.own.truncate(self.own.len().saturating_sub(beneath_top));
            }
        }
        let uncovered = self.own.last().copied().unwrap_or_else(|| real[self.shared - 1]);
        self.top = tables.moves.goto(uncovered, tables.left(rule));
    }
}

/// The usual case of [`Probe::verdict`], in registers: whether reductions lead to a shift. `cell` is
/// what the top state does on `terminal`. It says no where it cannot tell.
#[inline(always)]
pub(crate) fn leads_to_shift(
    tables: &Tables,
    moves: &Moves,
    View { beneath, mut top }: View<'_>,
    terminal: Terminal,
    mut cell: usize,
) -> bool {
    if tables.features.loops {
        return false;
    }
    // The index of the state beneath the top, and the one state that an empty rule may have pushed.
    let mut index = beneath.len().wrapping_sub(1);
    let (mut own_index, mut own) = (usize::MAX, top);
    while let Some(rule) = tables.as_reduction(cell) {
        let (left, length) = (tables.left(rule), tables.length(rule));
        if tables
            .sure_followers
            .get_or_zero(left.index() * tables.terminal_count + terminal.index())
            != 0
        {
            return true;
        }
        index = index.wrapping_add(1).wrapping_sub(length);
        if length == 0 {
            if own_index < index {
                return false;
            }
            (own_index, own) = (index, top);
        }
        let uncovered = if index == own_index { own } else { beneath[index] };
        top = moves.goto(uncovered, left);
        cell = match tables.only_reduction(top) {
            Some(rule) => tables.reduction_cell(rule),
            None => moves.actions.get(top.index(), moves.column(terminal)),
        };
    }
    tables.as_shift(cell).is_some()
}

/// The terminals that `can_take` approves, or for whose `%fallback` it does.
pub(crate) fn expected(
    tables: &Tables,
    can_take: &mut dyn FnMut(Terminal) -> bool,
) -> Vec<Terminal> {
    let mut expected = Vec::new();
    for terminal in tables.input_terminals() {
        if can_take(terminal) || tables.fallback(terminal).is_some_and(&mut *can_take) {
            expected.push(terminal);
        }
    }
    expected
}

/// Notices a run of steps without new input that will never end. Yacc's choices make such runs of
/// a cycle in the grammar, of hidden left recursion, and of a list whose element can be the end.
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

    /// Counts a step that is taken with `depth` states beneath the top.
    #[inline]
    pub fn trips(&mut self, tables: &Tables, depth: usize) -> bool {
        if depth < self.lowest {
            *self = Self { lowest: depth, steps_since_lowest: 0 };
        }
        self.steps_since_lowest += 1;
        // Among more new states than there are states, one has led to itself.
        let grows_for_ever = depth - self.lowest > tables.row_count;
        let patience = 16 * (tables.row_count + tables.rule_count);
        grows_for_ever || tables.features.cycles && self.steps_since_lowest > patience
    }
}
