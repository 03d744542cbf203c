//! The cheap ways through a conflict against the graph, which is all that a traced parse uses.

use fastrand::Rng;
use zubr_cli::internals::{Input, Interpreter, sexp};
use zubr_runtime::Trace;
use zubr_tests::random::{Options, RandomGrammar, Rule, Symbol};
use zubr_tests::{Deriver, count_trees, interpret, spell, token_interpreter};

const KINDS: [&str; 4] = ["ielr", "lalr", "canonical-lr", "slr"];

/// A random grammar with some operators, and some rules that are longer forms of others.
fn ambiguous(seed: u64) -> RandomGrammar {
    let options = Options { precedence: seed.is_multiple_of(3), ..Options::default() };
    let (mut grammar, random) = (RandomGrammar::new(seed, options), &mut Rng::with_seed(!seed));
    grammar.terminal_count += 2;
    for _ in 0..random.usize(1..4) {
        let Rule { left, right, .. } = random.choice(&grammar.rules).unwrap().clone();
        let (own, token) = (Symbol::Nonterminal(left), random.usize(..grammar.terminal_count));
        let token = Symbol::Terminal(token);
        let optional = grammar.rules.iter().map(|rule| rule.left + 1).max().unwrap();
        let mut add = |left, right| grammar.rules.push(Rule { left, right, precedence: None });
        match random.u8(..5) {
            0 => add(left, vec![own, token, own]),
            1 => add(left, vec![token, own]),
            2 => add(left, vec![own, token]),
            3 => add(left, [right, vec![token, own]].concat()),
            _ => {
                add(left, vec![Symbol::Terminal(0), own, Symbol::Nonterminal(optional)]);
                add(optional, Vec::new());
                add(optional, vec![token, own]);
            }
        }
    }
    grammar
}

fn inputs(parser: &Interpreter, seed: u64) -> Vec<String> {
    let inputs = Deriver::new(&parser.grammar).inputs(24, 9, &mut Rng::with_seed(seed));
    inputs.iter().filter(|it| it.len() < 14).map(|it| spell(&parser.grammar, it)).collect()
}

fn outcome(parser: &Interpreter, text: &str) -> Result<String, String> {
    interpret(parser, text).map_err(|(_, error)| error.to_string())
}

fn traced(parser: &Interpreter, text: &str) -> Result<String, String> {
    let input = Input::from_text(text);
    let lexed = parser.lex(&input);
    let tree = parser.parse(&lexed, Some(&mut Trace::new()));
    tree.map(|tree| sexp(&parser.grammar, &lexed, &tree)).map_err(|error| error.to_string())
}

#[test]
fn a_needless_fork_changes_no_input_no_error_and_no_forest() {
    let mut with_needless = 0;
    for seed in 0..1500 {
        let text = ambiguous(seed).text();
        let kind = [("lr.type", KINDS[seed as usize % KINDS.len()])];
        let sparing = token_interpreter(&text, &kind);
        if sparing.tables.needless.is_empty() {
            continue;
        }
        with_needless += 1;
        let mut forking = token_interpreter(&text, &kind);
        forking.fork_always();
        for input in inputs(&sparing, seed) {
            let [ours, theirs] = [&sparing, &forking].map(|it| outcome(it, &input).err());
            assert_eq!(ours, theirs, "{input} in\n{text}");
            let [ours, theirs] = [&sparing, &forking].map(|it| count_trees(it, &input));
            assert_eq!(ours, theirs, "{input} in\n{text}");
        }
    }
    assert!(with_needless > 150, "{with_needless}");
}

#[test]
fn the_usual_ambiguities_need_no_fork() {
    for rules in [
        "e: 'x' | e '+' e | e '*' e | '-' e | e '!' | e '[' e ']' | '(' e ')';",
        "s: 'x' | 'i' s | 'i' s 'e' s | 'w' s | '{' l '}'; l: %empty | l s;",
        "s: 'x' | 'i' s ('e' s)? | 'w' s;",
        "%left '+'; s: e | 'i' e 't' s | 'i' e 't' s 'e' s; e: 'x' | e '+' e;",
    ] {
        let parser = token_interpreter(&format!("%%\n{rules}"), &[]);
        assert!(!parser.machine.automaton.conflicts.is_empty(), "{rules}");
        assert!(parser.tables.conflicts.is_empty(), "{rules}");
    }
}

#[test]
fn a_fork_stays_where_only_the_reduction_parses() {
    for (rules, input) in [
        ("s: 'x' | 'i' s | 'i' s 'e' s | 'd' s 'e' '!';", "'d' 'i' 'x' 'e' '!'"),
        ("s: 'x' | 'i' s | 'i' s 'e' s | 'd' s 'e' s;", "'d' 'i' 'x' 'e' 'x'"),
        ("s: e '+' '!'; e: 'x' | e '+' e;", "'x' '+' 'x' '+' '!'"),
    ] {
        let parser = token_interpreter(&format!("%%\n{rules}"), &[]);
        assert!(interpret(&parser, input).is_ok(), "{rules}");
    }
}

#[test]
fn plain_stacks_choose_what_the_graph_chooses() {
    let mut settled = 0;
    for seed in 0..1000 {
        let is_glr = seed % 4 > 0;
        let random = std::cell::RefCell::new(Rng::with_seed(seed));
        let text = ambiguous(seed).render("{}", |_, _| match random.borrow_mut().u8(..12) {
            precedence @ 1.. if is_glr => format!("%dprec {precedence}"),
            _ => String::new(),
        });
        let mode = if is_glr { "glr" } else { "fallback" };
        let mut parser = token_interpreter(&text, &[("parse.conflicts", mode)]);
        parser.fork_always();
        if parser.tables.features.loops {
            continue;
        }
        for input in inputs(&parser, seed) {
            let found = outcome(&parser, &input);
            assert_eq!(found, traced(&parser, &input), "{input} in {mode} mode of\n{text}");
            settled += usize::from(is_glr && found.is_ok() && count_trees(&parser, &input) != "1");
        }
    }
    assert!(settled > 200, "{settled}");
}
