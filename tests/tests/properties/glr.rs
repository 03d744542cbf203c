use fastrand::Rng;
use zubr_tests::chart::Chart;
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::{Deriver, count_trees, interpret, spell, token_interpreter};

use crate::terminals;

const KINDS: [&str; 5] = ["ielr", "lalr", "canonical-lr", "slr", "lr0"];

#[test]
fn acceptance_and_tree_counts_agree_with_a_chart_parser() {
    let (mut ambiguous, mut infinite, mut rejected) = (0, 0, 0);
    for seed in 0..2000 {
        let grammar = RandomGrammar::new(seed, Options { mid_rules: true, ..Options::default() });
        let parser = token_interpreter(&grammar.text(), &[("lr.type", KINDS[seed as usize % 5])]);
        for tokens in Deriver::new(&parser.grammar)
            .inputs(4, 6, &mut Rng::with_seed(seed))
            .iter()
            .filter(|it| it.len() < 8)
        {
            let (text, count) =
                (spell(&parser.grammar, tokens), Chart::new(&grammar, &terminals(tokens)).count());
            let wanted = count.map_or("infinite".to_owned(), |count| count.to_string());
            assert_eq!(count_trees(&parser, &text), wanted, "{text} in\n{}", grammar.text());
            assert_eq!(
                interpret(&parser, &text).is_ok(),
                count != Some(0),
                "{text} in\n{}",
                grammar.text()
            );
            match count {
                None => infinite += 1,
                Some(0) => rejected += 1,
                Some(count) => ambiguous += usize::from(count > 1),
            }
        }
    }
    assert!(
        ambiguous > 300 && infinite > 300 && rejected > 300,
        "{ambiguous} {infinite} {rejected}"
    );
}

#[test]
fn the_fallback_keeps_each_tree_of_yacc_and_accepts_what_has_one() {
    let mut rescued = 0;
    for seed in 0..600 {
        let text =
            RandomGrammar::new(seed, Options { precedence: true, mid_rules: true, errors: false })
                .text();
        let [yacc, fallback, glr] = ["yacc", "fallback", "glr"].map(|mode| {
            token_interpreter(&text, &[("parse.conflicts", mode), ("parse.max-depth", "500")])
        });
        for tokens in Deriver::new(&yacc.grammar).inputs(8, 10, &mut Rng::with_seed(seed)) {
            let input = spell(&yacc.grammar, &tokens);
            let (count, found) =
                (count_trees(&fallback, &input), interpret(&fallback, &input).ok());
            assert_eq!(found.is_some(), count != "0", "{input} in\n{text}");
            assert_eq!(
                interpret(&glr, &input).ok(),
                found.clone().filter(|_| count == "1"),
                "{input} in\n{text}"
            );
            match interpret(&yacc, &input) {
                Ok(tree) => assert_eq!(found, Some(tree), "{input} in\n{text}"),
                Err(_) => rescued += usize::from(found.is_some()),
            }
        }
    }
    assert!(rescued > 100, "{rescued}");
}

/// Brute force twice over: the parser itself on each next token, and without precedence a chart.
#[test]
fn errors_are_exact_for_every_table_kind_and_mode() {
    let mut checked = 0;
    for seed in 0..900 {
        let has_precedence = seed % 2 == 0;
        let grammar = RandomGrammar::new(
            seed,
            Options { precedence: has_precedence, mid_rules: true, errors: false },
        );
        let (kind, mode) =
            (KINDS[seed as usize % 5], ["yacc", "fallback", "glr"][seed as usize % 3]);
        let parser = token_interpreter(
            &grammar.text(),
            &[("lr.type", kind), ("parse.conflicts", mode), ("parse.max-depth", "500")],
        );
        let name = |terminal: Option<usize>| {
            terminal.map_or("end of input".to_owned(), |it| format!("t{it}"))
        };
        for tokens in Deriver::new(&parser.grammar)
            .inputs(8, 6, &mut Rng::with_seed(seed))
            .iter()
            .filter(|it| it.len() < 9)
        {
            let input = spell(&parser.grammar, tokens);
            let Err((number, error)) = interpret(&parser, &input) else { continue };
            if error.kind() != zubr_runtime::ErrorKind::Syntax {
                continue;
            }
            let context = format!("{input}, {kind}, {mode}, in\n{}", grammar.text());
            let prefix = spell(&parser.grammar, &tokens[..number - 1]);
            let continues = |next: &Option<usize>| match interpret(
                &parser,
                &next.map_or(prefix.clone(), |it| format!("{prefix} T{it}")),
            ) {
                Err((at, error)) if error.kind() == zubr_runtime::ErrorKind::Ambiguity => {
                    at <= number + 1
                }
                Err((at, _)) => at > number,
                Ok(_) => true,
            };
            let candidates = (0..grammar.terminal_count).map(Some).chain([None]);
            let expected: Vec<Option<usize>> = candidates.filter(continues).collect();
            let found: Vec<&str> = error.expected().collect();
            let is_whole_language = !has_precedence
                && (mode != "yacc" || parser.machine.automaton.conflicts.is_empty());
            if is_whole_language {
                let terminals = terminals(tokens);
                let chart = Chart::new(&grammar, &terminals);
                assert_eq!(chart.first_error(), Some(number - 1), "{context}");
                let mut wanted = Vec::from_iter(chart.expected(number - 1));
                wanted.sort_by_key(Option::is_none);
                assert_eq!(found, wanted.into_iter().map(name).collect::<Vec<_>>(), "{context}");
            }
            // In `glr` mode an ambiguity can end the trial before the token is reached.
            // So can yacc's choices in a cycle.
            if mode == "fallback" || mode == "yacc" && !parser.tables.features.cycles {
                assert_eq!(found, expected.into_iter().map(name).collect::<Vec<_>>(), "{context}");
            }
            checked += 1;
        }
    }
    assert!(checked > 1500, "{checked}");
}
