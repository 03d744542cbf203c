//! No name of the user's meets a generated one, and no two of them become one.

zubr_runtime::include_parser!(generated_names);
zubr_runtime::include_parser!(glob_names);
zubr_runtime::include_parser!(named_values);
zubr_runtime::include_parser!(similar_modes);

mod ast {
    #[derive(Debug, PartialEq)]
    pub(super) struct Token {
        pub length: usize,
    }

    #[derive(Debug, PartialEq)]
    pub(super) enum Error {
        Long,
    }

    #[derive(Debug, PartialEq)]
    pub(super) struct Mode(pub u8);

    #[derive(Debug, PartialEq)]
    pub(super) enum Kind {
        Name,
        Shout(Mode),
    }
}

#[test]
fn what_a_glob_brings_wins_except_for_generated_variants() {
    use ast::{Error, Kind, Mode, Token};
    assert_eq!(
        glob_names::parse("ox plus loud!!!").unwrap(),
        [(Kind::Name, Token { length: 2 }), (Kind::Shout(Mode(1)), Token { length: 3 })]
    );
    assert_eq!(glob_names::parse("aurochs").unwrap_err().action_error(), Some(&Error::Long));
    assert_eq!(glob_names::parse_tree("ox").root().kind(), glob_names::Kind::words);
}

#[test]
fn a_named_value_goes_by_its_name_unless_something_else_has_that() {
    let pair = named_values::parse("a=b.c", "").unwrap();
    assert_eq!(pair, named_values::Pair { r#type: "a", value: "c.b {left}".into() });
    let value = |text: &str| named_values::parse(&format!("a={text}"), "out").unwrap().value;
    let values = ["ox:4", "yak!", "gnu?", "ox~", "ox^", "ox<>"].map(value);
    assert_eq!(values, ["  ox", "3", "outgnu", "oxox", "OX", "<oxox>"]);
}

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
