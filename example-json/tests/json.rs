#[path = "../../tests/src/corpus.rs"]
mod corpus;

use std::collections::BTreeMap;
use std::process::Command;

use example_json::{Value, parse};
use fastrand::Rng;
use serde_json::Value as Reference;

fn is_same(ours: &Value<'_>, theirs: &Reference) -> bool {
    match (ours, theirs) {
        (Value::Null, Reference::Null) => true,
        (Value::Boolean(ours), Reference::Bool(theirs)) => ours == theirs,
        (Value::Number(ours), Reference::Number(theirs)) => Some(*ours) == theirs.as_f64(),
        (Value::String(ours), Reference::String(theirs)) => ours == theirs,
        (Value::Array(ours), Reference::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_same(a, b))
        }
        (Value::Object(ours), Reference::Object(theirs)) => {
            // Of members with one name, the last counts.
            let ours: BTreeMap<&str, &Value<'_>> =
                ours.iter().map(|(name, value)| (&**name, value)).collect();
            ours.len() == theirs.len()
                && theirs
                    .iter()
                    .all(|(name, value)| ours.get(&**name).is_some_and(|it| is_same(it, value)))
        }
        _ => false,
    }
}

fn agrees(text: &str) -> bool {
    match (parse(text), serde_json::from_str(text)) {
        (Ok(ours), Ok(theirs)) => is_same(&ours, &theirs),
        (ours, theirs) => ours.is_err() && theirs.is_err(),
    }
}

fn document(random: &mut Rng, depth: usize) -> String {
    const SCALARS: [&str; 16] = [
        "null",
        "true",
        "false",
        "0",
        "-0.0",
        "12345678901234567890123",
        "-1.5E+3",
        "2e-320",
        "0.1",
        r#""""#,
        r#""é😀""#,
        r#""\"\\\/\b\f\n\r\t""#,
        r#""\ud83d\ude00\u0000x""#,
        "01",
        "\"\t\"",
        r#""\x""#,
    ];
    let space = |random: &mut Rng| [" ", "", "", "\r\n\t"][random.usize(0..4)];
    let parts = |random: &mut Rng, is_object: bool| {
        let part = |_| {
            let name = if is_object {
                format!("\"k{}\"{}:", random.u8(0..5), space(random))
            } else {
                String::new()
            };
            name + &document(random, depth - 1)
        };
        (0..depth % 4).map(part).collect::<Vec<_>>().join(",")
    };
    let value = match random.u8(0..if depth == 0 { 1 } else { 4 }) {
        // The last three are invalid, and so are rare.
        0 => SCALARS[random.usize(0..13).max(random.usize(0..100).saturating_sub(84))].to_owned(),
        1 => format!("{{{}}}", parts(random, true)),
        _ => format!("[{}]", parts(random, false)),
    };
    [space(random), &value, space(random)].concat()
}

#[test]
fn values_equal_those_of_serde_json() {
    let mut random = Rng::with_seed(1);
    let documents: Vec<String> = (0..2000).map(|index| document(&mut random, index % 8)).collect();
    documents.iter().for_each(|text| assert!(agrees(text), "{text}"));
    assert!((1000..2000).contains(&documents.iter().filter(|text| parse(text).is_ok()).count()));
}

#[test]
fn it_is_strict() {
    for text in [
        "",
        "[1,]",
        "{\"a\":1,}",
        "{a:1}",
        "+1",
        "1.",
        ".5",
        "1e",
        "NaN",
        "'a'",
        "[] []",
        "\"\\u12\"",
        "\u{a0}1",
        "// no\n1",
    ] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn deep_nesting_gives_a_value_or_a_clear_error() {
    for (open, close) in [("[", "]"), ("{\"a\":", "}")] {
        assert!(parse(&(open.repeat(100_000) + "0" + &close.repeat(100_000))).is_ok());
        assert!(
            parse(&(open.repeat(100_001) + "0" + &close.repeat(100_000)))
                .unwrap_err()
                .is_incomplete()
        );
    }
    assert!(parse(&"[".repeat(2_000_000)).unwrap_err().to_string().contains("nested too deeply"));
}

#[test]
fn the_command_reports_each_error() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/with space é.json");
    let run = |text: &[u8]| {
        std::fs::write(path, text).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_example-json")).arg(path).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap().replace(path, "F"))
    };
    assert_eq!(run(b"\xef\xbb\xbf[1]\r\n"), (Some(0), String::new()));
    assert_eq!(
        run(b"[1 2, 3, 4,\n5,, 6]"),
        (Some(1), "F:1:4: missing ',' before number\nF:2:3: remove ','\n".to_owned())
    );
    assert!(run(b"\xff\xfe1\0").1.contains("not UTF-8"));
}

#[test]
#[ignore = "needs real documents in $ZUBR_CORPUS/json"]
fn real_documents() {
    for path in corpus::files("json") {
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(parse(&text).is_ok() && agrees(&text), "{}", path.display());
    }
}
