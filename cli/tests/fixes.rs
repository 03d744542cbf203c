//! No fix in `zubr check --json` changes the language of a random grammar, up to a length.
//!
//! The judge is the runtime's own parser, which shares no code with the check that the advice makes.

mod common;
#[allow(dead_code)]
#[path = "../../tests/src/random.rs"]
mod random;

use std::collections::BTreeSet;

use common::{directory_with, run, zubr_in};
use random::{Options, RandomGrammar, Rule, Symbol};
use serde_json::Value;

const LONGEST: usize = 6;

/// The offset of a position in ASCII text.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "column"].map(|it| position[it].as_u64().unwrap() as usize - 1);
    text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
}

/// The inputs that the parser accepts, among `inputs`, which has one on each line.
fn language(grammar: &str, inputs: &str) -> Vec<bool> {
    let directory = directory_with(&[("g.y", grammar)]);
    let arguments = ["parse", "g.y", "-", "--tokens", "--each-line", "--format", "rules"];
    let ran = run(zubr_in(&directory).args(arguments), inputs);
    assert_eq!(ran.stdout.lines().count(), inputs.lines().count(), "{grammar}\n{}", ran.stderr);
    ran.stdout.lines().map(|line| !line.starts_with("error")).collect()
}

fn all_inputs(token_count: usize) -> String {
    let (mut all, mut longest) = (vec![String::new()], vec![String::new()]);
    for _ in 0..LONGEST - usize::from(token_count > 3) {
        longest = longest
            .iter()
            .flat_map(|input| (0..token_count).map(move |it| format!("{input} T{it}")))
            .collect();
        all.extend(longest.clone());
    }
    all.join("\n") + "\n"
}

#[test]
fn no_fix_changes_the_language() {
    let count = std::env::var("ZUBR_FIX_GRAMMARS").map_or(60, |it| it.parse().unwrap());
    let mut kinds = BTreeSet::new();
    for seed in 0..count {
        let mut random =
            RandomGrammar::new(seed, Options { precedence: seed % 3 == 0, ..Options::default() });
        // Chance alone makes few operators.
        for terminal in (0..2).filter(|_| seed % 4 == 1) {
            let right =
                vec![Symbol::Nonterminal(0), Symbol::Terminal(terminal), Symbol::Nonterminal(0)];
            random.rules.push(Rule { left: 0, right, precedence: None });
        }
        let grammar = format!(
            "{}{}",
            if seed % 7 == 0 { "%define parse.conflicts yacc\n" } else { "" },
            random.text()
        );
        let report = run(zubr_in(".").args(["check", "-", "--json"]), &grammar);
        let report: Value = serde_json::from_str(&report.stdout).unwrap();
        let mut fixes: Vec<&Value> = report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|it| it["fixes"].as_array().unwrap())
            .collect();
        fixes.sort_by_key(|fix| fix.to_string());
        fixes.dedup();
        if fixes.is_empty() {
            continue;
        }
        let inputs = all_inputs(random.terminal_count);
        let before = language(&grammar, &inputs);
        for fix in fixes {
            let mut fixed = grammar.clone();
            let range = offset(&grammar, &fix["start"])..offset(&grammar, &fix["end"]);
            fixed.replace_range(range, fix["replacement"].as_str().unwrap());
            let after = language(&fixed, &inputs);
            let differing = inputs
                .lines()
                .zip(before.iter().zip(after))
                .find(|(_, (before, after))| *before != after);
            assert_eq!(differing, None, "seed {seed}: {}\n{grammar}", fix["title"]);
            let title = fix["title"].as_str().unwrap();
            kinds.extend(
                ["%inline", "%left", "%precedence", "%expect"]
                    .into_iter()
                    .filter(|it| title.contains(it)),
            );
        }
    }
    assert_eq!(kinds.len(), 4, "{kinds:?}");
}
