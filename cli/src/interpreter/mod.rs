//! Runs a grammar without compiling it, on the same drivers as generated code. No action runs.

mod derivation;
mod format;
mod lexing;
mod recorder;
mod trace;

use std::convert::Infallible;

use zubr::internals::automaton::{self, Automaton};
use zubr::internals::diagnostic::{Diagnostics, Reported};
use zubr::internals::grammar::Grammar;
use zubr::internals::source::Source;
use zubr::internals::{lexer, tables};
use zubr_runtime::__private::{
    Engine, LexerTables, RawForest, RawTree, Symbol, Tables, TreeBuilder,
};

pub use derivation::{Side, write_derivation, write_rule_numbers};
pub use format::{TreeWriter, sexp, write_indented, write_json, write_sexp};
pub use lexing::{Lexed, Scanner, words};
use recorder::Recorder;
pub use trace::Trace;

/// With no actions, nothing can fail but the input.
pub type Error = zubr_runtime::Error<Infallible>;

pub struct Interpreter {
    pub grammar: Grammar,
    pub automaton: Automaton,
    pub tables: Tables,
    /// `None` if the grammar has no lexer, or none was asked for.
    pub lexer: Option<LexerTables>,
}

impl Interpreter {
    /// An interpreter for tokens, and with `source` for text too.
    pub fn new(
        grammar: Grammar,
        source: Option<&Source>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let automaton = automaton::build(&grammar, diagnostics)?;
        let tables = tables::build(&grammar, &automaton, tables::Options::TREE).tables;
        let lexer =
            source.map(|source| lexer::build(source, &grammar, diagnostics)).transpose()?.flatten();
        let codes: Vec<usize> = (0..grammar.lexicon.rules.len())
            .map(|rule| lexer::code(&grammar, rule, true))
            .collect();
        Ok(Self {
            lexer: lexer.map(|lexer| lexer.tables(&grammar, &codes)),
            grammar,
            automaton,
            tables,
        })
    }

    /// Makes it fork at every conflict, so that a trace shows all that a conflict means.
    pub fn fork_always(&mut self) {
        if self.tables.needless.is_empty() {
            return;
        }
        let options = tables::Options { forks_always: true, ..tables::Options::TREE };
        self.tables = tables::build(&self.grammar, &self.automaton, options).tables;
    }

    pub fn start_symbol(&self) -> Symbol {
        self.grammar.starts[0].into()
    }

    /// Parses up to the first error. The tree has no trivia: what lies between tokens is `Invalid`.
    pub fn parse(&self, lexed: &Lexed, trace: Option<&mut Trace<'_>>) -> Result<RawTree, Error> {
        let mut engine = Engine::new(Recorder::new(&self.tables, lexed, trace), 0);
        engine.parse(&mut lexed.source())?;
        Ok(engine.into_actions().builder.finish(&self.tables, self.start_symbol(), true))
    }

    /// Goes on after errors, as a generated `parse_recovering` does.
    pub fn parse_recovering(
        &self,
        lexed: &Lexed,
        trace: Option<&mut Trace<'_>>,
    ) -> (RawTree, Vec<Error>) {
        let mut engine = Engine::new(Recorder::new(&self.tables, lexed, trace), 0);
        let (is_accepted, errors) = engine.parse_recovering(&mut lexed.source());
        (
            engine.into_actions().builder.finish(&self.tables, self.start_symbol(), is_accepted),
            errors,
        )
    }

    /// All the trees that the tables allow, and the builder to give to [`RawForest::trees`].
    pub fn forest(&self, lexed: &Lexed) -> Result<(RawForest, TreeBuilder), Error> {
        let mut recorder = Recorder::new(&self.tables, lexed, None);
        Ok((
            RawForest::parse(&self.tables, 0, &mut recorder, &mut lexed.source())?,
            recorder.builder,
        ))
    }
}
