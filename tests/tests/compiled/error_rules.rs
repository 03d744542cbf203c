//! What an `error` rule knows of its error.

use zubr_runtime::Span;

zubr_runtime::include_parser!(causes);
zubr_runtime::include_parser!(merged_errors);

fn value(input: &str) -> String {
    causes::parse_recovering(input).value.unwrap_or_else(|| "none".to_owned())
}

#[test]
fn each_sees_its_own_error_also_if_that_is_not_reported() {
    let recovered = causes::parse_recovering("a b c; ) d;");
    assert_eq!(recovered.value.unwrap(), "<4:a b c> <7:) d>");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.errors[0].skipped(), Some(Span::new(0, 5)));
}

#[test]
fn a_later_error_does_not_take_the_place_of_an_earlier() {
    assert_eq!(value("[ x | a; b; ) ; c; ]"), "<2:x>[a b <12:)> c]");
    assert_eq!(value("< x y | z >"), "<2:x y><8:z>");
}

#[test]
fn what_is_skipped_starts_and_ends_with_a_token() {
    assert_eq!(value("a;  f ( x y z ) ;"), "a f<10:x y z>");
    assert_eq!(value("f ( ) ;"), "f<4:>");
    assert_eq!(causes::parse("a b c;").unwrap_err().skipped(), None);
}

#[test]
fn an_outer_rule_takes_over_if_the_input_ends() {
    assert_eq!(value("a; !  b; f (x y "), "a <14:b; f (x y>");
    // No rule here can end with the input.
    assert_eq!(value("a; f (x y"), "none");
}

#[test]
fn merged_readings_share_an_error() {
    assert_eq!(merged_errors::parse_recovering("aab").value, Some(11));
}
