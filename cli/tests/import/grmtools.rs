//! Grammars of grmtools.

use zubr_cli::internals::import;

use crate::scratch::Crate;
use crate::{directory_with, zubr};

pub const SUMS: &str = include_str!("sums.y");
pub const SUMS_LEXER: &str = include_str!("sums.l");

#[test]
fn the_result_and_the_steps() {
    let directory = directory_with(&[("sums.y", SUMS), ("sums.l", SUMS_LEXER)]);
    let run = zubr(directory.path(), &["import", "sums.y", "sums.l", "-o", "new.y"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let text = std::fs::read_to_string(directory.path().join("new.y")).unwrap();
    insta::assert_snapshot!(format!("{text}\n{}", run.stderr));
}

const MAIN: &str = r#"
#![deny(warnings)]
zubr_runtime::include_parser!(sums);
zubr_runtime::include_parser!(original);
fn main() {
    for text in ["1F + <* <* \n *> *> (1) # one", "\n'\\\\' + '\\''", "(1", "1 +", "2 3"] {
        let recovered = sums::parse_recovering(text, sums::Base(16));
        println!("{:?} {:?}", recovered.value, Vec::from_iter(recovered.errors.iter().map(|it| it.message())));
    }
    println!("{:?}", original::parse("if if x else x").unwrap());
}
"#;

const ORIGINAL: &str = "%actiontype String\n%token IF X\n%expect 1\n%%\n\
    S: IF S { format!(\"({})\", $2) } | IF S 'else' S { format!(\"({} {})\", $2, $4) } | X { \"x\".into() };";

#[test]
fn the_result_builds_without_grmtools_and_gives_the_values() {
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "from-grmtools", "2021");
    user.write("build.rs", r#"fn main() { zubr::Builder::new().directory("src").deny("warnings").generate().unwrap() }"#);
    user.write("src/main.rs", MAIN);
    let original_lexer = "%%\nif \"IF\"\nelse 'else'\n[a-z]+ \"X\"\n\\  ;";
    for (name, grammar, lexer) in
        [("sums", SUMS, SUMS_LEXER), ("original", ORIGINAL, original_lexer)]
    {
        user.write("g.y", grammar).write("g.l", lexer);
        zubr(&user.root, &["import", "g.y", "g.l", "-o", &format!("src/{name}.y")]).success();
    }
    let wanted = r#"Some(Ok(32)) []
Some(Ok(21)) []
Some(Err(Span { start: 2, end: 2 })) ["missing ')'"]
Some(Ok(2)) ["missing STRING"]
Some(Ok(5)) ["missing '+' before an \"integer\""]
"((x x))"
"#;
    assert_eq!(user.cargo(&["run", "--quiet"]).succeeded().stdout, wanted);
}

#[test]
fn a_malformed_file_gets_an_error_at_its_place() {
    for (grammar, lexer, place, message) in [
        ("%%\nA -> u8: B { 1 };", "%%", "g.y:2:10", "has no rules"),
        ("%%\nA -> u8: 'a' { $2 };", "%%", "g.y:2:16", "no `$2` here"),
        ("%%\nA -> u8: 'a { 1 };", "%%", "g.y:2:10", "no quote closes"),
        ("%union\n%%\nA -> u8: ;", "%%", "g.y:1:1", "grmtools has no `%union`"),
        ("%%\nA -> (): 'a';", "%%\na \"a\"\n( \"b\"", "g.l:3:1", "unclosed group"),
        ("%%\nA -> (): 'a';", "%%\n<B>a \"a\"", "g.l:2:1", "no start state is named `B`"),
        ("%%\nA -> (): 'a';", "%%\na", "g.l:2:1", "a rule is a pattern"),
    ] {
        let directory = directory_with(&[("g.y", grammar), ("g.l", lexer)]);
        let shown = zubr(directory.path(), &["import", "g.y", "g.l", "-o", "new.y"]).fault();
        assert!(shown.contains(place) && shown.contains(message), "{shown}");
        assert!(!directory.path().join("new.y").exists());
    }
}

#[test]
fn what_is_not_carried_over_is_listed_and_marked() {
    let grammar = "%expect 3\n%avoid_insert 'a'\n%%\nA -> (): 'a' 'b' { lrpar::other() };";
    let imported = import(grammar, Some("%%\na|ab\\b \"a\"")).unwrap();
    let places = Vec::from_iter(imported.notes.iter().map(|note| (note.file.as_str(), note.line)));
    let grammar = |line| ("grammar.y", line);
    assert_eq!(places, [grammar(1), grammar(2), grammar(4), grammar(4), ("lexer.l", 2)]);
    for note in &imported.notes {
        assert!(imported.text.contains(&format!("// TODO: {}\n", note.message)), "{note}");
    }
}

#[test]
fn each_option_of_the_header_has_its_effect_or_a_note() {
    for (options, runs_actions, call, notes) in [
        (
            "yacckind: Original(UserAction), recoverer: RecoveryKind::CPCTPlus",
            true,
            "`parse_recovering(",
            0,
        ),
        (
            "recoverer: None, YaccKind: YaccKind::Original(YaccOriginalActionKind::UserAction),",
            true,
            "`parse(",
            0,
        ),
        (
            "yacckind: Original(UserAction), test_files: [\"*.eco\", \"noaction\"]",
            true,
            "`parse_recovering(",
            1,
        ),
        ("yacckind: Original(NoAction)", false, "`parse_recovering(", 1),
    ] {
        let grammar = format!("%grmtools {{{options}}}\n%actiontype u8\n%%\nA: 'a' {{ 7 }};");
        let imported = import(&grammar, Some("%%\na \"a\"")).unwrap();
        assert_eq!(imported.text.contains("api.value.type {u8}"), runs_actions, "{options}");
        assert!(imported.steps.contains(call) && imported.notes.len() == notes, "{options}");
    }
}
