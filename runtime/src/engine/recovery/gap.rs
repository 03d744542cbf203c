//! Gets past a *gap*: a token that a repair has inserted, and whose value nothing can make.
//!
//! No action can run for a rule that holds the gap. So from there on the parser moves by its states
//! alone, and meets the same errors as any other would. Once the smallest list element around the gap
//! is complete, it pops that, and has a value for every symbol again:
//!
//! ```text
//! settings  NAME  '='  NUMBER  ';'     the first three have values
//! settings  setting                    only the first has
//! settings                             in place of the reduction that would add to the list
//! ```
//!
//! If no list holds the gap, the input is accepted without a value.

use super::Recovery;
use crate::engine::actions::{Merge, Observe, Recover};
use crate::engine::halt::{Halt, Halts};
use crate::index::{Rule, State, Terminal};
use crate::repair::{self, Purpose, Upcoming};
use crate::tables::probe::LoopGuard;
use crate::tables::{Action, Fact, Role};
use crate::token::Source;

pub(super) struct Gap {
    /// The number of symbols at the bottom of the stack that have their values.
    valued: usize,
    /// The index of its error.
    error: usize,
}

impl Gap {
    /// The symbols from `first` on lose their values. Returns where those end that had one.
    pub fn extend_down_to(&mut self, first: usize) -> usize {
        let end = self.valued;
        self.valued = end.min(first);
        end
    }
}

impl<A: Recover + Merge + Observe, S: Source<A>> Recovery<'_, A, S> {
    /// The lookahead is a gap, and is to be shifted to `state`.
    pub(super) fn open_gap(&mut self, state: State) -> Halts<A> {
        let (terminal, span) = self.engine.lookahead();
        let error = self.log().gap(terminal, span).unwrap_or(0);
        self.gap = Some(Gap { valued: self.engine.machine.stack.now.depth, error });
        self.forget_lookahead();
        self.shift_in_gap(state)
    }

    /// Parses until every symbol on the stack has a value. `Err` is a halt, as from the loop.
    #[inline(never)]
    pub(super) fn pass_gap(&mut self) -> Halts<A> {
        let tables = self.engine.machine.tables();
        let (mut guard, mut lookahead) = (LoopGuard::new(), None);
        while let Some(gap) = &self.gap {
            let now = self.engine.machine.stack.now;
            if now.depth <= gap.valued {
                self.gap = None;
                break;
            }
            if guard.trips(&tables, now.depth) {
                return Err(Halt::Endless);
            }
            if lookahead.is_none() && tables.needs_lookahead(now.top) {
                lookahead = Some(self.read_in_gap()?);
            }
            let terminal = lookahead.unwrap_or(Terminal::END);
            let mut action = tables.action(now.top, terminal);
            if let Action::Conflict(conflict) = action {
                action = self.exploring(|stack, ahead| {
                    let after = &mut |index| ahead(index + 1, Purpose::Ranking);
                    repair::longest_choice(&tables, stack, (terminal, conflict), after)
                })?;
            }
            if lookahead.is_some() && self.leave_out_element(terminal, action)? {
                continue;
            }
            match action {
                Action::Reduce(rule) => self.reduce_in_gap(rule)?,
                Action::Shift(state) => {
                    self.shift_in_gap(state)?;
                    // The end comes again and again, so its shift is no progress.
                    if lookahead.take() != Some(Terminal::END) {
                        guard = LoopGuard::new();
                    }
                }
                Action::Accept => return Err(Halt::Reported),
                Action::Error | Action::Conflict(_) => return Err(self.rejected()),
            }
        }
        Ok(())
    }

    /// The terminal that the next token counts as.
    fn read_in_gap(&mut self) -> Halts<A, Terminal> {
        let (terminal, _) = self.lookahead()?;
        let mut readings = self.engine.machine.tables().readings(terminal);
        readings.find(|&it| self.engine.can_take(it)).ok_or_else(|| self.rejected())
    }

    fn rejected(&mut self) -> Halt<A::Failure> {
        self.engine.machine.stack.set_checkpoint();
        Halt::Rejected
    }

    /// Text that is lost from now on is lost for the gap's error.
    fn for_gap(&mut self, lose: impl FnOnce(&mut Self)) {
        let blamed = self.blamed;
        self.blamed = self.gap.as_ref().map(|gap| gap.error);
        lose(self);
        self.blamed = blamed;
    }

    fn shift_in_gap(&mut self, state: State) -> Halts<A> {
        let token = self.engine.machine.shift_without_value(state)?;
        self.consumed_end = token.span.end;
        if token.terminal != Terminal::END {
            self.for_gap(|this| this.leave_out(token));
        }
        Ok(())
    }

    fn reduce_in_gap(&mut self, rule: Rule) -> Halts<A> {
        let (tables, stack) = (self.engine.machine.tables(), self.engine.machine.stack.view());
        let length = tables.length(rule);
        let first = stack.beneath.len() - length;
        if self.gap.as_ref().is_some_and(|gap| first < gap.valued)
            && tables.guide.holds(stack.state_after(first), Fact::List(tables.left(rule)))
        {
            self.for_gap(|this| _ = this.pop_symbols(length - 1));
            return Ok(());
        }
        self.discard_values(first);
        self.engine.machine.reduce_without_value(rule)
    }

    /// Leaves out an element that no list with a value comes before, if it is on top of the stack.
    /// Its separator goes with it. `action` is what the parser would do next.
    fn leave_out_element(&mut self, terminal: Terminal, action: Action) -> Halts<A, bool> {
        let tables = self.engine.machine.tables();
        let (guide, now) = (&tables.guide, self.engine.machine.stack.now);
        let goes_on = matches!(action, Action::Shift(_))
            && matches!(
                guide.role(terminal),
                Some(Role::Operator | Role::WordOperator | Role::Opener | Role::Link)
            );
        let length = guide.facts(now.top).find_map(|fact| match fact {
            Fact::List(_) => Some(1),
            Fact::Element(length) if !goes_on => Some(length),
            _ => None,
        });
        let valued = self.gap.as_ref().map_or(0, |gap| gap.valued);
        let Some(length) = length.filter(|length| now.depth <= valued + length) else {
            return Ok(false);
        };

        let lookahead = Upcoming::from(terminal);
        let is_separator = repair::separates(&tables, self.engine.machine.stack.view(), terminal);
        let next = if is_separator { Some(self.upcoming(1, Purpose::Editing)?.0) } else { None };
        let stack = self.engine.machine.stack.view();
        let rest = stack.without(length);
        let follows_separator = guide.holds(rest.top, Fact::Separated);
        let (count, skips) = match next {
            Some(next)
                if repair::parses(&tables, stack, &[lookahead, next])
                    && repair::parses(&tables, rest, &[next]) =>
            {
                (length, true)
            }
            // The error that comes next must be met as it would be without the gap.
            Some(next) if !repair::parses(&tables, stack, &[lookahead, next]) => return Ok(false),
            _ if repair::parses(&tables, rest, &[lookahead]) => (length, false),
            _ if follows_separator && repair::parses(&tables, rest.without(1), &[lookahead]) => {
                (length + 1, false)
            }
            _ => return Ok(false),
        };
        self.for_gap(|this| {
            this.pop_symbols(count);
            if skips {
                this.skip_token(0);
            }
        });
        Ok(true)
    }
}
