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

/// Random lines, what flex's lexer prints for them, and the trees that the import gives.
fn run_both(lexer: &str, random: &mut Rng) -> [String; 3] {
    let character = |at: usize| {
        if at % 9 == 8 { '\n' } else { random.choice(*b"xxyyzXY-").unwrap().into() }
    };
    let input: String = (0..9 * INPUTS).map(character).collect();
    let directory = directory_with(&[("g.y", GRAMMAR), ("g.l", lexer), ("input", &input)]);

    let script = "flex -w g.l && cc -w lex.yy.c -o lexer && ./lexer < input";
    let flex = Command::new("sh").args(["-c", script]).current_dir(&directory).output().unwrap();
    assert!(flex.status.success(), "{}", String::from_utf8_lossy(&flex.stderr));
    let import = zubr(directory.path(), &["import", "g.y", "g.l", "-o", "new.y"]);
    assert_eq!(import.status, 0, "{}", import.stderr);
    let trees =
        zubr(directory.path(), &["parse", "new.y", "input", "--each-line", "--format", "sexp"]);

    [input, String::from_utf8_lossy(&flex.stdout).into_owned(), trees.stdout]
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_lexers_agree_with_flex() {
    for seed in 0..LEXERS {
        let random = &mut Rng::with_seed(seed);
        let option = if seed % 4 == 0 { "%option caseless\n" } else { "" };
        let rules: String = (0..7).map(|_| rule(random)).collect();
        let lexer = format!("{PROLOGUE}{option}%%\n{rules}%%{DRIVER}");
        let [_, expected, trees] = run_both(&lexer, random);
        let nodes = |tree: &str| -> String {
            let leaves = tree.split(" (").filter_map(|node| Some(&node[..node.find("\")")?]));
            leaves.map(|leaf| format!("({leaf}\")")).chain(["\n".to_owned()]).collect()
        };
        let found: String = trees.lines().map(nodes).collect();
        assert_eq!(found, expected, "seed {seed}:\n{option}{rules}");
    }
}

/// Prints the kinds of the tokens of each line. Each has a process, and so fresh variables.
const KINDS_DRIVER: &str = r#"
int main(void) {
    char line[99];
    while (gets_line(line)) {
        if (!fork()) {
            yyin = fmemopen(line, strlen(line), "r");
            for (int token, n = 0; n < 30 && (token = yylex()); n++) putchar('a' + token - A);
            puts("");
            fflush(stdout);
            _exit(0);
        }
        wait(0);
    }
}"#;

const HELPERS: &str = r#"%{
static int flag, saved;
#define LAST yytext[yyleng - 1]
static int pick(char c) { switch (c) { case 'x': return A; case 'y': case '-': return B; } return C; }
static const struct { const char *word; int token; } words[] = { {"x", A}, {"xy", B}, {"yz", C} };
%}
"#;

fn statement(random: &mut Rng, depth: usize) -> String {
    let conditions = [
        "yytext[0] == 'x'",
        "LAST != 'y'",
        "yyleng > 2",
        "yyleng == 1 || *yytext < 'a'",
        "!strcmp(yytext, \"xy\")",
        "strncasecmp(yytext, \"x\", 1) == 0",
        "strcmp(\"y\", yytext) < 0",
        "YY_START == SOME",
        "flag",
    ];
    let statements = [
        "return A;",
        "return B;",
        "return pick(LAST);",
        "for (int i = 0; i < 3; i++) if (!strcmp(words[i].word, yytext)) return words[i].token;",
        "BEGIN(SOME);",
        "BEGIN(0);",
        "{ saved = YY_START; BEGIN(ONLY); }",
        "BEGIN(saved);",
        "flag = 1;",
        "flag = 0;",
        "if (yyleng > 1) { yyless(1); return C; }",
        "if (yyleng > 1) { yyless(yyleng - 1); return C; }",
        "if (YY_START == ONLY) { BEGIN(0); yyless(0); return B; }",
        "{ int c; while ((c = input()) > 0 && c != '-'); return C; }",
        "{ int c = input(); if (c == 'y') return A; if (c > 0) unput(c); return B; }",
    ];
    if depth == 0 || random.bool() {
        return random.choice(statements).unwrap().to_owned();
    }
    let [yes, no] = [0, 1].map(|_| statement(random, depth - 1));
    format!("if ({}) {{ {yes} }} else {{ {no} }}", random.choice(conditions).unwrap())
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_actions_agree_with_flex() {
    let count = std::env::var("ZUBR_MUTATIONS").map_or(LEXERS, |it| it.parse().unwrap());
    let mut exact = 0;
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let mut rules = String::new();
        for _ in 0..5 {
            let condition = random.choice(["", "", "<SOME>", "<ONLY>", "<*>"]).unwrap();
            let context = random.choice(["", "", "", "", "/y", "/[x-]z"]).unwrap();
            let (pattern, first) = (pattern(random, 2), statement(random, 2));
            rules +=
                &format!("{condition}{pattern}{context} {{ {first} {} }}\n", statement(random, 1));
        }
        rules += random.choice(["", "<SOME><<EOF>> { BEGIN(0); return C; }\n"]).unwrap();
        let lexer = format!("{PROLOGUE}{HELPERS}%%\n{rules}%%{KINDS_DRIVER}");
        // What is listed as a guess may be wrong, but nothing else.
        let text = zubr_cli::internals::import(GRAMMAR, Some(&lexer)).unwrap().text;
        if text.lines().any(|line| line.contains("TODO") && !line.contains("default rule")) {
            continue;
        }
        exact += 1;
        let [input, expected, trees] = run_both(&lexer, random);
        let kinds = |tree: &str| -> String {
            let leaves = tree.split(" (").filter(|node| !node.starts_with("all"));
            leaves.skip(1).filter_map(|leaf| leaf.chars().next()).collect()
        };
        assert_eq!(trees.lines().count(), INPUTS);
        for ((tree, expected), line) in trees.lines().zip(expected.lines()).zip(input.lines()) {
            // A lexer that gives text back can go round in a circle.
            if expected.len() < 30 {
                assert_eq!(kinds(tree), expected, "seed {seed} on {line}:\n{rules}{tree}");
            }
        }
    }
    println!("{exact} of {count} lexers have no guess");
    assert!(exact > count / 3);
}
