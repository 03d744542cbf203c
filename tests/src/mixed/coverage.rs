//! What the checks have met. A feature counts only once it is in a derivation that a parser gave.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::model::{Action, Form, Grammar, Mode, Read, Record, Rule, Type};
use super::oracle::Oracle;
use super::readings::{Reading, Step};
use crate::random::Symbol;

type ParseTest = fn(&Oracle, &[&Reading]) -> bool;
type RuleTest = fn(&Grammar, &Rule) -> bool;

const OF_PARSES: &[(&str, ParseTest)] = &[
    ("yacc mode with conflicts", |it, _| !it.is_complete),
    ("yacc mode without conflicts", |it, _| it.grammar.mode == Mode::Yacc && it.is_complete),
    ("another mode without conflicts", |it, _| it.grammar.mode != Mode::Yacc && !it.has_conflicts),
    ("a fork in fallback mode", |it, _| it.grammar.mode == Mode::Fallback && it.count != Some(1)),
    ("%dprec", |it, steps| it.grammar.mode == Mode::Glr && it.count != Some(1) && !merges(steps)),
    ("%merge", |_, steps| merges(steps)),
    ("%fallback", |it, _| {
        it.input.words.iter().zip(it.chart.tokens()).any(|(word, &read)| word.terminal != read)
    }),
    ("a false predicate", |it, _| it.input.refusing.is_some()),
    ("a second start symbol", |it, _| it.input.start != 0),
    ("spans", |it, _| reads_spans(it.grammar)),
    ("no spans", |it, _| !reads_spans(it.grammar)),
    ("a lexer without trees", |it, _| it.grammar.has_lexer && !it.grammar.has_trees),
    ("%tokentype", |it, _| !it.grammar.has_lexer),
    ("%generics", |it, _| it.grammar.spelling.generic.is_some()),
    ("a hidden lifetime", |it, _| it.grammar.spelling.borrowing.is_some()),
    ("$input and $lines", |it, _| it.grammar.reads_input()),
    ("an error type that borrows", |it, _| it.grammar.spelling.error_borrows),
    ("api.token.derive", |it, _| it.grammar.spelling.derives),
    ("api.lints", |it, _| it.grammar.spelling.lints),
    ("%debug", |it, _| it.grammar.spelling.traces),
    ("%locationtype", |it, _| it.grammar.spelling.places && reads_spans(it.grammar)),
    ("a guard", |it, _| it.grammar.spelling.guards),
    ("api.action.variables", |it, _| it.grammar.spelling.variables && it.grammar.spelling.names),
    ("lr.separate-starts", |it, _| it.grammar.spelling.separate_starts),
    ("lex.contextual", |it, _| it.grammar.spelling.contextual),
    ("look-ahead", |it, _| it.grammar.spelling.looks_ahead),
    ("%include", |it, _| it.grammar.spelling.includes),
    ("#[cfg]", |it, _| it.grammar.spelling.conditions),
    ("ielr", |it, _| it.grammar.table_kind == "ielr"),
    ("lalr", |it, _| it.grammar.table_kind == "lalr"),
    ("canonical-lr", |it, _| it.grammar.table_kind == "canonical-lr"),
    ("slr", |it, _| it.grammar.table_kind == "slr"),
    ("lr0", |it, _| it.grammar.table_kind == "lr0"),
];

const OF_RULES: &[(&str, RuleTest)] = &[
    ("the end token", |grammar, rule| rule.right.contains(&Symbol::Terminal(grammar.end()))),
    ("an empty rule", |grammar, rule| *form(grammar, rule) == Form::Named && rule.right.is_empty()),
    ("a mid-rule action", |grammar, rule| matches!(form(grammar, rule), Form::MidRule(_))),
    ("a predicate", |grammar, rule| *form(grammar, rule) == Form::Predicate),
    ("%inline", |grammar, rule| grammar.nonterminals[rule.left].is_inline),
    ("an option", |grammar, rule| matches!(form(grammar, rule), Form::Repeat(_, '?'))),
    ("a list", |_, rule| rule.action == Action::Append),
    ("a group", |grammar, rule| *form(grammar, rule) == Form::Group),
    ("%rule", |grammar, rule| {
        matches!(form(grammar, rule), Form::Call("between" | "chain" | "either", _))
    }),
    ("a rule without an action", |grammar, rule| {
        let left = &grammar.nonterminals[rule.left];
        rule.action == Action::Default && left.form == Form::Named && left.value != Type::None
    }),
    ("an inferred type", |grammar, rule| grammar.spelling.inferred.contains(&rule.left)),
    ("a named value", |grammar, rule| grammar.named_value(rule).is_some()),
    ("{ $n }", |_, rule| matches!(rule.action, Action::Pass(_))),
    ("$$ changed in place", |_, rule| record(rule).is_some_and(|it| it.is_in_place)),
    ("$0", |_, rule| record(rule).is_some_and(|it| it.reads.contains(&Read::Value(0)))),
    ("a value that is not read", |grammar, rule| {
        let is_unread = |record: &Record| {
            let mut symbols = (1..).zip(&rule.right);
            symbols.any(|(position, &symbol)| {
                grammar.type_of(symbol) != Type::None
                    && !record.reads.contains(&Read::Value(position))
            })
        };
        record(rule).is_some_and(is_unread)
    }),
];

/// What the checks note themselves.
const EVENTS: &[&str] = &[
    "an error at a token",
    "an error at the end",
    "an ambiguity error",
    "an action that fails",
    "recovery by error rules",
    "repair",
    "a refused token",
    "a push parser dropped with values",
    "yacc's value in fallback mode",
    "a parse that yacc misses",
    "a tree",
    "a tree with errors",
    "a tree of a second start symbol",
    "a partial parse",
    "a forest of one",
    "a forest of several",
];

fn form<'a>(grammar: &'a Grammar, rule: &Rule) -> &'a Form {
    &grammar.nonterminals[rule.left].form
}

fn record(rule: &Rule) -> Option<&Record> {
    if let Action::Record(record) = &rule.action { Some(record) } else { None }
}

fn merges(steps: &[&Reading]) -> bool {
    steps.iter().any(|it| matches!(it.step, Step::Merged(_)))
}

fn reads_spans(grammar: &Grammar) -> bool {
    let mut reads = grammar.rules.iter().filter_map(record).flat_map(|record| &record.reads);
    reads.any(|read| !matches!(read, Read::Value(_)))
}

/// All that a batch must meet.
pub fn required() -> impl Iterator<Item = &'static str> {
    let names = OF_PARSES.iter().map(|it| it.0).chain(OF_RULES.iter().map(|it| it.0));
    names.chain(EVENTS.iter().copied())
}

thread_local! {
    static MET: RefCell<BTreeSet<&'static str>> = RefCell::default();
}

pub(super) fn note(name: &'static str) {
    MET.with_borrow_mut(|met| met.insert(name));
}

pub(super) fn note_reading(oracle: &Oracle, reading: &Reading) {
    let (grammar, steps) = (oracle.grammar, reading.descendants());
    for (name, applies) in OF_PARSES {
        if applies(oracle, &steps) {
            note(name);
        }
    }
    for step in steps {
        let Step::Rule(rule, _) = step.step else { continue };
        for (name, applies) in OF_RULES {
            if applies(grammar, &grammar.rules[rule]) {
                note(name);
            }
        }
    }
}

/// What has been met since the last call.
pub(super) fn take() -> BTreeSet<&'static str> {
    MET.take()
}
