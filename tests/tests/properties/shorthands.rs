//! Shorthands add no conflict. `compiled::shorthands` has their values and trees.

use fastrand::Rng;
use zubr_tests::shorthands::{Grammar, machine};
use zubr_tests::{count_trees, text_interpreter};

#[test]
fn shorthands_have_no_conflict_that_their_written_out_form_lacks() {
    let mut unfolded = 0;
    for seed in 0..1500 {
        let grammar = Grammar::new(seed);
        if !machine(&grammar.written_out()).automaton.conflicts.is_empty() {
            continue;
        }
        let parser = text_interpreter(&grammar.text(), &[]);
        assert!(parser.machine.automaton.conflicts.is_empty(), "{}", grammar.text());
        unfolded += usize::from(parser.machine.unfolded.is_some());
        let random = &mut Rng::with_seed(seed);
        for text in (0..10).map(|_| grammar.sentence(random).text) {
            assert_eq!(count_trees(&parser, &text), "1", "{text} in {}", grammar.text());
        }
    }
    assert!(unfolded > 100, "only {unfolded} grammars needed it");
}

#[test]
fn only_the_shorthands_to_blame_are_written_out() {
    let options: String = ('a'..='t').map(|letter| format!("'{letter}'? ")).collect();
    let machine = machine(&format!("%%\ns: '<'? 'x' {options} | '>'* 'x' '!' {options};"));
    assert!(machine.automaton.conflicts.is_empty());
    assert!(machine.unfolded.unwrap().rules.len() < 60);
}

#[test]
fn a_grammar_whose_expect_holds_keeps_its_conflicts() {
    let conflicts = |expect: &str| {
        machine(&format!("{expect}\n%%\ns: 'a'? 'b' 'c' | 'b' 'd';")).automaton.conflicts.len()
    };
    assert_eq!(["", "%expect 0", "%expect 1"].map(conflicts), [0, 0, 1]);
}
