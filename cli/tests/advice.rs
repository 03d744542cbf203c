//! The fixes of `zubr check`, and what else it has to say of slips.

mod common;

use std::fs;

use common::{Ran, directory_with, run, zubr_in};
use serde_json::Value;

fn check(directory: &tempfile::TempDir, arguments: &[&str]) -> Ran {
    run(zubr_in(directory).arg("check").args(arguments), "")
}

/// The grammar after `--fix`, and what the command has said.
fn fixed(grammar: &str) -> (String, Ran) {
    let directory = directory_with(&[("g.y", grammar)]);
    let ran = check(&directory, &["g.y", "--fix"]);
    (fs::read_to_string(directory.path().join("g.y")).unwrap(), ran)
}

#[test]
fn sure_fixes_are_applied_one_after_another() {
    let (grammar, ran) = fixed("%skip /\\s+|#.*/\n\n%%\ns: x 'a' 'b' | 'c' 'a' 'a'\nx 'c'\n");
    assert_eq!(
        grammar,
        "%skip /\\s+|#[^\\r\\n]*/\n%inline x\n\n%%\ns: x 'a' 'b' | 'c' 'a' 'a'\nx: 'c'\n"
    );
    assert_eq!(ran.stderr, "");
    assert_eq!(
        ran.success(),
        "fixed g.y:5: Add `:`\nfixed g.y:1: Change to `[^\\r\\n]`\nfixed g.y:2: Add `%inline x`\n"
    );
}

#[test]
fn operators_get_their_usual_places() {
    for (before, after) in [
        (
            "%left '*' // tight\n%%\ne: 'n' | e '*' e | e '+' e | e '/' e | e '=' e | '-' e | e '-' e | e '!';",
            "%right '='\n%left '+' '-'\n%left '*' '/' // tight\n%precedence UNARY\n%precedence '!'\n%%\n\
             e: 'n' | e '*' e | e '+' e | e '/' e | e '=' e | '-' e %prec UNARY | e '-' e | e '!';",
        ),
        (
            "%%\ns: \"if\" 'c' \"then\" s | \"if\" 'c' \"then\" s \"else\" s | 'o';",
            "%precedence \"then\"\n%precedence \"else\"\n%%\n\
             s: \"if\" 'c' \"then\" s | \"if\" 'c' \"then\" s \"else\" s | 'o';",
        ),
        (
            "%%\ne: 'n' | e op e;\nop: '+' | '*';",
            "%inline op\n%left '+'\n%left '*'\n%%\ne: 'n' | e op e;\nop: '+' | '*';",
        ),
        (
            "%type <()> xs ys\n%%\ns: xs 'a' 'b' | ys 'a' 'c';\nxs: 'x' | xs 'x';\nys: 'x' | ys 'x';\n",
            "%type <()> xs\n%%\ns: xs 'a' 'b' | xs 'a' 'c';\nxs: 'x' | xs 'x';\n",
        ),
    ] {
        let (grammar, ran) = fixed(before);
        assert_eq!((&*grammar, &*ran.stderr), (after, ""));
    }
}

#[test]
fn a_guess_is_offered_and_not_applied() {
    for grammar in [
        "%token A B N\n%%\ne: N | e A e | e B e;",
        "%%\npair: 'a' , 'b';",
        "%%\ns: itme; item: 'a';",
        "%skip /[ \\n]+|#.*/\n%%\ns: 'a';",
        "%define api.tree\n%%\ns: x 'a' 'b' | 'c' 'a' 'a';\nx: 'c';",
    ] {
        let (after, ran) = fixed(grammar);
        assert_eq!((&*after, &*ran.stdout), (grammar, "no fix is sure, so nothing was changed\n"));
        let report = check(&directory_with(&[("g.y", grammar)]), &["g.y", "--json"]).stdout;
        let report: Value = serde_json::from_str(&report).unwrap();
        assert_eq!(report["diagnostics"][0]["fixes"][0]["sure"], false, "{grammar}");
    }
}

