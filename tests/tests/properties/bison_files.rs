//! Files that Bison reads in a way that is easy to miss.

use zubr_tests::{interpret, token_interpreter};

fn rule_count(text: &str) -> usize {
    token_interpreter(text, &[]).grammar.own_rules().len()
}

#[test]
fn a_comment_of_c_does_not_nest() {
    assert_eq!(rule_count("%%\ns: 'a' { /* lib/*.c */ } | 'b' { f(\"*/\"); /* \" */ } ;"), 2);
    assert_eq!(rule_count("%%\ns: 'a' { /* /* } */ } | 'b' { */ } ;"), 1);
}

#[test]
fn a_backslash_may_split_the_marks_of_a_comment() {
    assert_eq!(
        rule_count(
            "%{\n#include <a.h>\n%}\n%%\ns: 'a' { /\\\n* } *\\\r\n/ } | 'b' { /\\\n/ }\n} ;"
        ),
        2
    );
}

#[test]
fn a_comma_is_white_space() {
    let text = "%token, <int>, A, 300,, B\n%define, lr.type, lalr\n%code requires, { }\n%start, s\n%%,\ns, : A %prec, B | B ;";
    assert_eq!(rule_count(text), 2);
}

#[test]
fn a_nondeterministic_parser_forks_if_its_skeleton_can() {
    let rules = "%expect-rr 1\n%%\ns: a 'x' 'y' | b 'x' 'z'; a: %empty; b: %empty;";
    for (head, forks) in [
        ("%nondeterministic-parser\n%skeleton \"glr.c\"", true),
        ("%skeleton \"glr.c\"", false),
        ("%nondeterministic-parser", false),
    ] {
        let parser = token_interpreter(&format!("{head}\n{rules}"), &[]);
        assert_eq!(interpret(&parser, "'x' 'z'").is_ok(), forks, "{head}");
    }
}
