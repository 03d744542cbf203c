//! Each counterexample is a true derivation, and parsing it bears out what it claims.

use fastrand::Rng;
use zubr::internals::conflicts::{Derivation, Detail, Piece, Searcher, Strength, causes};
use zubr::internals::grammar::{Grammar, SymbolId};
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::repository;
use zubr_tests::{Deriver, count_trees, spell, token_interpreter};

/// Checks that each rule has the symbols beneath it, and returns the root.
fn root(grammar: &Grammar, derivation: &Derivation) -> SymbolId {
    let mut open = vec![(None, Vec::new())];
    for &piece in &derivation.pieces {
        let symbol = match piece {
            Piece::Dot => continue,
            Piece::Open(rule) => {
                open.push((Some(rule), Vec::new()));
                continue;
            }
            Piece::Symbol(symbol) => symbol,
            Piece::Close => {
                let (rule, children) = open.pop().unwrap();
                assert_eq!(grammar.rules[rule.unwrap()].right, children);
                grammar.rules[rule.unwrap()].left
            }
        };
        open.last_mut().unwrap().1.push(symbol);
    }
    assert_eq!((open.len(), open[0].1.len()), (1, 1));
    open[0].1[0]
}

/// Returns the strength of each cause's example.
fn verify(text: &str, without_precedence: &str, kind: &str) -> Vec<Strength> {
    let parser = token_interpreter(text, &[("lr.type", kind)]);
    let grammar = &parser.grammar;
    let mut searcher = Searcher::new(grammar, &parser.machine.automaton, Detail::FirstFew);
    let verify_one = |cause| {
        let example = searcher.counterexample(cause)?;
        let roots = example.derivations.each_ref().map(|derivation| root(grammar, derivation));
        let leaves = example
            .derivations
            .each_ref()
            .map(|derivation| derivation.leaves().collect::<Vec<_>>());
        let dots = leaves.each_ref().map(|leaves| leaves.iter().position(Option::is_none).unwrap());
        assert_eq!(roots[0], roots[1], "{text}");
        for (leaves, dot) in leaves.iter().zip(dots) {
            assert!(leaves.get(dot + 1).is_none_or(|&next| next == Some(example.token)), "{text}");
        }
        assert_eq!(
            leaves[0][..dots[0]] == leaves[1][..dots[1]],
            example.strength != Strength::SameState,
            "{text}"
        );

        let start = if roots[0] == grammar.accept() { grammar.starts[0] } else { roots[0] };
        let from_root = token_interpreter(
            &format!("%start {}\n{without_precedence}", grammar.describe(start)),
            &[],
        );
        for leaves in &leaves {
            let tokens = Deriver::new(grammar).derive(
                &leaves.iter().flatten().copied().collect::<Vec<_>>(),
                0,
                &mut Rng::with_seed(0),
            );
            let count = count_trees(&from_root, &spell(grammar, &tokens));
            assert!(
                count != "0" && (count != "1" || example.strength != Strength::Unifying),
                "{count} trees in\n{text}"
            );
        }
        assert!(example.strength != Strength::Unifying || leaves[0] == leaves[1], "{text}");
        Some(example.strength)
    };
    causes(&parser.machine.automaton).iter().take(3).filter_map(verify_one).collect()
}

#[test]
fn textbook_counterexamples() {
    let strengths = |name: &str, kind| {
        let text =
            std::fs::read_to_string(repository().join(format!("tests/textbook/{name}.y"))).unwrap();
        verify(&text, &text, kind)
    };
    assert_eq!(strengths("ambiguous-sum", "ielr"), [Strength::Unifying; 2]);
    assert_eq!(strengths("dangling-else", "ielr"), [Strength::Unifying]);
    assert_eq!(strengths("lr2-not-lr1", "ielr"), [Strength::CommonPrefix]);
    assert_eq!(strengths("palindromes", "ielr"), [Strength::CommonPrefix]);
    assert_eq!(strengths("lr1-not-lalr", "lalr"), [Strength::SameState]);
}

#[test]
fn random_counterexamples() {
    let verified = (0..150).flat_map(|seed| {
        let grammar = RandomGrammar::new(
            seed,
            Options { precedence: seed % 3 == 0, mid_rules: true, errors: false },
        );
        verify(&grammar.text(), &grammar.clone().without_precedence().text(), "ielr")
    });
    let (unifying, others): (Vec<_>, Vec<_>) =
        verified.partition(|&strength| strength == Strength::Unifying);
    assert!(unifying.len() > 100 && others.len() > 10, "{} {}", unifying.len(), others.len());
}
