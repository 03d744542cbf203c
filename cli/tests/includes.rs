//! The subcommands on a grammar of several files, with conditions and inferred types.

mod common;

use common::{directory_with, run, zubr_in};
use tempfile::TempDir;

fn project() -> TempDir {
    directory_with(&[
        (
            "g.y",
            "%include \"tokens.inc\"\n%type <_> s item\n%%\ns: item+;\n%include \"rules.inc\"\n",
        ),
        ("tokens.inc", "%token N /[0-9]/\n%skip /\\s/\n"),
        ("rules.inc", "item: '+'? N ';' { $2 } | N ',' | #[cfg(feature = \"x\")] '(' item ')';\n"),
    ])
}

fn zubr(directory: &TempDir, arguments: &str, input: &str) -> common::Ran {
    run(zubr_in(directory).args(arguments.split(' ')), input)
}

#[test]
fn the_workbench_reads_all_files_and_takes_cfg() {
    let directory = project();
    assert_eq!(
        zubr(&directory, "parse g.y - --format sexp", "1;").success(),
        "(s (item+ (item ('+'?) \"1\" \";\")))\n"
    );
    zubr(&directory, "parse g.y -", "(1,)").fault();
    zubr(&directory, "parse g.y - --cfg feature=x", "(1,)").success();
    let stats: serde_json::Value =
        serde_json::from_str(&zubr(&directory, "stats g.y", "").success()).unwrap();
    assert_eq!(stats["shift_reduce"], 0);
    for command in ["check", "classify", "sets", "sample", "report", "generate"] {
        zubr(&directory, &format!("{command} g.y --cfg feature=\"x\""), "").success();
    }
}

#[test]
fn a_transformed_grammar_is_one_file() {
    let text = zubr(&project(), "transform g.y --expand-shorthands --cfg feature=x", "").success();
    let alone = directory_with(&[("g.y", &text)]);
    zubr(&alone, "parse g.y -", "(+1;)").success();
    assert!(zubr(&alone, "generate g.y --allow conflicts", "").success().contains("pub fn parse"));
}

#[test]
fn included_code_says_where_it_is_from() {
    let directory = directory_with(&[
        ("g.y", "%type <u8> s\n%%\n%include \"a*.inc\"\n"),
        ("a*.inc", "\ns: 'a' { 7 };\n"),
    ]);
    assert!(zubr(&directory, "generate g.y", "").success().contains("/* a?.inc:2 */ "));
}

#[test]
fn an_included_file_is_not_overwritten() {
    assert_eq!(zubr(&project(), "generate g.y -o rules.inc", "").status, 2);
}

#[test]
fn mistakes_have_their_file_and_place() {
    let (half, main) = ("/".repeat(9 << 20), "%include \"a.inc\"\n%%\ns: 'a';");
    let cases = [
        ("\n%include \"none.inc\"", "", "a.inc:2:10", "cannot read"),
        ("%include \"b.inc\"", "%include \"./a.inc\"", "b.inc:1:10", "circle"),
        ("%include \"g.y\"", "", "a.inc:1:10", "circle"),
        ("%include \"b.inc\"\n%include \"b.inc\"", &half, "a.inc:2:10", "16 MiB"),
        ("%include \".\"", "", "a.inc:1:10", "cannot read"),
        ("%left 'a'\n%lefft 'b'", "", "a.inc:2:1", "%left"),
        ("%%", "", "a.inc:1:1", "%%"),
    ];
    for (a, b, place, words) in cases {
        let directory = directory_with(&[("g.y", main), ("a.inc", a), ("b.inc", b)]);
        let message = zubr(&directory, "check g.y", "").fault();
        assert!(message.contains(place) && message.contains(words), "{message}");
        let json = zubr(&directory, "check g.y --json", "").stdout;
        assert!(json.contains(&format!("\"file\": \"{}\"", &place[..5])), "{json}");
    }
}

#[test]
fn checking_a_part_checks_the_grammar_that_includes_it() {
    let directory = project();
    zubr(&directory, "check rules.inc", "").success();
    std::fs::write(directory.path().join("rules.inc"), "item: N unknown;\n").unwrap();
    let shown = zubr(&directory, "check tokens.inc", "").fault();
    assert!(shown.contains("--> rules.inc:1:9"), "{shown}");
}
