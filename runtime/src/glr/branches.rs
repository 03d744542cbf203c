//! A few plain stacks, which is all that most forks need.
//!
//! Each is an ordinary LR parser. They share what lies beneath the place where they have split, so
//! together they are a tree, and a split copies nothing:
//!
//! ```text
//! real stack   0  4  7 ─┬─ 2  9  5      choices: 0
//!                       └─ 8  9  5      choices: 1
//! ```
//!
//! A stack records only its choice in each conflict. The steps of the one that survives are worked
//! out from those afterwards. Two stacks that reduce to one symbol in one place have become one, and
//! the better reading goes on. For all that is harder they give up, and the graph starts over.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::plan::Step;
use crate::arena::{Arena, Id};
use crate::index::{Rule, State, Terminal};
use crate::tables::probe::View;
use crate::tables::{Action, Tables};

/// With more stacks, or more places in one round where they could meet, the graph is cheaper.
const MOST_STACKS: usize = 8;
const MOST_ARRIVALS: usize = 64;

/// How a round has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Survivors {
    Several,
    One,
    OneAccepts,
    /// Only the graph can tell what happens.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
struct Stack {
    top: State,
    /// A count of states: those of the real stack, and after them those in `pushed`. The last of
    /// them lies beneath the top.
    beneath: u32,
    /// The count with the top too, if a split has pushed that for all its stacks.
    with_top: Option<NonZeroU32>,
    last_choice: Option<Id<Choice>>,
}

impl Stack {
    #[inline]
    fn new(real: View<'_>) -> Self {
        let beneath = real.beneath.len() as u32;
        Self { top: real.top, beneath, with_top: None, last_choice: None }
    }
}

#[derive(Clone, Copy, Debug)]
struct Pushed {
    state: State,
    beneath: u32,
}

#[derive(Clone, Copy, Debug)]
struct Choice {
    /// The index of the action in the tables' conflicts.
    index: u32,
    previous: Option<Id<Choice>>,
}

/// A reduction of this round, down to a state that several stacks have.
#[derive(Clone, Copy, Debug)]
struct Arrival {
    stack: Stack,
    rule: Rule,
}

/// Whether the first stack is still the one that yacc would have had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Yacc {
    #[default]
    Leads,
    /// It leads, and other readings have been dropped without a look at which is preferred.
    LeadsAlone,
    Dead,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Branches {
    stacks: Vec<Stack>,
    pushed: Vec<Pushed>,
    choices: Arena<Choice>,
    /// The states up to this count may be in several stacks.
    shared: u32,
    /// The least count of real states that has been beneath a top.
    lowest: u32,
    yacc: Yacc,

    /// The stacks that have split off in this round, with their next actions.
    pending: Vec<(Stack, Action)>,
    arrivals: Vec<Arrival>,
    /// A later reading has replaced an earlier one in this round.
    has_replaced: bool,
}

impl Branches {
    /// Whether they can run these tables at all.
    #[inline(always)]
    pub fn suit(tables: &Tables) -> bool {
        !(tables.features.loops || tables.features.end_rules || tables.features.predicates)
    }

    #[inline]
    pub fn reset(&mut self, real: View<'_>) {
        let depth = real.beneath.len() as u32;
        self.stacks.clear();
        self.stacks.push(Stack::new(real));
        self.pushed.clear();
        self.choices.clear();
        (self.shared, self.lowest, self.yacc) = (depth, depth + 1, Yacc::Leads);
    }

    /// How many states of the real stack, beneath its top, all so far has depended on.
    #[inline]
    pub fn reach(&self, real: View<'_>) -> usize {
        real.beneath.len() + 1 - self.lowest as usize
    }

    /// Takes each stack up to its shift of `terminal`.
    #[inline(always)]
    pub fn feed(&mut self, tables: &Tables, real: &[State], terminal: Terminal) -> Survivors {
        self.try_feed(tables, real, terminal).unwrap_or(Survivors::Unknown)
    }

    #[inline(always)]
    fn try_feed(
        &mut self,
        tables: &Tables,
        real: &[State],
        terminal: Terminal,
    ) -> Option<Survivors> {
        self.pending.clear();
        self.arrivals.clear();
        self.has_replaced = false;
        let (count, mut next, mut kept) = (self.stacks.len(), 0, 0);
        loop {
            let (stack, action) = if next < count {
                next += 1;
                (self.stacks[next - 1], tables.action(self.stacks[next - 1].top, terminal))
            } else if let Some(split) = self.pending.pop() {
                split
            } else {
                break;
            };
            match self.advance(tables, real, terminal, stack, action)? {
                Some(stack) if kept < count => self.stacks[kept] = stack,
                Some(stack) => self.stacks.push(stack),
                None if next == 1 && kept == 0 && self.yacc != Yacc::Dead => {
                    self.lose_yacc()?;
                    continue;
                }
                None => continue,
            }
            kept += 1;
        }
        self.stacks.truncate(kept);
        match kept {
            1 if terminal == Terminal::END => Some(Survivors::OneAccepts),
            1 => Some(Survivors::One),
            2..=MOST_STACKS if terminal != Terminal::END => {
                (self.pushed.len() <= tables.max_fork_steps / 4).then_some(Survivors::Several)
            }
            _ => None,
        }
    }

    #[inline]
    fn lose_yacc(&mut self) -> Option<()> {
        let is_exact = self.yacc == Yacc::Leads;
        self.yacc = Yacc::Dead;
        is_exact.then_some(())
    }

