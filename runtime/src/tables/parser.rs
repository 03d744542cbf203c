//! The tables of an LR parser.
//!
//! States are numbered so that one comparison says what to do in them:
//!
//! ```text
//! 0 .. lookahead_row_count     look the next token up in their row
//!   .. row_count               reduce by an empty rule at once; they have a row for their gotos
//!   .. row_count + rule_count  can only reduce, and have no row: the number names the rule
//! ```

use alloc::borrow::Cow;

use super::guide::Guide;
use super::numbers::{Matrix, Numbers};
use crate::index::{Nonterminal, Rule, State, Symbol, Terminal};

/// The action table and the goto table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moves {
    /// The column of each terminal in `actions`. Empty if each has its own.
    pub columns: Numbers,
    /// By state and column.
    pub actions: Matrix,
    /// By nonterminal and state.
    pub gotos: Matrix,
}

impl Moves {
    #[inline(always)]
    pub(crate) fn column(&self, terminal: Terminal) -> usize {
        if self.columns.is_empty() { terminal.index() } else { self.columns.get(terminal.index()) }
    }

    // Each arm may have this, which would enlarge the frame of an unoptimised build.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn goto(&self, state: State, nonterminal: Nonterminal) -> State {
        State::new(self.gotos.get(nonterminal.index(), state.index()))
    }
}

/// The rules that trees show, where the parser's own have shorthands written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeRules {
    pub lengths: Numbers,
    pub lefts: Numbers,
    /// The nodes that each of the parser's rules makes, children first. A node is one of the rules
    /// here, and then how many symbols of the parser's rule lie before its end.
    pub nodes: Numbers,
    pub node_ends: Numbers,
}

/// What a state does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    Reduce(Rule),
    Error,
    Accept,
    /// Several actions, listed in [`Tables::conflicts`] from this index.
    Conflict(usize),
}

/// What the engine has to look out for. Each is a cost that other grammars do not pay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features {
    /// Some state reduces by what it has seen of the next token.
    pub lookaheads: bool,
    pub empty_rules: bool,
    pub error_rules: bool,
    /// Rules shift the end of the input, which then comes again. So the input is only complete if
    /// the parser goes on to accept. It is unset if `YYACCEPT!` could accept where the tables do not.
    pub end_rules: bool,
    /// A nonterminal derives itself, so a text can have endlessly many readings.
    pub cycles: bool,
    /// One stack could go on for ever without reading input: by a cycle, or by left recursion
    /// behind symbols that are empty or the end.
    pub loops: bool,
    pub predicates: bool,
    /// `%glr-parser`: ambiguity is for `%dprec` and `%merge` to settle.
    pub strict_ambiguity: bool,
    pub merges: bool,
    /// The grammar has `@L` or `@R`. What is empty lies at the start of the next token, and counts
    /// for the span of its rule.
    pub markers: bool,
    /// `%define parse.recovery lookahead`
    pub lookahead_recovery: bool,
    /// `%define parse.expected reduced`
    pub reduced_expectations: bool,
    /// `%define lex.contextual`
    pub contextual: bool,
    /// `%define parse.lac full`
    pub lookahead_correction: bool,
    /// Some action reads `$error`.
    pub error_values: bool,
    /// One may do so after a later error has come and gone.
    pub nested_errors: bool,
    /// A repair may want a token whose value nothing can make.
    pub gaps: bool,
    /// What the lexer does can depend on the actions of rules, on the parser's stack or on a repair.
    pub feedback: bool,
    /// The text alone decides each step, so the steps up to an error can be taken again on a probe.
    pub retraceable: bool,
}

