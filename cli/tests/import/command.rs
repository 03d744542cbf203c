//! The command: its files, its list and its exit status.

use crate::{GRAMMAR, LEXER, assert_recognises, directory_with, import_keeping_automaton, zubr};

#[test]
fn the_result_and_the_list() {
    let directory = directory_with(&[("g.y", GRAMMAR), ("g.l", LEXER)]);
    let run = zubr(directory.path(), &["import", "g.y", "g.l"]);
    assert_eq!(run.status, 0);
    insta::assert_snapshot!(format!("{}\n{}", run.stdout, run.stderr));
}

#[test]
fn the_result_compiles_and_recognises() {
    let merging = "%glr-parser\n%expect-rr 1\n%%\n\
        s: a %merge <pick> { $$ = f('{'); } | b %merge <pick> | %?{ on() } 'y' { YYACCEPT; };\na: 'x'; b: 'x';";
    let directory = directory_with(&[("g.y", GRAMMAR), ("g.l", LEXER), ("m.y", merging)]);
    import_keeping_automaton(directory.path(), "settings", &["g.y", "g.l"]);
    import_keeping_automaton(directory.path(), "merging", &["m.y"]);
    let settings = [
        ("@include \"é\"\nsection sections { a => -(0x1f + 2); (* (* *) ; *) }", true),
        (" @include \"a\"", false),
        ("section => 1;", false),
        ("a => 1 ?;", false),
    ];
    let merging = [("x", true), ("y", true), ("xx", false)];
    assert_recognises(
        directory.path(),
        "import-own",
        &[("settings", &settings), ("merging", &merging)],
        "",
    );
}

#[test]
fn no_file_is_overwritten_unasked() {
    let directory = directory_with(&[("g.y", GRAMMAR), ("g.l", LEXER), ("new.y", "mine")]);
    let import =
        |more: &[&str]| zubr(directory.path(), &[&["import", "g.y", "g.l", "-o"], more].concat());
    let read = |name: &str| std::fs::read_to_string(directory.path().join(name)).unwrap();
    for arguments in [&["new.y"][..], &["g.y", "--force"], &["./g.l", "--force"]] {
        assert_eq!(import(arguments).status, 2);
    }
    assert_eq!([read("new.y"), read("g.y"), read("g.l")], ["mine", GRAMMAR, LEXER]);
    assert_eq!(import(&["new.y", "--force"]).status, 0);
    assert!(read("new.y").contains("%skip"));
}

#[test]
fn nothing_is_written_after_a_fault() {
    let directory = directory_with(&[("bad.y", "%%\ns: missing;"), ("g.y", GRAMMAR)]);
    for (files, message) in
        [(&["bad.y"][..], "undefined symbol `missing`"), (&["g.y", "no.l"], "no.l")]
    {
        let run = zubr(directory.path(), &[&["import", "-o", "new.y"], files].concat());
        assert_eq!(run.status, 1);
        assert!(run.stderr.contains(message), "{}", run.stderr);
        assert!(!directory.path().join("new.y").exists());
    }
}

#[test]
fn definitions_from_the_command_line_are_written_down() {
    let directory = directory_with(&[("g.y", "%define lr.type ielr\n%%\ns: 'a';")]);
    let run = zubr(directory.path(), &["import", "g.y", "-Dlr.type=canonical-lr", "-o", "new.y"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert!(zubr(directory.path(), &["stats", "new.y"]).stdout.contains("canonical-lr"));
}
