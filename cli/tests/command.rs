//! The `zubr` command, as a user runs it.

mod common;

use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use common::{Ran, directory_with, zubr_in};

const CALC: &str = "%token NUM \"number\" /[0-9]+/\n%skip /\\s+|#.*/\n%left '+'\n%%\ne: e '+' {} e | NUM | '(' e ')';";
const SUM: &str = "%%\ne: e '+' e | 'a';";

/// A directory with the grammar in `g.y`.
fn project(grammar: &str) -> TempDir {
    directory_with(&[("g.y", grammar)])
}

fn command(directory: &TempDir, arguments: &str) -> Command {
    let mut command = zubr_in(directory);
    command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_in(directory: &TempDir, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    common::run(&mut command(directory, arguments), input)
}

fn run(grammar: &str, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    run_in(&project(grammar), arguments, input)
}

#[test]
fn exit_statuses() {
    for (grammar, arguments, status) in [
        (SUM, "check g.y", 0),
        (SUM, "check g.y --deny conflicts", 1),
        (SUM, "check g.y --deny warnings --allow conflicts", 0),
        ("%%\ns: t;", "check g.y", 1),
        (SUM, "check absent.y", 1),
        (SUM, "check g.y --deny conflict", 2),
        (SUM, "stats g.y -D lr.type=best", 2),
        (SUM, "generate g.y -o g.y", 2),
        (SUM, "generate g.y -o - --check", 2),
        (SUM, "generate g.y --recursive-descent --deny warnings", 2),
        (SUM, "parse - -", 2),
        (SUM, "indent g.y - -", 2),
        (SUM, "highlight g.y - -o -", 0),
        (SUM, "parse g.y - --recover --format count", 2),
        ("%token A\n%%\ns: A;", "parse g.y -", 2),
        (SUM, "frobnicate", 2),
    ] {
        assert_eq!(run(grammar, arguments, "").status, status, "{arguments}");
    }
}

#[test]
fn no_output_replaces_a_file_that_is_read() {
    let directory = directory_with(&[("g.y", SUM), ("input", "a")]);
    for arguments in [
        "report g.y --format html --input input -o ./input",
        "report g.y -o ./g.y",
        "highlight g.y input -o g.y",
        "transform g.y --left-factor -o g.y",
    ] {
        assert_eq!(run_in(&directory, arguments, "").status, 2, "{arguments}");
    }
    let read = |name| std::fs::read_to_string(directory.path().join(name)).unwrap();
    assert_eq!(["g.y", "input"].map(read), [SUM, "a"]);
}

#[test]
fn check_explains_a_conflict_on_standard_error() {
    let ran = run(SUM, "check g.y", "");
    assert!(ran.stdout.is_empty() && ran.stderr.contains("e '+' e • '+' e"), "{}", ran.stderr);
}

#[test]
fn a_define_on_the_command_line_beats_the_one_in_the_grammar() {
    let kind = |grammar: &str, options: &str| {
        let stats = run(&format!("{grammar}\n{SUM}"), &format!("stats g.y{options}"), "").success();
        serde_json::from_str::<Value>(&stats).unwrap()["lr_type"].take()
    };
    let lalr = "%define lr.type lalr";
    assert_eq!(
        [kind("", ""), kind(lalr, ""), kind(lalr, " -D lr.type=slr")],
        ["ielr", "lalr", "slr"]
    );
}

#[test]
fn check_has_json_for_tools() {
    let ran = run("", "check - --json", "%token NUMBER\n%%\ns: 'é' NUMBR;");
    let found = &serde_json::from_str::<Value>(&ran.stdout).unwrap()["diagnostics"][0];
    assert_eq!(
        (ran.status, &found["severity"], &found["labels"][0]["start"]),
        (1, &json!("error"), &json!({"line": 3, "column": 8}))
    );
    assert_eq!(found["fixes"][0]["replacement"], "NUMBER");
}

#[test]
fn the_usual_patterns_are_direct_code_and_stats_names_one_that_is_not() {
    let table_modes = |declarations: &str| {
        let stats =
            run(&format!("{declarations}\n%%\ns: \"..\" \"if\";"), "stats g.y", "").success();
        serde_json::from_str::<Value>(&stats).unwrap()["table_modes"].take()
    };
    let usual = r#"
        %token NAME /[\p{XID_Start}_]\p{XID_Continue}*/
        %token LABEL /@[a-z][a-z0-9]{0,62}/
        %token NUMBER /\b[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?\b/
        %token STRING /"([^"\\]|\\u[0-9a-f]{4}|\\[^u])*"/
        %token UUID /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/
        %skip /(?m)^#.*$/
        %skip /\/\*.*?\*\//s
        %skip /\s+/"#;
    assert_eq!(table_modes(usual), serde_json::json!([]));
    assert_eq!(
        table_modes("%token NAME /[a-z]+/\n%token CODE /[ab]*a[ab]{10}!/"),
        serde_json::json!([{ "mode": "initial", "pattern": "/[ab]*a[ab]{10}!/", "line": 2 }])
    );
    assert_eq!(table_modes("%token BAD /[z-a]/"), Value::Null);
}

