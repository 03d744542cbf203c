//! The workbench, run as a user runs it.

mod browser;
mod corpus;
mod descent;
mod limits;
mod properties;
mod random;
mod report;
mod sample;
mod textbook;
mod transform;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;

struct Outcome {
    status: Option<i32>,
    output: String,
    errors: String,
}

fn run(command: &mut Command, input: &str) -> Outcome {
    let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = pipes.spawn().unwrap_or_else(|error| panic!("cannot run {pipes:?}: {error}"));
    let mut pipe = child.stdin.take().unwrap();
    let finished = std::thread::scope(|scope| {
        // A command that fails may read nothing.
        scope.spawn(move || _ = pipe.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    let [output, errors] =
        [finished.stdout, finished.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    Outcome { status: finished.status.code(), output, errors }
}

impl Outcome {
    #[track_caller]
    fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.output, self.errors);
        self.output
    }

    #[track_caller]
    fn fault(self) -> String {
        assert_eq!(self.status, Some(1), "{}{}", self.output, self.errors);
        self.errors
    }
}

/// A grammar in a file.
struct Grammar {
    text: String,
    file: NamedTempFile,
}

impl Grammar {
    fn new(text: &str) -> Self {
        let mut file = NamedTempFile::with_suffix(".y").unwrap();
        file.write_all(text.as_bytes()).unwrap();
        Self { text: text.to_owned(), file }
    }

    /// The path is from the root of the repository.
    fn read(path: &str) -> Self {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        Self::new(&std::fs::read_to_string(root.join(path)).unwrap())
    }

    fn textbook(name: &str) -> Self {
        Self::read(&format!("tests/textbook/{name}.y"))
    }

    /// `call` is a subcommand and its options. A comma stands for a space within an argument.
    fn run(&self, call: &str, input: &str) -> Outcome {
        let mut words = call.split(' ').map(|word| word.replace(',', " "));
        let mut command = Command::new(env!("CARGO_BIN_EXE_zubr"));
        run(
            command.args(words.next()).arg(self.file.path()).args(words).env("NO_COLOR", "1"),
            input,
        )
    }

    #[track_caller]
    fn output(&self, call: &str) -> String {
        self.run(call, "").success()
    }

    #[track_caller]
    fn json(&self, call: &str) -> Value {
        serde_json::from_str(&self.output(call)).unwrap()
    }

    #[track_caller]
    fn parse(&self, options: &str, input: &str) -> String {
        self.run(&format!("parse - {options}"), input).success().trim_end().to_owned()
    }

    /// The result for each input, or `error at token N`.
    #[track_caller]
    fn parse_each(&self, options: &str, inputs: &[impl AsRef<str>]) -> Vec<String> {
        let lines: String = inputs.iter().map(|it| format!("{}\n", it.as_ref())).collect();
        let outcome = self.run(&format!("parse - --each-line {options}"), &lines);
        let results: Vec<String> =
            outcome.output.lines().map(|it| it.split(": ").next().unwrap().to_owned()).collect();
        assert_eq!(results.len(), inputs.len(), "{options}\n{}{}", self.text, outcome.errors);
        results
    }

    #[track_caller]
    fn transformed(&self, options: &str) -> Self {
        Self::new(&self.output(&format!("transform {options}")))
    }
}

fn strings(array: &Value) -> Vec<&str> {
    array.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect()
}
