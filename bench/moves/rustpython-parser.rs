//! The work for RustPython's parser. It becomes a program of that crate.

use rustpython_parser::{Mode, parse};

fn main() {
    let (_, input) = harness::arguments();
    harness::time_values(
        &input,
        |text| parse(text, Mode::Module, "").expect("a valid module"),
        harness::digest,
    );
}
