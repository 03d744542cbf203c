//! The workbench on real grammars.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::common::corpus;
use crate::{Grammar, browser, run};

fn load(path: &Path) -> Grammar {
    Grammar::new(&String::from_utf8_lossy(&std::fs::read(path).unwrap()))
}

#[test]
#[ignore = "needs $ZUBR_CORPUS/grammars"]
fn classify_answers_within_its_budget_and_2_gigabytes() {
    for path in corpus::files("grammars") {
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            r#"ulimit -v 1953125 && exec "$0" classify --json "$1""#,
            env!("CARGO_BIN_EXE_zubr"),
        ]);
        let classes: Value = serde_json::from_str(&run(shell.arg(&path), "").success()).unwrap();
        assert_eq!(classes["unknown"], json!([]), "{path:?}");
    }
}

#[test]
#[ignore = "needs $ZUBR_CORPUS/grammars"]
fn an_expanded_grammar_has_the_same_automaton_and_accepts_the_samples() {
    for path in corpus::files("grammars") {
        let grammar = load(&path);
        let expanded = grammar.transformed("--expand-shorthands");
        assert_eq!(
            expanded.json("stats -D lr.type=lalr"),
            grammar.json("stats -D lr.type=lalr"),
            "{path:?}"
        );
        let sentences = grammar.output("sample --tokens -n 20");
        assert_eq!(
            expanded.parse("--tokens --each-line", &sentences).lines().count(),
            20,
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs Chromium, and $ZUBR_CORPUS/grammars"]
fn the_report_draws_little_of_a_large_grammar() {
    if let Some(path) =
        corpus::files("grammars").iter().max_by_key(|path| path.metadata().unwrap().len())
    {
        let seen = browser::visit(&load(path).output("report --format html"), "largestView");
        assert_eq!(seen["errors"], json!([]));
        assert!((100..10_000).contains(&seen["elements"].as_u64().unwrap()), "{seen}");
    }
}
