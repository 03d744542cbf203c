//! A grammar of several files, with conditions.

zubr_runtime::include_parser!(assembled);

#[test]
fn parts_nest_and_conditions_choose() {
    assert_eq!(assembled::parse("7 - (1 + 2)").unwrap(), 4);
    assert!(assembled::parse("2 * 3").is_err() && assembled::parse("x").is_err());
}