impl Features {
    pub const NONE: Self = Self {
        lookaheads: false,
        empty_rules: false,
        error_rules: false,
        end_rules: false,
        cycles: false,
        loops: false,
        predicates: false,
        strict_ambiguity: false,
        merges: false,
        markers: false,
        lookahead_recovery: false,
        reduced_expectations: false,
        contextual: false,
        lookahead_correction: false,
        error_values: false,
        nested_errors: false,
        gaps: false,
        feedback: false,
        retraceable: false,
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    pub terminal_count: usize,
    pub lookahead_row_count: usize,
    pub row_count: usize,
    pub rule_count: usize,
    /// The state to begin in, for each start symbol.
    pub starts: Numbers,
    pub moves: Moves,
    /// Moves that lead past the unit rules that do nothing, if trees or forks need those rules.
    /// Otherwise `moves` itself leads past them.
    pub shortcuts: Option<Moves>,
    /// Lists of actions, yacc's choice first. Each ends in [`Action::Error`].
    pub conflicts: Numbers,
    /// The reductions that only a forest needs, since the shift beside each parses the same inputs.
    /// Each is a state, a terminal and a rule, and they are sorted.
    pub needless: Numbers,
    /// By nonterminal and terminal: 1 if the terminal is shifted after it on every stack. It may be empty.
    pub sure_followers: Numbers,
    pub rule_lengths: Numbers,
    /// The nonterminal of each rule.
    pub rule_lefts: Numbers,
    /// `None` if they are the parser's rules, or if it builds no trees.
    pub tree_rules: Option<TreeRules>,
    /// For each rule its `%dprec` or 0. Empty if no rule has one.
    pub dynamic_precedences: Numbers,
    /// For each rule a number for its `%merge` function, or 0. Empty if no rule has one.
    pub mergers: Numbers,
    /// For each state, the symbol that leads to it.
    pub accessing_symbols: Numbers,
    /// For each terminal what `%fallback` makes of it, or 0. Empty if none falls back.
    pub fallbacks: Numbers,
    pub wildcard: Option<Terminal>,
    /// The names of the terminals, and of the nonterminals if anything shows them.
    pub names: Cow<'static, str>,
    pub name_ends: Numbers,
    pub guide: Guide,
    pub features: Features,
    pub max_depth: usize,
    pub max_errors: usize,
    pub max_fork_steps: usize,
}

impl Action {
    /// The number that stands for the action in a table with so many rows and rules.
    pub fn encode(self, row_count: usize, rule_count: usize) -> usize {
        let state_count = row_count + rule_count;
        match self {
            Self::Shift(state) => state.index(),
            Self::Reduce(rule) => state_count + rule.index(),
            Self::Error => state_count + rule_count,
            Self::Accept => state_count + rule_count + 1,
            Self::Conflict(index) => state_count + rule_count + 2 + index,
        }
    }
}

impl Tables {
    /// The inverse of [`Action::encode`].
    #[inline(always)]
    pub(crate) fn decode(&self, cell: usize) -> Action {
        if let Some(state) = self.as_shift(cell) {
            return Action::Shift(state);
        }
        if let Some(rule) = self.as_reduction(cell) {
            return Action::Reduce(rule);
        }
        match cell - self.state_count() - self.rule_count {
            0 => Action::Error,
            1 => Action::Accept,
            beyond => Action::Conflict(beyond - 2),
        }
    }

    #[inline(always)]
    fn state_count(&self) -> usize {
        self.row_count + self.rule_count
    }

    #[inline(always)]
    pub(crate) fn as_shift(&self, cell: usize) -> Option<State> {
        if cell < self.state_count() { Some(State::new(cell)) } else { None }
    }

    #[inline(always)]
    pub(crate) fn as_reduction(&self, cell: usize) -> Option<Rule> {
        let rule = cell.wrapping_sub(self.state_count());
        if rule < self.rule_count { Some(Rule::new(rule)) } else { None }
    }

    #[inline(always)]
    pub(crate) fn reduction_cell(&self, rule: Rule) -> usize {
        self.state_count() + rule.index()
    }

    #[inline(always)]
    pub(crate) fn start(&self, start_symbol: usize) -> State {
        State::new(self.starts.get(start_symbol))
    }

    #[inline(always)]
    pub(crate) fn needs_lookahead(&self, state: State) -> bool {
        state.index() < self.lookahead_row_count
    }

    /// The rule of a state that has no row.
    #[inline(always)]
    pub(crate) fn only_reduction(&self, state: State) -> Option<Rule> {
        if state.index() < self.row_count {
            return None;
        }
        Some(Rule::new(state.index() - self.row_count))
    }

    #[inline(always)]
    pub(crate) fn action(&self, state: State, terminal: Terminal) -> Action {
        match self.only_reduction(state) {
            Some(rule) => Action::Reduce(rule),
            None => self.decode(self.moves.actions.get(state.index(), self.moves.column(terminal))),
        }
    }

    /// The actions of [`Action::Conflict`].
    #[inline]
    pub(crate) fn choices(&self, conflict: usize) -> impl Iterator<Item = Action> {
        let actions = (conflict..).map(|index| self.decode(self.conflicts.get(index)));
        actions.take_while(|&action| action != Action::Error)
    }

