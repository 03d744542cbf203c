//! Compiles random grammars with the features mixed, and holds their parsers to a chart parser.
//! `zubr_tests::mixed` has the grammars and the checks.

mod batch;
// It is declared here only to be formatted and linted.
#[allow(dead_code)]
mod build_script;

use std::collections::BTreeMap;

use batch::{Verdict, Workshop};
use zubr_tests::mixed::coverage;
use zubr_tests::mixed::model::Grammar;

const BATCH: usize = 24;
/// The batch from here on meets all that `coverage` requires, which not every batch does.
const FIRST_SEED: u64 = 48;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a number"))
}

#[test]
fn every_entry_point_agrees_with_a_chart_parser() {
    let (first, count) = (setting("ZUBR_MIXED_SEED"), setting("ZUBR_MIXED_GRAMMARS"));
    let seeds: Vec<u64> =
        (first.unwrap_or(FIRST_SEED)..).take(count.map_or(BATCH, |it| it as usize)).collect();
    let workshop = Workshop::new();
    let (mut failed, mut refused, mut met) = (Vec::new(), Vec::new(), BTreeMap::new());
    for batch in seeds.chunks(BATCH) {
        for (seed, verdict) in workshop.try_batch(batch) {
            match verdict {
                Verdict::Passed(lines) => {
                    for line in lines.lines() {
                        *met.entry(line.to_owned()).or_insert(0) += 1;
                    }
                }
                Verdict::Refused(why) => {
                    println!("seed {seed} is refused:\n{why}");
                    refused.push(seed);
                }
                Verdict::Failed(why) => {
                    println!("seed {seed} fails:");
                    for (name, text) in Grammar::new(seed).files("parser") {
                        println!("// {name}\n{text}");
                    }
                    println!("{why}");
                    failed.push(seed);
                }
            }
        }
        println!("up to seed {}, {} have failed", batch[batch.len() - 1], failed.len());
    }
    println!("the number of inputs with each feature: {met:#?}");
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
    assert!(refused.len() * 20 <= seeds.len(), "the generator refuses these seeds: {refused:?}");
    // A few grammars from another seed need not have everything.
    if first.is_none() && count.is_none() || seeds.len() >= 100 {
        let missing: Vec<&str> = coverage::required().filter(|&it| !met.contains_key(it)).collect();
        assert!(missing.is_empty(), "no input had {missing:?}");
    }
}
