//! A user's crate, outside the workspace, through the real Cargo.

use std::fs;

use zubr_tests::scratch::{Crate, repository};

const SPACE: &str = env!("CARGO_TARGET_TMPDIR");

#[test]
fn the_readme_works_word_for_word() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap().replace("\r\n", "\n");
    let user = Crate::new(SPACE, "readme", "2021");
    for path in ["build.rs", "src/calc.y", "src/main.rs"] {
        let (_, from_heading) = readme.split_once(&format!("// {path}\n")).unwrap();
        user.write(path, from_heading.split_once("```").unwrap().0);
    }
    let ran = user.cargo(&["run"]).succeeded();
    assert_eq!(ran.stdout, "Ok(7.0)\n");
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}

#[test]
fn it_reruns_when_it_must_and_leaves_nothing_stale() {
    let user = Crate::new(SPACE, "reruns", "2024");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::Builder::new().directory("grammars").generate() }"#);
    user.write(
        "src/main.rs",
        "zubr_runtime::include_parser!(one_a);\nfn main() { assert!(one_a::parse(\"a\").is_ok()) }",
    );
    user.write("grammars/one-a.y", "%%\ns: 'a';").write("grammars/keep.y", "%%\ns: 'k';");
    let reruns = || user.cargo(&["check", "-v"]).succeeded().stderr.contains("build-script-build");
    assert!(reruns());
    user.write("src/other.rs", "");
    assert!(!reruns());

    user.write("grammars/deep/two.y", "%%\ne: e e | 'a';");
    let added = user.cargo(&["check"]).succeeded().stderr;
    assert!(
        added.contains("shift/reduce conflict on 'a'") && added.contains("two.y:2:4"),
        "{added}"
    );

    user.write("grammars/deep/one_a.y", "%%\ns: 'b';");
    user.cargo(&["check"]).failed_with(&["have the same stem"]);
    fs::remove_file(user.root.join("grammars/deep/one_a.y")).unwrap();
    user.write("grammars/one-a.y", "%%\ns: t;");
    user.cargo(&["check"]).failed_with(&[
        "one-a.y has 1 error",
        "undefined symbol `t`",
        "2 | s: t;",
    ]);

    user.write("grammars/one-a.y", "%%\ns: 'a';").cargo(&["check"]).succeeded();
    fs::remove_file(user.root.join("grammars/one-a.y")).unwrap();
    user.cargo(&["check"]).failed_with(&["one_a.y.rs"]);
}

#[test]
fn calls_share_their_stems_and_a_module_goes_with_its_grammar() {
    let user = Crate::new(SPACE, "calls", "2024");
    let script = |paths: &[&str]| {
        let calls: String = paths.iter().map(|it| format!("zubr::generate({it:?})?; ")).collect();
        user.write("build.rs", &format!("fn main() -> Result<(), zubr::Error> {{ {calls}Ok(()) }}"))
    };
    user.write("src/lib.rs", "zubr_runtime::include_parser!(pub old);");
    for path in ["old.y", "other/old.y", "new.y"] {
        user.write(path, "%%\ns: 'a';");
    }
    script(&["old.y", "other/old.y"]).cargo(&["check"]).failed_with(&["have the same stem"]);
    script(&["new.y", "old.y"]).cargo(&["check"]).succeeded();
    script(&["new.y"]).cargo(&["check"]).failed_with(&["old.y.rs"]);
}

#[test]
fn features_and_included_files_reach_a_member_of_a_workspace() {
    let user = Crate::new(SPACE, "outer", "2024");
    let manifest = fs::read_to_string(user.root.join("Cargo.toml")).unwrap();
    let member = manifest.replace("[workspace]", "[features]\nwide-open = []");
    user.write("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"inner\"]");
    user.write("inner/Cargo.toml", &member);
    user.write(
        "inner/build.rs",
        r#"fn main() -> Result<(), zubr::Error> { zubr::generate("src/g.y") }"#,
    );
    user.write(
        "inner/src/main.rs",
        "zubr_runtime::include_parser!(g);\nfn main() { print!(\"{:?}\", g::parse(\"b\").ok()) }",
    );
    user.write("inner/src/g.y", "%type <u8> s\n%%\ns: 'a' { 0 };\n%include \"../parts/b.inc\"");
    user.write("inner/parts/b.inc", "#[cfg(feature = \"wide-open\")] s: 'b' { 1 };");
    assert_eq!(user.cargo(&["run"]).succeeded().stdout, "None");
    assert_eq!(user.cargo(&["run", "--features", "wide-open"]).succeeded().stdout, "Some(1)");

    user.write("inner/parts/b.inc", "s: 'b' { 2 } | s s;");
    let ran = user.cargo(&["run"]).succeeded();
    assert_eq!(ran.stdout, "Some(2)");
    assert!(
        ran.stderr.replace('\\', "/").contains("--> inner/src/../parts/b.inc:1:16"),
        "{}",
        ran.stderr
    );
}

