//! The known answers for GLR and for precedence.

use zubr_runtime::{Language, Tree, WalkEvent};

zubr_runtime::include_parser!(ambiguous_sum);
zubr_runtime::include_parser!(dangling_else);
zubr_runtime::include_parser!(lr1_brackets);
zubr_runtime::include_parser!(lr2_not_lr1);
zubr_runtime::include_parser!(palindromes);
zubr_runtime::include_parser!(precedence);

fn brackets<K: Language>(tree: &Tree<K>) -> String {
    let show = |event| match event {
        WalkEvent::Enter(node) | WalkEvent::Leave(node)
            if zubr_runtime::Node::first_child(node).is_none() =>
        {
            ""
        }
        WalkEvent::Enter(_) => "(",
        WalkEvent::Leave(_) => ")",
    };
    let leaf = |event| {
        if let WalkEvent::Enter(node) = event {
            Some(node).filter(|it| zubr_runtime::Node::is_leaf(*it))
        } else {
            None
        }
    };
    tree.root()
        .walk()
        .map(|event| leaf(event).map_or_else(|| show(event), |node| node.text()))
        .collect()
}

#[test]
fn precedence_declarations() {
    let values =
        ["1+2*3", "8-3-2", "2^3^2", "-2^2", "1<2"].map(|input| precedence::parse(input).unwrap());
    assert_eq!(values, [7, 3, 512, -4, 1]);
    assert_eq!(
        crate::message(precedence::parse("1<2<3")),
        "1:4: unexpected '<', expected '*', '+', '-', '/', '^' or end of input"
    );
}

#[test]
fn the_fallback_supplies_more_lookahead() {
    assert!(lr2_not_lr1::parse("abc").is_ok() && lr2_not_lr1::parse("abd").is_ok());
    assert_eq!(
        crate::message(lr2_not_lr1::parse("abb")),
        "1:3: unexpected 'b', expected 'c' or 'd'"
    );
    assert!(lr1_brackets::parse("ababab").is_ok());
    assert_eq!(lr1_brackets::parse("abababb").unwrap_err().column(), Some(7));
}

#[test]
fn every_even_palindrome_has_one_tree() {
    for length in 0..=10 {
        for bits in 0..1 << length {
            let word: String =
                (0..length).map(|bit| if bits >> bit & 1 == 0 { 'a' } else { 'b' }).collect();
            let is_sentence = length % 2 == 0 && word.chars().rev().eq(word.chars());
            assert_eq!(palindromes::parse(&word).is_ok(), is_sentence, "{word}");
            assert_eq!(
                palindromes::parse_forest(&word).ok().and_then(|it| it.count().to_u64()),
                is_sentence.then_some(1)
            );
        }
    }
}

#[test]
fn sums_have_catalan_many_trees() {
    let forest =
        |operands: usize| ambiguous_sum::parse_forest(&vec!["a"; operands].join("+")).unwrap();
    for (operands, trees) in (1..).zip([1, 1, 2, 5, 14, 42]) {
        let distinct: std::collections::HashSet<_> =
            forest(operands).trees().map(|tree| brackets(&tree)).collect();
        assert_eq!(
            (forest(operands).count().to_u64(), distinct.len()),
            (Some(trees), trees as usize)
        );
    }
    assert_eq!(forest(51).count().to_string(), "1978261657756160653623774456");
    assert_eq!(
        forest(4).ambiguities().map(|(_, span)| span.range()).collect::<Vec<_>>(),
        [0..5, 0..7, 2..7]
    );
}

/// GLR alone would be cubic here.
#[test]
fn what_yacc_accepts_stays_cheap() {
    assert!(ambiguous_sum::parse(&vec!["a"; 100_000].join("+")).is_ok());
    assert_eq!(brackets(&ambiguous_sum::parse_tree("a+a*a")), "((a)+((a)*(a)))");
}

#[test]
fn else_binds_to_the_nearest_if() {
    assert_eq!(dangling_else::parse_forest("iioeo").unwrap().count().to_u64(), Some(2));
    assert_eq!(brackets(&dangling_else::parse_tree("iioeo")), "(i(i(o)e(o)))");
}
