//! No name of the user's meets a generated one, and no two of them become one.

zubr_runtime::include_parser!(generated_names);
zubr_runtime::include_parser!(similar_modes);

#[test]
fn parameters_and_items_can_have_any_name() {
    let sum = generated_names::parse("1", 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048);
    assert_eq!(sum.unwrap(), 4095);
    let tokens = generated_names::lex("1", 2, 4, 8, 0, 0, 0, 0, 0, 0, 0, 16);
    let sum = generated_names::parse_tokens(tokens, 0, 0, 0, 32, 64, 128, 256, 512, 1024, 2048, 0);
    assert_eq!(sum.unwrap(), 4095);
}

#[test]
fn modes_that_are_spelled_alike_stay_apart() {
    use similar_modes::Mode;
    assert!(similar_modes::parse("<\".>").is_ok());
    assert!(similar_modes::parse("<\">").is_err() && similar_modes::parse("<.>").is_err());
    assert!(Mode::in_tag != Mode::in_tag_ && Mode::in_tag_ != Mode::in_tag__);
}
