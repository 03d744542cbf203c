//! The direct code of random lexers against their tables, which is all that the interpreter has.

use fastrand::Rng;
use zubr::internals::diagnostic::Diagnostics;
use zubr::internals::source::Source;
use zubr_cli::internals::{Input, Language};
use zubr_runtime::__private::Kind;
use zubr_runtime::Span;
use zubr_tests::patterns::random_text;

/// The tokens and errors of a text, and the leaves of its tree.
type Lexer = fn(&str) -> (Vec<Result<(&'static str, Span), String>>, Vec<(bool, Span)>);

macro_rules! lexer {
    ($module:ident) => {
        |text| {
            let tokens = $module::lex(text).map(|token| match token {
                Ok((token, span)) => Ok((token.name(), span)),
                Err(error) => Err(error.to_string()),
            });
            let tree = $module::parse_tree(text);
            let leaves = tree.root().descendants().filter(|node| node.is_leaf());
            (tokens.collect(), leaves.map(|leaf| (leaf.is_trivia(), leaf.span())).collect())
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

#[test]
fn direct_code_agrees_with_the_tables() {
    let random = &mut Rng::with_seed(1);
    for &(grammar, lexer) in LEXERS {
        let source = Source::new("test.y", grammar);
        let language = Language::new(&source, &[], &mut Diagnostics::default()).ok().unwrap();
        let interpreter = zubr_tests::text_interpreter(grammar, &[]);
        for round in 0..400 {
            let mut text = random_text(random, 12);
            match round % 8 {
                0 => text.insert(0, '\u{feff}'),
                1 => text.insert_str(0, &"ab".repeat(random.usize(..50))),
                2 => text.insert_str(0, &format!("a{}", "b".repeat(random.usize(..50)))),
                3 => text.extend((0..30).map(|_| if random.bool() { 'a' } else { 'b' })),
                _ => {}
            }
            let input = Input::from_text(&text);
            let lexed = interpreter.lex(&input);
            let tokens = lexed.tokens().map(|token| match token {
                Ok(token) => Ok((interpreter.tables.name(token.terminal), token.span)),
                Err(error) => Err(error.to_string()),
            });
            let tree = language.parse(&text).tree;
            let leaves = tree.descendants(tree.root()).filter(|&node| tree.kind(node).is_leaf());
            let leaves = leaves.map(|leaf| (tree.kind(leaf) == Kind::Trivia, tree.span(leaf)));
            assert_eq!(lexer(&text), (tokens.collect(), leaves.collect()), "{text:?}\n{grammar}");
        }
    }
}
