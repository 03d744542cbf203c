use fastrand::Rng;
use zubr::internals::syntax::ast::ConflictKind::{ReduceReduce, ShiftReduce};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::repository;
use zubr_tests::{Deriver, count_trees, interpret, spell, token_interpreter};

fn textbook(name: &str) -> String {
    std::fs::read_to_string(repository().join(format!("tests/textbook/{name}.y"))).unwrap()
}

/// The states, and the conflicts of each kind.
fn counts(text: &str, kind: &str) -> (usize, usize, usize) {
    let automaton = token_interpreter(text, &[("lr.type", kind)]).machine.automaton;
    (automaton.states.len(), automaton.count(ShiftReduce), automaton.count(ReduceReduce))
}

#[test]
fn textbook_state_counts() {
    for (name, lalr, canonical) in [
        ("lr0-items", 14, 17),
        ("lr0-prefix", 7, 11),
        ("lr1-brackets", 6, 9),
        ("slr-expression", 10, 10),
        ("lalr-not-slr", 11, 15),
        ("lr1-not-lalr", 14, 15),
        ("ll1-not-lalr", 14, 15),
        ("lr2-not-lr1", 10, 10),
        ("palindromes", 9, 21),
        ("ambiguous-sum", 8, 8),
        ("dangling-else", 8, 13),
        ("ll1-regex", 23, 43),
        ("simple-precedence", 12, 12),
    ] {
        assert_eq!(
            ["lalr", "canonical-lr"].map(|kind| counts(&textbook(name), kind).0),
            [lalr, canonical],
            "{name}"
        );
    }
}

#[test]
fn textbook_conflict_counts() {
    assert_eq!(counts(&textbook("lr0-items"), "lr0"), (14, 0, 0));
    assert_eq!(counts(&textbook("slr-expression"), "lr0"), (10, 2, 0));
    assert_eq!(counts(&textbook("slr-expression"), "slr"), (10, 0, 0));
    assert_eq!(counts(&textbook("lalr-not-slr"), "slr"), (11, 1, 0));
    assert_eq!(counts(&textbook("lr2-not-lr1"), "ielr"), (10, 0, 1));
    assert_eq!(counts(&textbook("ambiguous-sum"), "ielr"), (8, 4, 0));
    for name in ["lr1-not-lalr", "ll1-not-lalr"] {
        assert_eq!(
            [counts(&textbook(name), "lalr"), counts(&textbook(name), "ielr")],
            [(14, 0, 2), (15, 0, 0)]
        );
    }
    assert!(
        interpret(
            &token_interpreter(&textbook("lr2-not-lr1"), &[("parse.conflicts", "yacc")]),
            "'a' 'b' 'd'"
        )
        .is_err()
    );
}

#[test]
fn unreachable_states_go_unless_they_are_kept() {
    let text = "%left 'a'\n%%\ns: x 'a' | 'a' 'a' 'b';\nx: 'a';";
    let states = |keep| {
        token_interpreter(text, &[("lr.keep-unreachable-state", keep)])
            .machine
            .automaton
            .states
            .len()
    };
    assert_eq!([states("false"), states("true")], [6, 8]);
}

#[test]
fn ielr_behaves_as_canonical_lr_does() {
    let mut lalr_differs = 0;
    for seed in 0..2500 {
        let text = RandomGrammar::new(
            seed,
            Options { precedence: seed % 4 > 0, mid_rules: true, errors: false },
        )
        .text();
        let mode = if seed % 3 == 0 { "fallback" } else { "yacc" };
        let build = |kind| {
            token_interpreter(
                &text,
                &[("lr.type", kind), ("parse.conflicts", mode), ("parse.max-depth", "300")],
            )
        };
        let ielr = build("ielr");
        let lalr = build("lalr");
        if ielr.machine.automaton.states.len() == lalr.machine.automaton.states.len()
            && seed % 5 > 0
        {
            continue;
        }
        let canonical = build("canonical-lr");
        assert!(
            ielr.machine.automaton.states.len() <= canonical.machine.automaton.states.len(),
            "{text}"
        );
        assert_eq!(
            ielr.machine.automaton.conflicts.is_empty(),
            canonical.machine.automaton.conflicts.is_empty(),
            "{text}"
        );
        for tokens in Deriver::new(&ielr.grammar).inputs(24, 10, &mut Rng::with_seed(seed)) {
            let input = spell(&ielr.grammar, &tokens);
            let run = |parser| match mode {
                // A default reduction can start a cycle one token before canonical LR sees an error.
                "yacc" => interpret(parser, &input)
                    .map_err(|(number, _)| if ielr.tables.features.cycles { 0 } else { number }),
                _ => Ok(count_trees(parser, &input)),
            };
            assert_eq!(run(&ielr), run(&canonical), "{input} as {mode} in\n{text}");
            lalr_differs += usize::from(run(&lalr) != run(&canonical));
        }
    }
    assert!(lalr_differs > 50, "{lalr_differs}");
}

#[test]
fn ielr_gives_way_to_canonical_tables_where_its_annotations_explode() {
    let grammar = "%inline n2 n3 n4\n%%
        n0: n1 | n3 {} n2 n0;
        n1: 'd' | n1 'a' | {} 'c' 'a' {} n4 | n1 {} 'd' n2;
        n2: {} 'b' 'a' 'e' n5 | n3 | {} 'c';
        n3: n4 'b' n4 | %empty | 'a' {} 'a' 'e' n5;
        n4: 'a' 'e' n5 'e' | n0 {} 'd' | {} 'd' error;
        n5: 'c' {} 'd' | 'c' {} 'c';";
    assert_eq!(counts(grammar, "ielr"), counts(grammar, "canonical-lr"));
}
