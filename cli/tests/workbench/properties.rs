//! What the theory says of every grammar, tried on random ones.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;

use crate::random::{Rules, TERMINALS, grammars, strings_of_length};
use crate::{Grammar, strings};

fn classes(grammar: &Grammar) -> Value {
    grammar.json("classify --json --budget 300000")
}

#[test]
fn the_classes_nest() {
    let mut kinds = HashSet::new();
    for grammar in grammars(1, 150) {
        let (classes, text) = (classes(&grammar), &grammar.text);
        let is = |key: &str| classes[key] == true;
        for (inner, outer) in [("lr0", "slr1"), ("slr1", "lalr1"), ("lalr1", "lr1"), ("ll1", "lr1")]
        {
            assert!(!is(inner) || is(outer), "{inner} but not {outer}:\n{text}");
        }
        assert_eq!(is("lr1"), classes["lr_k"] == 1, "{text}");
        assert_eq!(is("ll1"), classes["ll_k"] == 1, "{text}");
        if let Some(k) = classes["ll_k"].as_u64() {
            assert!(classes["lr_k"].as_u64().is_some_and(|least| least <= k), "{text}");
        }
        // Knuth's construction shares no code with the generator's.
        for (k, key) in [(0, "lr0"), (1, "lr1")] {
            let outcome = grammar.run(&format!("parse - -k {k}"), "");
            assert_eq!(!outcome.stderr.contains("is not LR"), is(key), "{key}:\n{text}");
        }
        if is("ambiguous") {
            let trees = strings(&classes["ambiguity"]["trees"]);
            let sentence = strings(&classes["ambiguity"]["sentence"]).join(" ");
            let rules = Rules::of(&grammar).rules;
            let has_twins = rules.iter().collect::<HashSet<_>>().len() < rules.len();
            assert!(trees[0] != trees[1] || has_twins, "{text}");
            assert_ne!(grammar.parse("--tokens --format count", &sentence), "1", "{text}");
        }
        kinds.insert(["lr0", "lr1", "ll1", "ambiguous"].map(is));
    }
    assert!(kinds.len() >= 6, "the grammars are too much alike: {kinds:?}");
}

#[test]
fn all_methods_that_apply_give_the_same_tree() {
    let inputs: Vec<String> = (0..=5).flat_map(|it| strings_of_length(TERMINALS, it)).collect();
    let mut used = BTreeSet::new();
    for grammar in grammars(2, 100) {
        let (classes, text) = (classes(&grammar), &grammar.text);
        let mut methods = Vec::new();
        methods.extend((classes["lr0"] == true).then(|| "-k 0".to_owned()));
        methods.extend(
            classes["lr_k"]
                .as_u64()
                .into_iter()
                .flat_map(|least| least..=3)
                .map(|k| format!("-k {k}")),
        );
        methods.extend((classes["ll1"] == true).then(|| "--method ll1".to_owned()));
        methods.extend(
            (classes["simple_precedence"] == true).then(|| "--method precedence".to_owned()),
        );
        if methods.is_empty() {
            continue;
        }
        let expected = grammar.parse_each("--format sexp", &inputs);
        let accepted = inputs.iter().zip(&expected).filter(|(_, it)| it.starts_with('('));
        assert_eq!(
            accepted.map(|(it, _)| it.clone()).collect::<BTreeSet<_>>(),
            Rules::of(&grammar).language(5)
        );
        for method in methods {
            let results = grammar.parse_each(&format!("--format sexp {method}"), &inputs);
            for ((input, result), expected) in inputs.iter().zip(results).zip(&expected) {
                // Simple precedence may notice an error late.
                let is_late = method.ends_with("precedence")
                    && [&result, expected].iter().all(|it| it.starts_with("error"));
                assert!(
                    result == *expected || is_late,
                    "{method} on {input}: {result}, not {expected}\n{text}"
                );
            }
            used.insert(method);
        }
    }
    assert_eq!(used.len(), 6, "{used:?}");
}

#[test]
fn each_transformation_keeps_the_language_and_does_its_job() {
    let is_nonterminal = |symbol: &String| !symbol.starts_with('\'');
    for grammar in grammars(3, 70) {
        let language = Rules::of(&grammar).language(5);
        for options in [
            "--remove-useless",
            "--remove-empty",
            "--remove-unit",
            "--remove-left-recursion",
            "--left-factor",
            "--remove-useless --remove-empty --remove-unit --remove-left-recursion --left-factor",
        ] {
            // The printed text is read again, so it is that which is tested.
            let result = grammar.transformed(options);
            let read = Rules::from_json(&result.json("transform --expand-shorthands --json"));
            let context = format!("{options}\n{}\n{}", grammar.text, result.text);
            assert_eq!(read.language(5), language, "{context}");
            let mut rules = read.rules.iter();
            let is_done = match options {
                "--remove-useless" => result.json("stats")["rules"] == 1 + rules.len(),
                "--remove-empty" => rules.all(|(left, right)| {
                    !right.is_empty()
                        || *left == read.start
                            && !read.rules.iter().any(|(_, it)| it.contains(left))
                }),
                "--remove-unit" => {
                    !rules.any(|(_, right)| right.len() == 1 && is_nonterminal(&right[0]))
                }
                "--left-factor" => {
                    rules.map(|(left, right)| (left, right.first())).collect::<HashSet<_>>().len()
                        == read.rules.len()
                }
                _ => !result.output("classify --max-k 1 --budget 0").contains("left-recursive"),
            };
            assert!(is_done, "{context}");
        }
    }
}

#[test]
fn every_sample_parses() {
    for (seed, grammar) in grammars(4, 60).enumerate() {
        let language = Rules::of(&grammar).language(5);
        for options in ["--size 8", "--cover"] {
            let sample = grammar.json(&format!("sample --json --seed {seed} {options}"));
            let sentences = strings(&sample["sentences"]);
            assert!(!sentences.is_empty(), "{}", grammar.text);
            assert!(
                sentences.iter().all(|&it| it.len() > 5 || language.contains(it)),
                "{}",
                grammar.text
            );
            let results = grammar.parse_each("--format rules", &sentences).join(" ");
            assert!(!results.contains("error"), "{}", grammar.text);
            let stats = grammar.json("stats");
            if options == "--cover" && stats["shift_reduce"] == 0 && stats["reduce_reduce"] == 0 {
                assert_eq!(
                    stats["rules"],
                    1 + results.split(' ').collect::<HashSet<_>>().len(),
                    "{}",
                    grammar.text
                );
            }
        }
    }
}
