//! Grammars of LALRPOP. `differential` has those that need its crates.

use zubr_cli::internals::import;

use crate::scratch::Crate;
use crate::{directory_with, zubr};

pub const SHAPES: &str = include_str!("shapes.lalrpop");

#[test]
fn the_result_and_the_steps() {
    let directory = directory_with(&[("shapes.lalrpop", SHAPES)]);
    let run = zubr(directory.path(), &["import", "shapes.lalrpop"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    insta::assert_snapshot!(format!("{}\n{}", run.stdout, run.stderr));
}

const TOKENS: &str = r#"
use crate::Tok;
grammar;
extern {
    type Location = (u8, u8);
    enum Tok { "pair" => Tok::Pair(<u8>, <u8>), Stop => Tok::Stop, "," => Tok::Mark(',') }
}
pub All = <@L> <("pair" ",")+> <Stop?> <@R>;
"#;

const MAIN: &str = r#"
#![deny(warnings)]
zubr_runtime::include_parser!(shapes);
zubr_runtime::include_parser!(tokens);
mod ast {
    #[derive(Debug)]
    #[allow(dead_code)]
    pub enum Shape { Point { start: usize, x: i32, y: i32, end: usize }, Named(i32), Text(String) }
}
#[derive(Debug)]
pub enum Tok { Pair(u8, u8), Stop, Mark(char) }
fn main() {
    let mut names: Vec<String> = Vec::new();
    for text in [" (1-2-3 2^1^0) // a", "begin 7up in 2, 'bare',", "? 0, ? 1", "'in'"] {
        println!("{:?}", shapes::parse(text, 1, &mut names).map_err(|it| it.to_string()));
    }
    println!("{names:?} {:?}", shapes::parse_Sum("2+3", 10, &mut names).ok());
    let tokens = [Tok::Pair(1, 2), Tok::Mark(','), Tok::Stop].into_iter().zip(1..);
    println!("{:?}", tokens::parse_tokens(tokens.map(|(it, line)| ((line, 0), it, (line, 9)))).ok());
}
"#;

#[test]
fn the_result_builds_without_lalrpop_and_gives_the_values() {
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "from-lalrpop", "2021");
    user.add_to_manifest("[features]\nnever = []\n").write("src/main.rs", MAIN);
    user.write("build.rs", r#"fn main() { zubr::Builder::new().directory("src").deny("warnings").generate().unwrap() }"#);
    for (name, text) in [("shapes", SHAPES), ("tokens", TOKENS)] {
        // The kind is told from the text.
        user.write(&format!("{name}.txt"), text);
        zubr(&user.root, &["import", &format!("{name}.txt"), "-o", &format!("src/{name}.y")])
            .success();
    }
    let wanted = r#"Ok([Point { start: 1, x: -4, y: 2, end: 14 }])
Ok([Named(2), Text("[bare]")])
Ok([Named(0), Text("? 0, ? 1")])
Err("1:2: unexpected 'in', expected NAME")
["7up"] Some(50)
Some(((1, 0), [((1, 2), Mark(','))], Some(Stop), (3, 9)))
"#;
    assert_eq!(user.cargo(&["run", "--quiet"]).succeeded().stdout, wanted);
}

#[test]
fn a_malformed_file_gets_an_error_at_its_place() {
    for (text, place, message) in [
        ("pub A = \"a\"", "2:12", "but the file ends"),
        ("pub A = { \"a\" => f(1, };", "2:19", "no `)` closes this"),
        ("use a#define;\npub A = \"a\";", "2:6", "cannot stand in a `use`"),
        ("#[cfg(a b)] pub A = \"a\";", "2:2", "malformed `cfg`"),
        ("pub A: u8 { \"a\" => 1 };\nB = A;", "2:11", "expected `=`"),
        ("pub A = \"a;", "2:9", "never ends"),
        ("pub A = Sun;\nSum = \"a\";", "2:9", "did you mean `Sum`?"),
        ("pub A = M<\"a\", \"b\">;\nM<T> = T;", "2:9", "takes 1 argument, not 2"),
        ("pub A = r\"(\";", "2:9", "unclosed group"),
        ("pub A = \"a\" => 1;", "2:5", "cannot be inferred"),
        ("pub A: u8 = <a:\"a\"> <\"b\"> => 1;", "2:21", "needs a name"),
        ("match { \"a\" }\npub A = \"b\";", "3:9", "has no `_`"),
        ("pub A = { \"a\", #[precedence(level=\"1\")] \"b\" };", "2:11", "needs a `#[precedence]`"),
        ("A = \"a\";", "1:1", "no nonterminal is `pub`"),
        (&format!("pub A = {}", "(".repeat(100_000)), "2:42", "nest more than"),
    ] {
        let directory = directory_with(&[("g.lalrpop", &format!("grammar;\n{text}"))]);
        let shown = zubr(directory.path(), &["import", "g.lalrpop", "-o", "g.y"]).fault();
        let is_right = shown.contains(&format!("g.lalrpop:{place}\n")) && shown.contains(message);
        assert!(
            is_right && !directory.path().join("g.y").exists(),
            "{}",
            &shown[..shown.len().min(500)]
        );
    }
}

#[test]
fn what_is_not_carried_over_is_listed_and_marked() {
    let text = "#[LALR]\ngrammar;\npub A = error `b c`;\nerror = r\"a*\";\n`b c` = (@L \"b\") @R \"c\"? \"\\n\";";
    let imported = import(text, None).unwrap();
    assert_eq!(Vec::from_iter(imported.notes.iter().map(|note| note.line)), [1, 4, 4, 5, 5, 5]);
    for note in &imported.notes {
        assert!(imported.text.contains(&format!("// TODO: {}\n", note.message)), "{note}");
    }
}

#[test]
fn a_macro_can_have_other_parameters_under_each_condition() {
    let text = r#"grammar;
        #[cfg(feature = "one")] Row<T>: (T, T) = T T;
        #[cfg(not(feature = "one"))] Row<T, U> = U T;
        pub A: () = { #[cfg(feature = "one")] Row<"a"> => (), #[cfg(not(feature = "one"))] Row<"a", "b"> => () };"#;
    let directory = directory_with(&[("g.lalrpop", text), ("one", "aa"), ("two", "ba")]);
    let zubr = |arguments: &str| zubr(directory.path(), &Vec::from_iter(arguments.split(' ')));
    zubr("import g.lalrpop -o g.y").success();
    zubr("parse g.y two").success();
    zubr("parse g.y one").fault();
    zubr("parse g.y one --cfg feature=one").success();
}

#[test]
fn a_nonterminal_that_is_left_without_alternatives_matches_nothing() {
    let text = r#"grammar;
        pub A: u8 = { "a" => 1, Empty, Gated, Inline, Row<"r"> };
        Empty: u8 = {};
        pub Gated: u8 = { #[cfg(feature = "one")] "g" => 2 };
        #[inline] Inline: u8 = { #[cfg(feature = "one")] "i" => 3 };
        Row<T>: u8 = { #[cfg(feature = "one")] T => 4 };
        pub Nothing: () = {};"#;
    let directory =
        directory_with(&[("g.lalrpop", text), ("a", "a"), ("g", "g"), ("i", "i"), ("r", "r")]);
    let zubr = |arguments: &str| zubr(directory.path(), &Vec::from_iter(arguments.split(' ')));
    let imported = zubr("import g.lalrpop -o g.y");
    assert!(imported.stderr.contains("g.lalrpop:7: `Nothing` has no"), "{}", imported.stderr);
    assert_eq!(zubr("parse g.y a").status, 0);
    for input in ["g", "i", "r"] {
        assert_eq!(zubr(&format!("parse g.y {input}")).status, 1);
        assert_eq!(zubr(&format!("parse g.y {input} --cfg feature=one")).status, 0);
    }
}

#[test]
fn the_errors_are_those_of_the_version_in_the_manifest() {
    for (own, workspace, variant) in [
        ("[dependencies]\nlalrpop-util = \"0.19.8\"", "", "UnrecognizedEOF"),
        ("[dependencies.lalrpop-util]\nversion = \"=0.20.0\"", "", "UnrecognizedEof"),
        ("[build-dependencies]\nlalrpop = { version = \">=0.18, <0.20\" }", "", "UnrecognizedEOF"),
        (
            "dependencies.lalrpop-util.workspace = true",
            "workspace.dependencies.lalrpop-util = \"0.19\"",
            "UnrecognizedEOF",
        ),
        ("", "", "UnrecognizedEof"),
    ] {
        let directory = directory_with(&[("Cargo.toml", workspace)]);
        let source = directory.path().join("member/src");
        std::fs::create_dir_all(&source).unwrap();
        std::fs::write(source.join("../Cargo.toml"), own).unwrap();
        std::fs::write(source.join("g.lalrpop"), "grammar; pub A = \"a\";").unwrap();
        let run = zubr(&source, &["import", "g.lalrpop", "--lalrpop-api"]);
        assert!(
            run.stdout.contains(variant) && run.stderr.contains("generate(\"src/g.y\")"),
            "{own}"
        );
    }
}

#[test]
fn the_new_grammar_parses_from_any_nonterminal_and_can_be_transformed() {
    let directory = directory_with(&[("g.lalrpop", SHAPES), ("sum", "1 + 2"), ("sized", "a in 1")]);
    let zubr = |arguments: &str| zubr(directory.path(), &Vec::from_iter(arguments.split(' ')));
    zubr("import g.lalrpop -o g.y").success();
    zubr("parse g.y sum").fault();
    assert!(zubr("parse g.y sum --start Sum").success().starts_with("Sum"));
    // It is inline.
    assert!(zubr("parse g.y sized --start Sized").success().starts_with("Sized"));
    let wrong = zubr("parse g.y sum --start Summ");
    assert!(wrong.status == 2 && wrong.stderr.contains("did you mean `Sum`?"), "{}", wrong.stderr);

    zubr("transform g.y --expand-shorthands -o plain.y").success();
    assert!(zubr("generate plain.y").success().contains("pub fn parse_Sum"));
}
