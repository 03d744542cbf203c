//! A generated recursive-descent parser, compiled and run.

use std::process::Command;

use crate::{Grammar, run};

const MAIN: &str = r#"
mod parser;

use parser::Token;

fn main() {
    for line in std::io::stdin().lines() {
        let token = |character| match character {
            '|' => Token::Pipe,
            '.' => Token::Dot,
            '*' => Token::Star,
            '+' => Token::Plus,
            '(' => Token::LeftParen,
            ')' => Token::RightParen,
            _ => Token::I,
        };
        match parser::parse(&line.unwrap().chars().map(token).collect::<Vec<_>>()) {
            Ok(rules) => println!("{}", rules.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")),
            Err(error) => println!("error at {}", error.to_string().split(':').next().unwrap()),
        }
    }
}
"#;

#[test]
fn it_parses_as_the_tables_do() {
    let (grammar, folder) = (Grammar::textbook("ll1-regex"), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("parser.rs"), grammar.output("generate --recursive-descent"))
        .unwrap();
    std::fs::write(folder.path().join("main.rs"), MAIN).unwrap();
    let mut compiler = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    compiler.args(["--edition=2024", "-Dwarnings", "--out-dir"]).arg(folder.path());
    run(compiler.arg(folder.path().join("main.rs")), "").success();
    let parse = |text: &str| run(&mut Command::new(folder.path().join("main")), text).success();

    let mut inputs: Vec<String> =
        (0..=3).flat_map(|it| crate::random::strings_of_length("|.*+()i", it)).collect();
    inputs.extend(grammar.output("sample -n 50").lines().map(str::to_owned));
    inputs.push(vec!["i"; 5000].join("|"));
    assert_eq!(
        parse(&inputs.join("\n")).lines().collect::<Vec<_>>(),
        grammar.parse_each("--format leftmost-rules", &inputs)
    );
    assert_eq!(parse(&"(".repeat(100_000)), "error at token 251\n");
}

#[test]
fn it_needs_an_ll1_grammar() {
    let errors =
        Grammar::textbook("slr-expression").run("generate --recursive-descent", "").fault();
    assert!(errors.contains("not LL(1): the cell for e on 'n'"), "{errors}");
}
