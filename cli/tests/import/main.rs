//! The tests of `zubr import`.

mod actions;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod crates;
mod damage;
mod differential;
mod flex;
mod grammars;
mod grmtools;
mod lalrpop;
mod lexers;
mod pairs;
mod published;
mod real;
#[allow(dead_code)]
#[path = "../../../tests/src/scratch.rs"]
mod scratch;

use std::path::Path;
use std::process::Command;

use common::{Ran, directory_with, run, zubr_in};

const GRAMMAR: &str = include_str!("settings.y");
const LEXER: &str = include_str!("settings.l");

fn zubr(directory: &Path, arguments: &[&str]) -> Ran {
    run(zubr_in(directory).args(arguments), "")
}

/// Imports files as `NAME.y`, and asserts that the automaton is still the one that Bison builds.
fn import_keeping_automaton(directory: &Path, name: &str, files: &[&str]) {
    let new = format!("{name}.y");
    zubr(directory, &[&["import", "-o", &new], files].concat()).success();
    // The import may add a token for text that is an error.
    let counts = |arguments: &[&str]| {
        let output = zubr(directory, arguments).stdout;
        output[output.find("\"nonterminals\"").unwrap()..].to_owned()
    };
    assert_eq!(counts(&["stats", &new]), counts(&["stats", files[0], "-Dlr.type=lalr"]), "{name}");
}

/// A grammar's name, and texts with whether it accepts each.
type Samples<'a> = (&'a str, &'a [(&'a str, bool)]);

/// Asserts that each `NAME.y` judges its texts rightly, both in `zubr parse` and compiled.
/// `more` is further statements for the compiled program.
fn assert_recognises(directory: &Path, package: &str, grammars: &[Samples<'_>], more: &str) {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(package);
    std::fs::create_dir_all(root.join("src")).unwrap();
    let (mut modules, mut checks) = (String::new(), more.to_owned());
    for &(name, samples) in grammars {
        let (grammar, module) = (format!("{name}.y"), root.join(format!("src/{name}.rs")));
        zubr(directory, &["generate", &grammar, "-o", module.to_str().unwrap()]).success();
        modules += &format!("pub mod {name};\n");
        for (text, is_valid) in samples {
            std::fs::write(directory.join("sample"), text).unwrap();
            let run = zubr(directory, &["parse", &grammar, "sample"]);
            assert_eq!(run.status == 0, *is_valid, "{name} on {text}: {}", run.stderr);
            checks += &format!("assert_eq!({name}::parse({text:?}).is_ok(), {is_valid});\n");
        }
    }
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime");
    let manifest = format!(
        "[package]\nname = {package:?}\nedition = \"2024\"\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nzubr-runtime = {{ path = {runtime:?} }}\n"
    );
    std::fs::write(root.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(root.join("src/main.rs"), format!("{modules}fn main() {{\n{checks}}}\n"))
        .unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--quiet", "--target-dir", "../import-target"]);
    run(cargo.current_dir(&root), "").success();
}
