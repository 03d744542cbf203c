//! The workbench on real grammars.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Grammar, browser, run};

fn grammars() -> Vec<PathBuf> {
    let directory =
        std::env::var_os("ZUBR_CORPUS").map(|corpus| PathBuf::from(corpus).join("grammars"));
    let Some(Ok(entries)) = directory.map(std::fs::read_dir) else {
        eprintln!("skipped: there is no $ZUBR_CORPUS/grammars");
        return Vec::new();
    };
    let paths = entries
        .map(|it| it.unwrap().path())
        .filter(|it| it.extension().is_some_and(|it| it == "y"));
    let mut paths: Vec<PathBuf> = paths.collect();
    paths.sort();
    assert!(!paths.is_empty(), "the corpus has no grammar");
    paths
}

fn load(path: &Path) -> Grammar {
    Grammar::new(&String::from_utf8_lossy(&std::fs::read(path).unwrap()))
}

#[test]
#[ignore = "needs the corpus in $ZUBR_CORPUS"]
fn classify_answers_within_30_seconds_and_2_gigabytes() {
    for path in grammars() {
        let (start, mut shell) = (Instant::now(), Command::new("sh"));
        shell.args([
            "-c",
            r#"ulimit -v 1953125 && exec "$0" classify --json "$1""#,
            env!("CARGO_BIN_EXE_zubr"),
        ]);
        let classes: Value = serde_json::from_str(&run(shell.arg(&path), "").success()).unwrap();
        eprintln!("{}: {:.1?}, unknown {}", path.display(), start.elapsed(), classes["unknown"]);
        assert!(
            start.elapsed() < Duration::from_secs(30) && classes["lr1"].is_boolean(),
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus in $ZUBR_CORPUS"]
fn an_expanded_grammar_has_the_same_automaton_and_accepts_the_samples() {
    for path in grammars() {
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
#[ignore = "needs Chromium, and the corpus in $ZUBR_CORPUS"]
fn the_report_draws_little_of_a_large_grammar() {
    if let Some(path) = grammars().iter().max_by_key(|path| path.metadata().unwrap().len()) {
        let seen = browser::visit(&load(path).output("report --format html"), "largestView");
        assert_eq!(seen["errors"], json!([]));
        assert!((100..10_000).contains(&seen["elements"].as_u64().unwrap()), "{seen}");
    }
}