#[test]
fn the_compiler_finds_mistakes_that_lints_would_hide() {
    let user = Crate::new(SPACE, "helped", "2024");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::generate("g.y") }"#);
    user.write("src/lib.rs", "pub enum Tok { Plus }\nzubr_runtime::include_parser!(pub g);");
    user.write("g.y", "%code { use crate::Tok::{self, *}; }\n%tokentype {Tok}\n%token '+' = { Plsu }\n%%\ns: '+';");
    user.cargo(&["check"]).failed_with(&["Plsu", "g.y.rs:3:"]);

    let mistyped =
        "%tokentype {Option<u8>}\n%token <char> C = { Some($$) }\n%type <char> s\n%%\ns: C;";
    user.write("g.y", mistyped).cargo(&["check"]).failed_with(&["mismatched types", "g.y.rs:2:"]);
    let misspelt = "%define api.lints\n%%\ns: 'a' | #[cfg(feature = \"tpyo\")] 'b';";
    let warned = user.write("g.y", misspelt).cargo(&["check"]).succeeded().stderr;
    assert!(warned.contains("`tpyo`") && warned.contains("g.y.rs:3:"), "{warned}");

    let named = "%type <String> t\n%%\ns: t[word] { drop($word); drop($word); };\nt: 'a' { String::new() };";
    let ran = user.write("g.y", named).cargo(&["check"]).failed_with(&["moved value: `word`"]);
    assert!(!ran.stderr.contains("allow("), "{}", ran.stderr);

    let careless = "%type <u8> s\n%%\ns: 'a' { let mut one = (1); one };";
    assert!(!user.write("g.y", careless).cargo(&["check"]).succeeded().stderr.contains("warning"));
    let linted = user.write("g.y", &format!("%define api.lints {careless}")).cargo(&["check"]);
    assert!(linted.stderr.contains("generated 2 warnings"), "{}", linted.stderr);
}

#[test]
fn with_api_lints_every_kind_of_module_builds_where_lints_are_forbidden() {
    let user = Crate::new(SPACE, "forbidding", "2021");
    let script = r#"fn main() -> Result<(), zubr::Error> {
        zubr::Builder::new().directory("grammars").define("api.lints", "true").allow("warnings").generate()
    }"#;
    let mut library =
        "#![forbid(unused, unused_qualifications, nonstandard_style, unsafe_code)]\n#![deny(warnings)]\n".to_owned();
    for name in [
        "arena",
        "c_merge",
        "controls",
        "generics",
        "lexing",
        "located",
        "prefix",
        "source_text",
        "token_forms",
    ] {
        let text = fs::read_to_string(repository().join(format!("tests/grammars/{name}.y")));
        user.write(&format!("grammars/{name}.y"), &text.unwrap());
        library += &format!("zubr_runtime::include_parser!(pub {name});\n");
    }
    user.write("build.rs", script).write("src/lib.rs", &library).cargo(&["check"]).succeeded();
}

#[test]
fn the_compiler_and_panics_name_the_grammars_lines() {
    let user = Crate::new(SPACE, "lines", "2024");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::generate("g.y") }"#);
    user.write(
        "src/main.rs",
        "zubr_runtime::include_parser!(g);\nfn main() { _ = g::parse(\"ab\"); }",
    );
    let grammar = |action: &str| {
        format!(
            "%rule <u8> wrap(X): X {{\n\n{action}\n}};\n%type <u8> s\n%%\ns: wrap('a') wrap('b') {{\n$1 + $2 }};"
        )
    };
    user.write("g.y", &grammar("\"text\""))
        .cargo(&["check"])
        .failed_with(&["mismatched types", "g.y.rs:3:"]);
    user.write("g.y", &grammar("255")).cargo(&["run"]).failed_with(&["overflow", "g.y.rs:8:"]);
    user.write("g.y", &grammar("panic!()")).cargo(&["run"]).failed_with(&["panicked", "g.y.rs:3:"]);

    let moving =
        "%type <String> t\n%%\ns: t { drop::<String>($1) } 'b';\nt: 'a' { String::new() };";
    user.write("g.y", moving).cargo(&["check"]).failed_with(&["cannot move", "g.y.rs:3:"]);

    let merging = "%glr-parser\n%code { pub struct Sum; fn first(a: Sum, _: Sum) -> Sum { a } }\n%type <Sum> e\n%%\n\
        e: 'a' { Sum } | e e %merge <first> { drop($1); $2 };";
    user.write("g.y", merging)
        .cargo(&["check"])
        .failed_with(&["must be `Clone`, because the alternatives of this `%merge`", "g.y.rs:5:"]);
}

