//! Repairs that want a token whose value nothing can make, and repairs with feedback to the lexer.

use zubr_cli::internals::Input;
use zubr_runtime::Error;

use crate::messages;
use crate::wording::{phrases, settings};

zubr_runtime::include_parser!(feedback);
zubr_runtime::include_parser!(gaps);

fn repaired(input: &str) -> (String, Vec<String>) {
    let recovered = gaps::parse_recovering(input);
    let lost =
        recovered.errors.iter().map(|it| it.skipped().map_or("", |span| &input[span]).to_owned());
    (recovered.value.unwrap_or_else(|| "none".to_owned()), lost.collect())
}

#[test]
fn the_smallest_list_element_around_a_gap_is_left_out() {
    for (input, value, lost) in [
        ("1; 2 + ; 3;", "1 3", "2 + ;"),
        ("[1, 2 + , 3];", "[1,3]", ", 2 +"),
        ("[- , 2];", "[2]", "- ,"),
        ("[[1, 2 + ], 3];", "[[1],3]", ", 2 +"),
        ("[- ] + 1;", "[]+1", "-"),
        ("left 1 + , 2, 3;", "left(2,3)", "1 + ,"),
        ("left 1, 2, - ;", "left(1,2)", ", -"),
        ("right 1 + , 2, 3;", "right(2,3)", "1 + ,"),
        ("right 1, - - 2, 3;", "right(1,-2,3)", "-"),
        ("right 1, 2, - ;", "right(1,2)", ", -"),
        ("do 1 then 2; - ; 3; end", "do(1:2;3;)", "- ;"),
        // A list that must have an element goes with it, and so does all that a gap comes before.
        ("1; left - ; 2;", "1 2", "left - ;"),
        ("1; do - then 2; 3; end 4;", "1 4", "do - then 2; 3; end"),
        ("fork . 1 ? [1, - , 2];", "second1 [1,2]", ", -"),
        ("fork . - ! 3;", "3", "fork . - !"),
        (
            "do then (fork . 1 ?); (fork . 2 !); end 3;",
            "3",
            "do then (fork . 1 ?); (fork . 2 !); end",
        ),
    ] {
        assert_eq!(repaired(input), (value.to_owned(), vec![lost.to_owned()]), "{input}");
    }
}

#[test]
fn errors_inside_what_is_left_out_are_still_reported() {
    let recovered = gaps::parse_recovering("do - then [1, 2, 3 4]; 5 + ; end 6;");
    let expected = [
        "1:6: missing number before 'then'",
        "1:20: missing ',' before number",
        "1:28: missing number before ';'",
    ];
    assert_eq!(
        (recovered.value.unwrap(), messages(&recovered.errors)),
        ("6".to_owned(), expected.map(String::from).into())
    );
}

#[test]
fn gaps_in_one_place_are_told_apart() {
    assert_eq!(repaired("1; - then end - 2;").0, "1 -2");
    // Here no span tells a token of the input from one that has been made up.
    for input in ["1 + ; 2 + 3; 4 - ; 5;", "- then end - 2;", "[1, - , 2, - 3, , ];"] {
        let tokens = gaps::lex(input).map(|token| (token.unwrap().0, 0..0));
        assert!(!gaps::parse_tokens_recovering(tokens).errors.is_empty());
    }
}

#[test]
fn a_repair_that_soon_fails_gives_way_to_closers() {
    let recovered = gaps::parse_recovering("[1, 2\n3 + 4;");
    assert_eq!(messages(&recovered.errors), ["2:1: missing ']' ';' before number"]);
    assert_eq!(recovered.value.unwrap(), "[1,2] 3+4");
}

#[test]
fn no_value_joins_two_lines() {
    for input in ["a =\nb = 2\n", "a\nb = 2\n", "a ,\nb = 2\n", "a = 1 +\nb = 2\n"] {
        let recovered = settings::parse_recovering(input);
        assert_eq!(
            (recovered.value.unwrap(), recovered.errors.len()),
            (vec!["b=2".to_owned()], 1),
            "{input}"
        );
    }
}

/// All that an error says, but for what is left out for want of a value.
fn said<E: std::fmt::Display>(errors: &[Error<E>]) -> Vec<String> {
    errors.iter().map(|error| format!("{error:#}")).collect()
}

#[test]
fn the_command_reports_the_same_errors() {
    type Parse = fn(&str) -> Vec<String>;
    let cases: [(&str, &str, Parse); 3] = [
        (
            include_str!("../../grammars/gaps.y"),
            "1 + -2;\nleft [1, [2]], 3;\nright 4, 5;\ndo 6 then 7; end\ntotal 1, 2;\nfork . [8] ?\n",
            |text| said(&gaps::parse_recovering(text).errors),
        ),
        (
            include_str!("../../grammars/settings.y"),
            "a = [1, \"b\\n\"]\ngroup c\n  d = {e = 'f', g = [2]}\n  /* h */ i = 3 + 4\nend\n",
            |text| said(&settings::parse_recovering(text).errors),
        ),
        (include_str!("../../grammars/phrases.y"), "print (a + 1) - -b; let c = 2; (d);", |text| {
            said(&phrases::parse_recovering(text).errors)
        }),
    ];
    let (mut random, mut error_count) = (fastrand::Rng::with_seed(1), 0);
    for (grammar, valid, parse) in cases {
        let interpreter = zubr_tests::text_interpreter(grammar, &[]);
        for _ in 0..300 {
            let bytes = zubr_tests::mutate(
                valid.as_bytes(),
                &[",", "]", "-", " 1 ", "“", "\"", "end"],
                &mut random,
            );
            let text = String::from_utf8_lossy(&bytes);
            // Only a compiled parser runs the action that finds a number too large.
            if text.split(|it: char| !it.is_ascii_digit()).all(|digits| digits.len() < 9) {
                let input = Input::from_text(&text);
                let (_, errors) = interpreter.parse_recovering(&interpreter.lex(&input), None);
                assert_eq!(parse(&text), said(&errors), "{text}");
                error_count += errors.len();
            }
        }
    }
    assert!(error_count > 700, "{error_count}");
}

#[test]
fn no_token_action_runs_before_the_rules_that_it_depends_on() {
    let errors = |text| messages(&feedback::parse_recovering(text, &mut Vec::new()).errors);
    assert_eq!(errors("; nop; nop; type size; size x; size y;"), ["1:1: remove ';'"]);
    assert_eq!(errors("nop type size; size x;"), ["1:5: missing ';' before 'type'"]);
    assert_eq!(errors("type size; nop; ; size x; size y;"), ["1:17: remove ';'"]);
}
