//! A row for each step of the parser: the stack, the remaining input and the action.

use std::io::{self, Write};

use zubr::internals::automaton::StateId;
use zubr::internals::grammar::{RuleId, SymbolId};
use zubr_runtime::__private::{Event, EventKind, StackNumber, Terminal, Token};

use super::lexing::start_of;
use super::{Error, Interpreter, Lexed};
use crate::notation::numbered_rule;
use crate::table;

/// A row shows so many symbols of the stack, and so many tokens of the input.
const SHOWN: usize = 12;

/// It follows the automaton itself, so its states have the numbers that `zubr report` gives them.
pub struct Trace<'a> {
    interpreter: &'a Interpreter,
    tokens: Vec<Result<Token<()>, Error>>,
    stack: Vec<(SymbolId, StateId)>,
    /// The index of the next token.
    position: usize,
    /// The parser is forked, and the next shift or reduction is the first of those that waited.
    is_forked: bool,
    rows: Vec<Vec<String>>,
    /// For each shift and reduction: the rule if it has one, and the state that it leads to.
    pub steps: Vec<(Option<RuleId>, StateId)>,
}

impl<'a> Trace<'a> {
    pub fn new(interpreter: &'a Interpreter, lexed: &Lexed<'_>) -> Self {
        let heading = ["stack", "input", "action"].map(str::to_owned).into();
        Self {
            interpreter,
            tokens: lexed.tokens().collect(),
            stack: Vec::new(),
            position: 0,
            is_forked: false,
            rows: vec![heading],
            steps: Vec::new(),
        }
    }

    /// Counted from 1.
    fn token_number(&self, offset: usize) -> usize {
        1 + self.tokens.partition_point(|token| start_of(token) < offset)
    }

    fn input_from(&self, position: usize) -> String {
        let rest = self.tokens.get(position..).unwrap_or_default();
        let name = |token: &Result<Token<()>, _>| {
            token.as_ref().map_or("?", |it| self.interpreter.grammar.spelling(it.terminal.into()))
        };
        let last = if rest.len() > SHOWN { "…" } else { "$end" };
        rest.iter().take(SHOWN).map(name).chain([last]).collect::<Vec<_>>().join(" ")
    }

    fn add_row(&mut self, action: String) {
        if std::mem::take(&mut self.is_forked) {
            self.rows.push(vec![
                String::new(),
                String::new(),
                "the fork is over; the steps of its parse follow".to_owned(),
            ]);
        }
        let hidden = self.stack.len().saturating_sub(SHOWN);
        let symbols = self.stack[hidden..].iter().map(|&(symbol, state)| {
            format!(" {} {state}", self.interpreter.grammar.spelling(symbol))
        });
        let stack = if hidden > 0 { "…" } else { "0" }.to_owned() + &symbols.collect::<String>();
        self.rows.push(vec![stack, self.input_from(self.position), action]);
    }

    fn target(&self, symbol: SymbolId) -> StateId {
        let top = self.stack.last().map_or(StateId(0), |&(_, state)| state);
        self.interpreter.automaton.states[top].target(symbol).unwrap_or(top)
    }

    fn describe_reduction(&self, rule: RuleId) -> String {
        format!("reduce {}", numbered_rule(&self.interpreter.grammar, rule))
    }

    pub(super) fn shift(&mut self, token: &Token<()>) {
        let symbol = SymbolId::from(token.terminal);
        let (target, is_made_up) =
            (self.target(symbol), token.terminal == Terminal::ERROR || token.span.is_empty());
        let name = if is_made_up {
            format!(" for {}", self.interpreter.grammar.spelling(symbol))
        } else {
            String::new()
        };
        self.add_row(format!("shift {target}{name}"));
        self.stack.push((symbol, target));
        self.steps.push((None, target));
        if !is_made_up {
            self.position = self.token_number(token.span.start);
        }
    }

    pub(super) fn reduce(&mut self, id: RuleId) {
        self.add_row(self.describe_reduction(id));
        let rule = &self.interpreter.grammar.rules[id];
        self.stack.truncate(self.stack.len() - rule.right.len());
        let target = self.target(rule.left);
        self.stack.push((rule.left, target));
        self.steps.push((Some(id), target));
    }

    pub(super) fn pop(&mut self) {
        self.add_row("pop".to_owned());
        self.stack.pop();
    }

    pub(super) fn skip(&mut self, token: &Token<()>) {
        self.add_row(format!(
            "skip {}",
            self.interpreter.grammar.spelling(SymbolId::from(token.terminal))
        ));
        self.position += usize::from(self.token_number(token.span.start) == self.position + 1);
    }

    pub(super) fn fork_event(&mut self, Event { token, stack, kind }: Event) {
        let name = |StackNumber(number): StackNumber| format!("stack {}", number + 1);
        let action = match kind {
            EventKind::Fork(new) => format!("fork {}", name(new)),
            EventKind::Shift => "shift".to_owned(),
            EventKind::Reduce(rule) => self.describe_reduction(rule.into()),
            EventKind::Merge(Some(other)) => format!("merge into {}", name(other)),
            EventKind::Merge(None) => "merge into a stack that is there already".to_owned(),
            EventKind::Death => "die".to_owned(),
        };
        self.is_forked = true;
        self.rows.push(vec![name(stack), self.input_from(self.position + token), action]);
    }

    pub fn write(mut self, is_accepted: bool, output: &mut dyn Write) -> io::Result<()> {
        self.is_forked = false;
        self.add_row(if is_accepted { "accept" } else { "error" }.to_owned());
        table::write(output, 0, &self.rows)
    }
}
