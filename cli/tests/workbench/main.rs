//! The workbench, run as a user runs it.

mod browser;
#[path = "../common/mod.rs"]
mod common;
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

use serde_json::Value;
use tempfile::NamedTempFile;

use common::{Ran, run, zubr_in};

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
    fn run(&self, call: &str, input: &str) -> Ran {
        let mut words = call.split(' ').map(|word| word.replace(',', " "));
        run(zubr_in(".").args(words.next()).arg(self.file.path()).args(words), input)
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
            outcome.stdout.lines().map(|it| it.split(": ").next().unwrap().to_owned()).collect();
        assert_eq!(results.len(), inputs.len(), "{options}\n{}{}", self.text, outcome.stderr);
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
