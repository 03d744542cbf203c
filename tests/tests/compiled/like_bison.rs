//! `parse.lac`, several `%initial-action`s, and an assignment to `@$`.

use crate::{message, messages};

zubr_runtime::include_parser!(like_bison);

#[test]
fn no_action_runs_for_a_wrong_token() {
    let mut log = String::new();
    assert_eq!(
        message(like_bison::parse("n)", &mut log)),
        "1:2: unexpected ')', expected '!' or ';'"
    );
    let recovered = like_bison::parse_recovering("n)?", &mut log);
    assert_eq!(messages(&recovered.errors), ["1:2: unexpected ')', expected '!' or ';'"]);
    assert_eq!(log, "1212");
    like_bison::parse("(n);", &mut log).unwrap();
    assert_eq!(log, "121212n");
}

#[test]
fn an_action_can_set_its_span() {
    let span = |text| like_bison::parse(text, &mut String::new()).unwrap().range();
    assert_eq!([span("[x]."), span("<xx>.")], [1..2, 2..4]);
}
