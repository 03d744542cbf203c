//! Tables that leave out unit rules against tables that do not, with the same driver.

use std::convert::Infallible;

use fastrand::Rng;
use zubr::internals::collections::Id;
use zubr::internals::grammar::{RuleId, SymbolId};
use zubr::internals::tables;
use zubr::internals::tables::Convert;
use zubr_cli::internals::Interpreter;
use zubr_runtime::__private::{
    Actions, Classify, Context, Engine, Forks, Host, Iterated, Merge, Nonterminal, Observe,
    Recover, Rule, Stop, Symbol, Tables, Terminal, Token,
};
use zubr_runtime::{Error, ErrorKind};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::{Deriver, corpus, spell, token_interpreter};

/// Notes every step but the reductions that may be left out.
struct Recorder<'a> {
    tables: &'a Tables,
    is_skipped: &'a [bool],
    steps: Vec<String>,
}

impl Host for Recorder<'_> {
    type Value = ();
    type Failure = Infallible;
}

impl<'a> Actions for Recorder<'a> {
    type Tables = &'a Tables;
    type Context = Box<Context<Infallible>>;
    type ForkSlot = Forks;

    const SPANS: bool = true;
    const TAKES_SHORTCUTS: bool = true;

    fn tables(&self) -> &'a Tables {
        self.tables
    }

    fn shift(&mut self, token: Token<()>) {
        self.steps.push(format!("shift {:?}", token.terminal));
    }

    fn reduce<R>(
        &mut self,
        rule: Rule,
        context: &mut Self::Context,
        goto: impl FnOnce(usize, Nonterminal) -> R,
    ) -> Result<R, Stop<Infallible>> {
        let length = self.tables.length(rule);
        if !self.is_skipped[rule.index()] {
            self.steps.push(format!("reduce {rule:?} at {}", context.span(length, 0)));
        }
        Ok(goto(length, self.tables.left(rule)))
    }
}

impl Recover for Recorder<'_> {
    fn discard(&mut self, _: Symbol) {
        self.steps.push("discard".to_owned());
    }
}

impl Merge for Recorder<'_> {
    type Saved = ();

    const MERGES: bool = true;
}

impl Observe for Recorder<'_> {}

impl Classify<SymbolId> for Recorder<'_> {
    fn classify(&mut self, token: SymbolId) -> (Terminal, ()) {
        (token.convert(), ())
    }
}

/// The steps and the errors, without yacc's recovery and with it. Repair is left out: its budget
/// counts reductions, so it gets further with shortcuts.
fn behaviour(tables: &Tables, is_skipped: &[bool], tokens: &[SymbolId]) -> [Vec<String>; 2] {
    [false, tables.features.error_rules].map(|recovers| {
        let recorder = Recorder { tables, is_skipped, steps: Vec::new() };
        let source = &mut Iterated::<_, SymbolId, _>::new(tokens.iter().copied());
        let (recorder, errors) = if recovers {
            let (recorder, _, errors) = Engine::run_recovering(recorder, 0, source);
            (recorder, errors)
        } else {
            let (recorder, outcome) = Engine::run(recorder, 0, source);
            (recorder, Vec::from_iter(outcome.err()))
        };
        // The readings of an ambiguity name a merged state's symbol by the first of its chain.
        let show = |error: &Error<Infallible>| match error.kind() {
            ErrorKind::Ambiguity => format!("ambiguous at {}", error.span()),
            _ => error.to_string(),
        };
        recorder.steps.into_iter().chain(errors.iter().map(show)).collect()
    })
}

/// Skips most unit rules, and compares on so many inputs. Returns the tables with shortcuts.
fn compare(exact: &Interpreter, input_count: usize, seed: u64) -> Tables {
    let (grammar, random) = (&exact.grammar, &mut Rng::with_seed(seed));
    let is_skipped: Vec<bool> =
        grammar.rules.iter().map(|rule| rule.right.len() == 1 && random.u8(0..8) > 0).collect();
    let does_nothing = &|rule: RuleId| is_skipped[rule.index()];
    let options = tables::Options { does_nothing, has_trees: false, ..tables::Options::TREE };
    let short = tables::build(grammar, &exact.machine.automaton, options).tables;
    for tokens in Deriver::new(grammar).inputs(input_count, 4 + input_count, random) {
        assert_eq!(
            behaviour(&short, &is_skipped, &tokens),
            behaviour(&exact.tables, &is_skipped, &tokens),
            "{} with the seed {seed}",
            spell(grammar, &tokens)
        );
    }
    short
}

#[test]
fn shortcuts_change_nothing_that_an_action_or_an_error_shows() {
    let (mut with_merged_states, mut with_both) = (0, 0);
    for seed in 0..1500 {
        let options = Options { precedence: seed % 4 == 0, mid_rules: true, errors: seed % 5 == 0 };
        let text = match seed % 3 {
            0 => RandomGrammar::layered(seed).text(),
            _ => RandomGrammar::new(seed, options).text(),
        };
        let mode =
            ["yacc", "yacc", "yacc", "fallback", "fallback", "glr", "glr"][seed as usize % 7];
        let exact =
            token_interpreter(&text, &[("parse.conflicts", mode), ("parse.max-depth", "300")]);
        if !exact.tables.features.cycles {
            let short = compare(&exact, 8, seed);
            with_merged_states += usize::from(short.row_count > exact.tables.row_count);
            with_both += usize::from(short.shortcuts.is_some());
        }
    }
    assert!(with_merged_states > 400 && with_both > 100, "{with_merged_states}, {with_both}");
}

#[test]
#[ignore = "needs $ZUBR_CORPUS/grammars"]
fn nor_do_they_in_real_grammars() {
    for path in corpus::files("grammars") {
        println!("{}", path.display());
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        for mode in ["yacc", "fallback"] {
            compare(&token_interpreter(&text, &[("parse.conflicts", mode)]), 100, 1);
        }
    }
}
