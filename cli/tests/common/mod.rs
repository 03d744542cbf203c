//! Runs commands, for each of the test programs. None of them needs all of this.

#![allow(dead_code)]

#[path = "../../../tests/src/corpus.rs"]
pub mod corpus;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A directory with these files, and an awkward name.
pub fn directory_with(files: &[(&str, &str)]) -> TempDir {
    let directory = tempfile::Builder::new().prefix("zubr é ").tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(directory.path().join(name), text).unwrap();
    }
    directory
}

/// The command, with none of the user's wishes about colour.
pub fn zubr_in(directory: impl AsRef<Path>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zubr"));
    command.current_dir(directory).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

/// What a command did.
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = pipes.spawn().unwrap_or_else(|error| panic!("cannot run {pipes:?}: {error}"));
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    let finished = std::thread::scope(|scope| {
        // A command that fails may read nothing.
        scope.spawn(move || _ = pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [finished.stdout, finished.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    let status = finished.status.code().unwrap_or_else(|| panic!("{command:?} died: {stderr}"));
    Ran { status, stdout, stderr }
}

impl Ran {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The standard error of a command that must have found a fault.
    #[track_caller]
    pub fn fault(self) -> String {
        assert_eq!(self.status, 1, "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}
