//! Compiled parsers, with all their optimisations, against the interpreter, which has none.

use fastrand::Rng;
use zubr::internals::grammar::Grammar;
use zubr::internals::tables::Convert;
use zubr_cli::internals::{Input, Interpreter};
use zubr_runtime::__private::{Kind, RawTree};
use zubr_runtime::{Error, Recovered};
use zubr_tests::{Deriver, text_interpreter};

type Parse = fn(&str) -> Result<String, Error>;
type ParseRecovering = fn(&str) -> Recovered<String, Error>;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// What the actions of a random grammar make of a tree.
fn value(grammar: &Grammar, tree: &RawTree, node: usize) -> Option<String> {
    let Some(rule) = tree.rule(node).map(|rule| &grammar.rules[rule.convert()]) else {
        return match tree.kind(node) {
            // Without error rules, such a node only holds what a repair has deleted.
            Kind::Error => grammar.has_error_rules().then(|| "error".to_owned()),
            Kind::Token(token) => grammar.literal_text(token.convert()),
            _ => None,
        };
    };
    let children: Vec<String> =
        tree.children(node).filter_map(|child| value(grammar, tree, child)).collect();
    Some(match rule.right[..] {
        [only] if !grammar.is_terminal(only) => children.concat(),
        _ => format!(
            "({})",
            [vec![grammar.describe(rule.left).to_owned()], children].concat().join(" ")
        ),
    })
}

fn compare(
    interpreter: &Interpreter,
    parse: Parse,
    parse_recovering: ParseRecovering,
    text: &str,
) -> bool {
    let input = Input::from_text(text);
    let (grammar, lexed) = (&interpreter.grammar, interpreter.lex(&input));
    let interpreted =
        interpreter.parse(&lexed, None).map(|tree| value(grammar, &tree, tree.root()));
    let is_accepted = interpreted.is_ok();
    assert_eq!(
        parse(text).map(Some).map_err(|it| it.to_string()),
        interpreted.map_err(|it| it.to_string()),
        "{text}"
    );

    let (compiled, (tree, errors)) =
        (parse_recovering(text), interpreter.parse_recovering(&lexed, None));
    assert_eq!(crate::messages(&compiled.errors), crate::messages(&errors), "{text}");
    if compiled.value.is_some() && (errors.is_empty() || grammar.has_error_rules()) {
        assert_eq!(compiled.value, value(grammar, &tree, tree.root()), "{text}");
    }
    is_accepted
}

#[test]
fn compiled_parsers_agree_with_the_interpreter() {
    let (mut random, mut accepted, mut rejected) = (Rng::with_seed(1), 0, 0);
    for (index, &(text, parse, parse_recovering)) in PARSERS.iter().enumerate() {
        println!("random_{index}");
        let interpreter = text_interpreter(text, &[]);
        for tokens in Deriver::new(&interpreter.grammar).inputs(30, 25, &mut random) {
            let words: Vec<String> = tokens
                .iter()
                .filter_map(|&token| interpreter.grammar.literal_text(token))
                .collect();
            let is_accepted = compare(&interpreter, parse, parse_recovering, &words.join(" "));
            *(if is_accepted { &mut accepted } else { &mut rejected }) += 1;
        }
    }
    assert!(accepted > 400 && rejected > 300, "{accepted} accepted, {rejected} rejected");
}

#[test]
fn the_random_parsers_have_every_optimisation() {
    let module = |index: usize| {
        std::fs::read_to_string(format!("{}/random_{index}.y.rs", env!("OUT_DIR"))).unwrap()
    };
    let modules: String = (0..PARSERS.len()).map(module).collect();
    for mark in [
        "Moves::new(Matrix::packed(",
        "Moves::new(Matrix::dense(",
        ".shortcuts(",
        "fn reduce_3(",
        "Ok(goto(length, left))",
        "runtime::Forks",
    ] {
        assert!(modules.contains(mark), "{mark}");
    }
}