    /// The rules of [`needless`](Self::needless) for one cell.
    pub(crate) fn needless_in(
        &self,
        state: State,
        terminal: Terminal,
    ) -> impl Iterator<Item = Rule> {
        let (cell, count) = ([state.index(), terminal.index()], self.needless.len() / 3);
        let cell_at = |index: usize| [0, 1].map(|field| self.needless.get(3 * index + field));
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = (low + high) / 2;
            if cell_at(middle) < cell { low = middle + 1 } else { high = middle }
        }
        let found = (low..count).take_while(move |&index| cell_at(index) == cell);
        found.map(|index| Rule::new(self.needless.get(3 * index + 2)))
    }

    /// The action that yacc would take.
    #[inline]
    pub(crate) fn yacc_action(&self, state: State, terminal: Terminal) -> Action {
        match self.action(state, terminal) {
            Action::Conflict(conflict) => self.decode(self.conflicts.get(conflict)),
            action => action,
        }
    }

    #[inline(always)]
    pub fn length(&self, rule: Rule) -> usize {
        self.rule_lengths.get(rule.index())
    }

    #[inline(always)]
    pub fn left(&self, rule: Rule) -> Nonterminal {
        Nonterminal::new(self.rule_lefts.get(rule.index()))
    }

    #[inline]
    pub(crate) fn left_symbol(&self, rule: Rule) -> Symbol {
        Symbol::new(self.terminal_count + self.left(rule).index())
    }

    /// The nonterminal of each rule that a tree can show.
    #[inline(always)]
    pub(crate) fn node_lefts(&self) -> &Numbers {
        self.tree_rules.as_ref().map_or(&self.rule_lefts, |rules| &rules.lefts)
    }

    /// The symbol of a node that has this rule.
    #[inline]
    pub(crate) fn node_symbol(&self, rule: Rule) -> Symbol {
        Symbol::new(self.terminal_count + self.node_lefts().get(rule.index()))
    }

    /// The number of symbols in a node that has this rule.
    #[inline(always)]
    pub(crate) fn node_length(&self, rule: Rule) -> usize {
        self.tree_rules.as_ref().map_or(&self.rule_lengths, |it| &it.lengths).get(rule.index())
    }

    #[inline]
    pub(crate) fn accessing_symbol(&self, state: State) -> Symbol {
        Symbol::new(self.accessing_symbols.get(state.index()))
    }

    #[inline(always)]
    pub(crate) fn fallback(&self, keyword: Terminal) -> Option<Terminal> {
        match self.fallbacks.get_or_zero(keyword.index()) {
            0 => None,
            terminal => Some(Terminal::new(terminal)),
        }
    }

    #[inline(always)]
    pub(crate) fn wildcard_for(&self, terminal: Terminal) -> Option<Terminal> {
        self.wildcard.filter(|&wildcard| terminal != wildcard && terminal != Terminal::END)
    }

    /// What is tried, in this order, in place of a token that cannot go on as itself.
    #[inline]
    pub(crate) fn stand_ins(&self, terminal: Terminal) -> impl Iterator<Item = Terminal> + use<> {
        self.fallback(terminal).into_iter().chain(self.wildcard_for(terminal))
    }

    /// The token, and then its stand-ins.
    #[inline]
    pub(crate) fn readings(&self, terminal: Terminal) -> impl Iterator<Item = Terminal> + use<> {
        [terminal].into_iter().chain(self.stand_ins(terminal))
    }

    #[inline(always)]
    pub(crate) fn has_stand_ins(&self) -> bool {
        !self.fallbacks.is_empty() || self.wildcard.is_some()
    }

    #[inline]
    pub(crate) fn as_terminal(&self, symbol: Symbol) -> Option<Terminal> {
        (symbol.index() < self.terminal_count).then(|| Terminal::new(symbol.index()))
    }

    /// The terminals that input can hold, the end last.
    pub fn input_terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let own = Terminal::UNDEFINED.index() + 1..self.terminal_count;
        own.map(Terminal::new).chain([Terminal::END])
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        &self.names[self.name_ends.range(symbol.into().index())]
    }

    /// Whether trees leave the symbol out: it stands for a mid-rule action.
    pub(crate) fn is_hidden(&self, symbol: Symbol) -> bool {
        self.as_terminal(symbol).is_none() && self.name(symbol).is_empty()
    }
}
