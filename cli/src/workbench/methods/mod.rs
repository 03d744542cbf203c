//! The table-driven parsers of the textbooks. Each builds the tree that the runtime would.

mod canonical;
mod predictive;
mod simple_precedence;

use std::io::Write;

use anyhow::{Result, anyhow, bail};
use zubr::internals::diagnostic::list;
use zubr::internals::grammar::{Grammar, RuleId, SymbolId};
use zubr::internals::tables::Convert;
use zubr_runtime::__private::{RawTree, TreeBuilder, lexing_error};
use zubr_runtime::Span;

use super::precedence::Relations;
use super::{Budget, ll, lr};
use crate::interpreter::{Error, Interpreter, Lexed};
use crate::notation::numbered_rule;
use crate::table;

/// A row shows so many symbols of the stack, and so many tokens of the input.
const SHOWN: usize = 12;

pub enum Parser {
    Canonical { k: usize, states: Vec<lr::State> },
    Predictive(ll::Table),
    SimplePrecedence(Relations),
}

/// Where a parser stopped, and the tokens with which it could have gone on.
struct Stuck {
    position: usize,
    expected: Vec<SymbolId>,
}

/// One parse.
struct Run<'a> {
    interpreter: &'a Interpreter,
    grammar: &'a Grammar,
    /// The last is `$end`. Text that is no token is `$undefined`.
    tokens: Vec<(SymbolId, Span)>,
    position: usize,
    /// How often rules may still shift `$end`, which then comes again.
    ends_left: usize,
    builder: TreeBuilder,
    trace: Option<Vec<Vec<String>>>,
}

impl Parser {
    pub fn canonical(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self> {
        let states = lr::build(grammar, k, budget)?
            .map_err(|clash| anyhow!("the grammar is not LR({k}): {}", clash.explain(grammar)))?;
        Ok(Self::Canonical { k, states })
    }

    pub fn simple_precedence(grammar: &Grammar) -> Result<Self> {
        let relations = Relations::checked(grammar)
            .map_err(|reason| anyhow!("the grammar is not simple precedence: {reason}"))?;
        Ok(Self::SimplePrecedence(relations))
    }

    /// Writes a row for each step to `trace`.
    pub fn parse(
        &self,
        interpreter: &Interpreter,
        lexed: &Lexed<'_>,
        trace: Option<&mut dyn Write>,
    ) -> Result<Result<RawTree, Error>> {
        let (grammar, end) = (&interpreter.grammar, lexed.input.bytes.len());
        let tokens = lexed.tokens().map(|token| match token {
            Ok(token) => (token.terminal.convert(), token.span),
            Err(error) => (SymbolId::UNDEFINED, error.span()),
        });
        let tokens: Vec<_> = tokens.chain([(SymbolId::END, Span::new(end, end))]).collect();
        let mut run = Run {
            interpreter,
            grammar,
            position: 0,
            ends_left: tokens.len() - 1 + grammar.rules.len(),
            tokens,
            builder: TreeBuilder::for_tree_rules(&lexed.input.bytes),
            trace: trace
                .is_some()
                .then(|| vec![["stack", "input", "action"].map(str::to_owned).into()]),
        };
        let outcome = match self {
            Self::Canonical { k, states } => canonical::parse(*k, states, &mut run),
            Self::Predictive(table) => predictive::parse(table, &mut run),
            Self::SimplePrecedence(relations) => simple_precedence::parse(relations, &mut run),
        };
        if let (Some(output), Some(rows)) = (trace, &run.trace) {
            table::write(output, 0, rows)?;
        }
        Ok(match outcome {
            Ok(()) => {
                Ok(run.builder.finish(&interpreter.tables, grammar.starts[0].convert(), true))
            }
            Err(stuck) => Err(run.error(lexed, stuck)),
        })
    }
}

/// The table of an LL(1) grammar.
pub fn predictive_table(grammar: &Grammar, budget: &mut Budget) -> Result<ll::Table> {
    let table = ll::Table::new(grammar, budget)?;
    if let Some(reason) = table.objection(grammar) {
        bail!("the grammar is not LL(1): {reason}");
    }
    Ok(table)
}

impl Run<'_> {
    fn ahead(&self) -> impl Iterator<Item = SymbolId> {
        self.tokens[self.position..].iter().map(|&(token, _)| token)
    }

    fn next_token(&self) -> SymbolId {
        self.tokens[self.position].0
    }

    fn is_at_end(&self) -> bool {
        self.position + 1 == self.tokens.len()
    }

    fn can_shift(&self) -> bool {
        if self.is_at_end() { self.ends_left > 0 } else { !self.next_token().is_predefined() }
    }

    fn shift(&mut self) {
        let (token, span) = self.tokens[self.position];
        self.builder.shift(&self.interpreter.tables, token.convert(), span);
        if self.is_at_end() { self.ends_left -= 1 } else { self.position += 1 }
    }

    fn reduce(&mut self, rule: RuleId) {
        self.builder.reduce(&self.interpreter.tables, rule.convert());
    }

    /// Adds a row. `stack` has its top first, and is read only for a trace.
    fn note(&mut self, stack: impl Iterator<Item = String>, action: impl FnOnce() -> String) {
        if self.trace.is_none() {
            return;
        }
        let mut stack = shortened(stack);
        stack.reverse();
        let input = shortened(self.ahead().map(|token| self.grammar.spelling(token).to_owned()));
        self.trace.get_or_insert_default().push(vec![stack.join(" "), input.join(" "), action()]);
    }

    fn error(&self, lexed: &Lexed<'_>, Stuck { position, expected }: Stuck) -> Error {
        let position = position.min(self.tokens.len() - 1);
        if let Some(Err(error)) = lexed.tokens().nth(position) {
            return error;
        }
        let (token, span) = self.tokens[position];
        let mut message = format!("unexpected {}", self.grammar.display_name(token));
        let expected = expected.into_iter().filter(|&it| it != SymbolId::ERROR && it != token);
        let names: Vec<String> = expected.map(|it| self.grammar.display_name(it)).collect();
        if (1..=SHOWN).contains(&names.len()) {
            message += &format!(", expected {}", list(names, "or"));
        }
        match (lexing_error(span, message), str::from_utf8(&lexed.input.bytes)) {
            (error, Ok(text)) => error.locate(text),
            (error, Err(_)) => error,
        }
    }
}

fn shortened(mut words: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<String> = words.by_ref().take(SHOWN).collect();
    shown.extend(words.next().map(|_| "…".to_owned()));
    shown
}

fn describe_reduction(grammar: &Grammar, rule: RuleId) -> String {
    format!("reduce {}", numbered_rule(grammar, rule))
}