#[test]
fn modules_are_clean_in_a_strict_crate_without_std() {
    let user = Crate::new(SPACE, "strict", "2021");
    user.write("build.rs", r#"fn main() -> Result<(), zubr::Error> { zubr::generate("g.y") }"#);
    user.write("g.y", "%define api.tree\n%debug\n%token <u8> N /[0-9]/ { $text.parse()? }\n%type <u8> e\n%%\ne: N | e '+' e { $1 + $3 } | error { 0 };");
    user.write("src/lib.rs", "//! Strict.\n#![no_std]\n#![forbid(unsafe_code)]\n\
        #![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, unused_qualifications)]\n\
        zubr_runtime::include_parser!(pub g);\n/// Sums.\npub fn sum(text: &str) -> Option<u8> { g::parse_recovering(text).value }");
    user.cargo(&["build"]).succeeded();
}

#[test]
fn a_checked_in_module_needs_no_build_script_and_names_its_format() {
    let user = Crate::new(SPACE, "checked_in", "2024");
    let module = include_str!("../../runtime/tests/format_1/list.y.rs");
    user.write("src/main.rs", "mod list;\nfn main() { print!(\"{:?}\", list::parse(\"[1]\")) }");
    assert_eq!(user.write("src/list.rs", module).cargo(&["run"]).succeeded().stdout, "Ok([1])");

    let newer =
        module.replace("check_format!(1)", "check_format!(99)").replace("format_1", "format_99");
    user.write("src/list.rs", &newer).cargo(&["check"]).failed_with(&["format 99, which is newer"]);
    user.write("src/main.rs", "zubr_runtime::include_parser!(list);\nfn main() {}");
    user.cargo(&["check"]).failed_with(&["needs a build.rs that calls `zubr::generate`"]);
}

#[test]
fn a_large_grammar_without_code_gets_no_arm_for_each_rule() {
    let directory = tempfile::tempdir().unwrap();
    let rules: String = (0..500).map(|it| format!("n{it}: 'a' n{} 'b';", it + 1)).collect();
    fs::write(directory.path().join("g.y"), format!("%%\n{rules}n500: 'c';")).unwrap();
    zubr::Builder::new().directory(&directory).out_dir(&directory).generate().unwrap();
    let module = fs::read_to_string(directory.path().join("g.y.rs")).unwrap();
    assert_eq!(module.matches("goto(").count(), 1);
}

#[test]
fn a_module_is_only_written_if_it_changes() {
    let directory = tempfile::tempdir().unwrap();
    let (grammar, module) = (directory.path().join("g.y"), directory.path().join("out/g.y.rs"));
    let builder = zubr::Builder::new().grammar(&grammar).out_dir(directory.path().join("out"));
    assert!(builder.generate().unwrap_err().to_string().starts_with("cannot read "));

    fs::write(&grammar, include_str!("../../example-lua/src/lua.y")).unwrap();
    builder.generate().unwrap();
    fs::File::options()
        .write(true)
        .open(&module)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    builder.generate().unwrap();
    assert_eq!(fs::metadata(&module).unwrap().modified().unwrap(), std::time::UNIX_EPOCH);

    fs::write(&grammar, "%%\ne: e e | 'a';").unwrap();
    assert!(
        builder
            .clone()
            .allow("conflict")
            .generate()
            .unwrap_err()
            .to_string()
            .contains("did you mean `conflicts`?")
    );
    assert!(
        builder
            .clone()
            .deny("conflicts")
            .generate()
            .unwrap_err()
            .to_string()
            .contains("error[conflicts]")
    );
    assert_eq!(fs::read_dir(module.parent().unwrap()).unwrap().count(), 0);
}

#[test]
fn a_builder_takes_several_grammars_and_holds_them_to_expect() -> anyhow::Result<()> {
    let directory = tempfile::tempdir()?;
    let [first, second] = ["first.y", "second.y"].map(|name| directory.path().join(name));
    fs::write(&first, "%%\ns: 'a';")?;
    // Only a kind with lookahead has no conflict here.
    fs::write(&second, "%define lr.type lr0\n%expect 0\n%%\ns: 'a' | 'a' 'b';")?;
    let builder = zubr::Builder::new().grammar(first).grammar(second).out_dir(&directory);
    let exist = || ["first.y.rs", "second.y.rs"].map(|name| directory.path().join(name).exists());

    let error = builder.generate().unwrap_err().to_string();
    assert!(error.contains("%expect 0") && exist() == [true, false], "{error}");
    builder.define("lr.type", "slr").generate()?;
    assert_eq!(exist(), [true, true]);
    Ok(())
}
