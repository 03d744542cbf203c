//! The LR loop. All else in the engine is for when this halts.
//!
//! ```text
//! loop {
//!     shift tokens, until a state says to reduce
//!     reduce
//! }
//! ```
//!
//! The whole of it is inlined into one function, with the scanner and the actions. So there is one
//! call each of the source and of `reduce`, and what every step needs is in a [`Loop`], whose fields
//! the compiler keeps in registers. A token is only read when a state needs it, as in Bison.

use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::mem;

use super::actions::Actions;
use super::halt::{Halt, Halts};
use super::stack::{Checkpoint, Position, Stack};
use super::symbols::{Reduced, Symbols};
use super::viability::{LoopStack, stack_reads};
use crate::hint::rarely;
use crate::index::{Rule, State, Terminal};
use crate::lazy::Lazy;
use crate::span::Span;
use crate::tables::probe::{self, LoopGuard, Probe, Verdict, View};
use crate::tables::{Action, Moves, Tables};
use crate::token::{Source, Token};

/// A deterministic parser, between two runs of the loop.
pub(super) struct Machine<A: Actions> {
    pub symbols: Symbols<A>,
    pub stack: Stack,
    pub input: Input<A::Value>,
    pub scratch: Lazy<Probe>,
}

/// What has been read from the source.
pub(super) struct Input<Value> {
    /// The tokens that have not been shifted.
    pub queue: VecDeque<Token<Value>>,
    /// The span of the token that was read last.
    pub last_span: Span,
    /// The token at the front of the queue has been found to need no stand-in.
    pub is_keyword_settled: bool,
    /// It is known whether the input can end with the stack as it is.
    pub is_end_settled: bool,
}

impl<Value> Input<Value> {
    /// `yyclearin!`, for a lookahead in the queue. Returns whether there was one to drop.
    pub fn discard_lookahead(&mut self) -> bool {
        let has_token = self.queue.front().is_some_and(|next| next.terminal != Terminal::END);
        if has_token {
            self.queue.pop_front();
            self.is_keyword_settled = false;
        }
        has_token
    }
}

impl<A: Actions> Machine<A> {
    #[inline]
    pub fn new(actions: A, start_symbol: usize) -> Self {
        Self {
            stack: Stack::new(actions.tables().start(start_symbol)),
            symbols: Symbols::new(actions),
            input: Input {
                queue: VecDeque::new(),
                last_span: Span::default(),
                is_keyword_settled: false,
                is_end_settled: false,
            },
            scratch: Lazy::new(),
        }
    }

    #[inline(always)]
    pub fn tables(&self) -> A::Tables {
        self.symbols.actions.tables()
    }

    /// Parses until it accepts or halts. After a halt, a lookahead that was read is first in the queue.
    #[inline(always)]
    pub fn run<const RECOVERING: bool, S: Source<A>>(&mut self, source: &mut S) -> Halts<A> {
        let tables = self.tables();
        let moves = match &tables.shortcuts {
            Some(shortcuts) if A::TAKES_SHORTCUTS => shortcuts,
            _ => &tables.moves,
        };
        let (mut lookahead, mut guard) = (None, LoopGuard::new());
        // A push that may allocate is made out here: a call would cost the loop its registers.
        let halt = loop {
            let mut halt = None;
            let mut steps = Loop::<A, RECOVERING> {
                tables: &tables,
                moves,
                can_retrace: self.symbols.can_retrace::<S>(),
                symbols: &mut self.symbols,
                input: &mut self.input,
                scratch: &mut self.scratch,
                slots: self.stack.slots.as_mut(tables.max_depth),
                checkpoint: &mut self.stack.checkpoint,
                now: self.stack.now,
                lookahead: &mut lookahead,
                guard: &mut guard,
                halt: &mut halt,
            };
            steps.run(source);
            self.stack.now = steps.now;
            let Some(halt) = halt else { return Ok(()) };
            let Halt::NoSlot(state) = halt else { break halt };
            rarely();
            if self.stack.push_after_checkpoint(state, tables.max_depth).is_err() {
                break Halt::TooDeep;
            }
        };
        if let Some(Lookahead { terminal, value, .. }) = lookahead {
            self.input.queue.push_front(Token { terminal, span: self.input.last_span, value });
        }
        Err(halt)
    }
}

/// A token without its span, which only a shift needs and so stays in memory.
struct Lookahead<Value> {
    terminal: Terminal,
    /// Its column in the action table.
    column: usize,
    value: Value,
}

