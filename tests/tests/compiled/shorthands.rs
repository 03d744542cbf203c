//! Shorthands that have been written out, to remove their conflicts.

use std::fmt::{self, Debug};

use zubr_cli::internals::{Input, sexp};
use zubr_runtime::{Language, Span, Tree, WalkEvent};
use zubr_tests::shorthands::Grammar;

use self::optional_prefixes::{Kind, parse, parse_item_tree, parse_recovering, parse_tree};

zubr_runtime::include_parser!(pub(crate) optional_prefixes);

#[test]
fn values_and_spans_are_those_of_the_shorthands() {
    assert_eq!(
        parse("fn f; pub fn f; pub fn !; async fn !; a = b; # t # u a = b; a(b, c,); a();")
            .unwrap(),
        [
            "function None 0..0",
            "function Some(()) 6..9",
            "macro Some(()) None 19..19",
            "macro None Some(()) 26..31",
            "assignment [] 38..43",
            r#"assignment ["t", "u"] 45..58"#,
            r#"call ["b", "c"]"#,
            "call []",
        ]
    );
    assert_eq!(parse_recovering("pub fn f pub fn !;").value.unwrap().len(), 2);
}

#[test]
fn a_tree_has_the_nodes_of_the_shorthands() {
    let tree = parse_item_tree("pub fn!");
    let children: Vec<_> = tree.root().children().map(|it| (it.is_leaf(), it.span())).collect();
    let spans = [0..3, 3..3, 3..4, 4..6, 6..7].map(Span::from);
    assert_eq!(tree.root().kind(), Kind::item);
    assert_eq!(
        children,
        [false, false, true, true, true].into_iter().zip(spans).collect::<Vec<_>>()
    );
    assert_eq!(
        parse_tree("a = b;").root().descendants().filter(|it| it.kind() == Kind::tag_star).count(),
        1
    );

    let grammar = include_str!("../../grammars/optional_prefixes.y");
    let (parser, input) = (zubr_tests::text_interpreter(grammar, &[]), Input::from_text("fn!;"));
    let lexed = parser.lex(&input);
    let shown = sexp(&parser.grammar, &lexed, &parser.parse(&lexed, None).unwrap());
    assert!(shown.contains(r#"(item ("pub"?) ("async"?) "fn" "!")"#), "{shown}");
}

/// The value of each nonterminal in the random grammars.
pub struct Shown(String);

impl Shown {
    fn new(parts: &[(&dyn Debug, Span)]) -> Self {
        let parts = parts.iter().map(|(value, span)| format!("{value:?}@{:?} ", span.range()));
        Self(format!("<{}>", parts.collect::<String>()))
    }
}

impl Debug for Shown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn shape<K: Language>(tree: &Tree<K>) -> String {
    let steps = tree.root().walk().map(|event| match event {
        WalkEvent::Enter(it) if it.is_leaf() => it.text(),
        WalkEvent::Leave(it) if it.is_leaf() => "",
        WalkEvent::Enter(_) => "(",
        WalkEvent::Leave(_) => ")",
    });
    steps.collect()
}

/// Gives the value and the shape of the tree.
type Parser = fn(&str) -> (String, String);

macro_rules! parser {
    ($module:ident) => {
        |text| ($module::parse(text).unwrap().0, shape(&$module::parse_tree(text)))
    };
}

include!(concat!(env!("OUT_DIR"), "/unfolded.rs"));

#[test]
fn random_grammars_give_the_values_spans_and_trees_of_their_shorthands() {
    for (seed, parse) in PARSERS {
        let (grammar, random) = (Grammar::new(seed), &mut fastrand::Rng::with_seed(seed));
        for sentence in (0..100).map(|_| grammar.sentence(random)) {
            assert_eq!(
                parse(&sentence.text),
                (sentence.value, sentence.shape),
                "{}",
                grammar.text()
            );
        }
    }
}
