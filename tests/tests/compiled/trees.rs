//! Lossless trees and their edits, on the grammar of the manual.

use fastrand::Rng;
use zubr_runtime::{Edit, Refusal, TextEdit, WalkEvent};
use zubr_tests::mutate;

use crate::documented::trees_calls::{Kind, parse_tree};

zubr_runtime::include_parser!(
    #[allow(dead_code)]
    byte_trees
);

const TEXT: &str = "f(1, 2 * x) # 🦬\r\n";

#[test]
fn a_node_leads_to_all_the_others() {
    let tree = parse_tree(TEXT);
    let star = tree.token_at(7).unwrap();
    let product = star.parent().unwrap();
    assert_eq!((star.kind(), product.kind(), product.text()), (Kind::Star, Kind::expr, "2 * x"));
    assert_eq!(tree.covering(5..8), product);
    assert!(star.next_sibling().unwrap().is_trivia());
    assert_eq!(star.previous_sibling().unwrap().previous_sibling(), product.first_child());
    assert_eq!(star.ancestors().last(), Some(tree.root()));
    assert_eq!(
        product.alternatives().nth(product.alternative().unwrap()).unwrap(),
        [Kind::expr, Kind::Star, Kind::expr]
    );
    assert_eq!(tree.token_at(TEXT.len()), None);
    assert_eq!(
        format!("{:?}", parse_tree(" 1")),
        "expr 0..2\n  Trivia 0..1 \" \"\n  NUM 1..2 \"1\"\n"
    );
}

#[test]
fn the_leaves_are_the_input_however_damaged() {
    for seed in 0..500 {
        let bytes = mutate(
            TEXT.as_bytes(),
            &["(", ")", ",", "é", "\u{feff}", "#"],
            &mut Rng::with_seed(seed),
        );
        let text = String::from_utf8_lossy(&bytes);
        let (tree, of_bytes) = (parse_tree(&text), byte_trees::parse_tree(&text));
        assert_eq!(
            tree.root()
                .descendants()
                .filter(|it| it.is_leaf())
                .map(|it| it.text())
                .collect::<String>(),
            text
        );
        assert_eq!(
            tree.root().descendants().any(|it| it.is_error()),
            !tree.errors().is_empty(),
            "{tree:?}"
        );
        assert_eq!(
            of_bytes
                .root()
                .descendants()
                .filter(|it| it.is_leaf())
                .map(|it| it.text())
                .collect::<String>(),
            text
        );
    }
}

#[test]
fn an_edit_is_made_or_refused() {
    let tree = parse_tree(TEXT);
    let cases = [
        (2..3, Edit::Delete, Ok("f(2 * x)")),
        (2..3, Edit::InsertAfter(None), Ok("f(1, 0, 2 * x)")),
        (2..3, Edit::InsertBefore(Some("g()")), Ok("f(g(), 1, 2 * x)")),
        (5..10, Edit::Replace(3), Ok("f(1, 0 + 0)")),
        (9..10, Edit::SetText("y"), Ok("f(1, 2 * y)")),
        (9..10, Edit::SetText("3"), Err(Refusal::NotAllowed)),
        (2..3, Edit::InsertBefore(Some("1, 2")), Err(Refusal::NotAllowed)),
        (1..2, Edit::Delete, Err(Refusal::NotAllowed)),
        (5..10, Edit::SetText("y"), Err(Refusal::NotApplicable)),
        (5..10, Edit::Replace(9), Err(Refusal::NotApplicable)),
        (0..1, Edit::InsertAfter(None), Err(Refusal::NotApplicable)),
    ];
    for (span, edit, expected) in cases {
        let edited = tree.covering(span).edit(edit, parse_tree).map(|edited| {
            assert_eq!(TextEdit::apply(&edited.text_edits, TEXT), edited.tree.text());
            assert_eq!(
                format!("{:?}", edited.tree),
                format!("{:?}", parse_tree(edited.tree.text()))
            );
            edited.tree.to_string()
        });
        assert_eq!(edited, expected.map(|call| format!("{call} # 🦬\r\n")), "{edit:?}");
    }
    // `2 * 0 + 0` would be a sum.
    let factor = tree.token_at(9).unwrap().parent().unwrap();
    assert_eq!(factor.edit(Edit::Replace(3), parse_tree).unwrap_err(), Refusal::NotAllowed);
}

#[test]
fn nothing_recurses_on_the_depth_of_a_tree() {
    const DEPTH: usize = 20_000;
    let tree = parse_tree(&format!("{}1{}", "f(".repeat(DEPTH), ")".repeat(DEPTH)));
    let entered = tree.root().walk().filter(|event| matches!(event, WalkEvent::Enter(_)));
    assert_eq!(entered.count(), tree.root().descendants().count());
    let edited = tree.token_at(2 * DEPTH).unwrap().edit(Edit::Delete, parse_tree).unwrap();
    assert!(edited.tree.text().contains("f()"));
}
