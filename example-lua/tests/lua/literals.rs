//! Numerals, strings and comments.

use example_lua::ast::ExpressionKind;
use example_lua::ast::Number::{Float, Integer};

use crate::{is_valid, returned};

fn assert_strings(cases: &[(&str, &[u8])]) {
    for &(literal, bytes) in cases {
        let chunk = format!("return {literal}");
        assert_eq!(
            returned(chunk.as_bytes()).kind,
            ExpressionKind::String(bytes.into()),
            "{literal}"
        );
    }
}

fn assert_rejected(literals: &[&str]) {
    for literal in literals {
        assert!(!is_valid(&format!("return {literal}")), "{literal}");
    }
}

#[test]
fn numerals() {
    let cases = [
        ("0", Integer(0)),
        ("007", Integer(7)),
        ("9223372036854775807", Integer(i64::MAX)),
        ("9223372036854775808", Float(9223372036854775808.0)),
        ("0xfF", Integer(255)),
        ("0X1e", Integer(30)),
        ("0xffffffffffffffff", Integer(-1)),
        ("0x10000000000000002", Integer(2)),
        ("2.", Float(2.0)),
        (".25", Float(0.25)),
        ("1e2", Float(100.0)),
        ("25E-1", Float(2.5)),
        ("1.e+1", Float(10.0)),
        ("1e999", Float(f64::INFINITY)),
        ("0x.8", Float(0.5)),
        ("0xA.", Float(10.0)),
        ("0x1p4", Float(16.0)),
        ("0X1.8P-1", Float(0.75)),
        ("0x0p99999", Float(0.0)),
    ];
    for (numeral, value) in cases {
        let chunk = format!("return {numeral}");
        assert_eq!(returned(chunk.as_bytes()).kind, ExpressionKind::Number(value), "{numeral}");
    }
    assert_rejected(&[
        "3x", "1e", "1e+", "1..2", "1.2.3", "0x", "0x.", "0xp1", "0x1p", "0x1p1.5", "1f", "1_0",
    ]);
}

#[test]
fn escapes() {
    assert_strings(&[
        (r#""\a\b\f\n\r\t\v\\\"\'""#, b"\x07\x08\x0c\n\r\t\x0b\\\"'"),
        (r#"'"'"#, b"\""),
        (r"'\0\65\0659\255'", b"\0AA9\xff"),
        (r"'\x41\xfFa'", b"A\xffa"),
        (r"'\u{41}\u{e9}\u{20AC}\u{0001F600}'", "Aé€😀".as_bytes()),
        (r"'\u{200000}\u{7FFFFFFF}'", b"\xf8\x88\x80\x80\x80\xfd\xbf\xbf\xbf\xbf\xbf"),
        ("'a\\z  \n\t\x0b b'", b"ab"),
        ("'a\\\nb\\\r\nc\\\n\rd\\\re'", b"a\nb\nc\nd\ne"),
    ]);
    assert_rejected(&[
        r"'\q'",
        r"'\256'",
        r"'\x4'",
        r"'\u{}'",
        r"'\u41'",
        r"'\u{80000000}'",
        "'a\nb'",
        "'a",
    ]);
}

#[test]
fn long_brackets() {
    assert_strings(&[
        ("[[]]", b""),
        (r"[[a\n]]", br"a\n"),
        ("[[\n\na]]", b"\na"),
        ("[[\r\na\r\nb\rc]]", b"a\nb\nc"),
        ("[=[]]]==]]=]", b"]]]==]"),
        ("[=====[\n]====]]=====]", b"]====]"),
    ]);
    assert_rejected(&["[[a", "[=[a]]", "[====[a]===]", "[=a"]);
    assert!(is_valid("a = [[x]] b = [[y]]"));
}

#[test]
fn comments() {
    for chunk in
        ["--", "--[", "--[= x\n", "--[[\n?]] f()", "--[====[ ]] ?\n]====] f()", "f(--[[a]]1)"]
    {
        assert!(is_valid(chunk), "{chunk}");
    }
    for chunk in ["--[[", "--[==[ ]]", "--[[ ]] ?", "-- a\r?"] {
        assert!(!is_valid(chunk), "{chunk}");
    }
}

#[test]
fn strings_and_comments_hold_any_bytes() {
    let string = ExpressionKind::String(b"\xff\0"[..].into());
    assert_eq!(returned(b"-- \xfe\nreturn '\xff\0'").kind, string);
}
