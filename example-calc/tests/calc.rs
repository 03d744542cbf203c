use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-calc"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn precedence_and_functions() {
    for (input, value) in [
        ("1 + 2 * 3", "7"),
        ("8-3-2", "3"),
        ("8/2/2", "2"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("max(1, sqrt(9)) % 2", "1"),
    ] {
        assert_eq!(run(&[input], ""), (0, format!("{value}\n"), String::new()));
    }
}

#[test]
fn an_error_has_a_caret() {
    let message =
        "error: 1:5: unexpected '*', expected name, number, '(' or '-'\n  1 + * 3\n      ^\n";
    assert_eq!(run(&["1 + * 3"], ""), (1, String::new(), message.to_owned()));
    assert!(run(&["2 + 1/0"], "").2.ends_with("division by zero\n  2 + 1/0\n      ^^^\n"));
}

#[test]
fn the_repl_keeps_its_variables_after_an_error() {
    let (status, values, errors) = run(&[], "x = größe = 2\r\n\ny\nx * größe");
    assert_eq!((status, &*values), (0, "2\n4\n"));
    assert!(errors.contains("`y` has no value"));
}
