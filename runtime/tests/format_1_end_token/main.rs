//! A checked-in parser of format 1 with a rule that takes the end of the input.
//!
//! Never generate `lines.y.rs` again.

mod lines {
    include!("lines.y.rs");
}

#[test]
fn a_fork_shifts_the_end() {
    for input in ["a\nb", "a\nb\n", "\na\n\nb"] {
        assert_eq!(lines::parse(input).unwrap(), ["a", "b"]);
        assert_eq!(lines::parse_tokens(lines::lex(input)).unwrap(), ["a", "b"]);
        assert_eq!(lines::parse_recovering(input).value.unwrap(), ["a", "b"]);
    }
}