    /// Gives the stack after its shift, unless it dies or joins another. `None` gives up.
    #[inline(always)]
    fn advance(
        &mut self,
        tables: &Tables,
        real: &[State],
        terminal: Terminal,
        mut stack: Stack,
        mut action: Action,
    ) -> Option<Option<Stack>> {
        loop {
            action = match action {
                Action::Shift(_) if terminal == Terminal::END => return None,
                Action::Shift(state) => {
                    self.push(real, &mut stack, state);
                    return Some(Some(stack));
                }
                Action::Reduce(rule) => {
                    self.reduce(tables, real, &mut stack, rule);
                    if stack.beneath <= self.shared && !self.arrive(tables, stack, rule)? {
                        return Some(None);
                    }
                    tables.action(stack.top, terminal)
                }
                Action::Conflict(conflict) => self.split(tables, real, &mut stack, conflict)?,
                Action::Accept => return Some(Some(stack)),
                Action::Error => return Some(None),
            };
        }
    }

    #[inline(always)]
    fn push(&mut self, real: &[State], stack: &mut Stack, state: State) {
        stack.beneath = match stack.with_top.take() {
            Some(count) => count.get(),
            None => self.push_top(real, stack),
        };
        stack.top = state;
    }

    #[inline(always)]
    fn push_top(&mut self, real: &[State], stack: &Stack) -> u32 {
        self.pushed.push(Pushed { state: stack.top, beneath: stack.beneath });
        (real.len() + self.pushed.len()) as u32
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, real: &[State], stack: &mut Stack, rule: Rule) {
        let mut length = tables.length(rule);
        if length == 0 {
            self.push(real, stack, stack.top);
        }
        stack.with_top = None;
        let uncovered = loop {
            let Some(index) = (stack.beneath as usize).checked_sub(real.len() + 1) else {
                stack.beneath -= length as u32 - 1;
                self.lowest = self.lowest.min(stack.beneath);
                break real[stack.beneath as usize - 1];
            };
            let Pushed { state, beneath } = self.pushed[index];
            if length <= 1 {
                break state;
            }
            (stack.beneath, length) = (beneath, length - 1);
        };
        stack.top = tables.moves.goto(uncovered, tables.left(rule));
    }

    /// The stack goes on with yacc's choice, which this returns, and a new one with each other.
    fn split(
        &mut self,
        tables: &Tables,
        real: &[State],
        stack: &mut Stack,
        conflict: usize,
    ) -> Option<Action> {
        self.shared = self.push_top(real, stack);
        stack.with_top = NonZeroU32::new(self.shared);
        let (previous, mut first) = (stack.last_choice, Action::Error);
        for (index, action) in (conflict..).zip(tables.choices(conflict)) {
            let last_choice = Some(self.choices.push(Choice { index: index as u32, previous }));
            if index == conflict {
                (stack.last_choice, first) = (last_choice, action);
            } else {
                self.pending.push((Stack { last_choice, ..*stack }, action));
            }
        }
        (self.pending.len() <= MOST_STACKS && self.choices.len() <= tables.max_fork_steps / 4)
            .then_some(first)
    }

    /// Returns whether the stack is the first to have come here.
    fn arrive(&mut self, tables: &Tables, stack: Stack, rule: Rule) -> Option<bool> {
        let is_same =
            |it: &&mut Arrival| (it.stack.top, it.stack.beneath) == (stack.top, stack.beneath);
        let Some(earlier) = self.arrivals.iter_mut().find(is_same) else {
            self.arrivals.push(Arrival { stack, rule });
            return (self.arrivals.len() <= MOST_ARRIVALS).then_some(true);
        };
        if !tables.features.strict_ambiguity {
            // Yacc's stack runs first, so it is never the one that is dropped.
            if self.yacc == Yacc::Dead {
                return None;
            }
            self.yacc = Yacc::LeadsAlone;
            return Some(false);
        }
        let [old, new] =
            [earlier.rule, rule].map(|it| tables.dynamic_precedences.get_or_zero(it.index()));
        if old == new || old.min(new) == 0 || self.has_replaced {
            return None;
        }
        if new > old {
            // All that has come of the earlier stack since has this choice in its history.
            self.choices[earlier.stack.last_choice?] = self.choices[stack.last_choice?];
            self.has_replaced = true;
        }
        Some(false)
    }

    /// Appends the steps by which the one stack that is left has parsed `terminals`.
    #[inline(always)]
    pub fn plan(
        &mut self,
        tables: &Tables,
        real: View<'_>,
        terminals: &[Terminal],
        steps: &mut Vec<Step>,
    ) {
        // The list of choices is turned round in place.
        let (mut rest, mut next) = (self.stacks[0].last_choice, None);
        while let Some(id) = rest {
            rest = core::mem::replace(&mut self.choices[id].previous, next);
            next = Some(id);
        }
        self.pushed.clear();
        let mut stack = Stack::new(real);
        for &terminal in terminals {
            let mut action = tables.action(stack.top, terminal);
            loop {
                action = match action {
                    Action::Shift(state) => {
                        self.push(real.beneath, &mut stack, state);
                        steps.push(Step::Shift(state));
                        break;
                    }
                    Action::Reduce(rule) => {
                        self.reduce(tables, real.beneath, &mut stack, rule);
                        steps.push(Step::Reduce(rule));
                        tables.action(stack.top, terminal)
                    }
                    Action::Conflict(_) => {
                        let choice = self.choices[next.expect("a choice for each conflict")];
                        next = choice.previous;
                        tables.decode(tables.conflicts.get(choice.index as usize))
                    }
                    Action::Accept | Action::Error => return,
                };
            }
        }
    }
}