struct Loop<'a, A: Actions, const RECOVERING: bool> {
    tables: &'a Tables,
    moves: &'a Moves,
    /// A constant, as [`Symbols::can_retrace`] gives it.
    can_retrace: bool,
    symbols: &'a mut Symbols<A>,
    input: &'a mut Input<A::Value>,
    scratch: &'a mut Lazy<Probe>,
    slots: &'a mut [State],
    checkpoint: &'a mut Checkpoint,
    now: Position,
    lookahead: &'a mut Option<Lookahead<A::Value>>,
    guard: &'a mut LoopGuard,
    /// Why the loop is over, unless it has accepted. As part of each step's result, this would take
    /// up registers.
    halt: &'a mut Option<Halt<A::Failure>>,
}

/// A step gives `None` when the loop is over.
impl<A: Actions, const RECOVERING: bool> Loop<'_, A, RECOVERING> {
    #[inline(always)]
    fn run(&mut self, source: &mut impl Source<A>) -> Option<Infallible> {
        loop {
            let cell = self.shift_all(source)?;
            let rule = self.rule_in(cell)?;
            self.reduce(rule)?;
        }
    }

    #[cold]
    #[inline(always)]
    fn halt<T>(&mut self, halt: Halt<A::Failure>) -> Option<T> {
        *self.halt = Some(halt);
        None
    }

    /// Shifts for as long as it can, and gives the cell that says what to do then.
    #[inline(always)]
    fn shift_all(&mut self, source: &mut impl Source<A>) -> Option<usize> {
        let (tables, actions) = (self.tables, &self.moves.actions);
        if tables.features.lookaheads
            && let Some(Lookahead { column, .. }) = *self.lookahead
        {
            if let Some(rule) = tables.only_reduction(self.now.top) {
                return Some(tables.reduction_cell(rule));
            }
            let cell = actions.get(self.now.top.index(), column);
            let Some(state) = tables.as_shift(cell) else { return Some(cell) };
            self.shift(state)?;
        }
        while tables.needs_lookahead(self.now.top) {
            let (terminal, column) = self.read(source)?;
            let cell = actions.get(self.now.top.index(), column);
            let Some(state) = tables.as_shift(cell) else {
                self.before_reductions(terminal, cell)?;
                return Some(cell);
            };
            self.shift(state)?;
        }
        if let Some(rule) = tables.only_reduction(self.now.top) {
            return Some(tables.reduction_cell(rule));
        }
        rarely();
        Some(actions.get(self.now.top.index(), 0))
    }

    /// The rule in a cell that is no shift.
    #[inline(always)]
    fn rule_in(&mut self, cell: usize) -> Option<Rule> {
        if let Some(rule) = self.tables.as_reduction(cell) {
            return Some(rule);
        }
        rarely();
        match self.tables.decode(cell) {
            Action::Accept => None,
            Action::Conflict(_) => self.halt(Halt::Conflict),
            _ => self.halt(Halt::Rejected),
        }
    }

    /// Makes the next token the lookahead, and gives its terminal and its column.
    #[inline(always)]
    fn read(&mut self, source: &mut impl Source<A>) -> Option<(Terminal, usize)> {
        let tables = self.tables;
        // A fork shifts all that it reads, so most parsers never find a token put back.
        let may_queue = RECOVERING || tables.has_stand_ins() || tables.features.end_rules;
        let queued = if may_queue { self.input.queue.pop_front() } else { None };
        let mut stack = LoopStack::<A>::new(tables, self.moves, self.slots, self.now, self.scratch);
        let next = match queued {
            Some(token) => Ok(token),
            None => source.next(&mut self.symbols.actions, &mut stack),
        };
        let Token { terminal, span, value } = match next {
            Ok(token) => token,
            Err(pause) => return self.halt(Halt::Paused(pause)),
        };
        let may_stand_in = tables.fallback(terminal).is_some()
            || tables.wildcard_for(terminal).is_some() && !stack.is_sure_of(terminal);
        let column = self.moves.column(terminal);
        self.input.last_span = span;
        self.symbols.look_at(terminal, span);
        debug_assert!(self.lookahead.is_none());
        *self.lookahead = Some(Lookahead { terminal, column, value });

        if may_stand_in && !mem::take(&mut self.input.is_keyword_settled) {
            return self.halt(Halt::Unsettled);
        }
        if tables.features.end_rules && terminal == Terminal::END && !self.input.is_end_settled {
            return self.halt(Halt::Unsettled);
        }
        Some((terminal, column))
    }

    /// The token that was just read cannot be shifted at once, and may turn out to be wrong.
    #[inline(always)]
    fn before_reductions(&mut self, terminal: Terminal, cell: usize) -> Option<()> {
        let tables = self.tables;
        // A repair must start from a stack that the bad token has not reduced.
        let is_settled = tables.features.end_rules && terminal == Terminal::END;
        let corrects = tables.features.lookahead_correction;
        let probes = (RECOVERING && !tables.features.error_rules || corrects) && !is_settled;
        let Position { depth, top } = self.now;
        if probes {
            let stack = View { beneath: &self.slots[..depth], top };
            if probe::leads_to_shift(tables, self.moves, stack, terminal, cell) {
                // There will be no error to go back for.
                self.checkpoint.position.depth = 0;
                return Some(());
            }
        }
        self.checkpoint.position = self.now;
        if tables.features.empty_rules {
            self.checkpoint.overwritten.clear();
        }
        if !probes {
            return Some(());
        }
        let beneath = &self.slots[..depth];
        let is_wrong = match corrects {
            true => !stack_reads::<A>(tables, View { beneath, top }, terminal, self.scratch),
            false => is_rejected(tables, beneath, top, terminal, self.scratch),
        };
        if is_wrong { self.halt(Halt::Rejected) } else { Some(()) }
    }

    #[inline(always)]
    fn shift(&mut self, state: State) -> Option<()> {
        if self.tables.features.loops {
            if self.lookahead.as_ref().is_some_and(|it| it.terminal != Terminal::END) {
                *self.guard = LoopGuard::new();
            } else if self.guard.trips(self.tables, self.now.depth) {
                return self.halt(Halt::Endless);
            }
        }
        if let Some(&Lookahead { terminal, .. }) = self.lookahead.as_ref()
            && self.keeps_places()
        {
            if self.symbols.is_gap::<RECOVERING>(terminal, self.input.last_span) {
                return self.halt(Halt::Gap(state));
            }
            self.symbols.push_span::<RECOVERING>(terminal, self.input.last_span, self.now.depth);
        }
        if let Some(Lookahead { terminal, value, .. }) = self.lookahead.take() {
            self.symbols.shift::<RECOVERING>(Token { terminal, span: self.input.last_span, value });
        }
        self.push(state)
    }

    #[inline(always)]
    fn reduce(&mut self, rule: Rule) -> Option<()> {
        let (tables, Position { depth, top }) = (self.tables, self.now);
        if self.tables.features.loops && self.guard.trips(tables, depth) {
            return self.halt(Halt::Endless);
        }
        if tables.features.predicates && !self.symbols.allows(rule) {
            return self.halt(Halt::Refused(rule));
        }
        let (moves, slots) = (self.moves, &*self.slots);
        let reduced = self.symbols.reduce(
            rule,
            #[inline(always)]
            |length, left| Position {
                depth: depth + 1 - length,
                top: moves.goto(if length == 0 { top } else { slots[depth - length] }, left),
            },
        );
        let Reduced { length, steers, goto } = match reduced {
            Ok(reduced) => reduced,
            Err(stop) => return self.halt(Halt::Stopped(rule, stop)),
        };
        if (length == 0 || tables.features.nested_errors) && self.keeps_places() {
            self.symbols.after_reduction::<RECOVERING>(length, goto.depth);
        }
        if steers && let Some(request) = self.symbols.take_request::<RECOVERING>() {
            if request.discards_lookahead {
                self.discard_lookahead();
            }
            if request.stops {
                return self.halt(Halt::Reported);
            }
        }

        if !tables.features.empty_rules || length > 0 {
            self.now = goto;
            Some(())
        } else if self.lookahead.is_some() && depth < self.checkpoint.position.depth {
            self.halt(Halt::NoSlot(goto.top))
        } else {
            self.push(goto.top)
        }
    }

    /// Where it can, the loop leaves all that only errors need until there has been one.
    #[inline(always)]
    fn keeps_places(&self) -> bool {
        if self.can_retrace && RECOVERING && self.symbols.has_log() {
            rarely();
            return true;
        }
        !self.can_retrace
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> Option<()> {
        let Position { depth, top } = self.now;
        let Some(slot) = self.slots.get_mut(depth) else { return self.halt(Halt::NoSlot(state)) };
        *slot = top;
        self.now = Position { depth: depth + 1, top: state };
        Some(())
    }

    /// `yyclearin!`. The end of the input cannot be dropped.
    #[inline(always)]
    fn discard_lookahead(&mut self) {
        let is_dropped = match self.lookahead {
            Some(_) => self.lookahead.take_if(|it| it.terminal != Terminal::END).is_some(),
            // After an error, the lookahead waits in the queue.
            None => self.input.discard_lookahead(),
        };
        if is_dropped {
            self.symbols.context.has_advanced = true;
            if self.tables.features.loops {
                *self.guard = LoopGuard::new();
            }
        }
    }
}

#[cold]
#[inline(never)]
fn is_rejected(
    tables: &Tables,
    beneath: &[State],
    top: State,
    terminal: Terminal,
    probe: &mut Lazy<Probe>,
) -> bool {
    probe.force().verdict(tables, View { beneath, top }, terminal) == Verdict::Rejected
}
