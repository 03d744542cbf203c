//! zubr's automaton against the one in Bison's report.

use std::path::Path;

use fastrand::Rng;
use zubr::internals::syntax::ast::ConflictKind::{ReduceReduce, ShiftReduce};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::repository;
use zubr_tests::{Deriver, corpus, interpret, spell, token_interpreter};

use crate::report::Report;
use crate::{bison, grammars_below};

fn compare(path: &Path, kind: &str) {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let context = format!(
        "{kind} of {}",
        if text.len() < 2000 { text.clone() } else { path.display().to_string() }
    );
    // IELR must behave as canonical LR does, and Bison's own aborts on some random grammars.
    let their_kind = if kind == "ielr" && text.len() < 2000 { "canonical-lr" } else { kind };
    let theirs = Report::read(&bison(tempfile::tempdir().unwrap().path(), path, their_kind));
    let ours = token_interpreter(&text, &[("lr.type", kind), ("parse.conflicts", "yacc")]);
    let (grammar, automaton) = (&ours.grammar, &ours.machine.automaton);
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
    for tokens in Deriver::new(grammar).inputs(30, 30, &mut Rng::with_seed(1)) {
        let words: Vec<&str> = tokens.iter().map(|&token| grammar.spelling(token)).collect();
        if let Some(wanted) = theirs.run(&words) {
            let input = spell(grammar, &tokens);
            let found = interpret(&ours, &input);
            // A default reduction can start a cycle one token before canonical LR sees an error.
            let is_caught = found
                .as_ref()
                .is_err_and(|(_, error)| error.kind() == zubr_runtime::ErrorKind::Limit);
            assert!(
                is_caught && wanted.is_err() || found.map_err(|(number, _)| number) == wanted,
                "{input} is {wanted:?} in {context}"
            );
        }
    }
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("random.y");
    for seed in 0..600 {
        let kind = ["lalr", "ielr", "canonical-lr"][seed as usize % 3];
        let grammar =
            RandomGrammar::new(seed, Options { precedence: true, mid_rules: true, errors: false });
        // Useless rules can make Bison 3.8 lose lookaheads when it splits states.
        std::fs::write(
            &path,
            if kind == "lalr" { grammar } else { grammar.without_useless_rules() }.text(),
        )
        .unwrap();
        compare(&path, kind);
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
    for path in corpus::files("grammars") {
        ["lalr", "ielr"].into_iter().for_each(|kind| compare(&path, kind));
    }
}