#[test]
fn a_fixed_file_stays_as_it_was_saved() {
    let savings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let before = "// é\n%%\n// ü\ne: 'n' | '-' e | e '-' e;\n";
    let after =
        "// é\n%left '-'\n%precedence UNARY\n%%\n// ü\ne: 'n' | '-' e %prec UNARY | e '-' e;\n";
    for save in savings {
        let directory = directory_with(&[]);
        fs::write(directory.path().join("g.y"), save(before)).unwrap();
        check(&directory, &["g.y", "--fix"]).success();
        assert_eq!(fs::read(directory.path().join("g.y")).unwrap(), save(after));
    }
}

#[test]
fn each_fix_goes_into_its_own_file() {
    let grammar = "%include \"tokens.inc\"\n%%\ne: 'n' | e '+' e;\n%include \"rules.inc\"\n";
    let directory = directory_with(&[
        ("g.y", grammar),
        ("tokens.inc", "%skip /\\s|#.*/\n"),
        ("rules.inc", "e: 'm';\n"),
    ]);
    assert_eq!(check(&directory, &["g.y", "--fix"]).stderr, "");
    let read = |name: &str| fs::read_to_string(directory.path().join(name)).unwrap();
    assert_eq!(read("g.y"), grammar.replace("%%", "%left '+'\n%%"));
    assert_eq!(read("tokens.inc"), "%skip /\\s|#[^\\r\\n]*/\n");
    assert_eq!(check(&directory, &["-", "--fix"]).status, 2);
}

#[test]
fn a_newer_warning_is_only_denied_by_its_name() {
    let directory = directory_with(&[("g.y", "%%\npair: 'a' , 'b';")]);
    assert_eq!(check(&directory, &["g.y", "--deny", "warnings"]).status, 0);
    assert_eq!(check(&directory, &["g.y", "--deny", "stray-comma"]).status, 1);
    assert_eq!(check(&directory, &["g.y", "--allow", "warnings"]).stderr, "");
}

#[test]
fn a_misspelt_path_gets_its_neighbour() {
    let directory =
        directory_with(&[("g.y", "%include \"tokns.inc\"\n%%\ns: 'a';"), ("tokens.inc", "")]);
    fs::create_dir(directory.path().join("src")).unwrap();
    fs::write(directory.path().join("src/calc.y"), "%%\ns: 'a';").unwrap();
    for (path, meant) in [
        ("src/clac.y", "calc.y"),
        ("scr/calc.y", "src"),
        ("calc.y", "src/calc.y"),
        ("src/calc", "calc.y"),
        ("g.y", "tokens.inc"),
    ] {
        let said = check(&directory, &[path]).stderr;
        assert!(said.contains(&format!("did you mean `{meant}`")), "{said}");
    }
    assert!(!check(&directory, &["other.y"]).stderr.contains("did you mean"));
}

#[test]
fn skipped_code_is_mentioned() {
    let directory = directory_with(&[
        ("c.y", "%{\n#include <stdio.h>\n%}\n%%\ns: 'a';"),
        ("g.y", "%%\ns: 'a';"),
    ]);
    let ran = check(&directory, &["c.y"]);
    assert!(
        ran.status == 0 && ran.stderr.contains("the code in c.y is not Rust"),
        "{}",
        ran.stderr
    );
    assert_eq!(check(&directory, &["g.y"]).stderr, "");
}

#[test]
fn a_parse_error_is_shown_with_its_notes() {
    let directory = directory_with(&[(
        "g.y",
        "%define lex.input bytes\n%skip /\\s+/\n%%\ns: '(' s ')' | 'a';",
    )]);
    let said = run(zubr_in(&directory).args(["parse", "g.y", "-", "--recover"]), "(\n  a\n").stderr;
    for part in ["missing ')'", "1 | (", "- this '(' is still open", "^ expected ')'"] {
        assert!(said.contains(part), "{said}");
    }
}

#[test]
fn messages_do_not_stand_in_the_way_of_another_start() {
    let directory = directory_with(&[("g.y", "%message \"no a\" \"b\"\n%%\ns: 'a' t;\nt: 'b';")]);
    let parse = |arguments: &[&str], input| {
        run(zubr_in(&directory).args(["parse", "g.y", "-"]).args(arguments), input)
    };
    assert!(
        parse(&[], "b").stderr.contains("no a")
            && parse(&["--tokens"], "'b'").stderr.contains("no a")
    );
    assert_eq!(parse(&["--start", "t", "--format", "sexp"], "b").success(), "(t \"b\")\n");
}
