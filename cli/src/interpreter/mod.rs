//! Runs a grammar without compiling it, on the same drivers as generated code. No action runs.

mod derivation;
mod format;
mod lexing;
mod predicates;
mod recorder;

use std::convert::Infallible;
use std::sync::OnceLock;

use zubr::internals::diagnostic::{Diagnostics, Reported};
use zubr::internals::grammar::Grammar;
use zubr::internals::messages::{self, Message};
use zubr::internals::pipeline::Machine;
use zubr::internals::source::Source;
use zubr::internals::tables::Convert;
use zubr::internals::{lexer, tables};
use zubr_runtime::__private::{
    Engine, Legend, LexerTables, RawForest, RawTree, Symbol, Tables, Tracer, TreeBuilder,
};
use zubr_runtime::Trace;

pub use derivation::{Side, write_derivation, write_rule_numbers};
pub use format::{TreeWriter, sexp, write_indented, write_json, write_sexp};
pub use lexing::{Lexed, Scanner, words};
use predicates::Predicates;
use recorder::Recorder;

/// With no actions, nothing can fail but the input.
pub type Error = zubr_runtime::Error<Infallible>;

pub struct Interpreter {
    /// Trees show the rules of this.
    pub grammar: Grammar,
    pub machine: Machine,
    pub tables: Tables,
    /// `None` if the grammar has no lexer, or none was asked for.
    pub lexer: Option<LexerTables>,
    messages: Vec<Message>,
    predicates: Predicates,
    /// It is made for the first trace.
    legend: OnceLock<Legend>,
}

impl Interpreter {
    /// An interpreter for tokens, and with `reads_text` for text too.
    pub fn new(
        source: &Source,
        grammar: Grammar,
        reads_text: bool,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let machine = Machine::build(source, &grammar, diagnostics)?;
        let (unfolded, automaton) = (machine.grammar(&grammar), &machine.automaton);
        let needs_lexer = reads_text || !grammar.messages.is_empty();
        let lexer = if needs_lexer { lexer::build(source, &grammar, diagnostics)? } else { None };
        let messages = messages::resolve(unfolded, automaton, lexer.as_ref(), diagnostics)?;
        // The names of tokens have no offsets that a predicate could mean.
        let has_text = reads_text && lexer.is_some();
        let predicates =
            if has_text { Predicates::new(source, unfolded) } else { Predicates::default() };
        let options = table_options(&messages, &predicates);
        let tables = tables::build(unfolded, automaton, options).tables;
        let lexer = lexer.filter(|_| reads_text).map(|lexer| lexer.plain_tables(&grammar));
        Ok(Self { lexer, grammar, machine, tables, messages, predicates, legend: OnceLock::new() })
    }

    /// The grammar whose rules the automaton and a trace have.
    pub fn unfolded(&self) -> &Grammar {
        self.machine.grammar(&self.grammar)
    }

    /// Makes it fork at every conflict, so that a trace shows all that a conflict means.
    pub fn fork_always(&mut self) {
        if self.tables.needless.is_empty() {
            return;
        }
        let options =
            tables::Options { traces: true, ..table_options(&self.messages, &self.predicates) };
        self.tables = tables::build(self.unfolded(), &self.machine.automaton, options).tables;
    }

    pub fn start_symbol(&self) -> Symbol {
        self.grammar.starts[0].convert()
    }

    fn tracer<'a>(&'a self, trace: &'a mut Trace) -> Tracer<'a> {
        let legend = || tables::legend(self.unfolded(), &self.machine.automaton);
        Tracer { legend: self.legend.get_or_init(legend), trace }
    }

    /// Parses up to the first error. The tree has no trivia: what lies between tokens is `Invalid`.
    pub fn parse(&self, lexed: &Lexed, trace: Option<&mut Trace>) -> Result<RawTree, Error> {
        let (recorder, source) = (Recorder::new(self, lexed), &mut lexed.source());
        let (recorder, outcome) = match trace {
            Some(trace) => self.tracer(trace).parse(recorder, 0, source),
            None => Engine::run(recorder, 0, source),
        };
        outcome.map(|()| recorder.builder.finish(&self.tables, self.start_symbol(), true))
    }

    /// Goes on after errors, as a generated `parse_recovering` does.
    pub fn parse_recovering(
        &self,
        lexed: &Lexed,
        trace: Option<&mut Trace>,
    ) -> (RawTree, Vec<Error>) {
        let (recorder, source) = (Recorder::new(self, lexed), &mut lexed.source());
        let (recorder, is_accepted, errors) = match trace {
            Some(trace) => self.tracer(trace).parse_recovering(recorder, 0, source),
            None => Engine::run_recovering(recorder, 0, source),
        };
        (recorder.builder.finish(&self.tables, self.start_symbol(), is_accepted), errors)
    }

    /// All the trees that the tables allow, and the builder to give to [`RawForest::trees`].
    pub fn forest(&self, lexed: &Lexed) -> Result<(RawForest, TreeBuilder), Error> {
        let mut recorder = Recorder::new(self, lexed);
        Ok((
            RawForest::parse(&self.tables, 0, &mut recorder, &mut lexed.source())?,
            recorder.builder,
        ))
    }
}

fn table_options<'a>(messages: &'a [Message], predicates: &Predicates) -> tables::Options<'a> {
    tables::Options { messages, has_predicates: !predicates.is_empty(), ..tables::Options::TREE }
}
