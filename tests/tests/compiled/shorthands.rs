//! Shorthands that have been written out, to remove their conflicts.

use zubr_cli::internals::{Input, sexp};
use zubr_runtime::Span;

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
