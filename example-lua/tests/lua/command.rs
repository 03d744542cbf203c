//! The `example-lua` command.

use std::process::Command;

/// The exit status and the messages for these files, of which `None` does not exist.
fn run(files: &[Option<&[u8]>]) -> (Option<i32>, String) {
    let directory = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-lua"));
    for (index, contents) in files.iter().enumerate() {
        let name = format!("{index}.lua");
        contents.inspect(|bytes| std::fs::write(directory.path().join(&name), bytes).unwrap());
        command.arg(name);
    }
    let output = command.current_dir(&directory).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn valid_files_pass_in_silence() {
    assert_eq!(run(&[Some(b"print('\xff')"), Some(b"")]), (Some(0), String::new()));
}

#[test]
fn each_fault_has_its_place() {
    let (status, messages) =
        run(&[Some(b"f()\nx = = 1"), Some(b"f()"), None, Some(b"\xff\xfef\0")]);
    assert_eq!(status, Some(1));
    let starts = ["0.lua:2:5: ", "cannot read 2.lua", "3.lua is in UTF-16"];
    assert_eq!(messages.lines().count(), starts.len(), "{messages}");
    assert!(
        messages.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{messages}"
    );
}

#[test]
fn no_file_is_a_fault() {
    let (status, messages) = run(&[]);
    assert_eq!(status, Some(1));
    assert!(messages.contains("usage"), "{messages}");
}
