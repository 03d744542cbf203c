//! What the tests share: random grammars, an independent parser, and ways to run zubr.

pub mod chart;
pub mod corpus;
pub mod mixed;
pub mod patterns;
pub mod random;
pub mod scratch;
pub mod shorthands;

use fastrand::Rng;
use zubr::internals::collections::{Id, IndexVec};
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::grammar::{Define, Grammar, SymbolId, analysis};
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr_cli::internals::{Input, Interpreter, sexp};
use zubr_runtime::Error;

pub fn defines(pairs: &[(&str, &str)]) -> Vec<Define> {
    pairs
        .iter()
        .map(|(name, value)| Define { name: name.to_string(), value: value.to_string() })
        .collect()
}

fn build(text: &str, overrides: &[(&str, &str)], reads_text: bool) -> Interpreter {
    let (source, mut diagnostics) = (Source::new("test.y", text), Diagnostics::default());
    let built = pipeline::read(&source, &defines(overrides), &mut diagnostics)
        .and_then(|(_, grammar)| Interpreter::new(&source, grammar, reads_text, &mut diagnostics));
    built.unwrap_or_else(|_| {
        panic!(
            "{}",
            diagnostics.into_sorted().iter().map(|it| it.render(&source)).collect::<String>()
        )
    })
}

/// What `zubr parse --tokens` runs.
pub fn token_interpreter(text: &str, overrides: &[(&str, &str)]) -> Interpreter {
    build(text, overrides, false)
}

/// What `zubr parse` runs.
pub fn text_interpreter(text: &str, overrides: &[(&str, &str)]) -> Interpreter {
    build(text, overrides, true)
}

/// The tree as a sexp, or the number of the bad token with the error.
pub fn interpret(
    interpreter: &Interpreter,
    text: &str,
) -> Result<String, (usize, Error<std::convert::Infallible>)> {
    let input = Input::from_text(text);
    let lexed = interpreter.lex(&input);
    let tree = interpreter
        .parse(&lexed, None)
        .map_err(|error| (lexed.token_number(error.span().start), error))?;
    Ok(sexp(&interpreter.grammar, &lexed, &tree))
}

pub fn count_trees(interpreter: &Interpreter, text: &str) -> String {
    let input = Input::from_text(text);
    interpreter
        .forest(&interpreter.lex(&input))
        .map_or("0".to_owned(), |(forest, _)| forest.count().to_string())
}

/// Derives terminals from symbols: at random for `freedom` steps, and then by the shortest way.
pub struct Deriver<'a> {
    grammar: &'a Grammar,
    shortest: IndexVec<SymbolId, Option<analysis::Shortest>>,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, shortest: analysis::shortest(grammar, |_| true) }
    }

    pub fn derive(
        &self,
        symbols: &[SymbolId],
        mut freedom: usize,
        random: &mut Rng,
    ) -> Vec<SymbolId> {
        let (mut tokens, mut pending) =
            (Vec::new(), symbols.iter().rev().copied().collect::<Vec<_>>());
        while let Some(symbol) = pending.pop() {
            let rule = if freedom > 0 {
                random.choice(&self.grammar.rules_of[symbol]).copied()
            } else {
                self.shortest[symbol].and_then(|it| it.rule)
            };
            freedom = freedom.saturating_sub(1);
            match rule {
                Some(rule) => pending.extend(self.grammar.rules[rule].right.iter().rev()),
                None => tokens.extend((!symbol.is_predefined()).then_some(symbol)),
            }
        }
        tokens
    }

    /// Sentences, every other one with a few tokens changed.
    pub fn inputs(&self, count: usize, freedom: usize, random: &mut Rng) -> Vec<Vec<SymbolId>> {
        let terminals = SymbolId::UNDEFINED.index() + 1..self.grammar.terminal_count;
        let input = |index: usize| {
            let mut tokens =
                self.derive(&self.grammar.starts[..1], random.usize(0..=freedom), random);
            for _ in 0..index % 2 * random.usize(1..3) {
                let at = random.usize(0..=tokens.len());
                let inserted = random
                    .choice(terminals.clone())
                    .filter(|_| random.u8(0..3) > 0)
                    .map(SymbolId::new);
                tokens.splice(at..tokens.len().min(at + random.usize(0..2)), inserted);
            }
            tokens
        };
        (0..count).map(input).collect()
    }
}

/// Tokens as `--tokens` reads them.
pub fn spell(grammar: &Grammar, tokens: &[SymbolId]) -> String {
    tokens.iter().map(|&token| grammar.spelling(token)).collect::<Vec<_>>().join(" ")
}

/// A copy with a few stretches removed, repeated, or replaced by one of `pieces`.
pub fn mutate(bytes: &[u8], pieces: &[&str], random: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(0..=bytes.len());
        let range = start..bytes.len().min(start + random.usize(0..12));
        let replacement = match random.u8(0..5) {
            0 => Vec::new(),
            1 => bytes[range.clone()].repeat(2),
            2 => vec![random.u8(..)],
            _ => pieces[random.usize(0..pieces.len())].into(),
        };
        bytes.splice(if random.bool() { range } else { start..start }, replacement);
    }
    bytes
}
