//! Random lexers give the same tokens after the import as they do with flex.

use std::process::Command;

use fastrand::Rng;

use crate::{directory_with, zubr};

const LEXERS: u64 = 60;
const INPUTS: usize = 40;
const GRAMMAR: &str = "%token A B C\n%%\nall: %empty | all a | all b | all c; a: A; b: B; c: C;";

/// Prints the tokens of each line of its input as a line, in the form of a tree's nodes.
const DRIVER: &str = r#"
int main(void) {
    char line[99];
    while (gets_line(line)) {
        yy_scan_string(line);
        BEGIN(INITIAL);
        for (int token; (token = yylex());) printf("(%c \"%s\")", 'a' + token - A, yytext);
        puts("");
    }
}"#;

const PROLOGUE: &str = r#"%option noyywrap
%{
#define ECHO
#define gets_line(line) (scanf("%98s", line) == 1)
enum { A = 1, B, C };
%}
%s SOME
%x ONLY
pair x|yz
"#;

fn pattern(random: &mut Rng, depth: usize) -> String {
    let atoms =
        ["x", "y", "X", "-", "\"xy\"", "[x-z]", "[^y]", "[[:upper:]-]", ".", "{pair}", "\\171"];
    let part = |random: &mut Rng| pattern(random, depth - 1);
    match if depth == 0 { 0 } else { random.u8(..7) } {
        0 | 1 => random.choice(atoms).unwrap().to_owned(),
        2 | 3 => part(random) + &part(random),
        4 => format!("({}|{})", part(random), part(random)),
        5 => format!("(?i:{})", part(random)),
        _ => format!(
            "({}){}",
            part(random),
            random.choice(["+", "?y", "*z", "{2}", "{1,2}"]).unwrap()
        ),
    }
}

fn rule(random: &mut Rng) -> String {
    let condition =
        random.choice(["", "", "", "<SOME>", "<ONLY>", "<INITIAL,ONLY>", "<*>"]).unwrap();
    let change = random.choice(["", "", "", "BEGIN(SOME);", "BEGIN ONLY;", "BEGIN(0);"]).unwrap();
    let result = random.choice(["", "return A;", "return B;", "return C;"]).unwrap();
    let anchor = if random.u8(..8) == 0 { "^" } else { "" };
    format!("{condition}{anchor}{} {{ {change} {result} }}\n", pattern(random, 2))
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_lexers_agree_with_flex() {
    for seed in 0..LEXERS {
        let random = &mut Rng::with_seed(seed);
        let option = if seed % 4 == 0 { "%option caseless\n" } else { "" };
        let rules: String = (0..7).map(|_| rule(random)).collect();
        let lexer = format!("{PROLOGUE}{option}%%\n{rules}%%{DRIVER}");
        let character = |at: usize| {
            if at % 9 == 8 { '\n' } else { random.choice(*b"xxyyzXY-").unwrap().into() }
        };
        let input: String = (0..9 * INPUTS).map(character).collect();
        let directory = directory_with(&[("g.y", GRAMMAR), ("g.l", &lexer), ("input", &input)]);

        let script = "flex -w g.l && cc -w lex.yy.c -o lexer && ./lexer < input";
        let flex =
            Command::new("sh").args(["-c", script]).current_dir(&directory).output().unwrap();
        assert!(flex.status.success(), "{}", String::from_utf8_lossy(&flex.stderr));
        let import = zubr(directory.path(), &["import", "g.y", "g.l", "-o", "new.y"]);
        assert_eq!(import.status, 0, "{}", import.stderr);
        let trees =
            zubr(directory.path(), &["parse", "new.y", "input", "--each-line", "--format", "sexp"]);

        let nodes = |tree: &str| -> String {
            let leaves = tree.split(" (").filter_map(|node| Some(&node[..node.find("\")")?]));
            leaves.map(|leaf| format!("({leaf}\")")).chain(["\n".to_owned()]).collect()
        };
        let found: String = trees.stdout.lines().map(nodes).collect();
        assert_eq!(found, String::from_utf8_lossy(&flex.stdout), "seed {seed}:\n{option}{rules}");
    }
}
