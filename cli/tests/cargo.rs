//! `zubr cargo`, on a real crate.

mod common;
#[allow(dead_code)]
#[path = "../../tests/src/scratch.rs"]
mod scratch;

use common::{Ran, run, zubr_in};
use scratch::Crate;
use serde_json::Value;

fn zubr_cargo(user: &Crate, arguments: &[&str]) -> Ran {
    let mut command = zubr_in(&user.root);
    run(user.prepare(command.arg("cargo").args(arguments)), "")
}

#[test]
fn the_compilers_messages_are_in_the_grammar() {
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "messages", "2024");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::generate("src/g.y") }"#);
    user.write(
        "src/main.rs",
        "zubr_runtime::include_parser!(g);\nfn main() { _ = g::parse(\"\"); }",
    );
    let write = |action: &str, included: &str| {
        let grammar = format!(
            "%define api.lints\r\n%type <String> s t\r\n%%\r\n\
             /* é */ s: t t[last] {{ {action} }};\r\n%include \"parts/t.inc\""
        );
        user.write("src/g.y", &grammar)
            .write("src/parts/t.inc", &format!("\nt: 'a' {{ {included} }};"));
    };

    write("drop($1); $1 + &$last", "String::new()");
    let moved = zubr_cargo(&user, &["check"]);
    assert_eq!(moved.status, 101);
    for part in ["use of moved value: `$1`", "src/g.y:4:34", "{ drop($1); $1 + &$last };"] {
        assert!(moved.stderr.contains(part), "{}", moved.stderr);
    }
    assert!(!moved.stderr.contains("__") && !moved.stderr.contains("y.rs"), "{}", moved.stderr);

    write("$1 + &$last", "@1");
    let json = zubr_cargo(&user, &["check", "--message-format", "json"]).stdout;
    let mut lines = json.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let error = lines.find(|line| line["message"]["level"] == "error").unwrap();
    let spans = error["message"]["spans"].as_array().unwrap();
    let span = spans.iter().find(|span| span["is_primary"] == true).unwrap();
    assert!(span["file_name"].as_str().unwrap().ends_with("t.inc"), "{span}");
    let place = ["line_start", "column_start", "column_end"].map(|it| span[it].as_u64().unwrap());
    assert_eq!(place, [2, 10, 12]);

    write("let unused = ($1); $last", "String::new()");
    let warned = zubr_cargo(&user, &["build"]);
    assert_eq!(warned.status, 0);
    for part in ["unused variable: `unused`", "src/g.y:4:28", "unnecessary parentheses"] {
        assert!(warned.stderr.contains(part), "{}", warned.stderr);
    }

    user.write("src/main.rs", "fn main() { let _: u8 = (); }");
    assert!(zubr_cargo(&user, &["check"]).stderr.contains("main.rs:1:25"));
}

#[test]
fn the_grammar_adds_its_own_advice() {
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "advice", "2024");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::generate("src/g.y") }"#);
    user.write("src/main.rs", "zubr_runtime::include_parser!(g);\nfn main() {}");
    let said = |grammar: &str| {
        user.write("src/g.y", &format!("%token W /a/\n{grammar}"));
        zubr_cargo(&user, &["check"]).stderr
    };
    for (grammar, advice) in [
        ("%type <&str> s w\n%%\ns: w { w }; w: W;", "help: the value is `$w`"),
        ("%type <Option<Strin>> s\n%%\ns: W { None };", "write `String`"),
        ("%parse-param {one: &u8}\n%type <&u8> s\n%%\ns: W { one };", "borrow from `one`"),
        ("%%\ns: W { let _: Vec<u8> = vec![()].to_vec(); };", "`Vec<u8>`\n             found"),
    ] {
        let said = said(grammar);
        assert!(said.contains(advice), "{said}");
    }
    let failed = said("%%\ns: unknown;");
    assert!(failed.contains("src/g.y:3:4") && !failed.contains("cargo:rerun"), "{failed}");
}
