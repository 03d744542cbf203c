//! `zubr highlight` and `zubr indent`, and the hints that guide them.

use std::fs;
use std::process::Command;

use crate::{LUA, LUA_TEXT, crlf, flattened};

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
    /// The input, afterwards.
    file: String,
}

fn run(arguments: &str, grammar: &str, text: &str) -> Ran {
    let directory = tempfile::tempdir().unwrap();
    let input = directory.path().join("input");
    fs::write(directory.path().join("g.y"), grammar).and(fs::write(&input, text)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_zubr"));
    let output = command
        .args(arguments.split(' '))
        .args(["g.y", "input"])
        .current_dir(&directory)
        .output()
        .unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Ran {
        status: output.status.code().unwrap(),
        stdout,
        stderr,
        file: fs::read_to_string(input).unwrap(),
    }
}

fn lua(arguments: &str, text: &str) -> Ran {
    run(arguments, &fs::read_to_string(LUA).unwrap(), text)
}

#[test]
fn indent_writes_only_when_asked() {
    let (good, flat) = (crlf(LUA_TEXT), flattened(&crlf(LUA_TEXT)));
    let printed = lua("indent --width 2", &flat);
    assert_eq!((printed.status, &printed.stdout, &printed.file), (0, &good, &flat));
    let written = lua("indent --width 2 --write", &flat);
    assert_eq!((written.status, written.stdout.as_str(), &written.file), (0, "", &good));
    let checked = lua("indent --width 2 --check", &flat);
    assert_eq!((checked.status, &checked.file), (1, &flat));
    assert!(
        checked.stderr.contains("input:4: indenting would change 14 lines"),
        "{}",
        checked.stderr
    );
    assert_eq!(lua("indent --width 2 --check", &good).status, 0);
    assert_eq!(lua("indent --tabs", "do\nf()\nend").stdout, "do\n\tf()\nend");
}

#[test]
fn indent_leaves_alone_what_it_could_harm() {
    let broken = lua("indent --write", "do\nf(\nend");
    assert_eq!((broken.status, broken.file.as_str()), (1, "do\nf(\nend"));
    let ran = run("indent --write", "%skip /\\n/\n%%\ns: '(' ' '* 'a' ')';", "(\na)");
    assert_eq!((ran.status, ran.file.as_str()), (1, "(\na)"));
    assert!(ran.stderr.contains("would change its tokens"));
    assert!(run("indent", "%token A\n%%\ns: A;", "").stderr.contains("no lexer"));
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
        lua("highlight", "x = '🦬' ?\n").stdout,
        "x \x1b[31m=\x1b[0m \x1b[32m'🦬'\x1b[0m ?\n"
    );
    let page = lua("highlight --format html", "do\r\n f{\r\n '<&>'\r\n }\r\nend\r\n").stdout;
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
    assert_eq!(lua("highlight -o input", "x = 1").status, 2);
}
