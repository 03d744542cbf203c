//! A user's crate outside the workspace, built with the real Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the tests are in the workspace")
        .to_owned()
}

/// What a command did.
#[derive(Debug)]
pub struct Ran {
    pub is_success: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output =
            command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace("\r\n", "\n");
        Self {
            is_success: output.status.success(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert!(self.is_success, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn failed_with(self, parts: &[&str]) -> Self {
        assert!(!self.is_success, "it succeeded: {}", self.stderr);
        parts
            .iter()
            .for_each(|part| assert!(self.stderr.contains(part), "no {part:?} in {}", self.stderr));
        self
    }
}

pub struct Crate {
    pub root: PathBuf,
    target: PathBuf,
}

impl Crate {
    /// `space` is the tests' own directory. All crates share one build of the dependencies in it.
    pub fn new(space: &str, name: &str, edition: &str) -> Self {
        let root = Path::new(space).join(format!("crate é {name}"));
        _ = fs::remove_dir_all(&root);
        let made = Self { root, target: Path::new(space).join("users") };
        let [runtime, generator] =
            ["runtime", "generator"].map(|package| repository().join(package));
        made.write("Cargo.toml", &format!(
            "[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n\
             [dependencies]\nzubr-runtime = {{ path = {runtime:?} }}\n[build-dependencies]\nzubr = {{ path = {generator:?} }}\n"
        ));
        // The workspace's versions have been downloaded.
        made.write(
            "Cargo.lock",
            &fs::read_to_string(repository().join("Cargo.lock")).expect("a lock file"),
        );
        made
    }

    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().expect("a parent"))
            .and_then(|()| fs::write(&path, text))
            .expect("a writable directory");
        self
    }

    /// Removes a directory, if it is there.
    pub fn remove(&self, path: &str) -> &Self {
        _ = fs::remove_dir_all(self.root.join(path));
        self
    }

    pub fn add_to_manifest(&self, tables: &str) -> &Self {
        let manifest = fs::read_to_string(self.root.join("Cargo.toml")).expect("a manifest");
        self.write("Cargo.toml", &(manifest + tables))
    }

    /// Where `cargo build` puts a binary.
    pub fn built(&self, file: &str) -> PathBuf {
        self.target.join("debug").join(file)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.prepare(Command::new(env!("CARGO")).arg("--offline").args(arguments)))
    }

    /// Gives a command what it needs to run Cargo on this crate.
    pub fn prepare<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", &self.target)
            .env_remove("OUT_DIR")
            .env("CARGO_TERM_COLOR", "never")
            .env("CARGO_NET_OFFLINE", "true")
    }
}
