//! Look-ahead against a matcher that tries every end.

use std::cmp::Reverse;

use fastrand::Rng;
use zubr_cli::internals::Input;
use zubr_tests::patterns::{Pattern, Rule, random_text, text_with_runs};
use zubr_tests::text_interpreter;

#[test]
fn the_tail_counts_for_the_longest_match_and_is_read_again() {
    let (mut shortened, mut far) = (0, 0);
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut rules = Vec::from([(); 3].map(|()| Rule::random(random, seed % 3 == 0)));
        rules.push(Rule { head: Pattern::Set(("(?s).", |_| true)), tail: None });
        let declare =
            |(index, rule): (usize, &Rule)| format!("%token P{index} /{}/\n", rule.text());
        let declarations: String = rules.iter().enumerate().map(declare).collect();
        let grammar = format!("{declarations}%%\ns: \"ab\";");
        let lexer = text_interpreter(&grammar, &[]);

        for round in 0..20 {
            let is_long = round == 0 && seed % 3 == 1;
            let text = if is_long { text_with_runs(random) } else { random_text(random, 10) };
            let (mut wanted, mut start) = (Vec::new(), 0);
            while start < text.len() {
                let literal = text[start..]
                    .starts_with("ab")
                    .then(|| ("'ab'".to_owned(), (start + 2, start + 2)));
                let matches = rules.iter().enumerate();
                let matches = matches
                    .filter_map(|(index, it)| Some((format!("P{index}"), it.ends(&text, start)?)));
                let (name, (whole, end)) = literal
                    .into_iter()
                    .chain(matches)
                    .min_by_key(|&(_, (whole, _))| Reverse(whole))
                    .unwrap();
                shortened += usize::from(end < whole);
                far += usize::from(end + 64 < whole);
                wanted.push((name, end));
                start = end;
            }
            let input = Input::from_text(&text);
            let tokens = lexer.lex(&input).tokens().map(Result::unwrap);
            let found = tokens.map(|it| (lexer.tables.name(it.terminal).to_owned(), it.span.end));
            assert_eq!(Vec::from_iter(found), wanted, "{text:?} in\n{grammar}");
        }
    }
    assert!(shortened > 2000 && far > 20, "{shortened} {far}");
}

/// Each would take hours if what is read again were scanned to its end again.
#[test]
fn text_that_is_read_again_costs_no_more_than_once() {
    let input = Input::from_text(&("a".repeat(100_000) + "b"));
    for declarations in [
        "%token A /a(?=a*b)/",
        "%token A /(a|a*c)(?=a*b)/",
        "%token A /a/ %token C /a+(?!a*b)/",
        "%token A /a+/ { $lexer.keep(1); }",
        "%define lex.contextual\n%token A /a/ %token C /a*ab/",
    ] {
        let parser = text_interpreter(
            &format!("{declarations}\n%%\ns: 'b' | list 'b'; list: A | list A;"),
            &[],
        );
        let tree = parser.parse(&parser.lex(&input), None).unwrap();
        assert_eq!(tree.root(), 200_001, "{declarations}");
    }
}
