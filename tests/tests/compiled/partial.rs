//! `parse_partial`

use crate::message;

zubr_runtime::include_parser!(prefix);

#[test]
fn it_stops_before_what_cannot_go_on() {
    for (text, wanted) in
        [("1 + 2", (3, 5)), ("1 + 2  3 + 4", (3, 5)), ("1 ) ?", (1, 1)), (" 1 \n", (1, 2))]
    {
        assert_eq!(prefix::parse_partial(text, &mut Vec::new()).unwrap(), wanted, "{text}");
    }
}

#[test]
fn each_action_runs_once() {
    let mut log = Vec::new();
    assert_eq!(prefix::parse_sum_partial("1 + 2 + 3 < 4", &mut log).unwrap(), (6, 9));
    assert_eq!(log, [2, 3]);
}

#[test]
fn without_a_sentence_the_error_is_that_of_parse() {
    for text in ["", "1 + ", "1 + + 2", "1 + §", "1 + 99999999999", "§"] {
        let partial = message(prefix::parse_partial(text, &mut Vec::new()));
        assert_eq!(partial, message(prefix::parse(text, &mut Vec::new())));
    }
}

#[test]
fn it_can_stop_in_a_fork() {
    let parse = |text: &str| prefix::parse_forked_partial(text, &mut Vec::new()).ok();
    assert_eq!(
        ["<! 1", "<!? ?", "<!§", "<?"].map(parse),
        [Some((1, 2)), Some((2, 3)), Some((1, 2)), None]
    );
}
