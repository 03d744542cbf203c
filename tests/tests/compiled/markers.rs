//! `@L` and `@R`, conditions on arguments, and names as variables.

use zubr_runtime::Trace;

use crate::documented::{from_lalrpop_0, grammar_markers, shorthands_conditions};

zubr_runtime::include_parser!(marked);

#[test]
fn markers_have_their_places_at_every_entry_point() {
    for (text, wanted) in [
        ("  a  ", (2, 3)),
        ("< a >", (0, 3)),
        ("(   )", (1, 4)),
        ("[ a  b ]", (2, 7)),
        // An empty rule lies at the next token, also where the parser has had to fork.
        ("{   }", (4, 4)),
        ("?  a 1", (3, 1)),
        ("?  a 2", (3, 2)),
        ("+  ?  ;", (3, 4)),
        ("+     ;", (1, 1)),
    ] {
        assert_eq!(marked::parse(text).unwrap(), [wanted], "{text}");
        assert_eq!(marked::parse_recovering(text).value.unwrap(), [wanted], "{text}");
        assert_eq!(marked::parse_traced(text, &mut Trace::new()).unwrap(), [wanted], "{text}");
        let mut parser = marked::Parser::new();
        for (token, span) in marked::lex(text).map(Result::unwrap) {
            parser.push(token, span).unwrap();
        }
        assert_eq!(parser.finish().unwrap(), [wanted], "{text}");
        assert!(marked::parse_tree(text).errors().is_empty());
    }
}

#[test]
fn the_grammars_of_the_manual() {
    assert_eq!(grammar_markers::parse(" ab c").unwrap(), [(1, "ab", 3), (4, "c", 5)]);
    assert_eq!(from_lalrpop_0::parse("1 + 2, 3,").unwrap(), [3, 3]);
    for (text, is_valid) in [
        ("if a {}", true),
        ("if a {} {}", false),
        ("if (a {}) {}", true),
        ("let condition {}", true),
    ] {
        assert_eq!(shorthands_conditions::parse(text).is_ok(), is_valid, "{text}");
    }
}
