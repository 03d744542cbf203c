//! Damaged grammars and inputs end in errors, never in a panic.

use fastrand::Rng;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::pipeline;
use zubr::internals::source::Source;
use zubr_cli::internals::Input;
use zubr_tests::random::{Options, RandomGrammar};
use zubr_tests::scratch::repository;
use zubr_tests::{Deriver, defines, mutate, spell, token_interpreter};

const PIECES: &[&str] = &[
    "%%",
    "%{",
    "%}",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    "'",
    "\"",
    "/",
    "/*",
    "\\",
    "|",
    ";",
    ":",
    ",",
    "?",
    "*",
    "+",
    "$",
    "$$",
    "$0",
    "$-1",
    "$9",
    "@$",
    "@0",
    "$<u8>",
    "é",
    "\n",
    " error ",
    " %empty ",
    " %prec X ",
    "%?{x}",
    " %dprec 1 ",
    " %merge <f> ",
    "\n%inline expr ",
    "\n%start ",
    "\n%token X 0 ",
    "\n%mode a {",
    "-> pop",
    "\n%rule f(X): X f(X?); ",
    "f(",
    "\n%fallback ",
    "\n%glr-parser\n",
    "\n%tokentype {T}",
    "= {$$}",
];

#[test]
fn damaged_grammars() {
    let files = std::fs::read_dir(repository().join("tests/grammars"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = files.filter(|path| path.is_file()).collect();
    files.sort();
    let rounds = std::env::var("ZUBR_MUTATIONS").map_or(100, |rounds| rounds.parse().unwrap());
    let (mut compiled, mut refused) = (0, 0);
    for (path, round) in files.iter().flat_map(|path| (0..rounds).map(move |round| (path, round))) {
        let bytes = mutate(&std::fs::read(path).unwrap(), PIECES, &mut Rng::with_seed(round));
        let Ok(source) = Source::decode("damaged.y", &bytes) else { continue };
        let outcome = std::panic::catch_unwind(|| {
            let mut diagnostics = Diagnostics::default();
            let is_compiled = pipeline::compile(
                &source,
                &defines(&[("lex.max-states", "500")]),
                &mut diagnostics,
            )
            .is_ok();
            assert_eq!(is_compiled, !diagnostics.has_errors());
            assert!(
                diagnostics
                    .into_sorted()
                    .iter()
                    .all(|diagnostic| diagnostic.render(&source).contains(&diagnostic.message))
            );
            is_compiled
        });
        *(if outcome.unwrap_or_else(|_| panic!("{}", source.text())) {
            &mut compiled
        } else {
            &mut refused
        }) += 1;
    }
    assert!(compiled > 100 && refused > 100, "{compiled} {refused}");
}

#[test]
fn recovery_keeps_every_token_in_the_tree() {
    for seed in 0..600 {
        let text = RandomGrammar::new(
            seed,
            Options { precedence: seed % 4 == 0, mid_rules: true, errors: seed % 2 == 0 },
        )
        .text();
        let mode = ["yacc", "fallback", "glr"][seed as usize % 3];
        let parser =
            token_interpreter(&text, &[("parse.conflicts", mode), ("parse.max-depth", "200")]);
        for tokens in Deriver::new(&parser.grammar).inputs(6, 12, &mut Rng::with_seed(seed)) {
            let words = spell(&parser.grammar, &tokens);
            let input = Input::from_text(&words);
            let lexed = parser.lex(&input);
            let (tree, errors) = parser.parse_recovering(&lexed, None);
            let leaves = tree.descendants(tree.root()).filter(|&node| tree.kind(node).is_leaf());
            assert_eq!(
                leaves.map(|leaf| input.text(tree.span(leaf))).collect::<String>(),
                words,
                "{text}"
            );
            assert_eq!(errors.is_empty(), parser.parse(&lexed, None).is_ok(), "{words} in\n{text}");
        }
    }
}
