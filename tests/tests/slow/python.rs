//! `%layout` against Python's own `tokenize`.

use std::fs;
use std::process::Command;

zubr_runtime::include_parser!(python_lines);

use python_lines::Token;

/// Prints a line for each file that compiles and is UTF-8: its path, and then the kind and the line of
/// each line end and change of level. Python puts the last dedents on a line after the end.
const ORACLE: &str = r#"
import pathlib, sysconfig, tokenize, warnings
warnings.simplefilter("ignore")
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    try:
        text = path.read_bytes()
        compile(text, path, "exec")
        text.decode()
        with path.open("rb") as file:
            tokens = list(tokenize.tokenize(file.readline))
    except (SyntaxError, ValueError, tokenize.TokenError):
        continue
    kinds = {tokenize.NEWLINE: "N", tokenize.INDENT: "I", tokenize.DEDENT: "D"}
    last = tokens[-1].start[0]
    place = lambda token: "" if token.start[0] == last else token.start[0]
    print(path, *(f"{kinds[it.type]}{place(it)}" for it in tokens if it.type in kinds))
"#;

fn marks(text: &str) -> Vec<String> {
    let (mut line, mut offset, mut marks) = (1, 0, Vec::new());
    for token in python_lines::lex(text) {
        let (token, span) = token.unwrap();
        line += text[offset..span.start].matches('\n').count();
        offset = span.start;
        marks.push(match token {
            Token::NEWLINE => format!("N{line}"),
            Token::INDENT => format!("I{line}"),
            Token::DEDENT if offset == text.len() => "D".to_owned(),
            Token::DEDENT => format!("D{line}"),
            _ => continue,
        });
    }
    marks
}

#[test]
#[ignore = "needs Debian's python3"]
fn line_ends_and_levels_are_those_of_the_standard_library() {
    let output = Command::new("/usr/bin/python3").args(["-c", ORACLE]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (listing, mut count) = (String::from_utf8(output.stdout).unwrap(), 0);
    for line in listing.lines() {
        let (path, wanted) = line.split_once(' ').unwrap_or((line, ""));
        let text = fs::read_to_string(path).unwrap();
        assert_eq!(marks(&text).join(" "), wanted, "{path}");

        let mut stream = python_lines::Stream::new();
        text.as_bytes().chunks(1000).for_each(|chunk| stream.feed(chunk).unwrap());
        assert_eq!(stream.finish().unwrap(), wanted.matches('N').count(), "{path}");
        count += wanted.split_whitespace().count();
    }
    println!("{} files, {count} line ends and changes of level", listing.lines().count());
    assert!(count > 100_000, "{count}");
}
