//! The format of parse tables. The generator writes it, and every driver reads it.
//!
//! Generated code holds a [`Tables`] in a constant, so the compiler folds each choice of width
//! and layout away. The command builds one at run time, and pays for those branches.

use alloc::borrow::Cow;
use alloc::vec::Vec;

/// The terminal at the end of the input.
pub const END: usize = 0;
/// The terminal `error`.
pub const ERROR: usize = 1;
/// The terminal for a token that the grammar does not know.
pub const UNDEFINED: usize = 2;

/// Numbers of one width, little-endian. rustc reads a byte string far faster than an array.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numbers {
    pub bytes: Cow<'static, [u8]>,
    /// 1, 2 or 4 bytes.
    pub width: usize,
}

impl Numbers {
    pub const EMPTY: Self = Self::new(&[], 1);

    pub const fn new(bytes: &'static [u8], width: usize) -> Self {
        Self { bytes: Cow::Borrowed(bytes), width }
    }

    /// Stores `values` in the narrowest width that holds them all.
    pub fn pack(values: &[usize]) -> Self {
        let width = match values.iter().max() {
            None | Some(..=0xff) => 1,
            Some(..=0xffff) => 2,
            Some(_) => 4,
        };
        let mut bytes = Vec::with_capacity(values.len() * width);
        for value in values {
            bytes.extend_from_slice(value.to_le_bytes().split_at(width).0);
        }
        Self { bytes: Cow::Owned(bytes), width }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        let bytes: &[u8] = match &self.bytes {
            Cow::Borrowed(bytes) => bytes,
            Cow::Owned(bytes) => bytes,
        };
        match self.width {
            1 => bytes[index] as usize,
            2 => u16::from_le_bytes(bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(bytes.as_chunks().0[index]) as usize,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() / self.width.max(1)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

/// A table with rows and columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matrix {
    Dense {
        columns: usize,
        cells: Numbers,
    },
    /// Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979). The cells that differ
    /// from their row's default lie at `offsets[row] + column`, and `checks` has their column.
    Packed {
        offsets: Numbers,
        defaults: Numbers,
        checks: Numbers,
        cells: Numbers,
    },
}

impl Matrix {
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { columns, cells } => cells.get(row * columns + column),
            Self::Packed { offsets, defaults, checks, cells } => {
                let index = offsets.get(row) + column;
                core::hint::select_unpredictable(
                    checks.get(index) == column,
                    cells.get(index),
                    defaults.get(row),
                )
            }
        }
    }
}

/// The action table and the goto table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moves {
    /// The column of each terminal in `actions`. Empty if each has its own.
    pub columns: Numbers,
    /// By state and column.
    pub actions: Matrix,
    /// By nonterminal, counted from 0, and state.
    pub gotos: Matrix,
}

impl Moves {
    #[inline(always)]
    pub(crate) fn column(&self, terminal: usize) -> usize {
        if self.columns.is_empty() { terminal } else { self.columns.get(terminal) }
    }
}

/// What a state does on a token.
///
/// A *target* is where a shift or a goto leads: a state, or else `state_count + rule` for a state
/// that could only reduce by that rule, and so was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(usize),
    Reduce(usize),
    Error,
    Accept,
    /// Several actions, listed in [`Tables::conflicts`] from this index.
    Conflict(usize),
}

