//! `yyclearin!` and false predicates in recovery. The values are those of Bison's twins in C.

use crate::messages;

zubr_runtime::include_parser!(cleared);
zubr_runtime::include_parser!(each_error);

#[test]
fn the_lookahead_is_dropped_before_a_raised_error() {
    assert_eq!(cleared::parse_recovering("b;a;c;").value.unwrap(), "EC");
    assert_eq!(cleared::parse_recovering("b;;a;c;").value.unwrap(), "EAC");
}

#[test]
fn to_drop_a_token_is_progress() {
    for count in 0..40 {
        let recovered = each_error::parse_recovering(&(";".repeat(count) + "a;"));
        let places: Vec<_> = recovered.errors.iter().map(|error| error.span().start).collect();
        assert_eq!((recovered.value, places), (Some(()), (0..count).collect()));
    }
}

#[test]
fn a_false_predicate_pops_its_rule() {
    let recovered = cleared::parse_recovering("([a]);a;");
    assert_eq!(recovered.value.unwrap(), "EA");
    assert_eq!(messages(&recovered.errors), ["1:2: syntax error"]);
}