#[test]
fn stats_are_not_stopped_by_foreign_code_or_by_expect() {
    let ran = run(
        "%{\n#include <x.h>\n%}\n%expect 9\n%%\ne: e '+' e { $$ = 'ab'; } | 'a';",
        "stats g.y -Dlr.type=lalr",
        "",
    );
    let stats: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(
        ["rules", "states", "shift_reduce", "reduce_reduce"]
            .map(|name| stats[name].as_u64().unwrap()),
        [3, 6, 1, 0]
    );
    assert_eq!((ran.status, &*ran.stderr), (0, ""));
}

#[test]
fn no_view_of_a_grammar_is_stopped_by_its_code_or_types_or_by_expect() {
    let foreign = "%{\n#include <x.h>\n%}\n%expect 9\n%%\ne: e '+' e { $$ = 'ab'; } | 'a';";
    let mistyped = "%type <u8> e\n%expect 9\n%%\ne: e '+' e { $4 } | 'a';";
    for grammar in [foreign, mistyped] {
        assert_eq!(run(grammar, "generate g.y", "").status, 1);
        for (arguments, part) in [
            ("stats g.y", r#""rules":3"#),
            ("parse g.y - --tokens --format sexp", "(e 'a')"),
            ("report g.y", "State 0"),
            ("report g.y --format dot", "digraph"),
            ("report g.y --format html", "<html"),
            ("classify g.y --json", r#""lr1":false"#),
        ] {
            assert!(run(grammar, arguments, "'a'").success().contains(part), "{arguments}");
        }
    }
}

#[test]
fn classify_ignores_precedence_and_looks_three_tokens_ahead() {
    let classes = |grammar: &str, options: &str| -> Value {
        serde_json::from_str(&run(grammar, &format!("classify g.y --json{options}"), "").success())
            .unwrap()
    };
    assert_eq!(classes(CALC, "")["lalr1"], false);
    let needing =
        |k: usize| format!("%%\ns: x {0}'c' | y {0}'d';\nx: 'a';\ny: 'a';", "'b' ".repeat(k - 1));
    let least = |k, options| classes(&needing(k), options)["lr_k"].as_u64();
    assert_eq!([least(3, ""), least(4, ""), least(4, " --max-k 4")], [Some(3), None, Some(4)]);
}

#[test]
fn the_count_is_exact_and_is_what_precedence_leaves() {
    let count = |declaration: &str| {
        let (grammar, input) = (format!("{declaration}\n{SUM}"), ["a"; 51].join("+"));
        run(&grammar, "parse g.y - --format count", input).success()
    };
    assert_eq!(count("%left '+'"), "1\n");
    assert_eq!([count(""), count("%expect 1")], ["1978261657756160653623774456\n"; 2]);
}

#[test]
fn each_format_of_parse() {
    let parse = |options: &str, input| run(CALC, &format!("parse g.y -{options}"), input).stdout;
    assert_eq!(parse("", "1 + 2"), "e\n  e\n    NUM \"1\"\n  '+'\n  e\n    NUM \"2\"\n");
    assert_eq!(parse(" --format sexp", "1 + 2"), "(e (e \"1\") \"+\" (e \"2\"))\n");
    assert_eq!(
        parse(" --format sexp --tokens", "NUM '\\053' \"number\""),
        "(e (e NUM) '\\053' (e \"number\"))\n"
    );
    let tree: Value = serde_json::from_str(&parse(" --format json", " 12 ")).unwrap();
    assert_eq!(
        tree,
        json!({"symbol": "e", "start": 1, "end": 3, "children": [{"symbol": "NUM", "start": 1, "end": 3, "text": "12"}]})
    );
    assert!(parse(" --format dot", "1").starts_with("digraph"));
    assert_eq!(parse(" --format sexp --recover", "(1"), "(e \"(\" (e \"1\") (missing ')'))\n");
}

#[test]
fn each_line_gives_one_line() {
    let ran = run(
        SUM,
        "parse g.y - --tokens --each-line --format count",
        "'a' '+' 'a' '+' 'a'\r\n\n'a' 'a'\n'a' +\n'a' '+'",
    );
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert_eq!(
        lines[..3],
        [
            "2",
            "error at token 1: unexpected end of input, expected 'a'",
            "error at token 2: unexpected 'a', expected '+' or end of input"
        ]
    );
    assert!(
        lines[3].starts_with("error at token 2: the grammar has no token +; did you mean '+'?")
            && ran.status == 1
    );
    assert_eq!(lines[4..], ["error at token 3: unexpected end of input, expected 'a'"]);
}

#[test]
fn the_forest_and_the_trace_of_a_fork() {
    assert_eq!(run(SUM, "parse g.y - --format all", "a+a+a").stdout.lines().count(), 2);
    assert_eq!(run(SUM, "parse g.y - --format ambiguities", "a+a+a").stdout, "e 0..5\n");
    assert_eq!(run("%%\ns: s | 'a';", "parse g.y - --format count", "a").stdout, "infinite\n");
    insta::assert_snapshot!(
        run("%%\ns: x 'b' 'c' | y 'b' 'd';\nx: 'a';\ny: 'a';", "parse g.y - --trace", "abd").stdout
    );
    assert!(run(SUM, "parse g.y - --trace", "a+a+a").stdout.contains("merge"));
}

#[test]
fn input_is_read_however_it_was_saved() {
    let utf16: Vec<u8> = "\u{feff}1 +\r\n2".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for input in [&b"\xef\xbb\xbf1 +\r\n2\r\n"[..], b"1 + # caf\xe9\n2", &utf16] {
        assert_eq!(
            run(CALC, "parse g.y - --format sexp", input).stdout,
            "(e (e \"1\") \"+\" (e \"2\"))\n"
        );
    }
    assert!(
        run("%token W /\\w+/\n%%\ns: W;", "parse g.y -", b"caf\xe9").stderr.contains("not UTF-8")
    );
}

#[test]
fn a_deep_tree_is_printed_and_a_closed_pipe_is_quiet() {
    let directory = project(CALC);
    std::fs::write(directory.path().join("deep"), "(".repeat(30_000) + "1" + &")".repeat(30_000))
        .unwrap();
    let mut child = command(&directory, "parse g.y deep").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn colour_is_for_terminals_and_obeys_no_color() {
    let directory = project(SUM);
    let is_coloured = |variables: &[&str]| {
        command(&directory, "check g.y")
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn generate_can_check_a_file() {
    let directory = project(CALC);
    let statuses = [
        "generate g.y -o p.rs --check",
        "generate g.y -o p.rs",
        "generate g.y -o p.rs --check",
        "generate g.y -o p.rs --check -D api.tree",
    ];
    assert_eq!(statuses.map(|arguments| run_in(&directory, arguments, "").status), [1, 0, 0, 1]);
    assert_eq!(
        run_in(&directory, "generate -", CALC).stdout,
        std::fs::read_to_string(directory.path().join("p.rs")).unwrap()
    );
}

#[test]
fn files_hold_what_a_build_script_or_standard_output_would_get() {
    let directory = project(CALC);
    let read = |name| std::fs::read_to_string(directory.path().join(name)).unwrap();
    let builder = zubr::Builder::new().grammar(directory.path().join("g.y")).allow("warnings");
    builder.out_dir(&directory).generate().unwrap();
    assert_eq!(run_in(&directory, "generate g.y -o p.rs", "").success(), "");
    assert_eq!(read("p.rs"), read("g.y.rs"));
    assert_eq!(run_in(&directory, "report g.y -o report", "").success(), "");
    assert_eq!(read("report"), run_in(&directory, "report g.y", "").success());
}

#[test]
fn the_report_shows_conflicts_and_precedence() {
    insta::assert_snapshot!(
        run("%nonassoc '<'\n%%\ne: e '<' e | e '+' e | 'a';", "report g.y", "").stdout
    );
}

#[test]
fn the_command_describes_itself() {
    let help = run("", "--help", "").stdout;
    let names = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    for name in
        names.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help")
    {
        let help = run("", &format!("{name} --help"), "").stdout;
        assert!(help.contains("Examples:") && help.contains("-D, --define"), "{name}");
    }
    assert!(
        run("", "man parse", "").stdout.contains(".TH")
            && run("", "completions zsh", "").stdout.contains("--each-line")
    );
}

#[test]
fn new_overwrites_nothing() {
    let directory = project("");
    assert_eq!(
        ["new demo --git file:///a", "new demo", "new 2x"]
            .map(|arguments| run_in(&directory, arguments, "").status),
        [0, 1, 2]
    );
    let manifest = std::fs::read_to_string(directory.path().join("demo/Cargo.toml")).unwrap();
    assert!(manifest.contains("zubr = { git = \"file:///a\" }"));
}
