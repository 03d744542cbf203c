//! The whole of one generated module, so that a change of the output shows in review.

#[test]
fn a_small_grammar() {
    insta::assert_snapshot!("sum", include_str!(concat!(env!("OUT_DIR"), "/sum.y.rs")));
}

zubr_runtime::include_parser!(sum);

#[test]
fn it_runs() {
    let mut count = 0;
    assert_eq!((sum::parse("1 + (2 + 3)", &mut count).unwrap(), count), (6, 2));
}
