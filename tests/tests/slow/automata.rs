//! zubr's automaton against the one in Bison's report.

use std::path::Path;

use fastrand::Rng;
use zubr::internals::syntax::ast::ConflictKind::{ReduceReduce, ShiftReduce};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::repository;
use zubr_tests::{Deriver, interpret, spell, token_interpreter};

use crate::report::Report;
use crate::{bison, grammars_below};

fn compare(path: &Path, kind: &str) {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let context = format!(
        "{kind} of {}",
        if text.len() < 2000 { text.clone() } else { path.display().to_string() }
    );
    let theirs = Report::read(&bison(tempfile::tempdir().unwrap().path(), path, kind));
    let ours = token_interpreter(&text, &[("lr.type", kind), ("parse.conflicts", "yacc")]);
    let (grammar, automaton) = (&ours.grammar, &ours.automaton);
    assert_eq!(grammar.rules.len(), theirs.rules.len(), "{context}");
    // IELR fixes what the parser does, and not which states it has.
    if kind != "ielr" {
        let counts = [automaton.count(ShiftReduce), automaton.count(ReduceReduce)];
        assert_eq!(
            (automaton.states.len(), counts),
            (theirs.states.len(), theirs.conflicts),
            "{context}"
        );
    }
    // Bison's IELR can miss a split, so canonical LR is the judge of behaviour wherever it is small.
    let is_small = theirs.states.len() < 100;
    let judge = if kind == "ielr" && is_small {
        Report::read(&bison(tempfile::tempdir().unwrap().path(), path, "canonical-lr"))
    } else {
        theirs
    };
    for tokens in Deriver::new(grammar).inputs(30, 30, &mut Rng::with_seed(1)) {
        let words: Vec<&str> = tokens.iter().map(|&token| grammar.spelling(token)).collect();
        if let Some(wanted) = judge.run(&words) {
            let input = spell(grammar, &tokens);
            assert_eq!(
                interpret(&ours, &input).map_err(|(number, _)| number),
                wanted,
                "{input} in {context}"
            );
        }
    }
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("random.y");
    for seed in 0..500 {
        std::fs::write(
            &path,
            RandomGrammar::new(seed, Options { precedence: true, mid_rules: true, errors: false })
                .text(),
        )
        .unwrap();
        compare(&path, ["lalr", "ielr", "canonical-lr"][seed as usize % 3]);
    }
}

#[test]
#[ignore = "needs Bison, with its examples"]
fn the_examples_of_bison_and_the_textbook() {
    let examples = grammars_below(Path::new("/usr/share/doc/bison/examples"));
    assert!(examples.len() > 10);
    let others = [
        grammars_below(&repository().join("tests/textbook")),
        grammars_below(&repository().join("tests/mistakes")),
    ];
    for path in examples.iter().chain(others.iter().flatten()) {
        ["lalr", "ielr", "canonical-lr"].into_iter().for_each(|kind| compare(path, kind));
    }
}

#[test]
#[ignore = "needs Bison, and real grammars in $ZUBR_CORPUS/grammars"]
fn the_corpus() {
    let directory =
        std::env::var_os("ZUBR_CORPUS").map(|corpus| Path::new(&corpus).join("grammars"));
    let Some(directory) = directory.filter(|directory| directory.is_dir()) else {
        return eprintln!("skipped: there is no $ZUBR_CORPUS/grammars");
    };
    for path in grammars_below(&directory) {
        ["lalr", "ielr"].into_iter().for_each(|kind| compare(&path, kind));
    }
}
