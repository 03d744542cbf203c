//! `zubr highlight` and `zubr indent`, and the hints that guide them.

use std::fs;

use crate::common::{self, Ran, directory_with, zubr_in};
use crate::{LUA, LUA_TEXT, crlf, flattened};

/// What the command did, and the input afterwards.
fn run_on_file(arguments: &str, grammar: &str, text: &str) -> (Ran, String) {
    let directory = directory_with(&[("g.y", grammar), ("input", text)]);
    let ran =
        common::run(zubr_in(&directory).args(arguments.split(' ')).args(["g.y", "input"]), "");
    (ran, fs::read_to_string(directory.path().join("input")).unwrap())
}

fn run(arguments: &str, grammar: &str, text: &str) -> Ran {
    run_on_file(arguments, grammar, text).0
}

fn lua(arguments: &str, text: &str) -> (Ran, String) {
    run_on_file(arguments, &fs::read_to_string(LUA).unwrap(), text)
}

#[test]
fn indent_writes_only_when_asked() {
    let (good, flat) = (crlf(LUA_TEXT), flattened(&crlf(LUA_TEXT)));
    let (printed, file) = lua("indent --width 2", &flat);
    assert_eq!((printed.status, &printed.stdout, &file), (0, &good, &flat));
    let (written, file) = lua("indent --width 2 --write", &flat);
    assert_eq!((written.status, written.stdout.as_str(), &file), (0, "", &good));
    let (checked, file) = lua("indent --width 2 --check", &flat);
    assert_eq!((checked.status, &file), (1, &flat));
    assert!(
        checked.stderr.contains("input:4: indenting would change 14 lines"),
        "{}",
        checked.stderr
    );
    assert_eq!(lua("indent --width 2 --check", &good).0.status, 0);
    assert_eq!(lua("indent --tabs", "do\nf()\nend").0.stdout, "do\n\tf()\nend");
}

#[test]
fn indent_leaves_alone_what_it_could_harm() {
    let (broken, file) = lua("indent --write", "do\nf(\nend");
    assert_eq!((broken.status, file.as_str()), (1, "do\nf(\nend"));
    let (ran, file) =
        run_on_file("indent --write", "%skip /\\n/\n%%\ns: '(' ' '* 'a' ')';", "(\na)");
    assert_eq!((ran.status, file.as_str()), (1, "(\na)"));
    assert!(ran.stderr.contains("would change its tokens"));
    assert!(run("indent", "%token A\n%%\ns: A;", "").stderr.contains("no lexer"));
}

#[test]
fn an_error_inside_a_character_is_shown() {
    let errors = run("indent", "%define lex.input bytes\n%token B /./s\n%%\ns: B;", "é").fault();
    assert!(errors.contains("input:1:") && errors.contains("remove B"), "{errors}");
}

#[test]
fn pairs_come_from_the_rules_and_hints_add_to_them() {
    let rules = "%skip /\\s+/\n%%\nitems: %empty | items item;\nbody: item;\n\
        item: 'x' | \"begin\" items \"end\" | '/' items '!' | \"if\" '(' items ')' body | '{' items '}';";
    let plain = "begin\n  if (x\n    x) {\n    /\n    x\n    !\n  }\n  if (x)\n  x\nend\n";
    assert_eq!(run("indent --width 2", rules, &flattened(plain)).stdout, plain);
    let hinted = "/\n  if (x)\n    x\n!\n";
    let grammar = format!("%pair '/' '!'\n%indent body\n%fold item\n{rules}");
    assert_eq!(run("indent --width 2", &grammar, &flattened(hinted)).stdout, hinted);
    assert_eq!(
        run("highlight --format html", &grammar, "if (x)\nx").stdout.matches("<details").count(),
        1
    );
    assert!(
        run("indent", &format!("%fold itme\n{rules}"), "").stderr.contains("did you mean `item`?")
    );
}

#[test]
fn highlight_colours_a_terminal_and_nests_html() {
    assert_eq!(
        lua("highlight", "x = '🦬' ?\n").0.stdout,
        "x \x1b[31m=\x1b[0m \x1b[32m'🦬'\x1b[0m ?\n"
    );
    let page = lua("highlight --format html", "do\r\n f{\r\n '<&>'\r\n }\r\nend\r\n").0.stdout;
    let expected = r#"<main>
<details open><summary><span class="keyword">do</span></summary>
<details open><summary> <span class="variable">f</span>{</summary>
<div> <span class="string">'&lt;&amp;&gt;'</span></div>
</details>
<div> }</div>
</details>
<div><span class="keyword">end</span></div>
</main>"#;
    assert!(page.contains(expected), "{page}");
    assert_eq!(lua("highlight -o input", "x = 1").0.status, 2);
}

#[test]
fn a_layout_keeps_its_blocks_when_it_is_indented() {
    let grammar = "%layout LINE INDENT DEDENT '(' ')'\n%token NAME /[a-z]+/\n%skip /[ \\t]+|#[^\\r\\n]*/\n%%\n\
        block: statement+;\nstatement: NAME ('(' NAME* ')')? (LINE | ':' LINE INDENT block DEDENT);";
    let text = "a:\n # first\n b(\nx\n):\n \tc\n \t# inner\n # outer\n d\n\n# last\ne:\n      f";
    let wanted =
        "a:\n  # first\n  b(\n    x\n  ):\n    c\n    # inner\n  # outer\n  d\n\n# last\ne:\n  f";
    assert_eq!(run("indent --width 2", grammar, text).success(), wanted);
    assert!(run("indent --width 0", grammar, text).fault().contains("would change its tokens"));
}

#[test]
fn a_predicate_on_offsets_is_obeyed() {
    let grammar = "%skip / /\n%%\ns: 'f' '(' %?{ @1.end == @2.start } ')';";
    assert_eq!(run("indent", grammar, "f( )").status, 0);
    assert_eq!(run("indent", grammar, "f ()").status, 1);
}
