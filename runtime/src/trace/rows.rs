//! Writes the rows for a recording.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::{fmt, mem};

use super::legend::Legend;
use super::recording::{Recording, Step};
use crate::glr::{Event, EventKind, StackNumber};
use crate::index::{Rule, Symbol};
use crate::span::Span;
use crate::tables::Tables;

/// A row shows so many symbols of the stack, and so many tokens of the input.
pub(super) const SHOWN: usize = 12;

/// The steps of one parse, as `zubr parse --trace` shows them. It displays as a table.
///
/// A grammar with `%debug` has `parse_traced` and its kind, each of which fills one in.
///
/// ```
/// let trace = zubr_runtime::Trace::new();
/// // calc::parse_traced("1 + 2", &mut trace)?;
/// for [stack, input, action] in trace.rows() {
///     println!("{action} with {stack} before {input}");
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Trace {
    rows: Vec<[String; 3]>,
    spans: Vec<Option<Span>>,
    moves: Vec<(Option<Rule>, usize)>,
}

impl Trace {
    /// A trace without rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// For each step: the stack with its states, the remaining input, and what the parser does.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = [&str; 3]> + Clone {
        self.rows.iter().map(|row| row.each_ref().map(String::as_str))
    }

    /// For each row, the span of the next token, by which its text can be shown. The end has none.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Option<Span>> + Clone {
        self.spans.iter().copied()
    }

    /// For each shift and reduction: the rule if it has one, and the state that it leads to.
    #[doc(hidden)]
    pub fn moves(&self) -> &[(Option<Rule>, usize)] {
        &self.moves
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [["stack", "input", "action"]].into_iter().chain(self.rows());
        let width = |cell: &str| cell.chars().count();
        let widths = [0, 1].map(|column| rows.clone().map(|row| width(row[column])).max());
        for row in rows {
            for (cell, widest) in row.iter().zip(widths.into_iter().flatten()) {
                write!(formatter, "{cell}{}", " ".repeat(widest + 2 - width(cell)))?;
            }
            writeln!(formatter, "{}", row[2])?;
        }
        Ok(())
    }
}

pub(super) struct Writer<'a> {
    legend: &'a Legend,
    tables: &'a Tables,
    recording: &'a Recording,
    /// State `n` is the first for the `n`th start symbol.
    first_state: usize,
    stack: Vec<(Symbol, usize)>,
    /// The next shift or reduction is the first of those that have waited for a fork.
    is_forked: bool,
    trace: Trace,
}

impl<'a> Writer<'a> {
    pub fn new(
        legend: &'a Legend,
        tables: &'a Tables,
        recording: &'a Recording,
        first_state: usize,
    ) -> Self {
        let (stack, trace) = (Vec::new(), Trace::new());
        Self { legend, tables, recording, first_state, stack, is_forked: false, trace }
    }

    pub fn write(mut self, is_valid: bool) -> Trace {
        for &(step, position) in &self.recording.steps {
            self.step(step, position);
        }
        self.is_forked = false;
        self.add_row(self.recording.position, if is_valid { "accept" } else { "error" }.into());
        self.trace
    }

    fn step(&mut self, step: Step, position: usize) {
        let (legend, tables) = (self.legend, self.tables);
        match step {
            Step::Shift(terminal) | Step::ShiftMadeUp(terminal) => {
                let target = self.target(terminal.into());
                let mut action = format!("shift {target}");
                if let Step::ShiftMadeUp(_) = step {
                    action += &format!(" for {}", legend.spelling(terminal));
                }
                self.add_row(position, action);
                self.push(terminal.into(), None);
            }
            Step::Reduce(rule) | Step::Stop(rule) => {
                self.add_row(position, legend.reduction(tables, rule));
                self.stack.truncate(self.stack.len() - tables.length(rule));
                if let Step::Reduce(_) = step {
                    self.push(tables.left_symbol(rule), Some(rule));
                }
            }
            Step::Pop => {
                self.add_row(position, "pop".into());
                self.stack.pop();
            }
            Step::Skip(terminal) => {
                self.add_row(position, format!("skip {}", legend.spelling(terminal)));
            }
            Step::Fork(event) => self.add_fork_row(position, event),
            Step::Save => _ = self.stack.pop(),
            Step::Restore(symbol) => self.stack.push((symbol, self.target(symbol))),
        }
    }

    fn target(&self, symbol: Symbol) -> usize {
        self.legend.target(self.stack.last().map_or(self.first_state, |top| top.1), symbol)
    }

    fn push(&mut self, symbol: Symbol, rule: Option<Rule>) {
        let target = self.target(symbol);
        self.stack.push((symbol, target));
        self.trace.moves.push((rule, target));
    }

    fn input_from(&self, position: usize) -> String {
        let rest = self.recording.tokens.get(position..).unwrap_or_default();
        let mut text = String::new();
        for (token, _) in rest.iter().take(SHOWN) {
            text += token.map_or("?", |terminal| self.legend.spelling(terminal));
            text.push(' ');
        }
        text + if rest.len() > SHOWN { "…" } else { "$end" }
    }

    fn add_row(&mut self, position: usize, action: String) {
        if mem::take(&mut self.is_forked) {
            let remark = "the fork is over; the steps of its parse follow";
            self.trace.rows.push([String::new(), String::new(), remark.into()]);
            self.trace.spans.push(None);
        }
        let hidden = self.stack.len().saturating_sub(SHOWN);
        let mut stack = if hidden > 0 { "…".into() } else { self.first_state.to_string() };
        for &(symbol, state) in &self.stack[hidden..] {
            stack += &format!(" {} {state}", self.legend.spelling(symbol));
        }
        self.write_row(stack, position, action);
    }

    fn write_row(&mut self, stack: String, position: usize, action: String) {
        self.trace.rows.push([stack, self.input_from(position), action]);
        self.trace.spans.push(self.recording.tokens.get(position).map(|&(_, span)| span));
    }

    fn add_fork_row(&mut self, position: usize, Event { token, stack, kind }: Event) {
        let name = |StackNumber(number): StackNumber| format!("stack {}", number + 1);
        let action = match kind {
            EventKind::Fork(new) => format!("fork {}", name(new)),
            EventKind::Shift => "shift".into(),
            EventKind::Reduce(rule) => self.legend.reduction(self.tables, rule),
            EventKind::Merge(Some(other)) => format!("merge into {}", name(other)),
            EventKind::Merge(None) => "merge into a stack that is there already".into(),
            EventKind::Death => "die".into(),
        };
        self.is_forked = true;
        self.write_row(name(stack), position + token, action);
    }
}