/// What the drivers have to look out for. Each is a cost that other grammars do not pay.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// Some state reduces by what it has seen of the next token.
    pub lookaheads: bool,
    pub empty_rules: bool,
    pub error_rules: bool,
    /// The parser could go on for ever without reading input or growing its stack.
    pub cycles: bool,
    pub predicates: bool,
    /// `%glr-parser`: ambiguity is for `%dprec` and `%merge` to settle.
    pub strict_ambiguity: bool,
    pub merges: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    pub terminal_count: usize,
    /// States below this need a lookahead. Those from here on reduce by an empty rule at once.
    pub lookahead_state_count: usize,
    pub state_count: usize,
    pub rule_count: usize,
    /// The target to begin in, for each start symbol.
    pub starts: Numbers,
    pub moves: Moves,
    /// Moves that lead past the unit rules that do nothing, if trees or forks need those rules.
    /// Otherwise `moves` itself leads past them.
    pub shortcuts: Option<Moves>,
    /// Lists of actions, yacc's choice first. Each ends in [`Action::Error`].
    pub conflicts: Numbers,
    pub rule_lengths: Numbers,
    /// The nonterminal of each rule, counted from 0.
    pub rule_lefts: Numbers,
    /// For each rule its `%dprec` or 0. Empty if no rule has one.
    pub dynamic_precedences: Numbers,
    /// For each rule a number for its `%merge` function, or 0. Empty if no rule has one.
    pub mergers: Numbers,
    /// For each target, the symbol that leads to it.
    pub accessing_symbols: Numbers,
    /// For each terminal what `%fallback` makes of it, or 0. Empty if none falls back.
    pub fallbacks: Numbers,
    /// The names of the terminals, and of the nonterminals if anything shows them.
    pub names: Cow<'static, str>,
    pub name_ends: Numbers,
    pub features: Features,
    pub max_depth: usize,
    pub max_errors: usize,
    pub max_fork_steps: usize,
}

impl Action {
    /// The number that stands for the action in a table with so many states and rules.
    pub fn encode(self, state_count: usize, rule_count: usize) -> usize {
        let target_count = state_count + rule_count;
        match self {
            Self::Shift(target) => target,
            Self::Reduce(rule) => target_count + rule,
            Self::Error => target_count + rule_count,
            Self::Accept => target_count + rule_count + 1,
            Self::Conflict(index) => target_count + rule_count + 2 + index,
        }
    }
}

impl Tables {
    #[inline(always)]
    pub(crate) fn decode(&self, cell: usize) -> Action {
        let target_count = self.state_count + self.rule_count;
        match cell.checked_sub(target_count + self.rule_count) {
            _ if cell < target_count => Action::Shift(cell),
            None => Action::Reduce(cell - target_count),
            Some(0) => Action::Error,
            Some(1) => Action::Accept,
            Some(beyond) => Action::Conflict(beyond - 2),
        }
    }

    #[inline(always)]
    pub fn state_action(&self, state: usize, terminal: usize) -> Action {
        self.decode(self.moves.actions.get(state, self.moves.column(terminal)))
    }

    /// The action of any target.
    #[inline]
    pub fn action(&self, target: usize, terminal: usize) -> Action {
        match target.checked_sub(self.state_count) {
            Some(rule) => Action::Reduce(rule),
            None => self.state_action(target, terminal),
        }
    }

    /// The actions of [`Action::Conflict`].
    #[inline]
    pub fn choices(&self, index: usize) -> impl Iterator<Item = Action> {
        let actions = (index..).map(|index| self.decode(self.conflicts.get(index)));
        actions.take_while(|&action| action != Action::Error)
    }

    /// The action that yacc would take.
    #[inline]
    pub fn first_action(&self, target: usize, terminal: usize) -> Action {
        match self.action(target, terminal) {
            Action::Conflict(index) => self.decode(self.conflicts.get(index)),
            action => action,
        }
    }

    /// Where a reduction by `rule` leads, from the state that it uncovers.
    #[inline]
    pub fn goto(&self, state: usize, rule: usize) -> usize {
        self.moves.gotos.get(self.rule_lefts.get(rule), state)
    }

    /// The symbol on the left of a rule.
    #[inline]
    pub fn left(&self, rule: usize) -> usize {
        self.terminal_count + self.rule_lefts.get(rule)
    }

    #[inline(always)]
    pub fn fallback(&self, terminal: usize) -> Option<usize> {
        let target = if self.fallbacks.is_empty() { 0 } else { self.fallbacks.get(terminal) };
        (target != 0).then_some(target)
    }

    /// The terminals that input can hold, the end included.
    pub fn input_terminals(&self) -> impl Iterator<Item = usize> + use<> {
        (UNDEFINED + 1..self.terminal_count).chain([END])
    }

    pub fn name(&self, symbol: usize) -> &str {
        let start = symbol.checked_sub(1).map_or(0, |previous| self.name_ends.get(previous));
        &self.names[start..self.name_ends.get(symbol)]
    }

    /// Whether trees leave the symbol out: it stands for a mid-rule action.
    pub fn is_hidden(&self, symbol: usize) -> bool {
        symbol >= self.terminal_count && self.name(symbol).is_empty()
    }
}
